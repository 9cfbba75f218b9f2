import { CLIPS, expect, indexOnScreen, playsSome, test } from './helpers.js';

const isForAvc = ({ path }) => /avc[^/]*\.wasm$/.test(path);

test('the H.264 core loads only for H.264, whose macroblocks the inspector explains', async ({ page, openPage }) => {
  const { requests } = await openPage(`<mv-video src="${CLIPS}/hevc.mp4" width="780"></mv-video>`);
  await playsSome(page);
  expect(requests.filter(isForAvc)).toEqual([]);

  await page.evaluate(async (src) => {
    Object.assign(video, { src, inspect: true });
    await video.seekToFrame(2);
  }, `${CLIPS}/avc.mp4`);
  expect(requests.filter(isForAvc)).toHaveLength(1);
  await page.getByRole('application', { name: 'Picture' }).click({ position: { x: 300, y: 60 } });
  await expect(page.getByRole('group', { name: 'Spatial direct' })).toContainText('collocated block');

  await page.getByRole('button', { name: 'Deinterlace' }).click();
  await expect.poll(() => page.evaluate(() => video.view.deinterlace)).toBe(false);
});

test("a bit depth that we refuse plays through the browser's decoder, with a warning", async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const warning = await page.evaluate(async (src) => {
    video.src = src;
    const { detail } = (await once(video, 'warning')) as CustomEvent;
    await video.seekToFrame(13);
    return { code: detail.code, message: detail.message };
  }, `${CLIPS}/avc-12bit.mp4`);
  expect(warning).toEqual({
    code: 'unsupported-profile',
    message: expect.stringMatching(/browser's decoder.*more than 10 bits/),
  });
  expect(await indexOnScreen(page)).toBe(13);
});
