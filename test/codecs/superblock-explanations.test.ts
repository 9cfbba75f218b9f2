import { beforeAll, describe, expect, test } from 'vitest';
import { writeJsonLine } from '../../src/blocks/ndjson.js';
import { statisticsOf } from '../../src/blocks/statistics.js';
import { explainer } from '../../src/codecs/superblock/explanations/explainer.js';
import { decodeTrack } from '../../src/decoder/read-pictures.js';
import { blockArrays, openMedia, readPictures } from '../../src/entries/codec.js';
import { marksOf, probeBlocks } from '../../src/inspector/marks.js';
import { md5Of } from '../../tools/support/decoding.js';
import { collect, expectedOf, fixturePath } from '../../tools/support/fixtures.js';
import { faultsIn } from '../../tools/support/sums.js';
import { written } from '../blocks/written.js';

const STREAMS = {
  av1: ['tools', 'screen', 'deltas', 'segments', 'superres', 'odd', '422-10', 'grain', 'tiles'],
  vp9: ['main', 'segments', 'tiles', 'odd', '440-8', 'lossless'],
};
const names = Object.entries(STREAMS).flatMap(([codec, files]) => files.map((file) => `${codec}/${file}`));

/** By name: the traced pictures, and the explanation of each of their blocks. */
const pictures = {};
const explained = {};

const explanationsOf = (picture) => Array.from(picture.blocks, ({ x, y }) => picture.explain(x, y));
const allOf = (codec) => STREAMS[codec].flatMap((file) => explained[`${codec}/${file}`]);
const kindsOf = (values) => [...new Set(values)].filter((value) => value !== undefined).toSorted();

beforeAll(async () => {
  for (const name of names) {
    pictures[name] = await collect(readPictures(fixturePath(`${name}.ivf`), { trace: true, threads: 1 }));
    explained[name] = pictures[name].flatMap((picture) => explanationsOf(picture).map((why) => ({ picture, ...why })));
  }
}, 60_000);

describe.each(names)('%s', (name) => {
  test('the explanations add up, and tracing leaves the pictures as they are', () => {
    const [codec, file] = name.split('/');
    expect(pictures[name].flatMap(faultsIn)).toEqual([]);
    expect(md5Of(pictures[name])).toBe(expectedOf(codec)[`${file}.ivf`].md5);
  });

  test('the exports agree, and the statistics cover just the picture', () => {
    for (const { blocks } of pictures[name]) {
      expect(written(writeJsonLine, blocks.tables)).toBe(`${JSON.stringify(blocks)}\n`);
      expect(statisticsOf(blocks.tables).area).toBe(blocks.codedWidth * blocks.codedHeight);
    }
  });
});

test.each(['av1/tiles', 'vp9/tiles'])('parsing %s alone, on two threads, explains the same', async (name) => {
  const media = await openMedia(fixturePath(`${name}.ivf`));
  const parsed = await collect(decodeTrack(media.video, { trace: true, parseOnly: true, threads: 2 }));
  media.close();
  const withoutSamples = explained[name].map(
    ({ picture: _picture, samples: _samples, coefficients: _levels, ...why }) => why,
  );
  expect(parsed.flatMap(explanationsOf)).toEqual(withoutSamples);
});

test.each([
  ['av1', ['above', 'above-left', 'above-right', 'collocated', 'combined', 'global', 'left']],
  ['vp9', ['above', 'above-left', 'collocated', 'earlier-part', 'left', 'zero']],
])('the candidates of %s come from everywhere, and a neighbour has the vector that it gave', (codec, sources) => {
  const offers = allOf(codec).flatMap(({ picture, parts }) =>
    parts.flatMap(({ vectors }) => vectors.flatMap(({ candidates }) => candidates.map((it) => ({ picture, ...it })))),
  );
  expect(kindsOf(offers.map(({ source }) => source))).toEqual(expect.arrayContaining(sources));
  const spatial = offers.filter(({ position, source, isExtra }) => position && source !== 'collocated' && !isExtra);
  const alike = spatial.filter(({ picture, position, l0, l1 }) =>
    picture.blocks
      .blockAt(position.x, position.y)
      ?.parts.some((part) => [part.l0, part.l1].some((motion) => `${motion?.mv}` === `${(l0 ?? l1).mv}`)),
  );
  // The rest are clamped, rounded, or replaced by the global motion.
  expect(alike.length / spatial.length).toBeGreaterThan(0.85);
});

