import axe from 'axe-core';
import { CLIPS } from '../render/support/tag-fixture.js';
import { expect, test } from '../support/fixtures.js';

async function openLab(page, appUrl, clips) {
  await page.goto(`${appUrl}/lab.html`);
  await page.getByLabel('Video file').setInputFiles(clips.map((name) => `${CLIPS}/${name}`));
  await page.getByLabel('Frames', { exact: true }).fill('3');
}

async function expectUsableOnAPhone(page) {
  await page.setViewportSize({ width: 390, height: 720 });
  await page.evaluate(axe.source);
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(390);
  expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual([]);
}

test('each card says what its family changed and bought, in its own measure', async ({ page, appUrl }) => {
  await openLab(page, appUrl, ['layers.h265']);
  for (const [title, measure] of [
    ['Vector prediction', 'Bits spent on motion'],
    ['Direct P', 'Encoding work'],
    ['Memory traffic', '14.69 → 12.50'],
    ['QP prediction', 'Longest chain of waits'],
  ]) {
    await page.getByRole('button', { name: title }).press('Enter');
    await expect(page.getByRole('heading', { name: title })).toBeFocused({ timeout: 60_000 });
    const verdict = page.getByRole('region', { name: title });
    await expect(verdict).toContainText(/Before, .*; now .*\. .*bits for the same quality/);
    await expect(verdict).toContainText(measure);
  }

  const maps = page.locator('svg.map');
  await expect(maps).toHaveCount(2);
  const lastStep = async (side) => Math.max(...(await maps.nth(side).locator('text').allTextContents()).map(Number));
  await expect.poll(() => lastStep(0)).toBe(await maps.first().locator('rect').count());
  expect(await lastStep(1)).toBeLessThan(await lastStep(0));
  await page.getByRole('button', { name: 'Bits saved and lost' }).click();
  await expect(maps).toHaveCount(1);
  await expectUsableOnAPhone(page);
});

test('ranks tools against an anchor, over two clips', async ({ page, appUrl }) => {
  await openLab(page, appUrl, ['layers.h265', 'layers.h265']);
  await page.getByLabel('Add to the anchor').selectOption('ctb=16');
  await page.getByRole('checkbox', { name: /^direct-p/ }).uncheck();
  await page.getByLabel('Value of direct-b').selectOption('each');
  await page.getByRole('checkbox', { name: /^direct-runs/ }).check();
  await page.getByText('Standard tools to switch off').click();
  await page.getByRole('checkbox', { name: /^fractional-mv/ }).check();
  await page.getByRole('button', { name: 'Compare' }).click();
  await expect(page.getByRole('alert')).toHaveText('Choose one value of direct-b, or rank them.');

  await page.getByRole('button', { name: 'Rank' }).click();
  const ranking = page.getByRole('region', { name: 'Ranking' });
  await expect(ranking).toContainText('Each against ctb=16', { timeout: 60_000 });
  const names = await ranking.getByRole('rowheader').allTextContents();
  expect(names.toSorted()).toEqual(['direct-b=copy direct-runs', 'direct-b=pixel direct-runs', 'fractional-mv=off']);
  const rates = (await ranking.locator('td:first-of-type').allTextContents()).map(Number.parseFloat);
  expect(rates).toEqual(rates.toSorted((a, b) => a - b));
  await expect(ranking.locator('.swing i')).toHaveCount(6);
  await expectUsableOnAPhone(page);
});
