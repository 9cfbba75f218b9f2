import { describe, expect, test } from 'vitest';
import { serve, sendFile, virtualFile } from '../support/file-server.js';
import {
  chunksOf,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  streamOf,
  withMedia,
} from '../../tools/support/fixtures.js';
import {
  ascii,
  AUDIO,
  classic,
  enhanced,
  metadataTag,
  tagsOf,
  uint24,
  VIDEO,
  videoTags,
  writeFlv,
} from '../support/flv-writer.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';
import {
  AC3_FRAME,
  expected,
  expectRecovery,
  expectSeeks,
  readAll,
  readIntact,
  seekRemotely,
  summaryOf,
} from './interleaved.js';
import { silentLosses } from './sweep.js';

const FILE = fixture('interleaved/avc-aac.flv');
const TAGS = tagsOf(FILE);
const FRAMES = TAGS.filter(({ type, body }) => type === VIDEO && body[1] === 1);
const INTACT = await readIntact(FILE);
const HEVC = await chunksOf(fixture('open-gop.mp4'));
const AVC = await chunksOf(fixture('avc/open-gop.mp4'));

const restamped = (change) => TAGS.map((tag) => ({ ...tag, time: change(tag.time) }));

describe.each([
  ['avc-aac.flv', { codec: 'mp4a.40.2', sampleRate: 44_100, numberOfChannels: 1 }, 53],
  ['avc-mp3.flv', { codec: 'mp3', sampleRate: 44_100, numberOfChannels: 1 }, 47],
])('%s', (name, config, packets) => {
  const bytes = fixture(`interleaved/${name}`);

  test('decodes as in ffmpeg, as a file and as a stream', async () => {
    expect(md5Of(await decodeAll(bytes))).toBe(expected[name].md5);
    expect(md5Of(await decodeAll(streamOf(bytes, 7)))).toBe(expected[name].md5);
  });

  test('has its times and its sound', async () => {
    const { media, chunks, sound } = await readIntact(bytes);
    expect(media).toMatchObject({ container: 'flv', video: { duration: 30 * FRAME }, audio: { config } });
    expect(shownFrames(chunks)).toEqual(range(0, 30));
    expect(sound).toHaveLength(packets);
  });

  test('can be sought', () => expectSeeks(bytes, 15));
});

describe('video', () => {
  const hvc1 = enhanced('hvc1');
  const rewrapped =
    (wrap) =>
    (...packet) => {
      const body = hvc1(...packet);
      return wrap(body[0] & 0xf0, body[0] & 15, body.subarray(5));
    };
  const sized = (track, data) => join(Uint8Array.of(track), uint24(data.length), data);
  const OTHER = new Uint8Array(9).fill(7);

  test.each([
    ['enhanced H.264', AVC, enhanced('avc1')],
    ['enhanced HEVC', HEVC, hvc1],
    ['HEVC as codec 12', HEVC, classic(12)],
    [
      'a short and a long ModEx',
      HEVC,
      rewrapped((high, type, data) =>
        join(
          Uint8Array.of(high | 7, 2, 0, 0, 9, 7, 255, 1, 0),
          new Uint8Array(257),
          Uint8Array.of(type),
          ascii('hvc1'),
          data,
        ),
      ),
    ],
    [
      'one numbered track',
      HEVC,
      rewrapped((high, type, data) => join(Uint8Array.of(high | 6, type), ascii('hvc1\x03'), data)),
    ],
    [
      'several tracks',
      HEVC,
      rewrapped((high, type, data) =>
        join(Uint8Array.of(high | 6, 0x10 | type), ascii('hvc1'), sized(1, OTHER), sized(0, data)),
      ),
    ],
    [
      'several codecs',
      HEVC,
      rewrapped((high, type, data) =>
        join(Uint8Array.of(high | 6, 0x20 | type), ascii('vvc1'), sized(2, OTHER), ascii('hvc1'), sized(0, data)),
      ),
    ],
  ])('is read from %s', async (_, original, pack) => {
    const notes = [hvc1(5, 4, 0, OTHER), Uint8Array.of(0x57, 0)].map((body) => ({ type: VIDEO, time: 0, body }));
    const { chunks } = await readIntact(writeFlv([...notes, ...videoTags(original, pack)]));
    expect(summaryOf(chunks)).toEqual(summaryOf(original));
  });

  test.each([classic(12), hvc1])('may have negative composition times', async (pack) => {
    expect(summaryOf(await chunksOf(writeFlv(videoTags(HEVC, pack, 0, 0))))).toEqual(summaryOf(HEVC));
  });

  test.each([
    ['av01', 'av1/main.mp4', 'av01.0.00M.08'],
    ['av01', 'av1/444-8.ivf', 'av01.1.00M.08'],
    ['vp09', 'vp9/420-10.ivf', 'vp09.02.10.10'],
  ])('in %s from %s is %s', async (fourCc, name, codec) => {
    const [key] = await chunksOf(fixture(name));
    const frame = { ...key, config: { description: key.config.description ?? new Uint8Array(0) } };
    const tags = [metadataTag({ width: 1, height: 1 }), ...videoTags([frame], enhanced(fourCc), 0, 0)];
    const { chunks } = await readIntact(writeFlv(tags));
    expect(chunks).toMatchObject([{ data: key.data, config: { codec, codedWidth: key.config.codedWidth } }]);
  });

  test.each([
    ['size', AVC, classic(7), 'avc/open-gop.mp4'],
    ['codec', HEVC, hvc1, 'open-gop.mp4'],
  ])('may change its %s with a new sequence header', async (_, second, pack, name) => {
    const bytes = writeFlv([...TAGS.filter(({ type }) => type === VIDEO), ...videoTags(second, pack, 1200)]);
    const pictures = [...(await decodeAll(FILE)), ...(await decodeAll(fixture(name)))];
    expect(md5Of(await decodeAll(bytes))).toBe(md5Of(pictures));
    const [sought] = await withMedia(bytes, async ({ video }) => [
      (await video.chunks({ from: 2_900_000 }).next()).value,
    ]);
    expect(sought.config.description).toEqual(second[0].config.description);
  });

  test.each([
    [classic(2), 'Sorenson Spark'],
    [classic(4), 'VP6'],
    [enhanced('vvc1'), 'VVC'],
    [enhanced('ab\ncd'), '"ab?c"'],
  ])('in another codec is refused by name', async (pack, name) => {
    const { error } = await readAll(writeFlv(videoTags(AVC, pack)));
    expect(error).toMatchObject({ code: 'unsupported-codec', message: expect.stringContaining(name) });
  });

  test('that is missing or encrypted is named', async () => {
    expect((await readAll(writeFlv(TAGS.filter(({ type }) => type === AUDIO)))).error.code).toBe('no-video-track');
    const encrypted = TAGS.map((tag) => ({ ...tag, type: tag.type | 0x20 }));
    expect((await readAll(writeFlv(encrypted))).error.message).toContain('encrypted');
  });
});

