import { readFileSync } from 'node:fs';
import type { FrameLocator, Page } from '@playwright/test';
import { readPictures } from '../../src/decoder/read-pictures.js';
import { openMedia } from '../../src/demux/open-media.js';
import { test } from '../devtools/devtools-fixture.js';
import { CLIPS, expect, readClip } from '../player/helpers.js';
import { blocksOf, colouredBox } from './attach-helpers.js';

const STRICT = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
const csp = `${STRICT}; media-src 'self' blob:; connect-src 'self'; frame-src *`;
const pageOf = (body: string): string => `<!doctype html><meta charset="utf-8"><title>Test</title>${body}`;

/** Its playlist goes on with a larger quality after three seconds. */
const PLAYER = `
  const hls = new Hls({ enableWorker: false, startLevel: 0 });
  hls.loadSource('/stream.m3u8');
  hls.attachMedia(document.querySelector('video'));`;

function playlist(): string {
  const segmentsOf = (name) =>
    readClip(name)
      .toString()
      .match(/#EXTINF[^]*?\.m2t\n/g)
      .map((text) => text.replace('plain', `${CLIPS}/plain`));
  const [small, large] = ['plain.m3u8', 'plain-large.m3u8'].map(segmentsOf);
  const segments = [...small.slice(0, 3), '#EXT-X-DISCONTINUITY\n', ...large.slice(3)];
  return `#EXTM3U\n#EXT-X-VERSION:4\n#EXT-X-TARGETDURATION:1\n${segments.join('')}#EXT-X-ENDLIST\n`;
}

/** Decodes some chunks, and sets up a decoder for a codec that we lack. */
const CODER = `
  const decoder = new VideoDecoder({ output: (frame) => frame.close(), error() {} });
  const { config, chunks } = await (await fetch('/chunks.json')).json();
  decoder.configure({ codec: config.codec, description: Uint8Array.from(config.description) });
  for (const chunk of chunks) decoder.decode(new EncodedVideoChunk({ ...chunk, data: Uint8Array.from(chunk.data) }));
  window.other = new VideoDecoder({ output() {}, error() {} });
  other.configure({ codec: 'vp8' });
  window.decoder = decoder;`;

const playersOf = (panel: FrameLocator) => panel.getByRole('list', { name: 'Players' }).getByRole('listitem');
const timelineOf = (panel: FrameLocator) => panel.getByRole('slider', { name: /^Timeline/ });

/** Pins the middle of the picture, and compares what the panel says with what the command line exports. */
async function expectBlockOf(panel: FrameLocator, picture): Promise<void> {
  await panel.getByRole('application', { name: 'Picture' }).click();
  await expect(panel.locator('mv-explanation')).toContainText('Block hierarchy');
  const { x, y, block, poc } = await panel.locator('mv-explanation').evaluate(({ pin }) => pin);
  const expected = picture.blocks.find((it) => x >= it.x && x < it.x + it.width && y >= it.y && y < it.y + it.height);
  const { mode, qp, bits } = expected;
  expect({ ...block, poc }).toMatchObject({ x: expected.x, y: expected.y, mode, qp, bits, poc: picture.poc });
}

async function savedWidths(window: Page, panel: FrameLocator): Promise<number[]> {
  const [download] = await Promise.all([
    window.waitForEvent('download'),
    panel.getByRole('button', { name: 'Save recording' }).click(),
  ]);
  await download.saveAs(test.info().outputPath('recording.mp4'));
  const widths = [];
  for await (const picture of readPictures(readFileSync(await download.path()), { threads: 1 })) {
    expect(picture.info.damaged).toBeFalsy();
    widths.push(picture.width);
    picture.close();
  }
  return widths;
}

test.slow();

test('the panel records hls.js under a strict CSP, reads a block, draws on the page and saves', async ({
  page,
  openPage,
  openDevTools,
}) => {
  const body =
    '<video muted width="480"></video><script src="/node_modules/hls.js/dist/hls.min.js"></script><script src="/player.js"></script>';
  await openPage('', { csp, routes: { '/': pageOf(body), '/player.js': PLAYER, '/stream.m3u8': playlist() } });
  const video = page.locator('video');
  await expect(video).toHaveJSProperty('readyState', 4);
  const { window, panel } = await openDevTools();
  await expect(panel.getByRole('alert')).toContainText('Recording began after this player had started');
  await panel.getByRole('button', { name: 'Reload and record' }).click();
  await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);

  await test.step('it follows the page, and reads a block', async () => {
    await video.evaluate((element) => (element.currentTime = element.buffered.start(0) + 30.5 / 25));
    await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 3\d · [PB]/);
    const index = Number(/\d+/.exec(await timelineOf(panel).getAttribute('aria-valuetext')));
    await expectBlockOf(panel, blocksOf('plain.m2t')[index]);
  });

  await test.step('the layers lie on the video', async () => {
    await playersOf(panel).getByRole('button', { name: 'qp', exact: true }).click();
    await expect.poll(() => colouredBox(page)).toEqual([8, 8, 480, 288]);
  });

  await test.step('the segments show the switch, and lead there', async () => {
    await panel.getByRole('button', { name: /^Segments/ }).click();
    const row = panel.getByRole('row', { name: /Switch from H.264 160×96/ });
    await expect(row).toContainText('H.264 320×192');
    await row.getByRole('button').click();
    await expect(video).toHaveJSProperty('videoWidth', 320);
    await panel.getByRole('button', { name: 'Inspector' }).click();
    await expect(panel.locator('mv-inspector')).toContainText('320×192');
  });

  await test.step('the saved file has both qualities', async () => {
    expect(await savedWidths(window, panel)).toEqual([...Array(75).fill(160), ...Array(75).fill(320)]);
  });

  await test.step('it plays the video, with layers', async () => {
    await video.evaluate((element) => void Object.assign(element, { loop: true, playbackRate: 0.25 }));
    await panel.getByRole('button', { name: /^Play\b/ }).click();
    await expect(video).toHaveJSProperty('paused', false);
    const before = await timelineOf(panel).getAttribute('aria-valuetext');
    await expect(timelineOf(panel)).not.toHaveAttribute('aria-valuetext', before);
    await expect.poll(async () => (await colouredBox(page))?.[2]).toBe(480);
  });

  await test.step('the overlay leaves with the panel, and comes back with it', async () => {
    await window.getByRole('tab', { name: 'Console' }).click();
    await expect(page.locator('mv-overlay')).toHaveCount(0);
    await video.evaluate((element) => element.pause());
    await window.getByRole('tab', { name: 'mv-video' }).click();
    await expect.poll(async () => (await colouredBox(page))?.[2]).toBe(480);
  });
});

