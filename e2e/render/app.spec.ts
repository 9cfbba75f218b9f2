import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { expect, test } from '../support/fixtures.js';
import { CLIPS } from './support/tag-fixture.js';

test.use({ viewport: { width: 400, height: 800 } });

test('plays the sample with overlays', async ({ page, appUrl }) => {
  await page.goto(appUrl);
  const video = page.locator('mv-video');
  await expect.poll(() => video.evaluate((tag) => tag.frameIndex)).toBeGreaterThan(2);
  await expect(page.locator('#facts')).toContainText(/Mean QP\s*\d/);
  await video.evaluate((tag) => tag.pause());
  await page.getByRole('switch', { name: 'QP' }).check();
  await page.getByRole('switch', { name: 'Coding units' }).uncheck();
  await expect(video).toHaveAttribute('overlay', 'mv qp');
  await video.evaluate((tag) => (tag.overlay = 'cu'));
  await expect(page.getByRole('switch', { name: 'Coding units' })).toBeChecked();
});

test.describe('without autoplay', () => {
  test.beforeEach(async ({ page, appUrl }) => {
    await page.emulateMedia({ reducedMotion: 'reduce' });
    await page.goto(appUrl);
    await expect(page.locator('#facts')).toContainText('1280 × 720');
  });

  test('says why a file does not play, and then takes a dropped one', async ({ page }) => {
    const name = '<img src=x>.mp4';
    await page.locator('#file').setInputFiles({ name, mimeType: 'video/mp4', buffer: Buffer.alloc(0) });
    await expect(page.locator('#error')).toContainText('empty');
    await expect(page.locator('#source-name')).toHaveText(name);

    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'motion.mp4'));
        return transfer;
      },
      [...readFileSync(`${CLIPS}/motion.mp4`)],
    );
    await page.dispatchEvent('main', 'dragenter', { dataTransfer });
    await expect(page.locator('#drop-hint')).toBeVisible();
    await page.dispatchEvent('main', 'drop', { dataTransfer });
    await expect(page.locator('#facts')).toContainText('256 × 128');
    await expect(page.locator('#drop-hint')).toBeHidden();
    await expect(page.locator('#error')).toBeEmpty();

    await page.getByRole('button', { name: 'Sample' }).click();
    await expect(page.locator('#facts')).toContainText('1280 × 720');
  });

  test('fits narrow and wide windows, and is accessible in light and dark', async ({ page }) => {
    await page.evaluate(axe.source);
    for (const [width, colorScheme] of [
      [400, 'light'],
      [1600, 'dark'],
    ]) {
      await page.setViewportSize({ width, height: 800 });
      await page.emulateMedia({ colorScheme });
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
      expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual([]);
    }
  });
});
