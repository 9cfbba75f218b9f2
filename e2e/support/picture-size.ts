import { expect } from '@playwright/test';
import type { Page, ViewportSize } from '@playwright/test';

/** A laptop, a monitor and a phone. */
export const WINDOWS: ViewportSize[] = [
  { width: 1366, height: 657 },
  { width: 1920, height: 1080 },
  { width: 390, height: 720 },
];

/** What a page leaves free on either side by default. */
const PAGE_MARGIN = 8;

/** In a window of that size, the part of the picture that is in sight fills the width or has half the height. */
export async function expectLargePicture(page: Page, size: ViewportSize, selector = 'mv-video'): Promise<void> {
  await page.setViewportSize(size);
  const measure = (video) => {
    const box = video.shadowRoot.querySelector('canvas')?.getBoundingClientRect() ?? new DOMRect();
    const scale = Math.min(box.width / video.videoWidth, box.height / video.videoHeight);
    const [width, height] = [scale * video.videoWidth, scale * video.videoHeight];
    const top = box.y + (box.height - height) / 2;
    return { width, height, isInSight: top >= 0 && top + height <= innerHeight + 1 };
  };
  await expect(async () => {
    const picture = await page.locator(selector).evaluate(measure);
    const isLarge = picture.width >= size.width - 2 * PAGE_MARGIN - 1 || picture.height >= size.height / 2;
    expect(isLarge && picture.isInSight, JSON.stringify({ size, picture })).toBe(true);
  }).toPass({ timeout: 20_000, intervals: [50] });
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(size.width);
}
