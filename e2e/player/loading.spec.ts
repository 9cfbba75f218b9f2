import { CLIPS, expect, test } from './helpers.js';

const SRC = `${CLIPS}/hevc.mp4`;

test('starts where currentTime or the URL says, even if that was set before src', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const starts = await page.evaluate(async (src) => {
    const start = async (url: string) => {
      video.src = url;
      await video.whenPainted();
      return video.frameIndex;
    };
    video.currentTime = 1;
    return [await start(src), await start(src), await start(`${src}#t=0:00:02.2`)];
  }, SRC);
  expect(starts).toEqual([25, 0, 55]);
});

test('load() overrides preload="none", and listeners can still ask for the picture they hear of', async ({
  page,
  openPage,
}) => {
  await openPage(`<mv-video preload="none" src="${SRC}"></mv-video>`);
  const times = await page.evaluate(async () => {
    const timeAfter = async (event: string) => {
      await once(video, event);
      return new Promise((resolve) => video.requestVideoFrameCallback((_, { mediaTime }) => resolve(mediaTime)));
    };
    video.load();
    const first = await timeAfter('loadeddata');
    video.currentTime = 2;
    return [first, await timeAfter('seeked')];
  });
  expect(times).toEqual([0, 2]);
});

test('framerate takes a fraction', async ({ page, openPage }) => {
  await openPage('<mv-video framerate="30000/1001"></mv-video>');
  expect(await page.evaluate(() => video.framerate)).toBeCloseTo(29.97, 2);
});
