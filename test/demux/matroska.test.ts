import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { sendFile, serve, spacedFile } from '../support/file-server.js';
import {
  chunksOf,
  collect,
  expected,
  expectedAvc,
  fixture,
  FRAME,
  join,
  range,
  shownFrames,
  withMedia,
} from '../../tools/support/fixtures.js';
import {
  compression,
  element,
  float,
  soundFrames,
  stripping,
  writeMatroska,
  writeMatroskaParts,
  zlib,
} from '../support/matroska-writer.js';
import { avcClipOf, clipOf, u32 } from '../support/mp4-writer.js';
import { decodeAll, md5Of } from '../../tools/support/pictures.js';
import { after, flawless, outcomeOf, soundOf, SOURCES } from './outcome.js';
import { silentLosses } from './sweep.js';

const clip = await clipOf('open-gop.h265');
const avc = await avcClipOf('avc/open-gop.mp4');
const keys = clip.samples.flatMap(({ isKey }, at) => (isKey ? [at] : []));
const withoutCluster = (index) => clip.samples.toSpliced(keys[index], (keys[index + 1] ?? 60) - keys[index]);
const bitmapHeader = (fourCC, extra = []) =>
  join(new Uint8Array(16), Buffer.from(fourCC), new Uint8Array(20), Buffer.from(extra));

const LAYOUTS = [
  ['block groups', { isGrouped: true }],
  ['open sizes', { isLive: true }],
  ['zlib', { encodings: [zlib(1)] }],
  ['zlib, also for the configuration', { encodings: [zlib(3)] }],
  ['zlib for the configuration alone', { encodings: [zlib(2)] }],
  ['stripped headers', { encodings: [stripping([0, 0])] }],
  ['stripped headers and zlib', { encodings: [stripping([0, 0]), zlib(1)] }],
];

test.each(LAYOUTS)('a file with %s can be sought', async (_, options) => {
  const { pictures } = await outcomeOf(writeMatroska(clip, options), { from: 35 * FRAME });
  expect(pictures).toEqual(flawless(clip.samples.slice(keys[2])).pictures);
});

describe.each(SOURCES)('from %s', (_, sourceOf) => {
  test.each(LAYOUTS)('%s', async (__, options) => {
    expect(await outcomeOf(sourceOf(writeMatroska(clip, options)))).toEqual(flawless(clip.samples));
  });

  test.each([
    ['H264', 'avc/open-gop.h264', expectedAvc],
    ['avc1', 'avc/open-gop.mp4', expectedAvc],
    ['HEVC', 'open-gop.h265', expected],
    ['hvc1', 'open-gop.mp4', expected],
  ])('a track from AVI named %s, with the samples of %s', async (fourCC, name, results) => {
    const chunks = await chunksOf(fixture(name));
    const samples = chunks.map(({ data, type }, time) => ({ data, isKey: type === 'key', time }));
    const file = writeMatroska(
      { samples },
      { codec: 'V_MS/VFW/FOURCC', codecPrivate: bitmapHeader(fourCC, chunks[0].config.description) },
    );
    const timesOf = (all) => all.map(({ timestamp }) => timestamp);
    expect(timesOf(await chunksOf(sourceOf(file)))).toEqual(timesOf(chunks));
    expect(md5Of(await decodeAll(sourceOf(file)))).toBe(results[name].md5);
  });

  test.each(['xiph', 'ebml', 'fixed'])('sound with %s lacing', async (lacing) => {
    const packets = await soundOf(sourceOf(writeMatroska(clip, { lacing })));
    expect(packets.slice(-8).map(({ timestamp, duration, data }) => [timestamp, duration, data])).toEqual(
      range(0, 8).map((at) => [58 * FRAME + (at * FRAME) / 4, FRAME / 4, soundFrames(lacing)[at % 4]]),
    );
  });

  test.each([false, true])('a joined file follows on (open sizes: %s)', async (isLive) => {
    const file = join(writeMatroska(clip, { isLive }), writeMatroska(avc, { isLive }));
    expect(await outcomeOf(sourceOf(file))).toEqual(flawless([...clip.samples, ...after(60, avc.samples)]));
  });

  test.each([
    [1, false, /lacks about 1\d pictures after 0\.44 s/],
    [1, true, /lacks about 1\d pictures after 0\.44 s/],
    [4, false, /any pictures after 2\.\d\d s are missing/],
    [4, true, /any pictures after 2\.\d\d s are missing/],
  ])('a zeroed header loses cluster %i and no more (open sizes: %s)', async (index, isLive, loss) => {
    const parts = writeMatroskaParts(clip, { isLive });
    parts[1 + index].fill(0, 0, 100);
    const { pictures } = flawless(withoutCluster(index));
    expect(await outcomeOf(sourceOf(join(...parts)))).toEqual({ pictures, warnings: [expect.stringMatching(loss)] });
  });

  test('missing bytes do not cost the next cluster', async () => {
    const parts = writeMatroskaParts(clip, { isLive: true });
    parts[2] = parts[2].subarray(0, -20);
    const { pictures, warnings } = await outcomeOf(sourceOf(join(...parts)));
    expect(pictures.slice(keys[2])).toEqual(flawless(clip.samples.slice(keys[2])).pictures);
    expect(warnings).toEqual([expect.stringMatching(/damaged/)]);
  });

  test('a block that does not inflate is missed', async () => {
    const pack = (data) => (data === clip.samples[20].data ? deflateSync(data).subarray(0, -9) : deflateSync(data));
    const { pictures, warnings } = await outcomeOf(
      sourceOf(writeMatroska(clip, { encodings: [compression(0, 1, pack)] })),
    );
    expect([pictures, warnings]).toEqual([
      flawless(clip.samples.toSpliced(20, 1)).pictures,
      [expect.stringMatching(/damaged/)],
    ]);
  });

  test('a file of open size that ends inside a block is truncated', async () => {
    const { pictures, error } = await outcomeOf(sourceOf(writeMatroska(clip, { isLive: true }).subarray(0, -5)));
    expect([pictures.length, error]).toEqual([59, expect.stringMatching(/^truncated-file/)]);
  });

  test('unknown elements and padding are no loss', async () => {
    const parts = writeMatroskaParts(clip, { isLive: true }).flatMap((part) => [
      part,
      element(0x4abc, 1),
      element(0xa7, 1),
    ]);
    const file = join(...parts.toSpliced(2, 1), Buffer.from('The end\n'));
    expect(await outcomeOf(sourceOf(file))).toEqual(flawless(clip.samples));
  });

  test('data of an unknown kind after the last cluster is named, but not as damage', async () => {
    const file = join(writeMatroska(clip, { isLive: true }), new Uint8Array(700).fill(0x01));
    expect(await outcomeOf(sourceOf(file))).toEqual({
      ...flawless(clip.samples),
      warnings: [expect.stringMatching(/^The file ends with data of an unknown kind/)],
    });
  });

  test('damage to sectors is not silent', async () => {
    const file = sourceOf === SOURCES[0][1] ? fixture('open-gop.mkv') : writeMatroska(clip, { isLive: true });
    expect(await silentLosses(file, sourceOf)).toEqual([]);
  });
});

