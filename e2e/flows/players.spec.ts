// Other people's players, unmodified, drive the tag. This browser has no HEVC of its own.
import { setTimeout as sleep } from 'node:timers/promises';
import { pageWith } from '../../tools/support/server.js';
import { expect, readClip, test as base } from '../player/helpers.js';
import { SECONDS, streamingRoutes } from './support/streaming-server.js';

const TAG = '<mv-video controls width="480"></mv-video>';

/** Each `start` runs in the page. The buffers are kept short, so that most of a stream lies outside them. */
const PLAYERS = {
  'hls.js': {
    script: 'hls.js/dist/hls.min.js',
    start(url) {
      const hls = new Hls({
        maxBufferLength: 3,
        maxMaxBufferLength: 3,
        abrEwmaDefaultEstimate: 1e7,
        startLevel: 1,
        testBandwidth: false,
      });
      hls.on(Hls.Events.ERROR, (_, { fatal, details }) => fatal && reportError(new Error(details)));
      hls.loadSource(url);
      hls.attachMedia(video);
    },
  },
  Shaka: {
    script: 'shaka-player/dist/shaka-player.compiled.js',
    async start(url) {
      const player = new shaka.Player();
      player.addEventListener('error', ({ detail }) => reportError(new Error(`Shaka ${detail.code}`)));
      const abr = {
        defaultBandwidthEstimate: 1e7,
        useNetworkInformation: false,
        switchInterval: 1,
        advanced: { fastHalfLife: 0.5 },
      };
      player.configure({ streaming: { bufferingGoal: 3 }, abr });
      await player.attach(video);
      await player.load(url);
      const [text] = player.getTextTracks();
      if (text) player.selectTextTrack(text);
    },
  },
  'video.js': {
    script: 'video.js/dist/video.min.js',
    body: '<link rel="stylesheet" href="/node_modules/video.js/dist/video-js.min.css"><video-js controls width="480"></video-js>',
    async start(src) {
      (await import('/dist/media-source.js')).registerTech(videojs);
      Object.assign(videojs.Vhs, { GOAL_BUFFER_LENGTH: 3, MAX_GOAL_BUFFER_LENGTH: 3, BUFFER_HIGH_WATER_LINE: 3 });
      const vhs = { bandwidth: 1e7, limitRenditionByPlayerDimensions: false, useNetworkInformationApi: false };
      const player = videojs(document.querySelector('video-js'), { techOrder: ['MvVideo'], MvVideo: { vhs } });
      player.on('error', () => reportError(new Error(player.error().message)));
      player.src({ src, type: 'application/x-mpegURL' });
      await player.play();
      for (const track of Array.from(player.textTracks())) if (track.kind === 'subtitles') track.mode = 'showing';
    },
  },
};

/** Notes the loudest sample that is sent to the speakers, and the widths that the video has had. */
function installProbes() {
  const { copyToChannel } = AudioBuffer.prototype;
  Object.assign(window, { loudest: 0, widths: [] });
  AudioBuffer.prototype.copyToChannel = function (samples, channel) {
    window.loudest = Math.max(loudest, ...samples);
    copyToChannel.call(this, samples, channel);
  };
  addEventListener(
    'resize',
    ({ target }) => target === video && widths.at(-1) !== video.videoWidth && widths.push(video.videoWidth),
    true,
  );
}

const test = base.extend({
  // The library's script runs before ours, as it does where that is a classic script and ours a module.
  openWith: async ({ page, serve }, use) => {
    await page.addInitScript(installProbes);
    await use(async ({ script, body = TAG }, more = {}) => {
      const { routes, link } = streamingRoutes();
      const html = pageWith(`<script src="/node_modules/${script}"></script>${body}`, '/dist/media-source.js');
      await page.goto((await serve({ routes: { ...routes, '/': html, ...more } })).url);
      return link;
    });
  },
});

const playsPast = (page, seconds) =>
  page.evaluate(async (time) => {
    await until(() => video.readyState > 0);
    await video.play();
    await until(() => video.currentTime > time || video.error);
    if (video.error) throw new Error(video.error.message);
  }, seconds);

