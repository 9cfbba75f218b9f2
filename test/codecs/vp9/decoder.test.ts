import { describe, expect, test } from 'vitest';
import { profileOf } from '../../../src/codecs/vp9/codec-string.js';
import { FrameHeaderParser } from '../../../src/codecs/vp9/syntax/frame-header.js';
import { framesOf } from '../../../src/codecs/vp9/syntax/superframe.js';
import { tilesOf } from '../../../src/codecs/vp9/syntax/tiles.js';
import { bits, u } from '../../../tools/support/bits.js';
import { chunksOf, fixture, join } from '../../../tools/support/fixtures.js';
import { decoded, samplesOf } from '../../support/decoded-chunks.js';

const SHOW_SLOT_0 = Uint8Array.of(0b10_00_1_000);

/** The same picture as a hidden intra-only frame, which resets all contexts. The key frame must be of profile 0. */
function asIntraOnly(key, refresh_frame_flags) {
  const places = {};
  const header = new FrameHeaderParser().parse(key, (name, _, start, end) => (places[name] = { start, end }));
  const all = Array.from(key.subarray(0, header.uncompressedBytes), (byte) => u(8, byte)).join('');
  const rest = all.slice(places.frame_width_minus_1.start, places.header_size_in_bytes.end);
  const head = bits('10 00 0 1 0 0 1 11'.replaceAll(' ', ''), u(24, 0x498342), u(8, refresh_frame_flags), rest);
  return join(head, key.subarray(header.uncompressedBytes));
}

test.each([
  ['vp09.02.10.10.01.09.16.09.01', 2],
  ['vp9', 0],
  ['vp09.04.10.08', 4],
  ['vp09.00.10', undefined],
  ['vp09.00.10.09', undefined],
])('the profile of %s is %s', (codecString, profile) => {
  expect(profileOf(codecString)).toBe(profile);
});

describe('a stream that starts with an intra-only frame', async () => {
  const chunks = await chunksOf(fixture('vp9/segments.ivf'));
  const [key, next] = chunks;
  const startWith = (slots) => [
    { ...key, data: asIntraOnly(key.data, slots), timestamp: -1 },
    { ...key, type: 'delta', data: SHOW_SLOT_0 },
  ];

  test('shows it later, although the other slots are empty', async () => {
    const result = await decoded(startWith(0b1));
    expect(result.warnings).toEqual([]);
    expect(samplesOf(result)).toEqual(samplesOf(await decoded([key])));
  });

  test('says so if it shows an empty slot, or predicts from one', async () => {
    const { pictures, warnings } = await decoded([...startWith(0b1000_0000), next]);
    expect(warnings.slice(0, 2)).toEqual([
      expect.stringContaining('slot 0 is missing'),
      expect.stringContaining('concealed'),
    ]);
    expect(pictures.map(({ damaged }) => damaged)).toEqual([true]);
  });
});

describe('damage', async () => {
  const chunks = await chunksOf(fixture('vp9/tiles.ivf'));
  const [key] = chunks;
  const header = new FrameHeaderParser().parse(key.data);
  const tiles = tilesOf(key.data, header);

  test.each([
    ['a missing tile', key.data.subarray(0, -tiles.at(-1).data.length)],
    ['a tile that is cut short', key.data.subarray(0, -tiles.at(-1).data.length / 2)],
    ['data after the last symbol', join(key.data, new Uint8Array(16).fill(1))],
    ['a compressed header that is cut short', key.data.subarray(0, header.uncompressedBytes + 1)],
  ])('by %s is told, is the same on any count of threads, and ends at the next key frame', async (_, data) => {
    const stream = [{ ...key, data }, ...chunks.slice(1), ...chunks];
    const result = await decoded(stream);
    expect(result.warnings).toContainEqual(expect.stringContaining('concealed'));
    expect(result.pictures.map(({ damaged }) => damaged)).toEqual(stream.map((_chunk, at) => at < chunks.length));
    expect(samplesOf(result).slice(chunks.length)).toEqual(samplesOf(await decoded(chunks)));
    expect(samplesOf(await decoded(stream, { config: { threads: 4 } }))).toEqual(samplesOf(result));
  });

  test('is not seen in zeros after a frame', async () => {
    expect((await decoded([{ ...key, data: join(key.data, new Uint8Array(100)) }])).warnings).toEqual([]);
  });
});

test('a superframe gives the frames that it has before it tells of one that it lacks', () => {
  const frames = framesOf(Uint8Array.of(0x88, 0x89, 0b110_00_010, 1, 1, 1, 0b110_00_010));
  expect([frames.next().value, frames.next().value]).toEqual([Uint8Array.of(0x88), Uint8Array.of(0x89)]);
  expect(() => frames.next()).toThrow('a superframe lists more than it holds');
});

test.each([1, 4])('a frame that is shown again has the same blocks, on %i threads', async (threads) => {
  const chunks = await chunksOf(fixture('vp9/resilient.ivf'));
  const stream = chunks.flatMap((chunk) => [chunk, { ...chunk, type: 'delta', config: undefined, data: SHOW_SLOT_0 }]);
  const { pictures } = await decoded(stream, { config: { blocks: true, threads } });
  expect(pictures).toHaveLength(stream.length);
  for (let at = 0; at < pictures.length; at += 2) {
    const [first, again] = pictures.slice(at, at + 2).map(({ blocks }) => blocks.tables);
    expect(again).toMatchObject({ blocks: first.blocks, parts: first.parts, transforms: first.transforms });
    expect(again.blocks.buffer.byteLength).toBe(again.blocks.byteLength);
  }
});

test('the container tells the primaries and the transfer, and the stream its matrix', async () => {
  const [key] = await chunksOf(fixture('vp9/420-10.ivf'));
  const data = key.data.with(4, (key.data[4] & 0b1000_1111) | (5 << 4)); // color_space is CS_BT_2020
  const config = { ...key.config, colorSpace: { primaries: 'smpte432', transfer: 'pq', matrix: 'bt709' } };
  const { pictures } = await decoded([{ ...key, data, config }]);
  expect(pictures[0].format.colorSpace).toMatchObject({ primaries: 'smpte432', transfer: 'pq', matrix: 'bt2020-ncl' });
});
