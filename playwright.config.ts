import { defineConfig } from '@playwright/test';
import { CHROMIUM_FLAGS, ensureChromium } from './tools/support/chromium.js';

export default defineConfig({
  testDir: 'e2e',
  testIgnore: ['e2e/package/**', 'e2e/flows/**'],
  // Playback tests mostly wait, so a second worker pays. More would starve them on a small machine.
  workers: 2,
  timeout: 60_000,
  expect: { timeout: 20_000 },
  forbidOnly: Boolean(process.env.CI),
  // Software WebGL paints the same on every platform.
  snapshotPathTemplate: '{testDir}/{testFileDir}/screenshots/{arg}{ext}',
  reporter: 'list',
  use: {
    viewport: { width: 800, height: 600 },
    launchOptions: { executablePath: ensureChromium(), args: CHROMIUM_FLAGS },
  },
});
