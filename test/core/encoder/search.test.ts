import { beforeAll, describe, expect, test } from 'vitest';
import { trafficOf } from '../../../src/blocks/traffic.js';
import { readPictures } from '../../../src/entries/codec.js';
import { encodeAll, scene } from '../../../tools/support/encoding.js';
import { FRAME, range } from '../../../tools/support/fixtures.js';
import { seededChoices } from '../../../tools/support/random.js';

const SIZE = { width: 128, height: 96 };
const sum = (items, valueOf) => items.reduce((total, item) => total + valueOf(item), 0);

/** What a decoder finds in the stream, beside what the encoder counted. */
async function encodeAndRead(config, frames) {
  const { stream, statistics } = await encodeAll(config, frames);
  const pictures = [];
  for await (const { info, blocks } of readPictures(stream, { blocks: true, verify: true, threads: 1 })) {
    expect(info.hash).toBe('match');
    pictures.push(blocks);
  }
  const blocks = pictures.flatMap((picture) => [...picture]);
  return {
    blocks,
    interParts: blocks.filter(({ mode }) => mode !== 'intra').flatMap(({ parts }) => parts),
    layout: pictures[0].tables.layout,
    statistics,
    count: (name) => sum(statistics, ({ counts }) => counts[name]),
  };
}

/** 4:4:4, with the same samples in each plane. */
function framesOf(count, sampleAt, { width, height } = SIZE, bitDepth = 8) {
  return range(0, count).map((time) => ({
    timestamp: time * FRAME,
    duration: FRAME,
    bitDepth,
    planes: range(0, 3).map(() => ({
      width,
      height,
      stride: width,
      data: new (bitDepth > 8 ? Uint16Array : Uint8Array)(width * height).map((_, at) =>
        sampleAt(at % width, Math.floor(at / width), time),
      ),
    })),
  }));
}

test('uses every partition, and counts what a decoder finds', async () => {
  const size = { width: 192, height: 128 };
  const { blocks, interParts, statistics, count } = await encodeAndRead({ ...size, qp: 24 }, scene(size, 9));
  const shapes = blocks
    .filter(({ mode }) => mode === 'inter')
    .map(({ width, parts: [first] }) => `${(4 * first.width) / width}x${(4 * first.height) / width}`);
  expect(new Set(shapes)).toEqual(new Set(['4x4', '4x2', '2x4', '4x1', '4x3', '1x4', '3x4']));
  expect(blocks.map(({ width }) => width)).toEqual(expect.arrayContaining([8, 16, 32]));
  expect(new Set(blocks.flatMap(({ transforms }) => transforms.map((leaf) => leaf.size)))).toEqual(
    new Set([4, 8, 16, 32]),
  );
  expect(interParts.some(({ l0 }) => l0?.refIndex > 0)).toBe(true);

  const found = {
    units: blocks,
    skipped: blocks.filter(({ mode }) => mode === 'skip'),
    intra: blocks.filter(({ mode }) => mode === 'intra'),
    asymmetric: shapes.filter((shape) => /[13]/.test(shape)),
    parts: interParts,
    merged: interParts.filter(({ merge }) => merge !== undefined),
    biPredicted: interParts.filter(({ l0, l1 }) => l0 && l1),
  };
  for (const [name, { length }] of Object.entries(found)) {
    expect(length, name).toBeGreaterThan(0);
    expect(count(name), name).toBe(length);
  }
  for (const { type, motionBits, sliceBits } of statistics) {
    expect(motionBits > 0).toBe(type !== 'I');
    expect(motionBits).toBeLessThan(sliceBits);
  }
});

const hills = (x, y) =>
  128 + 50 * Math.sin(x / 19 + Math.sin(y / 13)) + 40 * Math.sin(y / 17) + 30 * Math.sin((x * x + y * y) / 300);

test.each([
  [1, -3],
  [-6, 10],
  [81, -47],
])('finds a pan of (%i, %i) quarter samples', async (dx, dy) => {
  const frames = framesOf(2, (x, y, time) => Math.round(hills(x + (time * dx) / 4, y + (time * dy) / 4)));
  const { interParts } = await encodeAndRead({ ...SIZE, chromaFormat: '4:4:4', qp: 22 }, frames);
  const exact = interParts.filter(({ l0: { mv } }) => mv[0] === dx && mv[1] === dy);
  expect(sum(exact, ({ width, height }) => width * height)).toBeGreaterThan((SIZE.width * SIZE.height) / 2);
});

test('skips a still picture in the largest units', async () => {
  const frames = framesOf(2, (x, y) => hills(x, y), { width: 128, height: 64 });
  const { blocks } = await encodeAndRead({ width: 128, height: 64, chromaFormat: '4:4:4', qp: 30 }, frames);
  expect(blocks.slice(-2)).toMatchObject([0, 64].map((x) => ({ x, width: 64, mode: 'skip' })));
});

test('has room for the worst input: the extremes at random, at QP 0', async () => {
  const { between } = seededChoices(1);
  const size = { width: 72, height: 72 };
  const frames = framesOf(3, () => 1023 * between(0, 1), size, 10);
  const { statistics } = await encodeAndRead({ ...size, chromaFormat: '4:4:4', bitDepth: 10, qp: 0 }, frames);
  for (const { psnr } of statistics) expect(Math.min(...psnr)).toBeGreaterThan(55);
});

