import type { Page } from '@playwright/test';
import { CLIPS, expect, indexOnScreen, playsSome, readClip, test } from './helpers.js';

const pause = (page: Page) =>
  page.evaluate(
    () => (
      video.pause(),
      { index: video.frameIndex, due: Math.min(video.frameCount - 1, Math.floor(video.currentTime * 25 + 1e-6)) }
    ),
  );

test('plays each format, and shows the picture that it names', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  for (const clip of ['hevc.mp4', 'hevc.m2t', 'hevc.h265', 'hevc.m3u8', 'vp9.webm', 'av1.mp4']) {
    await page.evaluate((src) => (video.src = src), `${CLIPS}/${clip}`);
    await playsSome(page);
    const { index, due } = await pause(page);
    expect([due, await indexOnScreen(page)], clip).toEqual([index, index]);
  }
});

test('time and picture agree after a pause while waiting for data', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.m3u8"></mv-video>`, {
    routes: { [`${CLIPS}/segment-2.m2t`]: () => {} },
  });
  await page.evaluate(async () => {
    // At this rate the clock is several pictures ahead by the time it stops.
    video.playbackRate = 16;
    await video.play();
    await until(() => video.readyState === video.HAVE_CURRENT_DATA);
  });
  const { index, due } = await pause(page);
  expect(due).toBe(index);
});

test('plays to the last picture, ends, and loops', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4#t=5.6"></mv-video>`);
  const end = await page.evaluate(async () => {
    await Promise.all([video.play(), once(video, 'ended')]);
    const { frameIndex, frameCount, currentTime, duration, played } = video;
    return { frameIndex, frameCount, currentTime, duration, played: [played.start(0), played.end(0)] };
  });
  expect(end).toEqual({ frameIndex: 149, frameCount: 150, currentTime: 6, duration: 6, played: [5.6, 6] });
  const looped = await page.evaluate(async () => {
    video.loop = true;
    await video.seekToFrame(145);
    await video.play();
    await until(() => video.frameIndex < 100);
    return { paused: video.paused, ended: video.ended };
  });
  expect(looped).toEqual({ paused: false, ended: false });
});

test('plays a File, and a <source> child', async ({ page, openPage }) => {
  await openPage(`<mv-video><source src="a.ogv" type="video/ogg"><source src="${CLIPS}/hevc.m2t"></mv-video>`);
  await playsSome(page);
  expect(await page.evaluate(() => video.currentSrc)).toContain('hevc.m2t');
  await page.evaluate(
    (bytes) => void (video.srcObject = new File([new Uint8Array(bytes)], 'wrong.txt')),
    [...readClip('hevc.mp4')],
  );
  await playsSome(page);
  expect(await page.evaluate(() => video.currentSrc)).toBe('');
});

test('preload="none" fetches nothing and shows the poster, until it is played', async ({ page, openPage }) => {
  const routes = {
    '/poster.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" width="160" height="96"><path d="M0 0h40v96H0z" fill="#fff"/><path d="M40 0h120v96H40z"/></svg>',
  };
  const server = await openPage(`<mv-video src="${CLIPS}/hevc.mp4" preload="none" poster="/poster.svg"></mv-video>`, {
    routes,
  });
  await expect.poll(() => indexOnScreen(page)).toBe(3);
  expect(server.requests.filter(({ path }) => /mp4|worker/.test(path))).toEqual([]);
  await playsSome(page);
  await expect(page.locator('mv-video img')).toHaveCount(0);
});

test('requestVideoFrameCallback names each picture, and can be cancelled', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const calls = await page.evaluate(async () => {
    await video.seekToFrame(3);
    const seen: unknown[] = [];
    video.cancelVideoFrameCallback(video.requestVideoFrameCallback(() => seen.push('cancelled')));
    video.requestVideoFrameCallback((_, metadata) => seen.push(metadata));
    await video.seekToFrame(50);
    await video.step(1);
    return seen;
  });
  expect(calls).toEqual([expect.objectContaining({ mediaTime: 2, width: 160, height: 96 })]);
});

