import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import type { FrameLocator, Page } from '@playwright/test';
import { CHROMIUM_FLAGS, ensureChromium } from '../../tools/support/chromium.js';
import { test as base } from '../support/fixtures.js';
import { PROJECT_ROOT } from '../../tools/support/server.js';

interface DevTools {
  window: Page;
  panel: FrameLocator;
}

// The DevTools window is a target of the type "other", which Playwright otherwise ignores.
process.env.PW_CHROMIUM_ATTACH_TO_OTHER = '1';

/** Chromium with the built extension. `openDevTools` opens the real DevTools on `page`, and our panel in them. */
export const test = base.extend<{ openDevTools(): Promise<DevTools> }>({
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  context: async ({}, use, testInfo) => {
    const profile = testInfo.outputPath('profile');
    const preferences = {
      devtools: { preferences: { currentDockState: '"undocked"' } },
      // Clicks reach the panel's frame only within the real window, whatever the viewport is.
      browser: {
        app_window_placement: {
          DevToolsApp: { left: 0, top: 0, right: 1500, bottom: 1000, maximized: false, always_on_top: false },
        },
      },
    };
    mkdirSync(join(profile, 'Default'), { recursive: true });
    writeFileSync(join(profile, 'Default/Preferences'), JSON.stringify(preferences));
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: ensureChromium(),
      viewport: { width: 1400, height: 800 },
      ignoreDefaultArgs: ['--disable-extensions'],
      args: [
        ...CHROMIUM_FLAGS,
        '--screen-info={1600x1200}',
        `--load-extension=${join(PROJECT_ROOT, 'dist/devtools')}`,
        '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
      ],
    });
    await use(context);
    await context.close();
  },

  page: ({ context }, use) => use(context.pages()[0]),

  openDevTools: async ({ context, page }, use) => {
    await use(async () => {
      const { targetInfo } = await (await context.newCDPSession(page)).send('Target.getTargetInfo');
      const browser = await context.browser()!.newBrowserCDPSession();
      const [window] = await Promise.all([
        context.waitForEvent('page', { timeout: 0 }),
        browser.send('Target.openDevTools', { targetId: targetInfo.targetId, panelId: 'console' }),
      ]);
      await window.getByRole('tab', { name: 'mv-video' }).click();
      return { window, panel: window.frameLocator('iframe[src$="panel.html"]') };
    });
  },
});