test.each([8, 16, 32])('adaptive-qp with groups of %i codes flat areas finer than busy ones', async (group) => {
  const { between } = seededChoices(group);
  const frames = framesOf(1, (x) => 128 + (x < 64 ? between(-8, 8) : between(-90, 90)));
  const tools = ['adaptive-qp', `qp-group=${group}`];
  const { blocks, statistics, count } = await encodeAndRead({ ...SIZE, chromaFormat: '4:4:4', qp: 20, tools }, frames);
  for (const { x, qp } of blocks) expect(Math.sign(qp - statistics[0].qp)).toBe(x < 64 ? -1 : 1);
  expect(count('qpDeltas')).toBeGreaterThan(0);
});

test('partition-refine takes unsplit motion, drops splits that repeat it, and so saves work', async () => {
  const size = { width: 192, height: 128 };
  const frames = scene(size, 9);
  const without = await encodeAndRead({ ...size, qp: 24 }, frames);
  const refined = await encodeAndRead({ ...size, qp: 24, tools: ['partition-refine'] }, frames);
  for (const name of ['refined', 'droppedSplits']) {
    expect(without.count(name), name).toBe(0);
    expect(refined.count(name), name).toBeGreaterThan(0);
  }
  const workOf = ({ statistics }) => sum(statistics, ({ work }) => work);
  expect(workOf(refined)).toBeLessThan(0.98 * workOf(without));
});

describe.each([
  ['4:2:0', 8, 8],
  ['4:2:2', 8, 4],
  ['4:4:4', 4, 4],
])('bandwidth at %s', (chromaFormat, gridX, gridY) => {
  const config = { ...SIZE, chromaFormat, qp: 24, bFrames: 3 };
  const frames = scene(config, 5);
  let free;
  beforeAll(async () => {
    free = await encodeAndRead(config, frames);
  });
  const vectorsOf = ({ l0, l1 }) => [l0, l1].filter(Boolean).map(({ mv }) => mv);
  const isFractional = (part) => vectorsOf(part).every(([x, y]) => x % gridX !== 0 && y % gridY !== 0);

  test.each([
    ['round', 2],
    ['round', 1],
    ['forbid', 2],
    ['forbid', 1],
  ])('%s lowers the traffic of small parts with %i vectors', async (method, vectors) => {
    const tools = [`bandwidth=${method}`, `bandwidth-${vectors === 2 ? 'size' : 'uni-size'}=32x16`];
    const isSmall = ({ width, height }) => width <= 32 && height <= 16;
    const limited = await encodeAndRead({ ...config, tools }, frames);
    const [before, after] = [free, limited].map(({ interParts, layout }) => {
      const parts = interParts.filter((part) => isSmall(part) && vectorsOf(part).length === vectors);
      const traffic = sum(parts, (part) => trafficOf(part, layout).luma + trafficOf(part, layout).chroma);
      return {
        restricted: parts.filter(isFractional).length,
        traffic: traffic / sum(parts, (p) => p.width * p.height),
      };
    });
    expect(before.restricted).toBeGreaterThan(0);
    expect(after.restricted).toBe(0);
    expect(after.traffic).toBeLessThan(before.traffic);
    expect(limited.interParts.some((part) => !isSmall(part) && isFractional(part))).toBe(true);
    expect(limited.count('rounded') > 0).toBe(method === 'round');
  });

  test('round moves a vector to the nearest whole chroma sample', async () => {
    const size = { width: 64, height: 64 };
    const [dx, dy] = [2 * gridX + 1, -gridY - 1];
    const pan = framesOf(2, (x, y, time) => Math.round(hills(x + (time * dx) / 4, y + (time * dy) / 4)), size);
    const tools = ['bandwidth=round', 'bandwidth-uni-size=64x64'];
    const { interParts } = await encodeAndRead({ ...size, chromaFormat, qp: 30, tools }, pan);
    const rounded = interParts.filter(({ l0: { mv } }) => mv[0] === 2 * gridX && mv[1] === -gridY);
    expect(sum(rounded, ({ width, height }) => width * height)).toBeGreaterThan((size.width * size.height) / 2);
  });
});

test('counts the bits of slice data by kind, and the same work in every run', async () => {
  const encode = async (qp) => (await encodeAll({ ...SIZE, qp }, scene(SIZE, 4))).statistics;
  const [fine, again, coarse] = [await encode(22), await encode(22), await encode(40)];
  for (const { type, bitsByKind, sliceBits } of fine) {
    const header = sliceBits - sum(Object.values(bitsByKind), (bits) => bits);
    expect(header).toBeGreaterThan(24);
    expect(header).toBeLessThan(120);
    for (const [kind, bits] of Object.entries(bitsByKind))
      expect(bits > 0, kind).toBe(kind !== 'motion' || type !== 'I');
  }
  const work = (pictures) => sum(pictures, (picture) => picture.work);
  expect(work(again)).toBe(work(fine));
  expect(work(coarse)).toBeLessThan(0.9 * work(fine));
});