const playsToEnd = (page) => page.evaluate(() => until(() => video.ended));

/** The pictures spell their index up to 255. */
const seeksTo = (page, seconds) =>
  page.evaluate(async (time) => {
    video.pause();
    const { buffered } = video;
    const wasBuffered = buffered.end(buffered.length - 1) > time;
    video.currentTime = time;
    await once(video, 'seeked');
    const { layout } = (await video.getBlocks()).tables;
    return {
      wasBuffered,
      spelled: await indexIn(await video.snapshot()),
      index: video.frameIndex,
      codec: layout.codec,
    };
  }, seconds);

for (const [name, player] of Object.entries(PLAYERS)) {
  test(`${name} starts, switches down, seeks, shows subtitles and ends`, async ({ page, openWith }) => {
    const link = await openWith(player);
    await page.evaluate(player.start, '/whole.m3u8');
    await playsPast(page, 0.7);
    await page.evaluate(() => until(() => widths.includes(320) && loudest > 0.3));

    link.rate = 700_000;
    await page.evaluate(() => (video.playbackRate = 2));
    await page.evaluate(() => until(() => widths.at(-1) === 160));

    link.rate = Infinity;
    expect(await seeksTo(page, 28.5)).toEqual({ wasBuffered: false, spelled: 712 % 256, index: 712, codec: 'hevc' });
    await expect(page.getByText('The second half')).toBeVisible();
    await playsPast(page, 28.6);
    await playsToEnd(page);
    expect(await page.evaluate(() => video.currentTime)).toBeCloseTo(SECONDS, 0);
  });

  test(`${name} plays through an ad break of another size and depth`, async ({ page, openWith }) => {
    await openWith(player);
    await page.evaluate(player.start, '/break.m3u8');
    await playsPast(page, 0);
    await page.evaluate(() => (video.playbackRate = 3));
    await playsToEnd(page);
    expect(await page.evaluate(async () => [widths, await indexIn(await video.snapshot())])).toEqual([
      [160, 240, 160],
      99,
    ]);
  });

  test(`${name} plays live, past what there was at the start`, async ({ page, openWith }) => {
    await openWith(player);
    await page.evaluate(player.start, '/live.m3u8');
    await playsPast(page, 0);
    await page.evaluate(async () => {
      // The seventh second is the first that comes later.
      while ((await nextIndexDrawn()) < 155);
    });
    expect(await page.evaluate(() => until(() => loudest > 0.3).then(() => [video.error, video.ended]))).toEqual([
      null,
      false,
    ]);
  });
}

const MPEGTS = { script: 'mpegts.js/dist/mpegts.js' };
const TRANSPORT_STREAM = Buffer.concat([0, 1, 2].map((number) => readClip(`segment-${number}.m2t`)));

function startMpegts(isLive) {
  if (!mpegts.getFeatureList().mseH265Playback) throw new Error('mpegts.js finds no HEVC.');
  const player = mpegts.createPlayer(
    { type: 'mpegts', isLive, url: `${location.origin}/stream.m2t` },
    { enableStashBuffer: false },
  );
  player.on(mpegts.Events.ERROR, (...details) => reportError(new Error(details.join())));
  player.attachMediaElement(video);
  player.load();
}

test('mpegts.js starts, seeks and ends', async ({ page, openWith }) => {
  await openWith(MPEGTS, { '/stream.m2t': TRANSPORT_STREAM });
  await page.evaluate(startMpegts, false);
  await playsPast(page, 0.8);
  await page.evaluate(() => until(() => loudest > 0.3));
  const spelled = await page.evaluate(() => video.seekToFrame(130).then(async () => indexIn(await video.snapshot())));
  expect(spelled).toBe(130);
  await playsToEnd(page);
});

