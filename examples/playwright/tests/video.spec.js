import { expect as base, test } from '@playwright/test';
import { getBlocks, goToFrame, goToTime, matchers, recordMediaSource, setLayers } from 'mv-video/playwright';

const expect = base.extend(matchers);

test('the video plays without stalls', async ({ page }) => {
  await page.goto('/');
  const video = page.locator('#stream');
  await video.evaluate((element) => element.play());
  await expect(video).toHaveHealthyPlayback({ duration: 2000, maxStall: 1000, maxFreeze: 1000, maxDropped: 0.25 });
});

test('the file starts with an intra picture', async ({ page }) => {
  await page.goto('/');
  const video = page.locator('#file');
  await goToFrame(video, 0);
  expect((await getBlocks(video)).blockAt(8, 8).mode).toBe('intra');
});

test('the stream shows its motion and QPs', async ({ page }, testInfo) => {
  await recordMediaSource(page);
  await page.goto('/');
  const video = page.locator('#stream');
  await goToTime(video, 1.5);
  await setLayers(video, 'mv qp');
  await testInfo.attach('layers', { body: await video.screenshot(), contentType: 'image/png' });
  expect((await getBlocks(video)).type).not.toBe('I');
});
