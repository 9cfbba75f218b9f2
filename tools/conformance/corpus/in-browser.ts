// Has streams decoded by whichever browser opens a page. Each engine compiles the cores in its own way.
import { createReadStream, statSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { createServer } from 'vite';

export interface BrowserLink {
  url: string;
  /** The md5 of the file's pictures, or what went wrong. One at a time. */
  md5Of(file: string): Promise<string>;
  close(): Promise<void>;
}

/** The page posts each result, and gets the next stream as the answer. */
export async function linkBrowser(): Promise<BrowserLink> {
  let hear: (post: [result: string, answer: ServerResponse]) => void;
  const nextPost = (): Promise<[string, ServerResponse]> => new Promise((resolve) => (hear = resolve));
  let post = nextPost();
  const server = await createServer({
    logLevel: 'error',
    server: { port: 0, hmr: false, watch: null },
    plugins: [
      {
        name: 'corpus-streams',
        configureServer: ({ middlewares }) =>
          void middlewares.use('/next', async (request, answer) => hear([await text(request), answer])),
      },
    ],
  });
  await server.listen();
  return {
    url: `${server.resolvedUrls!.local[0]}tools/conformance/corpus/page.html`,
    async md5Of(file) {
      const [, answer] = await post;
      post = nextPost();
      createReadStream(file).pipe(answer.setHeader('Content-Length', statSync(file).size));
      return (await post)[0];
    },
    async close() {
      const [, answer] = await post;
      await new Promise<void>((sent) => answer.writeHead(204).end(sent));
      await server.close();
    },
  };
}
