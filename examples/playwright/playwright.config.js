import { defineConfig } from '@playwright/test';

const port = 4179;

export default defineConfig({
  testDir: 'tests',
  // Videos that play side by side would slow each other down.
  workers: 1,
  // Put your own site here.
  webServer: { command: `vite --host 127.0.0.1 --port ${port} --strictPort`, port },
  use: {
    baseURL: `http://127.0.0.1:${port}`,
    // The helpers load their decoders into the page.
    bypassCSP: true,
    launchOptions: {
      executablePath: process.env.CHROMIUM_PATH,
      // Without the GPU, screenshots are the same on every machine.
      args: ['--disable-gpu', '--enable-unsafe-swiftshader'],
    },
  },
});