test('the tools of AV1 all reach block data', () => {
  const blocks = allOf('av1').map(({ block }) => block);
  const parts = blocks.flatMap((block) => block.parts);
  expect(kindsOf(parts.map(({ compound }) => compound))).toHaveLength(6);
  expect(kindsOf(parts.map(({ motionMode }) => motionMode))).toEqual(['global-warp', 'local-warp', 'overlapped']);
  expect(kindsOf(parts.map(({ intraTool }) => intraTool))).toEqual(['block-copy', 'filter']);
  expect(kindsOf(parts.map(({ angleDelta }) => angleDelta))).toEqual([-1, -2, -3, 1, 2, 3]);
  expect(kindsOf(blocks.flatMap(({ transforms }) => transforms.map(({ type }) => type))).length).toBeGreaterThan(12);
  expect(blocks.filter(({ cdef, mode, width, height }) => cdef && mode === 'skip' && width > 4 && height > 4)).toEqual(
    [],
  );
  expect(pictures['av1/superres'][0].blocks.toJSON().restorationUnits).toEqual([
    { x: 0, y: 0, width: 128, height: 64, filter: 'wiener' },
  ]);
  expect(kindsOf(explained['vp9/lossless'].map(({ block }) => block.transforms[0]?.type))).toEqual(['WHT_WHT']);
});

test('superblocks and segments both move the quantizer index', () => {
  const moves = (name, field) => explained[name].some(({ qp }) => qp[field] !== 0);
  expect([moves('av1/deltas', 'superblockDelta'), moves('av1/segments', 'segmentDelta')]).toEqual([true, true]);
  expect([moves('vp9/segments', 'superblockDelta'), moves('vp9/segments', 'segmentDelta')]).toEqual([false, true]);
});

test('a block copy predicts what lies at the end of its vector', () => {
  const copies = explained['av1/screen'].filter(({ parts }) => parts[0].blockCopy);
  expect(copies.length).toBeGreaterThan(0);
  for (const { picture, block, parts, samples } of copies) {
    const [x, y] = parts[0].blockCopy.mv;
    const start = (block.y + y / 4) * picture.width + block.x + x / 4;
    expect(samples[0].prediction.slice(0, block.width)).toEqual([
      ...picture.planes[0].data.subarray(start, start + block.width),
    ]);
  }
});

test('the stage before grain is there only with grain, and is the unfiltered picture but for the loop filters', () => {
  const [{ trace, planes }] = pictures['av1/grain'];
  const distance = (samples) =>
    planes[0].data.reduce((sum, _, at) => sum + Math.abs(samples[at] - trace.unfiltered[at]), 0);
  expect(distance(trace.beforeGrain)).toBeLessThan(distance(planes[0].data));
  expect(pictures['av1/tools'][0].trace).not.toHaveProperty('beforeGrain');
});

test('with super-resolution, arrays, stages and marks lie on the upscaled picture', () => {
  const picture = pictures['av1/superres'][1];
  const { blocks, trace, planes } = picture;
  expect(blocks.toJSON()).toMatchObject({ codedWidth: 85, upscaledWidth: 128 });
  const { columns, mv } = blockArrays(blocks, { grid: 4 });
  expect(columns).toBe(32);
  for (let cell = 0; cell < mv.length / 4; cell++) {
    const [x, y] = [4 * (cell % columns), 4 * Math.floor(cell / columns)];
    const probe = probeBlocks(blocks, x, y);
    expect(mv[4 * cell]).toBe(2 * (probe.block.parts[0].l0?.mv[0] ?? 0));
    const [pinned] = marksOf(probe);
    expect(x >= pinned.x && x < pinned.x + pinned.width).toBe(true);
  }
  const error = planes[0].data.reduce((sum, value, at) => sum + Math.abs(value - trace.unfiltered[at]), 0);
  expect(error / planes[0].data.length).toBeLessThan(5);
});

test.each(['av1', 'vp9'])('the sections of %s have words for every kind of block', (codec) => {
  const kindOf = ({ block: { mode, parts }, choices, cut }) =>
    JSON.stringify([
      mode,
      cut.type,
      Object.keys(choices),
      ...['interMode', 'compound', 'motionMode'].map((name) => parts[0][name]),
    ]);
  const small = allOf(codec).filter(({ block }) => block.width * block.height <= 1024);
  const examples = new Map(small.map((why) => [kindOf(why), why]));
  expect(examples.size).toBeGreaterThan(20);
  for (const { picture, ...why } of examples.values()) {
    const sections = explainer.sectionsOf(why, picture.blocks.tables.layout);
    expect(JSON.stringify(sections, (_, value) => (value === undefined ? 'undefined' : value))).not.toMatch(
      /undefined|NaN/,
    );
  }
});
