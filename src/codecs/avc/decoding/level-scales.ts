// 8.5.6, 8.5.7 and 8.5.9: for each step of each scan, where its level goes and what it is multiplied by.

import { LevelTable } from '../../../core/avc/structures.js';
import type { Pps } from '../syntax/pps.js';
import { zigZag } from '../syntax/scaling-list.js';

// Tables 8-13 and 8-14, as raster positions: for frame and for field macroblocks.
const SCANS_4X4 = [zigZag(4), [0, 4, 1, 8, 12, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15]];
// prettier-ignore
const SCANS_8X8 = [zigZag(8), [
  0, 8, 16, 1, 9, 24, 32, 17, 2, 25, 40, 48, 56, 33, 10, 3, 18, 41, 49, 57, 26, 11, 4, 19, 34, 42, 50, 58, 27, 12, 5, 20,
  35, 43, 51, 59, 28, 13, 6, 21, 36, 44, 52, 60, 29, 14, 22, 37, 45, 53, 61, 30, 7, 15, 38, 46, 54, 62, 23, 31, 39, 47, 55, 63,
]];
/** 8.5.11.1, as positions in a 4x4 block. */
const CHROMA_DC_420 = [0, 1, 4, 5];
const CHROMA_DC_422 = [0, 4, 1, 8, 12, 5, 9, 13];

// normAdjust by qP % 6 and kind of position, and those kinds, which repeat every four rows and columns.
// prettier-ignore
const NORMS_4X4 = [[10, 16, 13], [11, 18, 14], [13, 20, 16], [14, 23, 18], [16, 25, 20], [18, 29, 23]];
const KINDS_4X4 = [0, 2, 0, 2, 2, 1, 2, 1, 0, 2, 0, 2, 2, 1, 2, 1];
// prettier-ignore
const NORMS_8X8 = [
  [20, 18, 32, 19, 25, 24], [22, 19, 35, 21, 28, 26], [26, 23, 42, 24, 33, 31],
  [28, 25, 45, 26, 35, 33], [32, 28, 51, 30, 40, 38], [36, 32, 58, 34, 46, 43],
];
const KINDS_8X8 = [0, 3, 4, 3, 3, 1, 5, 1, 4, 5, 2, 5, 3, 1, 5, 1];

const UNSCALED = 64;
export const LEVEL_SCALE_BYTES = 2 * 4 * LevelTable.Count;

const tables = new WeakMap<Pps, Int32Array[]>();

/** The core's `LevelTable`. A plane that is coded on its own finds its lists in the place of luma's. */
export function levelScalesOf(pps: Pps, colourPlane: number): Int32Array {
  const byPlane = tables.get(pps) ?? [];
  if (byPlane[colourPlane]) return byPlane[colourPlane];
  const table = (byPlane[colourPlane] = new Int32Array(2 * LevelTable.Count));
  tables.set(pps, byPlane);
  fillTable(table, pps, colourPlane, 0);
  fillTable(table.subarray(LevelTable.Count), pps, colourPlane, 1);
  return table;
}

function fillTable(
  table: Int32Array,
  { weightScale4x4, weightScale8x8, sps }: Pps,
  plane: number,
  isField: number,
): void {
  const write = (
    start: number,
    size: number,
    scan: ArrayLike<number>,
    scaleAt: (x: number, y: number) => number,
  ): void => {
    for (let step = 0; step < scan.length; step++) {
      const x = scan[step] % size;
      const y = (scan[step] - x) / size;
      table[start + step] = (scaleAt(x, y) << 16) | (4 * (x * size + y));
    }
  };
  for (let rest = 0; rest < 6; rest++) {
    for (let list = 0; list < 6; list++) {
      const weights = weightScale4x4.subarray(16 * ((list + plane) % 6));
      const start = LevelTable.Blocks4x4 + 16 * (6 * list + rest);
      write(start, 4, SCANS_4X4[isField], (x, y) => 4 * weights[4 * y + x] * NORMS_4X4[rest][KINDS_4X4[4 * y + x]]);
    }
    for (let list = 0; list < (sps.ChromaArrayType === 3 ? 6 : 2); list++) {
      const weights = weightScale8x8.subarray(64 * (list + 2 * plane));
      const start = LevelTable.Blocks8x8 + 64 * (6 * list + rest);
      write(
        start,
        8,
        SCANS_8X8[isField],
        (x, y) => weights[8 * y + x] * NORMS_8X8[rest][KINDS_8X8[4 * (y & 3) + (x & 3)]],
      );
    }
  }
  write(LevelTable.Plain4x4, 4, SCANS_4X4[isField], () => UNSCALED);
  write(LevelTable.Plain8x8, 8, SCANS_8X8[isField], () => UNSCALED);
  write(LevelTable.ChromaDc, 4, sps.ChromaArrayType === 2 ? CHROMA_DC_422 : CHROMA_DC_420, () => UNSCALED);
}