test('the panel reads files and decoders in frames and shadow roots, and says what it cannot', async ({
  page,
  serve,
  openPage,
  openDevTools,
}) => {
  const { video: track } = await openMedia(readClip('plain.mp4'));
  const chunks = [];
  for await (const { type, timestamp, data } of track.chunks()) chunks.push({ type, timestamp, data: [...data] });
  const config = { codec: track.config.codec, description: [...track.config.description] };
  const far = await serve({ csp, routes: { '/': pageOf(`<video id="far" src="${CLIPS}/plain.mp4"></video>`) } });
  const farUrl = far.url.replace('127.0.0.1', 'localhost');
  const hider = `
    const hidden = Object.assign(document.createElement('video'), { id: '<b>closed</b>', src: '${farUrl}${CLIPS}/plain.mp4' });
    document.querySelector('div').attachShadow({ mode: 'closed' }).append(hidden);`;
  const routes = {
    '/': pageOf(
      `<div></div><script src="/hider.js"></script><iframe src="/near"></iframe><iframe src="${farUrl}" allow="encrypted-media"></iframe>`,
    ),
    '/near': pageOf('<script type="module" src="/coder.js"></script>'),
    '/hider.js': hider,
    '/coder.js': CODER,
    '/chunks.json': JSON.stringify({ config, chunks: chunks.slice(0, 50) }),
  };
  await openPage('', { csp: csp.replace("media-src 'self'", 'media-src *'), routes });
  const { window, panel } = await openDevTools();
  const players = playersOf(panel);
  const choose = (name: RegExp) => players.getByRole('button', { name }).click();

  await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
  await timelineOf(panel).press('End');
  await expect
    .poll(() =>
      page
        .frames()
        .at(-1)
        .locator('video')
        .evaluate((it) => it.currentTime),
    )
    .toBeGreaterThan(5.9);
  await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 149/);
  await expectBlockOf(panel, blocksOf('plain.mp4')[149]);

  await panel.getByRole('button', { name: 'Reload and record' }).click();
  await expect(players).toHaveText([
    /video#<b>closed<\/b>/,
    /VideoDecoder 1\s+avc1.* 50 chunks/,
    /VideoDecoder 2\s+vp8/,
    /#far/,
  ]);
  await choose(/closed/);
  await expect(panel.getByRole('alert')).toContainText('may play this file but not read it');
  await panel.getByLabel('A copy of the file').setInputFiles(`.${CLIPS}/plain.mp4`);
  await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
  await choose(/VideoDecoder 2/);
  await expect(panel.getByRole('alert')).toContainText('no decoder for VP8');
  await choose(/VideoDecoder 1/);
  await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
  await expectBlockOf(panel, blocksOf('plain.mp4')[0]);
  expect(await savedWidths(window, panel)).toHaveLength(50);

  await choose(/#far/);
  await page
    .frames()
    .at(-1)
    .locator('video')
    .evaluate(async (video) => {
      const videoCapabilities = [{ contentType: 'video/mp4; codecs="avc1.64000b"' }];
      const access = await navigator.requestMediaKeySystemAccess('org.w3.clearkey', [{ videoCapabilities }]);
      await video.setMediaKeys(await access.createMediaKeys());
    });
  await expect(panel.getByRole('alert')).toContainText('protected by DRM');
});

for (const codec of ['vp9', 'av1']) {
  test(`the panel reads a block of ${codec} under Shaka, and saves`, async ({ page, openPage, openDevTools }) => {
    const manifest = `../flows/streams/${codec}.mpd`;
    const body = `<video muted width="480"></video>
      <script src="/node_modules/shaka-player/dist/shaka-player.compiled.js"></script>
      <script type="module">
        const player = new shaka.Player();
        await player.attach(document.querySelector('video'));
        await player.load('${CLIPS}/${manifest}');
      </script>`;
    await openPage('', { routes: { '/': pageOf(body) } });
    const video = page.locator('video');
    await expect(video).toHaveJSProperty('readyState', 4);
    const { window, panel } = await openDevTools();
    await panel.getByRole('button', { name: 'Reload and record' }).click();
    await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 0 · I/);
    await video.evaluate((element) => (element.currentTime = 41.5 / 25));
    await expect(timelineOf(panel)).toHaveAttribute('aria-valuetext', /^Picture 41 /);
    await expectBlockOf(panel, blocksOf(manifest)[41]);
    await expect(panel.locator('mv-timeline .legend')).toContainText('Q index');
    const chips = panel
      .getByRole('group', { name: /^Layers of/ })
      .getByRole('button', { name: /^(tools|txtype|cdef)$/ });
    await expect(chips).toHaveText(codec === 'av1' ? ['txtype', 'cdef'] : ['txtype']);
    expect(await savedWidths(window, panel)).toEqual(Array(75).fill(160));
  });
}
