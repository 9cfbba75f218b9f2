// VP9 and AV1 in the tag and beside a page's own video. Their streams have frames that are shown after they are decoded.
import type { Page } from '@playwright/test';
import { getBlocks, goToFrame, setLayers, setView } from '../../src/entries/playwright.js';
import { CLIPS, expect, indexOnScreen, playsSome } from '../player/helpers.js';
import { blocksOf, colouredBox, expectShownBlocks, test } from './attach-helpers.js';

const SHAKA = '<script src="/node_modules/shaka-player/dist/shaka-player.compiled.js"></script>';
/** Backwards and forwards, across key pictures, and to pictures whose frames were hidden. */
const STOPS = [37, 38, 41, 74, 16, 8, 0];

function withoutBrowserDecoder(page: Page) {
  return page.route(/player-worker/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: `delete globalThis.VideoDecoder;${await response.text()}` });
  });
}

for (const codec of ['vp9', 'av1']) {
  const manifest = `../flows/streams/${codec}.mpd`;
  const coresOf = ({ requests }) =>
    requests.flatMap(({ path }) => /\/((?:vp9|av1)(?:-parse)?)-.*\.wasm$/.exec(path)?.[1] ?? []);

  async function expectStops(page: Page): Promise<void> {
    for (const stop of STOPS) {
      const [index, json] = await page.evaluate(async (to) => {
        await video.seekToFrame(to);
        return [await indexIn(await video.snapshot()), JSON.stringify(await video.getBlocks())];
      }, stop);
      expect([index, JSON.parse(json)]).toEqual([stop, blocksOf(manifest)[stop]]);
    }
  }

  test(`the browser makes the pixels of ${codec}, our parser the overlays, and our decoder the stages`, async ({
    page,
    openPage,
  }) => {
    const server = await openPage(`<mv-video src="${CLIPS}/${manifest}" width="480"></mv-video>`);
    const video = page.locator('mv-video');
    await playsSome(page);
    expect(coresOf(server)).toEqual([]);

    await video.evaluate((tag) => tag.pause());
    await expectStops(page);
    await setLayers(video, 'qp');
    expect(await colouredBox(page)).toBeDefined();
    expect(coresOf(server)).toEqual([`${codec}-parse`]);

    await setLayers(video, '');
    for (const stop of [16, 41]) {
      await goToFrame(video, stop);
      await setView(video, { stage: 'unfiltered' });
      expect([await indexOnScreen(page), (await getBlocks(video)).index]).toEqual([stop, stop]);
      expect(await page.evaluate('video.explain(40, 60)')).toMatchObject({ block: { qp: expect.any(Number) } });
    }
    expect(coresOf(server)).toContain(codec);
  });

  test(`ours plays ${codec} where the browser has no decoder`, async ({ page, openPage }) => {
    await withoutBrowserDecoder(page);
    const server = await openPage(`<mv-video src="${CLIPS}/${manifest}"></mv-video>`, { isolated: true });
    await playsSome(page);
    await page.evaluate(() => video.pause());
    await expectStops(page);
    expect(coresOf(server)).toEqual([codec]);
  });

  test(`attach follows a native video that plays ${codec} through Shaka`, async ({ page, openVideo }) => {
    await openVideo(`${SHAKA}<video muted width="480"></video>`);
    await page.evaluate(async (url) => {
      const player = new shaka.Player();
      await player.attach(native);
      await player.load(url);
      await until(() => native.buffered.length > 0 && native.buffered.end(0) > 2.9);
      attached = attach(native, { overlay: 'qp mv' });
    }, `${CLIPS}/${manifest}`);
    for (const stop of STOPS) {
      await page.evaluate((to) => seekTo(to), stop);
      expect(await expectShownBlocks(page, manifest)).toBe(stop);
      expect(await page.evaluate(() => attached.explain(40, 60))).toMatchObject({ block: { qp: expect.any(Number) } });
    }
    expect(await colouredBox(page)).toBeDefined();
  });

  test(`Shaka plays ${codec} in the tag`, async ({ page, openPage }) => {
    await openPage(
      `<script type="module" src="/dist/media-source.js"></script>${SHAKA}<mv-video decoder="software"></mv-video>`,
    );
    await page.evaluate(async (url) => {
      await import('/dist/media-source.js');
      const player = new shaka.Player();
      await player.attach(video);
      await player.load(url);
    }, `${CLIPS}/${manifest}`);
    await playsSome(page);
    await page.evaluate(() => until(() => (video.pause(), video.buffered.end(0) > 2.9)));
    await expectStops(page);
  });
}

test('ours plays what the browser refuses or lacks a container for', async ({ page, openPage }) => {
  await openPage('<mv-video></mv-video>');
  for (const name of ['vp9/440-8.ivf', 'vp9/1x1.ivf', 'av1/annex-b.obu', 'av1/444-12.ivf', 'av1/scaled.ivf']) {
    const end = await page.evaluate(async (src) => {
      video.src = src;
      await Promise.all([video.play(), once(video, 'ended')]);
      return [video.frameCount - video.frameIndex, (await video.getBlocks()).codec];
    }, `/test/fixtures/${name}`);
    expect(end, name).toEqual([1, name.split('/')[0]]);
  }
});

test('the Playwright helpers drive a native video of either codec', async ({ page, openPage }) => {
  for (const clip of ['vp9.webm', 'av1.mp4']) {
    await openPage('', { routes: { '/': `<video src="${CLIPS}/${clip}" width="480"></video>` } });
    const video = page.locator('video');
    await goToFrame(video, 33);
    expect(await indexOnScreen(page, 'video')).toBe(33);
    expect(JSON.parse(JSON.stringify(await getBlocks(video))).blocks).toEqual(blocksOf(clip)[33].blocks);
    await setLayers(video, 'qp');
    expect(await colouredBox(page)).toBeDefined();
  }
});