test('mpegts.js plays live, and goes on after the stream has stalled', async ({ page, openWith }) => {
  let limit = TRANSPORT_STREAM.length / 4;
  async function trickle(_, response) {
    for (let at = 0; at < TRANSPORT_STREAM.length && !response.destroyed; await sleep(20)) {
      if (at < limit) response.write(TRANSPORT_STREAM.subarray(at, (at += 500)));
    }
  }
  await openWith(MPEGTS, { '/stream.m2t': trickle });
  await page.evaluate(startMpegts, true);
  await playsPast(page, 0.5);
  // The pictures that the decoder held back are shown too.
  await page.evaluate(() => until(() => video.readyState < 3 && video.buffered.end(0) - video.currentTime < 0.16));
  limit = Infinity;
  await playsPast(page, 3);
  expect(await page.evaluate(async () => [video.duration, (await nextIndexDrawn()) - video.frameIndex])).toEqual([
    Infinity,
    0,
  ]);
});

test('Shaka plays DASH', async ({ page, openWith }) => {
  await openWith(PLAYERS.Shaka);
  await page.evaluate(PLAYERS.Shaka.start, '/whole.mpd');
  await playsPast(page, 0.2);
  expect(await seeksTo(page, 20.1)).toEqual({ wasBuffered: false, spelled: 502 % 256, index: 502, codec: 'hevc' });
});

test('dash.js plays once the element gives the name that it asks for', async ({ page, openWith }) => {
  await openWith({ script: 'dashjs/dist/modern/umd/dash.all.min.js' });
  await page.evaluate(() => {
    Object.defineProperty(video, 'nodeName', { value: 'VIDEO' });
    dashjs.MediaPlayer().create().initialize(video, '/whole.mpd', false);
  });
  await playsPast(page, 0.2);
  expect(await seeksTo(page, 28.5)).toMatchObject({ spelled: 712 % 256, index: 712, codec: 'hevc' });
});

test('a second hls.js plays on a native video beside ours, also where HEVC is on offer', async ({ page, openWith }) => {
  const mixed = `#EXTM3U
#EXT-X-STREAM-INF:BANDWIDTH=90000,RESOLUTION=160x96,CODECS="hvc1.1.6.L30.90,mp4a.40.2"\n/e2e/clips/hevc.m3u8
#EXT-X-STREAM-INF:BANDWIDTH=100000,RESOLUTION=160x96,CODECS="avc1.64000b,mp4a.40.2"\n/e2e/clips/plain.m3u8\n`;
  await openWith({ ...PLAYERS['hls.js'], body: `${TAG}<video muted autoplay></video>` }, { '/mixed.m3u8': mixed });
  await page.evaluate(PLAYERS['hls.js'].start, '/mixed.m3u8');
  await playsPast(page, 0.1);
  await page.evaluate(() => {
    const hls = new Hls();
    hls.loadSource('/mixed.m3u8');
    hls.attachMedia(document.querySelector('video'));
  });
  await playsPast(page, 0.5);
  await expect.poll(() => page.evaluate(() => document.querySelector('video').currentTime)).toBeGreaterThan(0.5);
  expect(await page.evaluate(async () => (await video.getBlocks()).tables.layout.codec)).toBe('hevc');
});

for (const order of [
  ['media-source', 'attach'],
  ['attach', 'media-source'],
]) {
  test(`hls.js drives the tag and an attached native video, after ${order.join(' and ')}`, async ({ page, serve }) => {
    const scripts = order.map((name) => `<script type="module" src="/dist/${name}.js"></script>`).join('');
    const html = `${scripts}<script src="/node_modules/hls.js/dist/hls.min.js"></script>${TAG}<video muted autoplay></video>`;
    await page.goto((await serve({ routes: { '/': html } })).url);
    const codecs = await page.evaluate(async () => {
      const native = document.querySelector('video');
      for (const [element, name] of [
        [native, 'plain'],
        [video, 'hevc'],
      ]) {
        const hls = new Hls();
        hls.loadSource(`/e2e/clips/${name}.m3u8`);
        hls.attachMedia(element);
      }
      await until(() => native.currentTime > 0);
      native.pause();
      const both = [video, (await import('/dist/attach.js')).attach(native)];
      return Promise.all(both.map(async (each) => (await each.getBlocks()).tables.layout.codec));
    });
    expect(codecs).toEqual(['hevc', 'avc']);
  });
}
