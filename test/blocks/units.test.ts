import { expect, test } from 'vitest';
import { BlockData } from '../../src/blocks/block-data.js';
import { sourceOf } from '../../src/blocks/block-geometry.js';
import { predictionText } from '../../src/blocks/block-text.js';
import { trafficSection, transformsDiagram } from '../../src/blocks/common-sections.js';
import { writeCsvRows } from '../../src/blocks/csv.js';
import { writeJsonLine } from '../../src/blocks/ndjson.js';
import { statisticsOf } from '../../src/blocks/statistics.js';
import { trafficOf } from '../../src/blocks/traffic.js';
import { avcUnits } from '../../src/codecs/avc/explanations/units.js';
import { madeUpTables } from './made-up-tables.js';
import { written } from './written.js';

const tables = madeUpTables();
const data = new BlockData(tables);

test('blockAt tells blocks of 4x4 apart, up to their last samples', () => {
  const qps = [3, 4].flatMap((y) => [3, 4, 8, 31].map((x) => data.blockAt(x, y).qp));
  expect(qps).toEqual([255, 50, 200, 165, 135, 100, 200, 165]);
});

test('transforms have a width and a height', () => {
  expect(data.blockAt(8, 0).transforms).toEqual([
    { x: 8, y: 0, size: 8, width: 8, height: 4, coded: true },
    { x: 8, y: 4, size: 8, width: 8, height: 4, coded: false },
  ]);
  expect(transformsDiagram(data.blockAt(16, 0))).toMatchObject({ value: '4 of 4×8', note: '1 with residual' });
});

test('vectors in eighths are given in quarter samples', () => {
  const block = data.blockAt(8, 0);
  const [left, right] = block.parts;
  expect([left.l0.mv, right.l1.mv]).toEqual([
    [-0.5, 0],
    [8, -9.5],
  ]);
  expect(sourceOf(right, 1, block, undefined).span).toEqual({ x: 14, y: -2.375, width: 4, height: 8 });
  const parts = block.parts.map((part) => ({ traffic: trafficOf(part, tables.layout) }));
  expect(trafficSection({ block, parts, partIndex: 1 }, tables.layout).items[0].rows).toEqual([
    ['L1', '0, ⅝', '4×11', '2 × 2×5'],
  ]);
});

test('intra modes have the names of the layout', () => {
  expect(predictionText(data.blockAt(0, 0).parts[0], tables.layout)).toBe('intra mode 2, sideways');
  const layout = { ...avcUnits(8), unitSize: 16 };
  expect([8, 16].map((width) => predictionText({ intraMode: 3, width }, layout))).toEqual([
    'intra mode 3, diagonal down-left',
    'intra mode 3, plane',
  ]);
});

test('the statistics count in the units of the layout', () => {
  const statistics = statisticsOf(tables);
  const sizes = (shares) => shares.map(({ value, height, count, area }) => `${count} of ${value}x${height}: ${area}`);
  expect(sizes(statistics.blockSizes)).toEqual(['4 of 4x4: 64', '1 of 8x8: 64', '1 of 16x8: 128']);
  expect(sizes(statistics.transformSizes)).toEqual(['1 of 4x4: 16', '1 of 4x8: 32', '1 of 8x4: 32']);
  expect(statistics.qps.map(({ value }) => value)).toEqual([50, 100, 135, 165, 200, 255]);
  expect(statistics.meanQp).toBe(166.25);
  expect(statistics.intraModes.map(({ value }) => value)).toEqual([0, 1, 2, 3]);
  expect(statistics.vectors).toMatchObject({ count: 3, maxLength: 6.5, fractionalCount: 3 });
  // Each vector is fractional in one direction, where luma needs three more samples and chroma one.
  expect(statistics.fetchedSamples).toBe(7 * 8 + 2 * 3 * 4 + (4 * 11 + 2 * 2 * 5) + (19 * 8 + 2 * 9 * 4));
});

test('the exports name the codec, and write halves', () => {
  const line = written(writeJsonLine, tables);
  expect(line).toBe(`${JSON.stringify(data)}\n`);
  expect(JSON.parse(line).codec).toBe('made-up');
  expect(written(writeCsvRows, tables).split('\n').slice(4, 6)).toEqual([
    '3,6,B,8,0,8,8,inter,200,64,0,2,8,0,4,8,,,-0.5,0,2,0,,,,,,,median',
    '3,6,B,8,0,8,8,inter,200,64,0,2,12,0,4,8,,1,,,,,8,-9.5,7,0,,,',
  ]);
});

test.each([1, 2, 16, 64])('a line of NDJSON is what JSON.stringify gives with a vector unit of %i', (vectorUnit) => {
  const other = { ...tables, layout: { ...tables.layout, vectorUnit } };
  expect(written(writeJsonLine, other)).toBe(`${JSON.stringify(new BlockData(other))}\n`);
});

test('tables that state no units have quarter samples, square transforms and no codec', () => {
  const { unitSize, tileColumns, tileRows, wavefronts, chromaShift, lumaTaps, chromaTaps } = tables.layout;
  const layout = { unitSize, macroblocks: true, tileColumns, tileRows, wavefronts, chromaShift, lumaTaps, chromaTaps };
  const stored = new BlockData({ ...tables, layout, transformHeights: undefined });
  const { parts, transforms } = stored.blockAt(16, 0);
  expect(parts[0].l0.mv).toEqual([52, 0]);
  expect(transforms[0]).toMatchObject({ size: 4, width: 4, height: 4 });
  expect(stored.toJSON()).not.toHaveProperty('codec');
});
