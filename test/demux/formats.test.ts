import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { openMedia } from '../../src/demux/open-media.js';
import {
  chunksOf,
  collect,
  expected,
  fixture,
  fixturePath,
  FRAME,
  join,
  range,
  shownFrames,
  streamOf,
  withMedia,
} from '../../tools/support/fixtures.js';
import { box, clipOf, u32, writeMp4 } from '../support/mp4-writer.js';

const CONTAINERS = {
  'open-gop.h265': 'annex-b',
  'open-gop.mp4': 'mp4',
  'faststart.mp4': 'mp4',
  'fragmented.mp4': 'mp4',
  'two-tracks.mp4': 'mp4',
  'rotated.mov': 'mov',
  'open-gop.mkv': 'matroska',
  'open-gop.m2t': 'mpeg-ts',
  'open-gop.m2ts': 'mpeg-ts',
  'copied.m2t': 'mpeg-ts',
  'hls/ts.m3u8': 'hls',
  'hls/fmp4.m3u8': 'hls',
};

describe.each(Object.entries(CONTAINERS))('%s', (name, container) => {
  test('is described and timed from 0', () =>
    withMedia(fixturePath(name), async (media) => {
      expect(media).toMatchObject({ container, live: false, video: { codec: 'hevc', width: 96, height: 64 } });
      expect(media.video.indexed).toBe(container !== 'hls');
      const chunks = await collect(media.video.chunks());
      expect(shownFrames(chunks)).toEqual(range(0, 60));
      expect(chunks.filter(({ type }) => type === 'key').map(({ timestamp }) => timestamp / FRAME)).toEqual([
        0, 14, 28, 42, 56,
      ]);
      expect(chunks.map(({ config }) => config)).toEqual([media.video.config, ...Array(59).fill(undefined)]);
      expect(media.video).toMatchObject({ indexed: true, frameCount: 60, duration: 60 * FRAME });
      expect(media.buffered()).toEqual([{ start: 0, end: 60 * FRAME }]);
    }));

  test('finds frames by time and by index', () =>
    withMedia(fixturePath(name), async ({ video }) => {
      const frame = (index) => ({ index, timestamp: index * FRAME, duration: FRAME });
      expect(await video.findFrame({ index: 31 })).toEqual(frame(31));
      expect(await video.findFrame({ time: 32 * FRAME - 1 })).toEqual(frame(31));
      expect(await video.findFrame({ time: -5 })).toEqual(frame(0));
      expect(await video.findFrame({ time: Infinity })).toEqual(frame(59));
      expect(await video.findFrame({ index: 1000 })).toEqual(frame(59));
      expect(video.frameIndexAt(17 * FRAME)).toBe(17);
    }));

  test('starts at the key picture that a time needs, also for leading pictures', () =>
    withMedia(fixturePath(name), async ({ video }) => {
      for (const [wanted, key] of [
        [42, 42],
        [41, 28],
        [13, 0],
        [14, 14],
        [59, 56],
      ]) {
        const [first] = await collect(video.chunks({ from: wanted * FRAME }));
        expect(first).toMatchObject({ type: 'key', timestamp: key * FRAME, config: video.config });
      }
    }));

  test.skipIf(container === 'hls').each([7, 5000])('is read from a stream in pieces of %i bytes', async (size) => {
    const chunks = await chunksOf(streamOf(fixture(name), size));
    const stored = await chunksOf(fixture(name));
    expect(chunks.map(({ timestamp, data }) => [timestamp, data])).toEqual(
      stored.map(({ timestamp, data }) => [timestamp, data]),
    );
  });
});

test.each(Object.keys(expected))('%s has as many frames as ffmpeg finds', (name) =>
  withMedia(fixturePath(name), async ({ video }) => {
    await video.buildIndex();
    expect(video.frameCount).toBe(expected[name].frames);
  }),
);

