import { createReadStream, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { IncomingMessage, ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, normalize } from 'node:path';
import { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

export const PROJECT_ROOT = fileURLToPath(new URL('../..', import.meta.url));

type Handler = (request: IncomingMessage, response: ServerResponse) => void;

export interface ServerOptions {
  /** The folder that is served; by default the project, with /dist, /public and /test/fixtures. */
  root?: string;
  /** Content by path, which takes precedence over files. */
  routes?: Record<string, string | Uint8Array | Handler>;
  /** Whether range requests are honoured; they are by default. */
  ranges?: boolean;
  /** Makes pages cross-origin isolated. */
  isolated?: boolean;
  /** Lets other origins read. */
  cors?: boolean;
  csp?: string;
  /** Cuts the first `times` responses for `path` after `afterBytes`. */
  drop?: { path: string; afterBytes: number; times: number };
  /** Withholds the bytes of `path` from `position` on. Change `kind` while the server runs, to end the outage. */
  outage?: { path: string; position: number; kind: 'refusal' | 'silence' | 'over' };
}

export interface TestServer {
  /** The origin, without a trailing slash. Each server is an origin of its own. */
  url: string;
  requests: { path: string; range?: string; cookie?: string }[];
  close(): Promise<void>;
}

const CONTENT_TYPES: Record<string, string> = {
  '': 'text/html',
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml',
};

interface Content {
  size: number;
  read(start: number, end: number): Readable;
}

/** A page that loads nothing but `script`. */
export function pageWith(body: string, script = '/dist/mv-video.js'): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title><link rel="icon" href="/icon.svg">
    <script type="module" src="${script}"></script><body>${body}`;
}

/** Starts a static server on a free port of this machine. */
export async function startServer(options: ServerOptions = {}): Promise<TestServer> {
  const { root = PROJECT_ROOT, routes = {}, ranges = true, drop, outage } = options;
  const requests: TestServer['requests'] = [];
  let dropsLeft = drop?.times ?? 0;

  const silence = async (response: ServerResponse): Promise<void> => {
    while (!response.destroyed) {
      if (outage?.kind !== 'silence') return;
      await sleep(20);
    }
  };

  const server = createServer(async (request, response) => {
    const path = decodeURIComponent(new URL(request.url!, 'http://localhost').pathname);
    requests.push({ path, range: request.headers.range, cookie: request.headers.cookie });
    for (const [name, value] of Object.entries(policyHeaders(options))) response.setHeader(name, value);
    if (request.method === 'OPTIONS') return response.writeHead(204).end();

    const route = routes[path];
    if (typeof route === 'function') return route(request, response);
    const content = route === undefined ? fileContent(root, path) : memoryContent(route);
    if (!content) return response.writeHead(404).end('Not found');

    const first = Number(/\d+/.exec(request.headers.range ?? '')?.[0] ?? 0);
    const isOut = path === outage?.path && outage.kind !== 'over';
    const limit = isOut ? outage.position : Infinity;
    const isWithheld = first >= limit;
    if (isWithheld) await silence(response);
    if (isWithheld && outage?.kind === 'refusal') return response.writeHead(403).end();

    const span = writeHead(response, path, content.size, ranges ? (request.headers.range ?? '') : undefined);
    if (!span || request.method === 'HEAD') return response.end();
    if (span.start < limit && span.end > limit) {
      content
        .read(span.start, limit)
        .on('end', async () => {
          await silence(response);
          response.socket?.end();
        })
        .pipe(response, { end: false });
      return;
    }
    const cut = path === drop?.path && span.end - span.start > drop.afterBytes && dropsLeft-- > 0;
    const body = content.read(span.start, cut ? span.start + drop.afterBytes : span.end);
    body.pipe(response, { end: !cut });
    if (cut) body.on('end', () => response.socket?.end());
    response.on('close', () => body.destroy());
  });

  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function policyHeaders({ isolated, cors, csp }: ServerOptions): Record<string, string> {
  return {
    ...(isolated && { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' }),
    ...(cors && {
      'Access-Control-Allow-Origin': '*',
      'Access-Control-Allow-Headers': '*',
      'Access-Control-Expose-Headers': '*',
    }),
    ...(csp && { 'Content-Security-Policy': csp }),
  };
}

/** Returns the bytes to send, if any. `range` is undefined on a server without ranges. */
function writeHead(
  response: ServerResponse,
  path: string,
  size: number,
  range: string | undefined,
): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(range ?? '') ?? [];
  const start = Number(first ?? 0);
  const end = last ? Math.min(size, Number(last) + 1) : size;
  if (first && start >= size) return void response.writeHead(416, { 'Content-Range': `bytes */${size}` });
  response.writeHead(first ? 206 : 200, {
    'Content-Type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
    'Content-Length': end - start,
    ...(range !== undefined && { 'Accept-Ranges': 'bytes' }),
    ...(first && { 'Content-Range': `bytes ${start}-${end - 1}/${size}` }),
  });
  return end > start ? { start, end } : undefined;
}

function fileContent(root: string, path: string): Content | undefined {
  const file = join(root, normalize(path.endsWith('/') ? `${path}index.html` : path));
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) return undefined;
  return { size: stats.size, read: (start, end) => createReadStream(file, { start, end: end - 1 }) };
}

function memoryContent(content: string | Uint8Array): Content {
  const bytes = Buffer.from(content);
  return { size: bytes.length, read: (start, end) => Readable.from([bytes.subarray(start, end)]) };
}