describe.each([
  ['a file', (bytes) => bytes],
  ['a stream', streamOf],
])('%s', (_, sourceOf) => {
  test.each([
    ['extended time stamps', () => writeFlv(restamped((time) => time + 2 ** 24 - 500))],
    ['time stamps that wrap at 24 bits', () => writeFlv(restamped((time) => (time + 2 ** 24 - 500) % 2 ** 24))],
    ['time stamps that wrap at 31 bits', () => writeFlv(restamped((time) => time + 2 ** 31 - 500))],
    ['time stamps that wrap at 32 bits', () => writeFlv(restamped((time) => time - 500))],
    ['flags that deny both tracks', () => writeFlv(TAGS.slice(1), { flags: 0 })],
    ['sizes of 0 after the tags', () => writeFlv(TAGS, { trailerOf: () => 0 })],
    ['sizes without the header', () => writeFlv(TAGS, { trailerOf: (size) => size - 11 })],
    ['some wrong sizes', () => writeFlv(TAGS, { trailerOf: (size) => size + (size % 7 === 0 ? 4 : 0) })],
    ['no size after the last tag', () => FILE.subarray(0, -4)],
    ['padding after the end', () => join(FILE, new Uint8Array(700))],
    ['a second file header', () => join(writeFlv(TAGS.slice(0, 40)), writeFlv(TAGS.slice(40)))],
  ])('may have %s', async (__, bytesOf) => {
    const { chunks, media, sound } = await readIntact(sourceOf(bytesOf()));
    expect(summaryOf(chunks)).toEqual(summaryOf(INTACT.chunks));
    expect(media.audio.codec).toBe('aac');
    for (const [at, { timestamp }] of sound.entries()) {
      expect(Math.abs(timestamp - INTACT.sound[at].timestamp)).toBeLessThan(120_000);
    }
  });

  test.each([
    ['start again', FILE],
    ['jump by days', writeFlv(restamped((time) => time + 3e8))],
  ])('goes on where time stamps %s', async (__, second) => {
    const { chunks, sound, media } = await readIntact(sourceOf(join(FILE, second)));
    expect(shownFrames(chunks)).toEqual(range(0, 60));
    if (!media.live) expect(sound.at(-1).timestamp).toBe(INTACT.sound.at(-1).timestamp + 30 * FRAME);
  });

  test.each([
    ['inside a tag', FRAMES[20].position + 20],
    ['inside the header of a tag', FRAMES[20].position + 3],
    ['between two tags', FRAMES[20].position],
  ])('that is cut %s gives what it has, and says so', async (__, size) => {
    const { chunks, error } = await readAll(sourceOf(FILE.subarray(0, size)));
    expect([chunks.length, error.code]).toEqual([20, 'truncated-file']);
  });

  test('is read on past damage', async () => {
    const { position } = FRAMES[14];
    const { chunks, warnings } = await readAll(sourceOf(FILE.slice().fill(0, position, position + 20)));
    expect(summaryOf(chunks)).toEqual(summaryOf(INTACT.chunks.toSpliced(14, 1)));
    expect(warnings).toEqual([expect.stringContaining(`data is lost after byte ${position}`)]);
  });

  test('loses no picture silently to a bad sector', async () => {
    expect(await silentLosses(FILE, sourceOf)).toEqual([]);
  });
});

