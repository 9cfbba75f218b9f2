import { readFileSync } from 'node:fs';
import { getBlocks, goToFrame, goToTime, matchers, recordMediaSource } from '../../src/entries/playwright.js';
import { explain, setLayers, setView } from '../../src/entries/playwright.js';
import { PROJECT_ROOT } from '../../tools/support/server.js';
import { CLIPS, expect as base, indexOnScreen, readClip, test } from '../player/helpers.js';
import { blocksOf, colouredBox } from './attach-helpers.js';

const expect = base.extend(matchers);

const STARTER = {
  '/': readFileSync(`${PROJECT_ROOT}examples/playwright/index.html`, 'utf8'),
  '/sample.mp4': readFileSync(`${PROJECT_ROOT}examples/playwright/sample.mp4`),
};
/** So wide that a loaded machine passes. */
const LENIENT = { duration: 1000, timeout: 60_000, maxStall: 30_000, maxFreeze: 30_000, maxDropped: 1 };

for (const selector of ['#file', '#stream']) {
  test(`the helpers drive the native video ${selector}`, async ({ page, openPage }) => {
    await recordMediaSource(page);
    const server = await openPage('', { routes: STARTER, isolated: selector === '#file' });
    const video = page.locator(selector);
    await goToFrame(video, 37);
    expect(await indexOnScreen(page, selector)).toBe(37);
    const { blocks } = JSON.parse(JSON.stringify(await getBlocks(video)));
    const withoutFrames = (all) => JSON.stringify(all, (name, value) => (name === 'refFrame' ? 0 : value));
    expect(withoutFrames(blocks)).toEqual(withoutFrames(blocksOf('plain-fragments.mp4')[37].blocks));
    expect((await explain(video, 20, 20)).block).toMatchObject({ x: 16, y: 16 });

    await goToTime(video, 4.02);
    expect((await getBlocks(video)).index).toBe(await indexOnScreen(page, selector));
    await setLayers(video, 'qp');
    const { x, y, width, height } = await video.boundingBox();
    expect(await colouredBox(page)).toEqual([x, y, width, height].map(Math.round));
    await setLayers(video, []);
    expect(await colouredBox(page)).toBeUndefined();

    await expect(goToFrame(video, 150)).rejects.toThrow(/instead of 150/);
    await expect(goToTime(video, 60)).rejects.toThrow(/no picture at 60 s/);
    await expect(setView(video, { zoom: 2 })).rejects.toThrow(/its zoom cannot be set/);
    expect(server.requests.filter(({ path }) => path.includes('mv-video'))).toEqual([]);
  });
}

test('the helpers say what a native video lacks', async ({ page, openPage }) => {
  await page.setContent(`<video src="data:video/mp4;base64,${readClip('plain.mp4').toString('base64')}"></video>`);
  await expect(goToFrame(page.locator('video'), 1)).rejects.toThrow(/Serve the page over HTTP/);
  await openPage('', { routes: STARTER });
  await goToTime(page.locator('#stream'), 1);
  await expect(getBlocks(page.locator('#stream'))).rejects.toMatchObject({
    code: 'not-recorded',
    message: expect.stringContaining('recordMediaSource(page)'),
  });
  await openPage('', { routes: STARTER, csp: "default-src 'none'; media-src 'self'" });
  await expect(goToFrame(page.locator('#file'), 1)).rejects.toThrow(/bypassCSP/);
});

for (const tag of ['video', 'mv-video']) {
  test(`healthy playback is told from a pause and a failure in a <${tag}>`, async ({ page, openPage }) => {
    await openPage(`<${tag} src="${CLIPS}/plain.mp4" preload="auto" muted loop></${tag}>`);
    const video = page.locator(tag);
    await goToTime(video, 2.02);
    expect(await indexOnScreen(page, tag)).toBe(50);
    await expect(expect(video).toHaveHealthyPlayback({ timeout: 100 })).rejects.toThrow(/it is paused/);
    await video.evaluate((element) => element.play());
    await expect(video).toHaveHealthyPlayback(LENIENT);
    await video.evaluate((element) => (element.src = '/missing.mp4'));
    await expect(expect(video).toHaveHealthyPlayback(LENIENT)).rejects.toThrow(/It failed at 0.00 s/);
  });
}

test('a stream that runs dry is reported as a stall, with its time', async ({ page, openPage }) => {
  const clip = readClip('plain-fragments.mp4');
  const thirdFragment = [1, 2, 3].reduce((at) => clip.indexOf('moof', at + 1), 0) - 4;
  const routes = {
    '/': STARTER['/'].replace('source.endOfStream()', '{}'),
    '/sample.mp4': clip.subarray(0, thirdFragment),
  };
  await openPage('', { routes });
  const video = page.locator('#stream');
  const check = expect(video).toHaveHealthyPlayback({ ...LENIENT, duration: 6000, maxStall: 1500 });
  await video.evaluate((element) => void element.play());
  await expect(check).rejects.toThrow(/It stalled for \d\.\d\d s at [12]\.\d\d s of the video/);
});