test('when pictures cannot all be shown, the clock goes on and they are counted', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc.mp4"></mv-video>`);
  const { quality, frameIndex } = await page.evaluate(async () => {
    video.playbackRate = 16;
    await Promise.all([video.play(), once(video, 'ended')]);
    return { quality: video.getVideoPlaybackQuality(), frameIndex: video.frameIndex };
  });
  expect(frameIndex).toBe(149);
  expect(quality.totalVideoFrames).toBe(150);
  expect(quality.droppedVideoFrames).toBeGreaterThan(50);
});

test('takes the size that a <video> takes', async ({ page, openPage }) => {
  const cases = [
    '',
    'width="320"',
    'height="48"',
    'width="200" height="200"',
    'style="width: 50%"',
    'style="max-width: 80px"',
    'width="400" height="400" style="width: 100px; height: auto"',
    'style="display: block"',
    'width="2000"',
    'style="width: 2000px"',
    'style="height: 900px"',
    'style="aspect-ratio: auto"',
    'style="max-height: 48px"',
    'style="position: absolute"',
    'style="writing-mode: vertical-rl"',
  ];
  const tags = (tag: string) =>
    cases.map((attributes) => `<div><${tag} src="${CLIPS}/vp9.webm" ${attributes}></${tag}></div>`).join('') +
    `<${tag}></${tag}>`;
  await openPage(tags('video') + tags('mv-video'));
  const sizes = (tag: string) =>
    page.evaluate(async (selector) => {
      const elements = [...document.querySelectorAll<HTMLVideoElement>(selector)];
      await until(() => elements.every(({ src, readyState }) => !src || readyState > 1));
      return elements.map(({ offsetWidth, offsetHeight }) => `${offsetWidth}x${offsetHeight}`);
    }, tag);
  expect(await sizes('mv-video')).toEqual(await sizes('video'));
});

test('a portrait clip stands upright', async ({ page, openPage }) => {
  await openPage(`<mv-video src="${CLIPS}/hevc-rotated.mp4"></mv-video>`);
  const result = await page.evaluate(async () => {
    await video.seekToFrame(11);
    // The file asks for a quarter turn to the left; turn it back to read it.
    const context = new OffscreenCanvas(160, 96).getContext('2d')!;
    context.setTransform(0, 1, -1, 0, 160, 0);
    context.drawImage(await createImageBitmap(await video.snapshot()), 0, 0);
    return [
      video.videoWidth,
      video.videoHeight,
      video.offsetHeight,
      await indexIn(await context.canvas.convertToBlob()),
    ];
  });
  expect(result).toEqual([96, 160, 160, 11]);
});

test('properties set before the element is defined take effect', async ({ page, openPage }) => {
  await openPage(
    `<mv-video></mv-video><script>Object.assign(video, { muted: true, autoplay: true, src: '${CLIPS}/hevc.mp4' })</script>`,
  );
  await page.waitForFunction(() => video.frameIndex > 2);
  expect(await page.evaluate(() => [video.muted, video.hasAttribute('autoplay')])).toEqual([true, true]);
});

test('wrong arguments are refused by name', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  const names = await page.evaluate(() =>
    Promise.all(
      [
        () => (video.currentTime = NaN),
        () => (video.volume = 2),
        () => (video.playbackRate = -1),
        () => (video.srcObject = 'clip.mp4' as never),
        () => video.buffered.start(0),
        () => video.seekToFrame(NaN),
        () => video.seekToFrame(0),
      ].map((call) =>
        Promise.resolve()
          .then(call as () => void)
          .catch((error) => error.name),
      ),
    ),
  );
  expect(names).toEqual([
    'TypeError',
    'IndexSizeError',
    'NotSupportedError',
    'TypeError',
    'IndexSizeError',
    'TypeError',
    'InvalidStateError',
  ]);
});
