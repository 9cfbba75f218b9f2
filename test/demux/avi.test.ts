import { describe, expect, test } from 'vitest';
import { writeAvi } from '../support/avi-writer.js';
import { chunksOf, fixture, FRAME, join, range, shownFrames, streamOf } from '../../tools/support/fixtures.js';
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

const FILE = fixture('interleaved/avc-mp3.avi');
const INTACT = await readIntact(FILE);
const itemsOf = (chunks) => chunks.map(({ type, data }) => ({ id: '00dc', data, isKey: type === 'key' }));
const PICTURES = itemsOf(INTACT.chunks);
const PCM = { tag: 1, rate: 8000, bytesPerSecond: 16_000, blockAlign: 2, depth: 16 };
const pcmItem = (fill) => ({ id: '01wb', data: new Uint8Array(640).fill(fill), isKey: true });
const ITEMS = PICTURES.flatMap((item, at) => [item, pcmItem(at + 1)]);
const positionOf = (bytes, { data }) => Buffer.from(bytes).indexOf(data) - 8;

describe.each([
  ['avc-mp3.avi', 'mp3', 4 / 3, 47],
  ['avc-mp2.avi', 'mp2', 1, 46],
  ['hevc-aac.avi', 'aac', 1, 53],
])('%s', (name, codec, pixelAspectRatio, packets) => {
  const bytes = fixture(`interleaved/${name}`);

  test('decodes as in ffmpeg, as a file and as a stream', async () => {
    expect(md5Of(await decodeAll(bytes))).toBe(expected[name].md5);
    expect(md5Of(await decodeAll(streamOf(bytes, 7)))).toBe(expected[name].md5);
  });

  test('has its times and its sound', async () => {
    const { media, chunks, sound } = await readIntact(bytes);
    const audio = { codec, config: { sampleRate: 44_100, numberOfChannels: 1 } };
    expect(media).toMatchObject({ container: 'avi', video: { duration: 30 * FRAME, pixelAspectRatio }, audio });
    expect(shownFrames(chunks)).toEqual(range(0, 30));
    expect(chunks.map(({ timestamp }) => timestamp / FRAME)).not.toEqual(range(0, 30));
    expect(sound).toHaveLength(packets);
    expect(Math.abs(sound.at(-1).timestamp - 1_190_000)).toBeLessThan(20_000);
  });

  test('can be sought', () => expectSeeks(bytes, 25));
});

describe.each([
  ['relative offsets', {}],
  ['absolute offsets', { index: 'absolute' }],
  ['OpenDML indexes', { index: 'open-dml' }],
  ['no index', { index: 'none' }],
  ['rec lists and JUNK', { inRecords: true }],
  ['no padding', { isUnpadded: true }],
  ['unfinished headers', { index: 'none', isUnfinished: true }],
])('a file with %s', (_, options) => {
  const bytes = writeAvi(ITEMS, { sound: PCM, ...options });

  test('is read whole, also from a pipe, and can be sought', async () => {
    for (const source of [bytes, streamOf(bytes)]) {
      const { chunks, media } = await readIntact(source);
      expect(summaryOf(chunks)).toEqual(summaryOf(INTACT.chunks));
      expect(media.audio.config).toEqual({ codec: 'pcm-s16', sampleRate: 8000, numberOfChannels: 1 });
    }
    await expectSeeks(bytes, 25);
  });

  test('that is cut gives what it has, and says so', async () => {
    for (const source of [(cut) => cut, streamOf]) {
      const { chunks, error } = await readAll(source(bytes.subarray(0, positionOf(bytes, PICTURES[20]) + 20)));
      expect([chunks.length, error.code]).toEqual([20, 'truncated-file']);
    }
  });
});

test('a cut between two chunks is named, but one in the index costs nothing', async () => {
  const bytes = writeAvi(ITEMS, { sound: PCM });
  expect((await readAll(bytes.subarray(0, positionOf(bytes, PICTURES[20])))).error.message).toContain('20 of its 30');
  expect((await readIntact(bytes.subarray(0, -100))).chunks).toHaveLength(30);
  expect((await readIntact(join(bytes, new Uint8Array(999).fill(0xfe)))).chunks).toHaveLength(30);
  expect((await readAll(bytes.subarray(0, 100))).error.code).toBe('truncated-file');
});

test.each([
  ['avc1', 'avc/open-gop.mp4'],
  ['hvc1', 'open-gop.mp4'],
  ['x264', 'avc/open-gop.h264'],
  ['H265', 'open-gop.h265'],
])('the FourCC %s may hold the samples of %s', async (fourCc, name) => {
  const original = await chunksOf(fixture(name));
  const { chunks } = await readIntact(writeAvi(itemsOf(original), { fourCc, record: original[0].config.description }));
  expect(summaryOf(chunks)).toEqual(summaryOf(original));
});

test.each([
  ['XVID', 'MPEG-4 Part 2'],
  ['MJPG', 'Motion JPEG'],
  ['\0\0\0\0', 'uncompressed'],
  ['FFV1', '"FFV1"'],
])('the FourCC %j is refused by name', async (fourCc, name) => {
  const { error } = await readAll(writeAvi(PICTURES, { fourCc }));
  expect(error).toMatchObject({ code: 'unsupported-codec', message: expect.stringContaining(name) });
});

