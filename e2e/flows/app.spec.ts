import { readFileSync } from 'node:fs';
import axe from 'axe-core';
import { goToFrame, setView } from '../../src/entries/playwright.js';
import { expect, test } from '../support/fixtures.js';
import { CLIPS } from '../render/support/tag-fixture.js';

test.use({ viewport: { width: 400, height: 800 } });

const widthOf = (page) => page.locator('mv-video').evaluate((tag) => tag.videoWidth);

const stateOf = (page) =>
  page.locator('mv-video').evaluate(async (tag) => {
    await tag.whenPainted();
    return { ...tag.view, picture: tag.frameIndex, paused: tag.paused, width: tag.videoWidth };
  });

test('plays the sample in the inspector, says why a file does not play, and takes a dropped one', async ({
  page,
  appUrl,
}) => {
  await page.goto(appUrl);
  const video = page.locator('mv-video');
  await expect.poll(() => video.evaluate((tag) => tag.frameIndex)).toBeGreaterThan(2);
  await expect(video).toHaveAttribute('overlay', 'mv cu');
  await expect(video.locator('mv-inspector')).toBeVisible();

  const name = '<img src=x>.mp4';
  await page.locator('#file').setInputFiles({ name, mimeType: 'video/mp4', buffer: Buffer.alloc(0) });
  await expect(page.getByText(/is empty/)).toHaveCount(1);
  await expect(page.getByRole('alert')).toContainText('empty');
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
  await expect.poll(() => widthOf(page)).toBe(256);
  await expect(page.locator('#drop-hint')).toBeHidden();
  await expect(page.getByRole('alert')).toHaveCount(0);

  await page.getByRole('button', { name: 'Sample' }).click();
  await expect.poll(() => widthOf(page)).toBe(1280);
});

test('keeps the view in its address, and shows it to whoever follows that', async ({ page, context, appUrl }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const waiting = `${appUrl}/#file=motion.mp4&picture=1&layers=qp:0.5&zoom=2&pin=100,50`;
  await page.goto(waiting);
  await expect(page.locator('#error')).toContainText('Open or drop');
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.locator('#status')).toHaveText('Link copied. It needs the file “motion.mp4” too.');
  expect([page.url(), await page.evaluate(() => navigator.clipboard.readText())]).toEqual([waiting, waiting]);
  await page.locator('#file').setInputFiles(`${CLIPS}/motion.mp4`);
  await expect.poll(() => stateOf(page)).toMatchObject({ width: 256, picture: 1, opacity: { qp: 0.5 }, zoom: 2 });
  await expect(page.getByText('Sample 100, 50:')).toBeVisible();

  const src = `${appUrl}/${CLIPS}/layers.h265`;
  await page.getByLabel('URL of a video').fill(src);
  await page.keyboard.press('Enter');
  const video = page.locator('mv-video');
  await goToFrame(video, 6);
  await setView(video, { layers: ['mv', 'tu'], zoom: 4, centre: { x: 60, y: 40.5 }, stage: 'residual' });
  const link = `${appUrl}/#src=${src}&picture=6&layers=mv,tu&zoom=4&centre=60,40.5&stage=residual`;
  await expect(page).toHaveURL(link);
  await page.getByRole('button', { name: 'Copy link' }).click();
  await expect(page.locator('#status')).toHaveText('Link copied.');
  await expect(page.locator('#status')).toBeInViewport({ ratio: 1 });
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(link);

  const shared = { ...(await stateOf(page)), opacity: {} };
  await page.reload();
  await expect.poll(() => stateOf(page)).toEqual(shared);
  await page.goto(link.replace('picture=6', 'picture=2'));
  await expect.poll(() => stateOf(page)).toEqual({ ...shared, picture: 2 });
  await page.goto(link.replace('picture=6&', ''));
  await expect(video).toHaveJSProperty('paused', false);
});

test('a link carries the pinned block and the tab, and a stage is left with its file', async ({ page, appUrl }) => {
  const plain = `${appUrl}/#src=${CLIPS}/layers.h265&picture=3&layers=cu&stage=residual`;
  await page.goto(plain);
  await expect.poll(() => stateOf(page)).toMatchObject({ picture: 3 });
  await page.getByRole('application', { name: 'Picture' }).click();
  const [, x, y] = /(\d+), (\d+)/.exec(await page.getByText(/^Sample \d/).textContent());
  await page.getByRole('tab', { name: 'Syntax' }).click();
  await expect(page).toHaveURL(`${plain}&pin=${x},${y}&tab=syntax`);
  await page.reload();
  await expect(page.getByRole('tab', { selected: true })).toHaveText('Syntax');
  await page.getByRole('tab', { name: 'Block' }).click();
  await expect(page.getByText(`Sample ${x}, ${y}:`)).toBeVisible();
  await page.goto(plain);
  await expect(page.getByText('Pick a block')).toBeVisible();

  await page.locator('#file').setInputFiles('e2e/clips/vp8.webm');
  await expect(page.getByLabel('Stage')).toHaveValue('output');
});

test('keys need no focus, with the inspector open or closed, and leave typing alone', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/#src=e2e/clips/hevc.mp4&picture=0&layers=`);
  const video = page.locator('mv-video');
  await expect(page.locator('mv-stage')).toBeVisible();
  await expect.poll(() => stateOf(page)).toMatchObject({ width: 160 });
  await page.keyboard.press('v');
  await page.keyboard.press('i');
  await expect(page.locator('mv-stage')).toHaveCount(0);
  await page.keyboard.press('.');
  await expect.poll(() => stateOf(page)).toMatchObject({ layers: ['mv'], picture: 1 });
  await page.getByLabel('URL of a video').pressSequentially('q c');
  await page.getByRole('button', { name: 'Copy link' }).click();
  await page.keyboard.press('Space');
  await expect(video).toHaveJSProperty('paused', false);
  await expect(video).toHaveAttribute('overlay', 'mv');
});

test('fits narrow and wide windows, and is accessible in light and dark', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/#src=${CLIPS}/layers.h265&picture=0`);
  await expect(page.locator('mv-inspector')).toBeVisible();
  await expect.poll(() => widthOf(page)).toBe(192);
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
