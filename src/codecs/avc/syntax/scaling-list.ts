import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

/** In zig-zag order: 4x4 intra Y, Cb, Cr and inter Y, Cb, Cr; then 8x8 intra and inter of each plane (Table 7-2). */
export type ScalingLists = number[][];

/** The matrices in raster order, end to end in the order of the lists. */
export interface WeightScales {
  weightScale4x4: Uint8Array;
  weightScale8x8: Uint8Array;
}

const LISTS_4X4 = 6;
const LISTS = 12;
const INTER_4X4 = 3;

// Tables 7-3 and 7-4
const DEFAULT_4X4_INTRA = [6, 13, 13, 20, 20, 20, 28, 28, 28, 28, 32, 32, 32, 37, 37, 42];
const DEFAULT_4X4_INTER = [10, 14, 14, 20, 20, 20, 24, 24, 24, 24, 27, 27, 27, 30, 30, 34];
const DEFAULT_8X8_INTRA = [
  6, 10, 10, 13, 11, 13, 16, 16, 16, 16, 18, 18, 18, 18, 18, 23, 23, 23, 23, 23, 23, 25, 25, 25, 25, 25, 25, 25, 27, 27,
  27, 27, 27, 27, 27, 27, 29, 29, 29, 29, 29, 29, 29, 31, 31, 31, 31, 31, 31, 33, 33, 33, 33, 33, 36, 36, 36, 36, 38,
  38, 38, 40, 40, 42,
];
const DEFAULT_8X8_INTER = [
  9, 13, 13, 15, 13, 15, 17, 17, 17, 17, 19, 19, 19, 19, 19, 21, 21, 21, 21, 21, 21, 22, 22, 22, 22, 22, 22, 22, 24, 24,
  24, 24, 24, 24, 24, 24, 25, 25, 25, 25, 25, 25, 25, 27, 27, 27, 27, 27, 27, 28, 28, 28, 28, 28, 30, 30, 30, 30, 32,
  32, 32, 33, 33, 35,
];
const DEFAULT_LISTS: ScalingLists = [
  ...repeat(LISTS_4X4, (index) => (index < INTER_4X4 ? DEFAULT_4X4_INTRA : DEFAULT_4X4_INTER)),
  ...repeat(LISTS - LISTS_4X4, (index) => (index % 2 ? DEFAULT_8X8_INTER : DEFAULT_8X8_INTRA)),
];
const FLAT_LISTS: ScalingLists = DEFAULT_LISTS.map((list) => list.map(() => 16));

const ZIG_ZAG_4X4 = zigZag(4);
const ZIG_ZAG_8X8 = zigZag(8);

/**
 * Reads `count` lists, each after its flag. A chroma list that is absent repeats that of the plane before; a luma
 * list comes from `fallBack` (rule B of Table 7-2), or else is the default (rule A).
 */
export function readScalingLists(
  reader: BitReader,
  flag: string,
  count: number,
  fallBack: ScalingLists | null,
): ScalingLists {
  const lists: ScalingLists = [];
  for (let index = 0; index < LISTS; index++) {
    const is4x4 = index < LISTS_4X4;
    const isChroma = is4x4 ? index % INTER_4X4 !== 0 : index >= LISTS_4X4 + 2;
    if (index < count && reader.flag(flag)) lists.push(readScalingList(reader, DEFAULT_LISTS[index]));
    else lists.push(isChroma ? lists[index - (is4x4 ? 1 : 2)] : (fallBack ?? DEFAULT_LISTS)[index]);
  }
  return lists;
}

/** 7.3.2.1.1.1 */
function readScalingList(reader: BitReader, defaultList: number[]): number[] {
  const list: number[] = [];
  for (let lastScale = 8, nextScale = 8; list.length < defaultList.length;) {
    if (nextScale !== 0) nextScale = (lastScale + reader.se('delta_scale', -128, 127)) & 255;
    if (nextScale === 0 && list.length === 0) return defaultList;
    list.push((lastScale = nextScale || lastScale));
  }
  return list;
}

/** 8.5.6: also field macroblocks take their weights in zig-zag order. Without lists all weights are 16. */
export function weightScalesOf(lists: ScalingLists | null): WeightScales {
  const toRaster = (ofOneSize: ScalingLists, scan: number[]): Uint8Array => {
    const weights = new Uint8Array(ofOneSize.length * scan.length);
    ofOneSize.forEach((list, index) =>
      list.forEach((weight, at) => (weights[index * scan.length + scan[at]] = weight)),
    );
    return weights;
  };
  return {
    weightScale4x4: toRaster((lists ?? FLAT_LISTS).slice(0, LISTS_4X4), ZIG_ZAG_4X4),
    weightScale8x8: toRaster((lists ?? FLAT_LISTS).slice(LISTS_4X4), ZIG_ZAG_8X8),
  };
}

/** Raster positions by anti-diagonal, the odd ones downwards and the even ones upwards (Figure 8-8). */
export function zigZag(size: number): number[] {
  const rank = (position: number): number => {
    const [x, y] = [position % size, Math.floor(position / size)];
    return (x + y) * size + ((x + y) % 2 ? y : x);
  };
  return repeat(size * size, (position) => position).toSorted((a, b) => rank(a) - rank(b));
}
