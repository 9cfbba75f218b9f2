import type { AddressInfo } from 'node:net';
import { test as base } from '@playwright/test';
import { pageWith, PROJECT_ROOT, startServer } from '../../tools/support/server.js';
import type { ServerOptions, TestServer } from '../../tools/support/server.js';

export { expect } from '@playwright/test';

interface TestFixtures {
  /** Starts a server that lasts as long as the test. */
  serve(options?: ServerOptions): Promise<TestServer>;
  /** Opens a page with this body, which loads nothing but dist/mv-video.js. */
  openPage(body: string, options?: ServerOptions): Promise<TestServer>;
}

interface WorkerFixtures {
  /** The origin of the dev server, which serves the app and the sources. */
  appUrl: string;
}

export const test = base.extend<TestFixtures, WorkerFixtures>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  serve: async ({}, use) => {
    const servers: TestServer[] = [];
    await use(async (options) => {
      const icon = '<svg xmlns="http://www.w3.org/2000/svg"/>';
      servers.push(await startServer({ ...options, routes: { '/icon.svg': icon, ...options?.routes } }));
      return servers.at(-1)!;
    });
    await Promise.all(servers.map((server) => server.close()));
  },

  openPage: async ({ page, serve }, use) => {
    await use(async (body, options) => {
      const server = await serve({ ...options, routes: { '/': pageWith(body), ...options?.routes } });
      await page.goto(server.url);
      return server;
    });
  },

  appUrl: [
    // oxlint-disable-next-line no-empty-pattern -- As above.
    async ({}, use) => {
      const { createServer } = await import('vite');
      const server = { host: '127.0.0.1', port: 0, watch: null };
      // Another dev server may rewrite the usual cache while a page loads from it.
      const vite = await createServer({ root: PROJECT_ROOT, cacheDir: 'build/test-vite', logLevel: 'warn', server });
      await vite.listen();
      await use(`http://127.0.0.1:${(vite.httpServer!.address() as AddressInfo).port}`);
      await vite.close();
    },
    { scope: 'worker' },
  ],
});
