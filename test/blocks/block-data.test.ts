import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { BlockData } from '../../src/blocks/block-data.js';
import { partIndexAt } from '../../src/blocks/block-geometry.js';
import { CSV_HEADER, writeCsvRows } from '../../src/blocks/csv.js';
import { writeJsonLine } from '../../src/blocks/ndjson.js';
import { written } from './written.js';

const UNUSED_LIST = [-1, 0, 0, 0];

/** An intra block, and an inter block of two parts; the picture's lower half is lost. */
function tablesWith(vectorX = 9) {
  return {
    index: 2,
    poc: 4,
    type: 'B',
    timestamp: 2 ** 40,
    codedWidth: 32,
    codedHeight: 32,
    layout: {},
    blocks: Int32Array.of(0, 0, 16, 16, 0, 30, 0, 1, 0, 1, 120, 0, 0, 0, 16, 0, 16, 16, 1, -6, 1, 2, 1, 0, 7, 1, 0, 0),
    parts: Int32Array.from(
      [
        [0, 0, 16, 16, 26, -1, UNUSED_LIST, UNUSED_LIST],
        [16, 0, 16, 4, -1, 2, UNUSED_LIST, [0, 8, 0, 0]],
        [16, 4, 16, 12, -1, -1, [1, -3, vectorX, 1], [0, 8, -4, 0]],
      ].flat(2),
    ),
    transforms: Int32Array.of(0, 0, 16, 1),
  };
}

test('blockAt finds the block that covers a position', () => {
  const data = new BlockData(tablesWith());
  expect(data.blockAt(15.5, 15)).toMatchObject({
    mode: 'intra',
    parts: [{ intraMode: 26 }],
    transforms: [{ size: 16, coded: true }],
  });
  expect(data.blockAt(16, 0).parts).toEqual([
    { x: 16, y: 0, width: 16, height: 4, merge: 2, l1: { mv: [0, 0], refPoc: 8, refIndex: 0 } },
    {
      x: 16,
      y: 4,
      width: 16,
      height: 12,
      l0: { mv: [9, 1], refPoc: -3, refIndex: 1 },
      l1: { mv: [-4, 0], refPoc: 8, refIndex: 0 },
    },
  ]);
  for (const [x, y] of [
    [0, 16],
    [32, 0],
    [-1, 0],
    [NaN, 0],
  ])
    expect(data.blockAt(x, y)).toBeUndefined();
});

test('a line of NDJSON is what JSON.stringify gives', () => {
  const matches = (value) => {
    const tables = tablesWith(value);
    expect(written(writeJsonLine, tables)).toBe(`${JSON.stringify(new BlockData(tables))}\n`);
  };
  fc.assert(fc.property(fc.oneof(fc.integer(), fc.integer({ min: -20_000, max: 20_000 })), matches), {
    seed: 1,
    examples: [[-(2 ** 31)], [10], [100], [1000], [10_000]],
  });
});

test('CSV has a row for each part', () => {
  const rows = written(writeCsvRows, tablesWith()).split('\n');
  expect(rows).toEqual([
    '2,4,B,0,0,16,16,intra,30,120,0,1,0,0,16,16,26,,,,,,,,,,,,',
    '2,4,B,16,0,16,16,inter,-6,7,1,0,16,0,16,4,,2,,,,,0,0,8,0,,,',
    '2,4,B,16,0,16,16,inter,-6,7,1,0,16,4,16,12,,,9,1,-3,1,-4,0,8,0,,,',
    '',
  ]);
  expect(rows[0].split(',')).toHaveLength(CSV_HEADER.split(',').length);
});

test('the macroblocks of a field pair are found by their lines, and name their direct quarters', () => {
  const quarter = (x, y) => [x, y, 8, 8, -1, -1, [0, 0, 0, 0], UNUSED_LIST];
  const tables = {
    ...tablesWith(),
    layout: { interlaced: true },
    blocks: Int32Array.of(
      0,
      0,
      16,
      16,
      0,
      30,
      0,
      1,
      0,
      0,
      9,
      0,
      1,
      0,
      0,
      1,
      16,
      16,
      1,
      30,
      1,
      4,
      0,
      0,
      7,
      0,
      2,
      0b10100,
    ),
    parts: Int32Array.from(
      [
        [0, 0, 16, 16, 2, -1, UNUSED_LIST, UNUSED_LIST],
        quarter(0, 1),
        quarter(8, 1),
        quarter(0, 17),
        quarter(8, 17),
      ].flat(2),
    ),
  };
  const data = new BlockData(tables);
  expect([0, 1, 30, 31].map((y) => data.blockAt(3, y).field)).toEqual(['top', 'bottom', 'top', 'bottom']);
  expect(data.blockAt(0, 1).parts.map(({ direct }) => direct)).toEqual([undefined, undefined, 'temporal', undefined]);
  expect([15, 17].map((y) => partIndexAt(data.blockAt(9, y), 9, y))).toEqual([1, 3]);
  expect(written(writeJsonLine, tables)).toBe(`${JSON.stringify(data)}\n`);
  expect(written(writeCsvRows, tables).split('\n')[3]).toMatch(/,bottom,temporal,$/);
});