test('pictures with one time stamp are all shown', async () => {
  const baseline = await chunksOf(fixture('avc/intra-refresh.mp4'));
  const tags = videoTags(baseline, classic(7)).map((tag) => ({ ...tag, time: tag.time - (tag.time % 80) }));
  expect(await withMedia(writeFlv(tags), ({ video }) => video.frameCount)).toBe(baseline.length);
});

test('a live stream gives each picture without waiting for its end', async () => {
  const url = await serve((_, response) => response.write(FILE.subarray(0, FRAMES[29].position)));
  await withMedia(url, async ({ live, video, audio }) => {
    expect([live, video.duration]).toEqual([true, Infinity]);
    const chunks = video.chunks();
    for (const { data } of INTACT.chunks.slice(0, 29)) expect((await chunks.next()).value.data).toEqual(data);
    expect((await audio.chunks({ from: 1_000_000 }).next()).value.duration).toBe(23_220);
  });
});

describe('sound', () => {
  const OPUS_HEAD = join(ascii('OpusHead'), Uint8Array.of(1, 1), new Uint8Array(9));
  const STREAM_INFO = join(Uint8Array.of(4, 0, 4, 0, 0, 0, 0, 0, 0, 0, 0x0b, 0xb8, 0x02), new Uint8Array(21));
  const ex = (type, fourCc, data) => join(Uint8Array.of(0x90 | type), ascii(fourCc), data);
  const withSound = (bodies) =>
    writeFlv([...bodies.map((body) => ({ type: AUDIO, time: 80, body })), ...videoTags(AVC, classic(7))]);

  test.each([
    [
      'opus',
      [ex(0, 'Opus', OPUS_HEAD), ex(4, 'Opus', uint24(1)), ex(1, 'Opus', Uint8Array.of(0xf8))],
      48_000,
      1,
      20_000,
    ],
    ['flac', [ex(0, 'fLaC', STREAM_INFO), ex(1, 'fLaC', uint24(1))], 48_000, 2, 21_333],
    ['aac', [ex(0, 'mp4a', Uint8Array.of(0x11, 0x90)), ex(1, 'mp4a', uint24(1))], 48_000, 2, 21_333],
    ['pcm-s16', [join(Uint8Array.of(0x3f), new Uint8Array(1764))], 44_100, 2, 10_000],
    ['alaw', [join(Uint8Array.of(0x72), new Uint8Array(160))], 8000, 1, 20_000],
    ['ac3', [ex(1, 'ac-3', AC3_FRAME)], 48_000, 1, 32_000],
    ['speex', [Uint8Array.of(0xb2, 1)], undefined, undefined, 0],
  ])('may be %s', async (codec, bodies, rate, channels, duration) => {
    const { media, sound } = await readIntact(withSound(bodies));
    const { config } = media.audio;
    expect([media.audio.codec, config?.sampleRate, config?.numberOfChannels]).toEqual([codec, rate, channels]);
    expect(sound).toMatchObject([{ timestamp: 0, duration }]);
  });

  test('that changes its format stops with a warning', async () => {
    const { sound, warnings } = await readAll(withSound([Uint8Array.of(0x72, 1), Uint8Array.of(0x82, 1)]));
    expect([sound.length, warnings]).toEqual([1, [expect.stringContaining('changes its format')]]);
  });
});

describe('a long file on a server', () => {
  /** 2.4 s of pictures for each round, with sound of an uneven bit rate. */
  const rounds = (count, start = 0) =>
    range(0, count).flatMap((round) => {
      const body = new Uint8Array(4000 + 60 * round).fill(0x72);
      const tags = videoTags(HEVC, classic(12), start + 2400 * round).slice(round > 0 ? 1 : 0);
      return tags.flatMap((tag) => [
        tag,
        { type: AUDIO, time: tag.time + 80, body: body.subarray(0, 320) },
        { type: 18, time: 0, body },
      ]);
    });

  test('is sought without being read whole', async () => {
    const bytes = writeFlv(rounds(150));
    expect(await seekRemotely(bytes, 360e6, [300e6, 123_440_000])).toBeLessThan(bytes.length / 3);
    await expectRecovery(bytes, 240e6);
  });

  test('is read in order if its time stamps start again', async () => {
    const half = writeFlv(rounds(35));
    const url = await serve((request, response) => sendFile(request, response, virtualFile(whole)));
    const whole = join(half, half);
    const first = await withMedia(url, async ({ video }) => (await video.chunks({ from: 156e6 }).next()).value);
    expect(first).toMatchObject({ type: 'key', timestamp: 156e6 });
  });
});