test('every kind of source gives the same chunks', async () => {
  const path = fixturePath('open-gop.mp4');
  const bytes = fixture('open-gop.mp4');
  const sources = [
    pathToFileURL(path),
    pathToFileURL(path).href,
    bytes.buffer,
    new DataView(join(new Uint8Array(5), bytes).buffer, 5),
    new File([bytes], 'wrong-extension.mkv'),
    `data:video/mp4;base64,${readFileSync(path, 'base64')}`,
  ];
  for (const source of sources) expect(await chunksOf(source)).toEqual(await chunksOf(path));
});

test.each(['open-gop.mp4', 'subtitles-first.mp4', 'fragmented.mp4', 'open-gop.mkv', 'open-gop.m2t', 'hls/ts.m3u8'])(
  '%s has sound',
  (name) =>
    withMedia(fixturePath(name), async ({ audio }) => {
      expect(audio).toMatchObject({ codec: 'aac', config: { sampleRate: 16_000, numberOfChannels: 1 } });
      const packets = await collect(audio.chunks({ from: 1_000_000 }));
      expect(packets[0].timestamp).toBeGreaterThan(700_000);
      expect(packets[0].timestamp).toBeLessThanOrEqual(800_000);
      expect(packets.at(-1).timestamp).toBeGreaterThan(2_250_000);
    }),
);

test('other codecs are passed on for the browser to decode', async () => {
  await withMedia(fixturePath('foreign/vp8.webm'), async ({ video }) => {
    expect(video).toMatchObject({ codec: 'vp8', width: 64, height: 48, frameCount: 3 });
    expect(shownFrames(await collect(video.chunks()))).toEqual([0, 1, 2]);
  });
});

test('a VP8 picture that is only for reference is hidden', async () => {
  const bytes = Buffer.from(fixture('foreign/vp8.webm'));
  const [, second] = await chunksOf(bytes);
  const SHOW_FRAME = 0x10;
  bytes[bytes.indexOf(second.data)] &= ~SHOW_FRAME;
  expect(await withMedia(bytes, ({ video }) => video.frameCount)).toBe(2);
  expect(shownFrames(await chunksOf(bytes))).toEqual([0, 2]);
});

test('a variable rate keeps each picture on show until the next', () =>
  withMedia(fixturePath('variable-rate.mp4'), async ({ video }) => {
    expect(await video.findFrame({ time: 5 * FRAME })).toEqual({ index: 2, timestamp: 2 * FRAME, duration: 5 * FRAME });
  }));

