import { chromium } from '@playwright/test';
import type { Page, ViewportSize } from '@playwright/test';
import { pageWith, startServer } from './server.js';
import { CHROMIUM_FLAGS, ensureChromium } from './chromium.js';

/** Opens a page that loads dist/mv-video.js in Chromium, for as long as `use` takes. */
export async function withPage(
  body: string,
  viewport: ViewportSize,
  use: (page: Page) => Promise<void>,
): Promise<void> {
  const server = await startServer({ routes: { '/': pageWith(body) } });
  const browser = await chromium.launch({ executablePath: ensureChromium(), args: CHROMIUM_FLAGS });
  try {
    const page = await browser.newPage({ viewport });
    await page.goto(server.url);
    await use(page);
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}
