import { execSync, fork } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { chromium } from '@playwright/test';
import { createServer } from 'vite';
import { CHROMIUM_FLAGS, ensureChromium } from '../../support/chromium.js';
import type { Contender } from './contenders.js';
import type { Entrant } from './report.js';

/** To plain JavaScript: a TypeScript loader in the process would slow it. */
export function compileForNode(): void {
  execSync('tsc --project tools/bench/support', { stdio: 'inherit' });
  for (const file of readdirSync('build').filter((name) => name.endsWith('.wasm')))
    cpSync(`build/${file}`, `build/bench/build/${file}`);
}

export async function inNode(contender: Contender, clip: string): Promise<Entrant> {
  const child = fork('build/bench/tools/bench/support/in-node.js', [JSON.stringify(contender), clip], { execArgv: [] });
  const died = new AbortController();
  child.on('exit', () => died.abort(new Error(`${contender.decoder} failed on ${clip}.`)));
  const answer = async (): Promise<number> => (await once(child, 'message', { signal: died.signal }))[0];
  await answer();
  return {
    measure() {
      child.send('decode');
      return answer();
    },
    close: async () => void child.kill(),
  };
}

/** A cross-origin isolated page, from the dev server, in which each contender gets a worker. */
export async function openChromium(): Promise<{
  enter(contender: Contender, clip: string): Promise<Entrant>;
  close(): Promise<void>;
}> {
  let currentClip = '';
  const server = await createServer({
    logLevel: 'error',
    server: { port: 0, hmr: false, watch: null },
    plugins: [
      {
        name: 'bench-files',
        configureServer: ({ middlewares }) =>
          void middlewares.use('/file', (request, response) => {
            const path = decodeURIComponent(request.url!.split('?')[1]);
            response.end(
              readFileSync(path === 'clip' ? currentClip : resolve(import.meta.dirname, '../peers/node_modules', path)),
            );
          }),
      },
    ],
  });
  await server.listen();
  const browser = await chromium.launch({ executablePath: ensureChromium(), args: CHROMIUM_FLAGS });
  return {
    async enter(contender, clip) {
      currentClip = clip;
      const page = await browser.newPage();
      await page.goto(`${server.resolvedUrls!.local[0]}tools/support/blank.html`);
      const worker = await page.evaluateHandle(
        () => new Worker('/tools/bench/support/in-worker.ts', { type: 'module' }),
      );
      return {
        measure: () =>
          worker.evaluate(
            (target, message) =>
              new Promise<number>((done, fail) => {
                target.addEventListener('message', ({ data }) => done(data), { once: true });
                target.addEventListener('error', (event) => fail(new Error(event.message)), { once: true });
                target.postMessage(message);
              }),
            contender,
          ),
        close: () => page.close(),
      };
    },
    async close() {
      await browser.close();
      await server.close();
    },
  };
}
