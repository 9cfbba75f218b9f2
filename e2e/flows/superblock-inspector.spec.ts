// The inspector on what only AV1 and VP9 have.
import { expect, test } from '../player/helpers.js';

const inspected = (name) => `<mv-video src="/test/fixtures/${name}.ivf" overlay="cu" inspect></mv-video>`;
const view = (page) => page.evaluate(() => video.view);
const menuOf = (page) => page.getByRole('combobox', { name: 'Overlay of a coding tool' });

/** Clicks a sample of a picture that fits its box. */
async function pin(page, x, y) {
  const picture = page.getByRole('application', { name: 'Picture' });
  const { width, height } = await picture.boundingBox();
  const [across, down] = await page.evaluate(() => [video.videoWidth, video.videoHeight]);
  const scale = Math.min(width / across, height / down);
  await picture.click({
    position: { x: width / 2 + (x + 0.5 - across / 2) * scale, y: height / 2 + (y + 0.5 - down / 2) * scale },
  });
  await expect(page.getByRole('group', { name: 'Quantizer index' })).toBeVisible();
}

test.beforeEach(({ page }) => page.setViewportSize({ width: 1366, height: 657 }));

test('the menu offers the tools of the codec, one at a time', async ({ page, openPage }) => {
  await openPage(inspected('av1/tools'));
  await expect(menuOf(page).getByRole('option')).toHaveCount(7);
  for (const name of ['cdef', 'motion']) await menuOf(page).selectOption(name);
  await expect.poll(async () => (await view(page)).layers).toEqual(['cu', 'motion']);
  await menuOf(page).selectOption('');
  await page.evaluate(() => (video.src = '/test/fixtures/vp9/tools.ivf'));
  await expect(menuOf(page).getByRole('option')).toHaveText(['Tools', 'Transform type', 'Compound']);
  await page.evaluate(() => (video.src = '/test/fixtures/main.h265'));
  await expect(page.getByText(/^HEVC/)).toBeVisible();
  await expect(menuOf(page)).toHaveCount(0);
});

test('with super-resolution, the pin and its explanation are of the block under the pointer', async ({
  page,
  openPage,
}) => {
  await openPage(inspected('av1/superres'));
  const block = await page.evaluate(async () => {
    await video.seekToFrame(2);
    await video.whenPainted();
    return (await video.getBlocks()).blockAt(Math.floor((110 * 85) / 128), 30);
  });
  await pin(page, 110, 30);
  await expect(page.locator('mv-explanation .title')).toContainText(`block at ${block.x}, ${block.y}`);
  const pinned = (await view(page)).marks.find(({ kind }) => kind === 'pinned');
  expect(pinned.x).toBeCloseTo((block.x * 128) / 85);
});

for (const codec of ['av1', 'vp9']) {
  test(`a jump in ${codec} reaches a reference that is still hidden`, async ({ page, openPage }) => {
    await openPage(inspected(`${codec}/tools`));
    const { x, y, refFrame } = await page.evaluate(async () => {
      await video.seekToFrame(1);
      await video.whenPainted();
      const part = [...(await video.getBlocks())].flatMap(({ parts }) => parts).find(({ l1 }) => l1?.refFrame > 1);
      return { ...part, refFrame: part.l1.refFrame };
    });
    await pin(page, x + 1, y + 1);
    await page
      .getByRole('button', { name: /^Go to / })
      .last()
      .click();
    await expect.poll(() => page.evaluate(() => video.frameIndex)).toBe(refFrame);
  });
}
