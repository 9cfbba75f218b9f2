import axe from 'axe-core';
import { readPictures } from '../../src/entries/codec.js';
import { expect, test } from '../support/fixtures.js';
import { expectLargePicture, WINDOWS } from '../support/picture-size.js';
import { CLIPS } from './support/tag-fixture.js';

test('compares a tool, shows both streams in step, and hands them out', async ({ page, appUrl }) => {
  await page.goto(`${appUrl}/lab.html`);
  await page.getByRole('button', { name: 'Compare' }).dblclick();
  await page.keyboard.press('Enter');
  await page.getByLabel('First frame').press('Enter');
  await expect(page.getByRole('status')).toHaveText('Comparing…');
  await page.getByRole('button', { name: 'Cancel' }).click();
  await expect(page.getByRole('status')).toHaveText('Cancelled.');

  await page.getByText('Standard options').click();
  await page.getByLabel('Value of tiles').fill('0x2');
  await page.getByRole('button', { name: 'Compare' }).click();
  await expect(page.getByRole('alert')).toContainText('tiles is CxR');
  await page.getByRole('checkbox', { name: /^tiles/ }).uncheck();
  await page.getByLabel('Video file').setInputFiles(`${CLIPS}/layers.h265`);
  await page.getByLabel('Frames', { exact: true }).fill('4');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('heading', { name: /bits for the same luma quality/ })).toBeFocused();

  const players = page.locator('mv-video');
  const states = () =>
    players.evaluateAll((tags) => tags.map(({ frameIndex, view }) => [frameIndex, view.zoom, view.layers]));
  await page.getByRole('button', { name: 'MV', exact: true }).click();
  await page.getByRole('application', { name: 'Anchor' }).press('ArrowRight');
  await page.keyboard.press('+');
  await expect.poll(states).toEqual(Array.from({ length: 2 }, () => [3, 2, ['mv', 'cu', 'tools']]));

  await expect(page.getByRole('region', { name: 'Streams' })).toContainText('play only in mv-video');
  const download = page.waitForEvent('download');
  await page.getByRole('link', { name: 'layers-tools-qp37.mp4' }).click();
  const hashes = [];
  for await (const { info } of readPictures(await (await download).path(), { verify: true, threads: 1 }))
    hashes.push(info.hash);
  expect(hashes).toEqual(Array(4).fill('match'));

  await page.evaluate(axe.source);
  for (const [width, colorScheme] of [
    [400, 'dark'],
    [1600, 'light'],
  ]) {
    await page.setViewportSize({ width, height: 800 });
    await page.emulateMedia({ colorScheme });
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual([]);
  }

  await page.getByRole('button', { name: 'Inspect', exact: true }).click();
  for (const size of WINDOWS) await expectLargePicture(page, size, 'mv-video[inspect]');
  await page.getByRole('button', { name: 'Close the inspector' }).click();

  await page.getByLabel('Frames', { exact: true }).fill('5');
  await expect(page.getByRole('status')).toBeEmpty();
  await expect(players).toHaveCount(0);
  await page.getByRole('button', { name: 'Show the previous result' }).click();
  await expect(page.getByRole('region', { name: /bits for the same/ })).toContainText('4 frames');
});