test.each([
  ['bzlib', { encodings: [compression(1)] }, /^unsupported-codec.*bzlib/],
  ['LZO', { encodings: [compression(2)] }, /^unsupported-codec.*LZO/],
  ['encryption', { encodings: [{ fields: [element(0x5033, 1)] }] }, /^unsupported-codec.*encrypted/],
  ['Xvid', { codec: 'V_MS/VFW/FOURCC', codecPrivate: bitmapHeader('XVID') }, /^unsupported-codec.*XVID/],
  [
    'a block that inflates without end',
    { encodings: [compression(0, 2, () => deflateSync(new Uint8Array(2 ** 24)))] },
    /^limit-exceeded/,
  ],
])('%s is refused by name', async (_, options, message) => {
  expect((await outcomeOf(writeMatroska(clip, options))).error).toMatch(message);
});

test.each([
  [[element(0x54b0, 192)], { pixelAspectRatio: 2 }],
  [[element(0x54b2, 3), element(0x54b0, 3), element(0x54ba, 4)], { pixelAspectRatio: 0.5 }],
  [[element(0x7670, element(0x7675, float(-90)))], { rotation: 90, flip: false }],
  [[element(0x7670, element(0x7673, float(180)), element(0x7675, float(90)))], { rotation: 90, flip: true }],
  [
    [element(0x55b0, element(0x55b1, 9), element(0x55b9, 2))],
    { config: { colorSpace: { matrix: 'bt2020-ncl', fullRange: true } } },
  ],
])('the shape, turn and colours of the track are read (%#)', (video, facts) =>
  withMedia(writeMatroska(clip, { video }), (media) => expect(media.video).toMatchObject(facts)),
);

test('a file of 2 GB on a server is sought by its cues', async () => {
  const [COUNT, STRIDE] = [1000, 2 ** 21];
  const partsOf = (index) =>
    writeMatroskaParts({ ...clip, samples: after(60 * index, clip.samples) }, { isLive: true, length: 60 * COUNT });
  const [header] = partsOf(0);
  const bodyStart = Buffer.from(header).indexOf(u32(0x18538067)) + 5;
  const seekHead = (position) =>
    element(0x114d9b74, element(0x4dbb, element(0x53ab, 0x1c53bb6b), element(0x53ac, position)));
  const first = header.length + seekHead(0).length - bodyStart;
  const head = join(header, seekHead(first + COUNT * STRIDE));
  const point = (index) =>
    element(0xbb, element(0xb3, 2400 * index), element(0xb7, element(0xf7, 1), element(0xf1, first + index * STRIDE)));
  const cues = element(0x1c53bb6b, ...range(0, COUNT).map(point));
  const partAt = (index) => {
    const clusters = join(...partsOf(index).slice(1));
    return join(clusters, Uint8Array.of(0xec), u32(0x10000000 + STRIDE - clusters.length - 5));
  };
  const sent = { bytes: 0 };
  const file = spacedFile(head, COUNT, STRIDE, partAt, cues);
  await withMedia(
    await serve((request, response) => sendFile(request, response, file, { sent })),
    async ({ video }) => {
      expect((await video.chunks({ from: (60 * 700 + 35) * FRAME }).next()).value.timestamp).toBe(
        (60 * 700 + 28) * FRAME,
      );
      expect(shownFrames(await collect(video.chunks({ from: (60 * COUNT - 1) * FRAME }))).at(-1)).toBe(60 * COUNT - 1);
    },
  );
  expect(sent.bytes).toBeLessThan(32 * 2 ** 20);
});
