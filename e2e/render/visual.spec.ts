// After a deliberate change of looks: npx playwright test visual --update-snapshots, and look at the new images.
import { explain, getBlocks, goToFrame, setLayers, setView, waitUntilPainted } from '../../src/entries/playwright.js';
import { LAYERS, TOOL_LAYERS } from '../../src/render/layers/index.js';
import { expect, test } from '../support/fixtures.js';
import { Image } from './support/image.js';
import { CLIPS } from './support/tag-fixture.js';

/** Of the clip's eight: an I picture with other slices than the one before, and a B picture after a B picture. */
const KEY_PICTURE = 4;
const B_PICTURE = 6;

const CLOSELY = { threshold: 0.05, maxDiffPixels: 25 };

let video;

test.beforeEach(async ({ page, openPage }) => {
  await openPage(`<mv-video src="/${CLIPS}/layers.h265"></mv-video>`);
  video = page.locator('mv-video');
});

for (const { name } of LAYERS) {
  test(`${name} looks as it should, and would not if it were off or a picture late`, async () => {
    // On a standard stream `tools` draws nothing.
    if (name === 'tools') await video.evaluate((tag) => (tag.src = '/test/core/extension/version-1/mixed.h265'));
    const isOfAv1 = TOOL_LAYERS.some((layer) => layer.name === name);
    if (isOfAv1) await video.evaluate((tag) => (tag.src = '/test/fixtures/av1/tools.ivf'));
    const [ofKey, ofOther] = isOfAv1 ? [0, 1] : [KEY_PICTURE, B_PICTURE];
    const picture = ['intra', 'slices', 'palette'].includes(name) ? ofKey : ofOther;
    await setLayers(video, name);
    await goToFrame(video, picture === 0 ? 1 : picture - 1);
    const late = await video.evaluateHandle(async (tag) => structuredClone((await tag.getBlocks()).tables));
    await goToFrame(video, picture);
    await expect(video).toHaveScreenshot(`${name}.png`, CLOSELY);

    // The right picture under the blocks of the one next to it: these are the very tables that the tag draws.
    await video.evaluate(async (tag, tables) => void Object.assign((await tag.getBlocks()).tables, tables), late);
    await setLayers(video, []);
    await expect(video).not.toHaveScreenshot(`${name}.png`, CLOSELY);
    await setLayers(video, name);
    await expect(video).not.toHaveScreenshot(`${name}.png`, CLOSELY);
  });
}

test('each stage of decoding looks as it should', async () => {
  await goToFrame(video, KEY_PICTURE);
  const images = {};
  for (const stage of ['output', 'prediction', 'residual', 'unfiltered']) {
    await setView(video, { stage, plane: 'y' });
    images[stage] = await Image.of(video);
  }
  const { output, prediction, residual, unfiltered } = images;
  const isWrong = ([shown], x, y) =>
    shown !== Math.max(0, Math.min(255, 128 + 4 * (unfiltered.at(x, y)[0] - prediction.at(x, y)[0])));
  expect(residual.extent(isWrong)[0]).toBe(Infinity);
  expect(prediction.psnr(output)).toBeLessThan(35);
  expect(unfiltered.psnr(output)).toBeGreaterThan(40);
  expect(unfiltered.psnr(output)).toBeLessThan(Infinity);
});

test('the helpers read blocks, and name what is wrong with a call', async ({ page }) => {
  await waitUntilPainted(video);
  expect(await video.evaluate((tag) => tag.videoWidth)).toBe(192);
  await video.evaluate((tag) => tag.play());
  await goToFrame(video, B_PICTURE);
  expect(await video.evaluate((tag) => tag.paused)).toBe(true);
  const blocks = await getBlocks(video);
  expect(blocks.toJSON()).toEqual(await video.evaluate(async (tag) => (await tag.getBlocks()).toJSON()));
  expect([blocks.index, blocks.type]).toEqual([B_PICTURE, 'B']);
  expect((await explain(video, 100, 50)).block).toEqual(blocks.blockAt(100, 50));

  await expect(goToFrame(video, 8)).rejects.toThrow('The video has 8');
  await expect(setLayers(video, 'mv cus')).rejects.toThrow('no layer "cus"');
  await expect(setView(video, { plane: 'red' })).rejects.toThrow('one of all, y, u, v');
  await expect(waitUntilPainted(page.locator('body'))).rejects.toThrow('finds a <body>');
  await video.evaluate((tag) => (tag.src = '/missing.mp4'));
  const failure = { name: 'MvVideoError', code: 'not-found', message: expect.stringContaining('404') };
  for (const helper of [waitUntilPainted, goToFrame, getBlocks, explain]) {
    await expect(helper(video, 0, 0), helper.name).rejects.toMatchObject(failure);
  }
});

test('the helpers reject where there are no overlays, or no element', async ({ page }) => {
  await video.evaluate((tag) => (tag.src = '/e2e/clips/vp8.webm'));
  await goToFrame(video, 1);
  await expect(setLayers(video, 'mv')).rejects.toMatchObject({ code: 'unsupported-codec' });
  await expect(setView(video, { stage: 'prediction' })).rejects.toMatchObject({ code: 'unsupported-codec' });
  await setLayers(video, '');

  await page.goto('data:text/html,<mv-video></mv-video>');
  const failure = { code: 'load-failed', message: expect.stringContaining('<mv-video> is not defined') };
  await expect(goToFrame(video, 0)).rejects.toMatchObject(failure);
});

test('a layer that loads on demand steps back where the codec has no such tool, and says so', async () => {
  await video.evaluate((tag) => (tag.controls = true));
  const snapshotWith = (overlay) =>
    video.evaluate(async (tag, names) => {
      tag.overlay = names;
      return new Uint8Array(await (await tag.snapshot()).arrayBuffer()).join();
    }, overlay);
  await setLayers(video, 'cu');
  const plain = await snapshotWith('');
  expect(await snapshotWith('mode')).not.toBe(plain);
  expect(await snapshotWith('cdef')).toBe(plain);
  await expect(video.locator('mv-legend')).toContainText('not in this codec');
});
