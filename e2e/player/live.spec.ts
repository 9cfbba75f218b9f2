import type { Page } from '@playwright/test';
import { CLIPS, expect, playsSome, readClip, test } from './helpers.js';

declare global {
  /** Feeds the player a clip, up to a share of its length. */
  const camera: { sendUpTo(share: number): void; end(): void; fail(): void; cancelled: boolean };
}

function connectCamera(page: Page, clip: string) {
  return page.evaluate(async (url) => {
    const bytes = await (await fetch(url)).bytes();
    let sent = 0;
    video.srcObject = new ReadableStream({
      start: (controller) => {
        const sendUpTo = (share: number) =>
          controller.enqueue(bytes.subarray(sent, (sent = Math.floor(share * bytes.length))));
        Object.assign(window, {
          camera: { sendUpTo, end: () => controller.close(), fail: () => controller.error(new Error('unplugged')) },
        });
      },
      cancel: () => void (camera.cancelled = true),
    });
  }, `${CLIPS}/${clip}`);
}

for (const clip of ['hevc.m2t', 'hevc.h265']) {
  test(`a live ${clip} waits for data, stays near its edge, and ends`, async ({ page, openPage }) => {
    await openPage('<mv-video autoplay muted></mv-video>');
    await connectCamera(page, clip);
    const result = await page.evaluate(async () => {
      camera.sendUpTo(0.4);
      await once(video, 'playing');
      await once(video, 'waiting');
      const whileLive = [
        video.duration,
        video.seekable.length,
        await video.seekToFrame(0).catch((error) => error.name),
      ];

      video.pause();
      camera.sendUpTo(0.98);
      await until(() => video.buffered.end(0) > 4.5);
      const before = video.getVideoPlaybackQuality();
      await video.play();
      await until(() => video.frameIndex > 100);
      const after = video.getVideoPlaybackQuality();
      const shown =
        after.totalVideoFrames - before.totalVideoFrames - (after.droppedVideoFrames - before.droppedVideoFrames);

      camera.sendUpTo(1);
      camera.end();
      await once(video, 'ended');
      return { whileLive, caughtUp: shown < 30, last: await indexIn(await video.snapshot()), duration: video.duration };
    });
    expect(result).toEqual({ whileLive: [Infinity, 0, 'NotSupportedError'], caughtUp: true, last: 149, duration: 6 });
  });
}

test('a stream that breaks is a network error, and one that is replaced is cancelled', async ({ page, openPage }) => {
  await openPage('<mv-video autoplay muted></mv-video>');
  await connectCamera(page, 'hevc.m2t');
  await page.evaluate(() => (camera.sendUpTo(0.4), once(video, 'playing').then(() => (video.srcObject = null))));
  await page.waitForFunction(() => camera.cancelled);

  await connectCamera(page, 'hevc.m2t');
  await page.evaluate(
    () => (camera.sendUpTo(0.4), once(video, 'playing').then(() => (camera.fail(), once(video, 'error')))),
  );
  expect(await page.evaluate(() => [video.error!.code, video.error!.reason])).toEqual([2, 'network']);
});

test('a live playlist plays on as it grows, to its end', async ({ page, openPage }) => {
  const playlist = readClip('hevc.m3u8').toString().replace('#EXT-X-PLAYLIST-TYPE:VOD\n', '');
  let served = playlist.slice(0, playlist.lastIndexOf('#EXTINF'));
  await openPage(`<mv-video src="${CLIPS}/live.m3u8"></mv-video>`, {
    routes: { [`${CLIPS}/live.m3u8`]: (_, response) => response.end(served) },
  });
  await playsSome(page);
  expect(await page.evaluate(() => video.duration)).toBe(Infinity);
  served = playlist;
  await page.evaluate(() => ((video.playbackRate = 4), until(() => video.ended)));
  expect(await page.evaluate(async () => indexIn(await video.snapshot()))).toBe(149);
});
