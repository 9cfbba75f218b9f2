import type { Page } from '@playwright/test';
import { readdirSync } from 'node:fs';
import { PROJECT_ROOT } from '../../tools/support/server.js';
import { CLIPS, expect, playsSome, readClip, test } from './helpers.js';

/** Plays a source until it fails, and tells how the element and its promises report that. */
function failureOf(page: Page, src: string) {
  return page.evaluate(async (url) => {
    video.src = url;
    video.playbackRate = 8;
    await Promise.all([once(video, 'error'), video.play().catch(() => {})]);
    const { code, reason, message } = video.error!;
    const play = await video.play().catch((error) => error.name);
    return { code, reason, message, play, seekToFrame: await video.seekToFrame(1).catch((error) => error.code) };
  }, src);
}

/** The raw clip, with its sequences claiming the screen content profile. */
function withUnsupportedProfile(): Buffer {
  const bytes = readClip('hevc.h265');
  const spsHeader = Buffer.from([0, 0, 1, 0x42, 0x01]);
  for (let at = bytes.indexOf(spsHeader); at >= 0; at = bytes.indexOf(spsHeader, at + 1)) {
    bytes[at + spsHeader.length + 1] = 9;
  }
  return bytes;
}

const BAD_FILES = {
  'empty-file': new Uint8Array(),
  'unknown-format': '<!doctype html><title>No video</title><img src=x onerror=alert(1)>',
  'truncated-file': readClip('hevc.mp4').subarray(0, 900),
  'unsupported-profile': withUnsupportedProfile(),
};

test('names the error of a bad file, shows it, and then plays a good one', async ({ page, openPage }) => {
  const routes = Object.fromEntries(Object.entries(BAD_FILES).map(([reason, content]) => [`/${reason}.mp4`, content]));
  await openPage('<mv-video controls></mv-video>', { routes });
  for (const reason of ['not-found', ...Object.keys(BAD_FILES)]) {
    const { message, ...failure } = await failureOf(page, `/${reason}.mp4`);
    expect(failure).toEqual({ code: 4, reason, play: 'NotSupportedError', seekToFrame: reason });
    await expect(page.getByRole('alert')).toHaveText(message);
    await page.evaluate((src) => (video.src = src), `${CLIPS}/hevc.mp4`);
    await playsSome(page);
  }
});

test('a file that breaks off plays as far as it goes, and then says so', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>', { routes: { '/cut.mp4': readClip('hevc.mp4').subarray(0, 12_000) } });
  const result = await page.evaluate(async () => {
    Object.assign(video, { src: '/cut.mp4', playbackRate: 8 });
    await Promise.all([video.play(), once(video, 'error')]);
    return [video.error!.code, video.error!.reason, video.frameIndex > 25];
  });
  expect(result).toEqual([3, 'truncated-file', true]);
});

test('damage gives a warning, and the video recovers', async ({ page, openPage }) => {
  const damaged = readClip('hevc.h265');
  const slice = damaged.indexOf(Buffer.from([0, 0, 1, 0x02, 0x01]), damaged.length >> 2);
  damaged.fill(0xff, slice + 5, slice + 14);
  await openPage('<mv-video></mv-video>', { routes: { '/damaged.h265': damaged } });
  const result = await page.evaluate(async () => {
    const warning = once(video, 'warning') as Promise<CustomEvent>;
    video.src = '/damaged.h265';
    await video.seekToFrame(0);
    // Of 150 pictures, the one with the damaged header is left out.
    while (video.frameIndex < 148) await video.step(10);
    return [(await warning).detail.code, video.error, await indexIn(await video.snapshot())];
  });
  expect(result).toEqual(['damaged-stream', null, 149]);
});

const assetsLike = (pattern: RegExp) =>
  readdirSync(`${PROJECT_ROOT}/dist/assets`)
    .filter((name) => pattern.test(name))
    .map((name) => `/dist/assets/${name}`);

const SUBSTITUTES = {
  missing: (_, response) => response.writeHead(404).end(),
  'an HTML page': (_, response) => response.writeHead(200, { 'Content-Type': 'text/html' }).end('<!doctype html>'),
};

for (const [part, pattern] of Object.entries({ worker: /^player-worker/, demuxer: /container/, wasm: /\.wasm$/ })) {
  for (const [fate, handler] of Object.entries(SUBSTITUTES)) {
    test(`says so when the ${part} is ${fate}`, async ({ page, openPage }) => {
      await openPage('<mv-video></mv-video>', {
        routes: Object.fromEntries(assetsLike(pattern).map((path) => [path, handler])),
      });
      expect(await failureOf(page, `${CLIPS}/hevc.mp4`)).toMatchObject({ code: 4, reason: 'load-failed' });
    });
  }
}

for (const [csp, remedy] of Object.entries({ "worker-src 'none'": 'CSP', "default-src 'self'": 'wasm-unsafe-eval' })) {
  test(`says so when the CSP is ${csp}`, async ({ page, openPage }) => {
    await openPage('<mv-video></mv-video>', { csp });
    expect(await failureOf(page, `${CLIPS}/hevc.mp4`)).toMatchObject({
      code: 4,
      message: expect.stringContaining(remedy),
    });
  });
}

test('gives up on a worker that never arrives', async ({ page, openPage }) => {
  await page.clock.install();
  const routes = Object.fromEntries(assetsLike(/^player-worker/).map((path) => [path, () => {}]));
  await openPage('<mv-video></mv-video>', { routes });
  await page.evaluate((src) => ((video.src = src), once(video, 'loadstart')), `${CLIPS}/hevc.mp4`);
  await page.clock.fastForward(31_000);
  expect(await page.evaluate(() => video.error?.reason)).toBe('load-failed');
});

test('plays from a server without ranges, and over a connection that drops', async ({ page, openPage }) => {
  const path = `${CLIPS}/hevc.mp4`;
  for (const options of [{ ranges: false }, { drop: { path, afterBytes: 6000, times: 2 } }]) {
    await openPage(`<mv-video src="${path}"></mv-video>`, options);
    expect(await page.evaluate(async () => (await video.seekToFrame(140), indexIn(await video.snapshot())))).toBe(140);
  }
});
