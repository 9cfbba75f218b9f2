import { goToFrame } from '../../src/entries/playwright.js';
import { readClip } from '../player/helpers.js';
import { expect, test } from '../support/fixtures.js';

const INSPECTED = '<mv-video src="/test/fixtures/open-gop.mp4" inspect loop muted></mv-video>';

test('a jump to a reference waits for the timeline', async ({ page, openPage }) => {
  let startAnalysis;
  const held = new Promise((resolve) => (startAnalysis = resolve));
  await page.route(/analysis-worker/, (route) => held.then(() => route.continue()));
  await openPage(INSPECTED);
  const video = page.locator('mv-video');
  await goToFrame(video, 1);
  await page.getByRole('application', { name: 'Picture' }).press('Enter');
  const jump = page.getByRole('button', { name: /^Go to L/ }).first();
  const [, poc] = /POC (\d+)/.exec(await jump.textContent());
  await jump.click();
  await expect(video).toHaveJSProperty('frameIndex', 1);
  startAnalysis();
  await expect(page.getByRole('button', { name: 'Back to picture 1' })).toBeVisible();
  await expect(video).toHaveJSProperty('frameIndex', Number(poc));
});

test("a picture's number can be typed while the video plays", async ({ page, openPage }) => {
  await openPage(INSPECTED);
  const video = page.locator('mv-video');
  const number = page.getByRole('spinbutton', { name: 'Picture' });
  await video.evaluate((tag) => tag.play());
  await number.selectText();
  for (const digit of '42') {
    await video.evaluate((tag) => new Promise((resolve) => tag.requestVideoFrameCallback(resolve)));
    await page.keyboard.press(digit);
  }
  await page.keyboard.press('Enter');
  await expect(video).toHaveJSProperty('paused', true);
  await expect(video).toHaveJSProperty('frameIndex', 42);
  await expect(number).toHaveValue('42');
});

test('an error shows once, the good pictures stay open, and another try mends the timeline', async ({
  page,
  openPage,
}) => {
  const whole = readClip('hevc.mp4');
  let bytes = whole.subarray(0, 12_000);
  const routes = { '/clip.mp4': (_, response) => response.writeHead(200, { 'Cache-Control': 'no-store' }).end(bytes) };
  await openPage('<mv-video src="/clip.mp4" controls inspect></mv-video>', { routes });
  const [video, timeline] = [page.locator('mv-video'), page.locator('mv-timeline')];
  await expect(timeline).toContainText('truncated');
  await video.evaluate((tag) =>
    tag
      .seekToFrame(62)
      .then(() => tag.play())
      .catch(() => {}),
  );
  await expect(page.getByRole('alert')).toContainText('truncated');
  await expect(page.getByText('truncated')).toHaveCount(1);

  await goToFrame(video, 20);
  await page.getByRole('application', { name: 'Picture' }).click();
  await expect(page.getByRole('group', { name: 'QP prediction' })).toBeVisible();
  await page.getByRole('tab', { name: 'Syntax' }).click();
  await expect(page.getByRole('treeitem', { name: /^Slice segment/ })).toBeVisible();

  bytes = whole;
  await page.getByRole('button', { name: 'Try again' }).click();
  await expect(timeline.getByRole('slider')).toHaveAttribute('aria-valuemax', '149');
  await expect(timeline.getByRole('status')).toHaveCount(0);
});
