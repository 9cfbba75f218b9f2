import axe from 'axe-core';
import { diffAgainstSource } from '../../src/quality/diff.js';
import { expect, test } from '../support/fixtures.js';

const [A, B, SOURCE] = ['hevc.mp4', 'plain-coarse.mp4', 'plain.mp4'].map((name) => `e2e/clips/${name}`);

const playersOf = (page) => page.locator('mv-video').evaluateAll((tags) => tags.map((tag) => tag.frameIndex));

for (const [width, height] of [
  [1366, 657],
  [390, 720],
]) {
  test(`leads to the block where B is worst, and to why, at ${width}x${height}`, async ({ page, appUrl }) => {
    await page.setViewportSize({ width, height });
    await page.goto(`${appUrl}/compare.html#a=${A}&b=${B}&source=${SOURCE}`);
    const { summary } = await diffAgainstSource(A, B, SOURCE, { threads: 1 });
    const { picture, area, a, b } = summary.worst.find(({ side }) => side === 'b');

    await page.getByRole('button', { name: 'Worst picture' }).click();
    await expect.poll(() => playersOf(page)).toEqual([picture, picture]);
    await expect(page.locator('.areas canvas')).toHaveCount(2);

    await page.getByRole('button', { name: 'Worst block' }).click();
    const why = page.getByRole('region', { name: 'What differs' });
    await expect(why).toContainText(`area at ${area.x}, ${area.y}`);
    await expect(why).toContainText(`Here B is ${(a.psnr - b.psnr).toFixed(1)} dB worse than A. B `);
    await expect(why.getByRole('row', { name: /^QP/ }).getByRole('cell')).toHaveText(
      [a, b].map(({ coding }) => String(Number(coding.qp.toFixed(1)))),
    );
    for (const part of [why, ...(await page.getByRole('application').all())])
      await expect(part).toBeInViewport({ ratio: 0.9 });
    for (const name of ['A', 'B'])
      await expect(
        page
          .getByRole('region', { name: `The block in ${name}` })
          .getByRole('group')
          .first(),
      ).toBeVisible();

    await page.evaluate(axe.source);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
    expect(await page.evaluate(async () => (await window.axe.run()).violations.map(({ id }) => id))).toEqual([]);
  });
}

test('takes files, and its link brings the view back once they are chosen again', async ({ page, appUrl }) => {
  const choose = async () => {
    await page.getByLabel('File of A').setInputFiles(A);
    await page.getByLabel('File of B').setInputFiles('e2e/clips/plain-large.m2t');
    await page.getByRole('button', { name: 'Compare' }).click();
  };
  await page.goto(`${appUrl}/compare.html`);
  await choose();
  await expect(page.getByRole('list', { name: 'Notes' })).toContainText('scaled');
  await page.getByRole('button', { name: 'Wipe' }).click();
  await page.getByRole('slider', { name: 'Picture' }).fill('30');
  await expect.poll(() => playersOf(page)).toEqual([30, 30]);
  await page.getByRole('application', { name: 'B: picture' }).press('Enter');
  await page.keyboard.press('ArrowRight');
  const place = page.getByRole('region', { name: 'What differs' }).locator('b');
  const pinned = await place.textContent();
  await page.getByRole('button', { name: 'Copy link' }).click();

  await page.reload();
  await expect(page.getByRole('group', { name: 'B' })).toContainText('needs the file “plain-large.m2t”');
  await choose();
  await expect(place).toHaveText(pinned);
  await expect(page.getByRole('button', { name: 'Wipe' })).toHaveAttribute('aria-pressed', 'true');
  await expect.poll(() => playersOf(page)).toEqual([30, 30]);
});