describe('errors', () => {
  const text = (content) => new TextEncoder().encode(content);
  const noise = Uint8Array.from({ length: 100_000 }, (_, at) => Math.imul(at, at * 2654435761) >>> 13);

  test.each([
    ['no bytes', new Uint8Array(0), 'empty-file'],
    ['an empty stream', streamOf(new Uint8Array(0)), 'empty-file'],
    ['text', text('Dear reader, this is no video.\n'), 'unknown-format'],
    ['an HTML page', text('<!DOCTYPE html><title>Oops</title>'), 'unknown-format', /HTML page/],
    ['a DASH manifest', text('<?xml version="1.0"?><MPD/>'), 'unknown-format', /DASH/],
    ['an archive', gzipSync(fixture('main.h265')), 'unknown-format', /unpacked/],
    ['another protocol', 'rtsp://127.0.0.1/camera', 'not-found', /^rtsp:\/\/ addresses/],
    ['noise', noise, 'unknown-format'],
    ['zeros', new Uint8Array(100_000), 'unknown-format'],
    ['a missing file', fixturePath('missing.mp4'), 'not-found', /missing\.mp4/],
    ['a folder', fixturePath('hls'), 'not-found', /folder/],
    ['sound alone', fixture('foreign/sound.m4a'), 'no-video-track'],
    ['Motion JPEG', fixture('foreign/mjpeg.mov'), 'unsupported-codec', /jpeg/],
    ['MPEG-2', fixture('foreign/mpeg2.m2t'), 'unsupported-codec', /MPEG-2/],
    ['a segment alone', fixture('hls/fmp4-1.m4s'), 'unknown-format', /initialization/],
    ['a playlist without a place', fixture('hls/ts.m3u8'), 'not-found', /by its URL/],
    ['an image', join(box('ftyp', text('heic'), u32(0)), box('meta', u32(0))), 'no-video-track', /HEIF/],
    ['an MP4 cut before its index', fixture('open-gop.mp4').subarray(0, 9000), 'truncated-file'],
    ['an MP4 cut inside its index', fixture('faststart.mp4').subarray(0, 500), 'truncated-file'],
    ['Matroska cut in its header', fixture('open-gop.mkv').subarray(0, 200), 'truncated-file'],
    ['parameter sets alone', fixture('main.h265').subarray(0, 60), 'truncated-file'],
  ])('%s', async (_, source, code, message = /./) => {
    await expect(openMedia(source)).rejects.toMatchObject({
      name: 'MvVideoError',
      code,
      message: expect.stringMatching(message),
    });
  });

  test.each(['main.h265', 'faststart.mp4', 'open-gop.m2t'])(
    'screen content coding in %s is refused by name',
    async (name) => {
      const bytes = Buffer.from(fixture(name));
      const spsStart = Buffer.of(0x42, 0x01, 0x01, 0x01);
      for (let at = bytes.indexOf(spsStart); at >= 0; at = bytes.indexOf(spsStart, at + 1)) bytes[at + 3] = 9;
      await expect(openMedia(bytes)).rejects.toMatchObject({
        code: 'unsupported-profile',
        message: expect.stringMatching(/Screen Content/),
      });
    },
  );

  test.each(['faststart.mp4', 'fragmented.mp4', 'open-gop.mkv'])(
    '%s, cut short, gives its start and then an error',
    (name) =>
      withMedia(fixture(name).subarray(0, 12_000), async ({ video }) => {
        const chunks = [];
        const reading = async () => {
          for await (const chunk of video.chunks()) chunks.push(chunk);
        };
        await expect(reading()).rejects.toMatchObject({ code: 'truncated-file' });
        expect(chunks.length).toBeGreaterThan(20);
        expect(video.frameCount).toBe(chunks.length);
      }),
  );

  test('Matroska that is cut short says so from a stream too', async () => {
    const stream = streamOf(fixture('open-gop.mkv').subarray(0, 12_000));
    await expect(chunksOf(stream)).rejects.toMatchObject({ code: 'truncated-file' });
  });

  test('encrypted video', async () => {
    const sinf = box('sinf', box('frma', text('hvc1')));
    const file = writeMp4([await clipOf('main.h265')], { entryType: 'encv', entryBoxes: [sinf] });
    await expect(openMedia(file)).rejects.toMatchObject({
      code: 'unsupported-codec',
      message: expect.stringMatching(/encrypted/),
    });
  });

  test('encrypted video that names its key', () =>
    expect(openMedia(fixture('foreign/encrypted.mp4'))).rejects.toMatchObject({
      code: 'unsupported-codec',
      message: expect.stringMatching(/encrypted/),
    }));

  test('wrong arguments', async () => {
    await expect(openMedia(42)).rejects.toThrow(TypeError);
    await expect(openMedia(fixture('main.h265'), { frameRate: 0 })).rejects.toThrow(RangeError);
  });

  test('an abort ends opening and reading, and cancels the stream', async () => {
    const controller = new AbortController();
    let cancel;
    const cancelled = new Promise((resolve) => (cancel = resolve));
    const opening = openMedia(new ReadableStream({ cancel }), controller);
    controller.abort('any reason');
    await expect(opening).rejects.toMatchObject({ name: 'AbortError' });
    await cancelled;

    const media = await openMedia(fixturePath('open-gop.mp4'));
    const chunks = media.video.chunks();
    await chunks.next();
    media.close();
    await expect(chunks.next()).rejects.toMatchObject({ name: 'AbortError' });
  });
});