test.each([
  ['empty', { data: new Uint8Array(0) }],
  ['one byte long', { data: Uint8Array.of(0x7f) }],
  ['only in the index', { data: new Uint8Array(0), isPhantom: true }],
])('dropped frames that are %s take their time', async (_, dropped) => {
  const { chunks } = await readIntact(writeAvi(PICTURES.flatMap((item) => [item, { id: '00dc', ...dropped }])));
  expect(shownFrames(chunks)).toEqual(range(0, 30).map((at) => 2 * at));
});

test("the video properties replace the stream's aspect ratio", async () => {
  expect((await readIntact(writeAvi(PICTURES, { shape: [3, 1] }))).media.video.pixelAspectRatio).toBe(2);
});

describe('sound', () => {
  const recut = (bytes, size) =>
    range(0, Math.ceil(bytes.length / size)).map((at) => ({
      id: '01wb',
      data: bytes.subarray(at * size, (at + 1) * size),
    }));
  const interleaved = (sound) => range(0, 60).flatMap((at) => [PICTURES[at], sound[at]].filter(Boolean));

  test('in MP3 may be cut anywhere', async () => {
    const chunks = recut(join(...INTACT.sound.map(({ data }) => data)), 161);
    const bytes = writeAvi(interleaved(chunks), { sound: { tag: 0x55, bytesPerSecond: 4000 } });
    const { sound } = await readIntact(bytes);
    expect(sound.map(({ data }) => data)).toEqual(INTACT.sound.map(({ data }) => data));
    expect(Math.abs(sound.at(-1).timestamp - INTACT.sound.at(-1).timestamp)).toBeLessThan(1000);
    await expectSeeks(bytes, 25);
  });

  test('in AAC may have ADTS headers, or no record', async () => {
    const sound = { tag: 0xff, frameSamples: 1024 };
    const framed = { id: '01wb', data: Uint8Array.of(0xff, 0xf1, 0x50, 0x40, 0x01, 0x3f, 0xfc, 1, 2) };
    const configOf = async (item) => (await readIntact(writeAvi(interleaved([item]), { sound }))).media.audio.config;
    const config = { codec: 'mp4a.40.2', sampleRate: 44_100, numberOfChannels: 1 };
    expect(await configOf(framed)).toEqual(config);
    expect(await configOf(pcmItem(1))).toEqual({ ...config, description: Uint8Array.of(0x12, 0x08) });
  });

  test.each([
    ['ac3', 0x2000],
    ['dts', 0x2001],
  ])('in %s is named', async (codec, tag) => {
    const bytes = writeAvi(interleaved(recut(AC3_FRAME, 100)), { sound: { tag, bytesPerSecond: 4000 } });
    expect((await readIntact(bytes)).media.audio.codec).toBe(codec);
  });
});

describe('damage', () => {
  test('is passed, and the index keeps later pictures and sound in time', async () => {
    const bytes = writeAvi(ITEMS, { sound: PCM });
    const position = positionOf(bytes, PICTURES[13]);
    const { chunks, sound, warnings } = await readAll(bytes.fill(0, position, position + 500));
    expect(chunks).toHaveLength(29);
    expect(summaryOf(chunks.slice(-8))).toEqual(summaryOf(INTACT.chunks.slice(-8)));
    expect(sound.at(-1).timestamp).toBe(29 * FRAME);
    expect(warnings).toEqual([expect.stringMatching(/data is lost after byte \d+, at 0.5 s, with 1 frame/)]);
  });

  test('that covers the start of the first slice is told also in a pipe', async () => {
    const slice = Buffer.from(FILE).indexOf(Uint8Array.of(0, 0, 1, 0x65));
    const { warnings } = await readAll(streamOf(FILE.slice().fill(0, slice - 100, slice + 100)));
    expect(warnings).toEqual([expect.stringContaining('before its first intact key picture')]);
  });

  test('that takes exactly some chunks is noticed', async () => {
    const bytes = writeAvi(ITEMS, { sound: PCM });
    const [start, end] = [13, 14].map((at) => positionOf(bytes, PICTURES[at]));
    const { warnings } = await readAll(join(bytes.subarray(0, start), bytes.subarray(end)));
    expect(warnings).toEqual([expect.stringContaining(`${end - start} bytes are missing`)]);
  });

  test.each([
    ['a file', FILE, undefined],
    ['a stream', FILE, streamOf],
    ['an OpenDML file', writeAvi(PICTURES, { index: 'open-dml' }), undefined],
    ['an unfinished file', writeAvi(PICTURES, { index: 'none', isUnfinished: true }), undefined],
  ])('to a sector of %s loses no picture silently', async (_, bytes, sourceOf) => {
    expect(await silentLosses(bytes, sourceOf)).toEqual([]);
  });
});

describe('a long file on a server', () => {
  const padding = { id: 'JUNK', data: new Uint8Array(300_000) };
  const pictures = range(0, 150).flatMap(() => [...PICTURES, padding]);
  const interleaved = pictures.flatMap((item) => (item === padding ? [item] : [item, pcmItem(1)]));

  test.each([
    ['relative', interleaved],
    ['open-dml', interleaved],
    ['absolute', [...pictures, ...range(0, 4500).map(pcmItem)]],
  ])('is sought by its %s index without being read whole', async (index, items) => {
    const bytes = writeAvi(items, { index, sound: PCM });
    expect(await seekRemotely(bytes, 180e6, [150e6, 63_440_000])).toBeLessThan(bytes.length / 2);
    await expectRecovery(bytes, 120e6);
  });
});
