// Tables 8-16 and 8-17, laid out for the deblocking kernels.

import { THRESHOLDS } from './memory-map';
import { QP_BIAS } from './record';

/** Byte offsets into an entry, which is for one indexA or indexB. Alpha and beta are in all four bytes of a word. */
export enum Threshold {
  /** A byte for each bS below 4. */
  Tc0 = 0,
  Alpha = 4,
  Beta = 8,
}

export class Filter {
  /** `thresholdsAt` FilterOffsetA and FilterOffsetB. */
  static tableA: usize = 0;
  static tableB: usize = 0;
}

/** Below this index nothing is filtered. */
const FIRST_INDEX = 16;
const MAX_FILTER_OFFSET = 12;

// prettier-ignore
const ALPHA = memory.data<u8>([
  4, 4, 5, 6, 7, 8, 9, 10, 12, 13, 15, 17, 20, 22, 25, 28, 32, 36,
  40, 45, 50, 56, 63, 71, 80, 90, 101, 113, 127, 144, 162, 182, 203, 226, 255, 255,
]);
// prettier-ignore
const BETA = memory.data<u8>([
  2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14, 14, 15, 15, 16, 16, 17, 17, 18, 18,
]);
// prettier-ignore
const TC0 = memory.data<u8>([
  0, 0, 0,  0, 0, 1,  0, 0, 1,  0, 0, 1,  0, 0, 1,  0, 1, 1,  0, 1, 1,  1, 1, 1,  1, 1, 1,  1, 1, 1,  1, 1, 1,  1, 1, 2,
  1, 1, 2,  1, 1, 2,  1, 1, 2,  1, 2, 3,  1, 2, 3,  2, 2, 3,  2, 2, 4,  2, 3, 4,  2, 3, 4,  3, 3, 5,  3, 4, 6,  3, 4, 6,
  4, 5, 7,  4, 5, 8,  4, 6, 9,  5, 7, 10,  6, 8, 11,  6, 8, 13,  7, 10, 14,  8, 11, 16,  9, 12, 18,  10, 13, 20,
  11, 15, 23,  13, 17, 25,
]);

/** For a QP with `QP_BIAS`, plus a filter offset. The table is long enough to need no clipping. */
// @inline
export function thresholdsAt(index: i32): usize {
  return THRESHOLDS + (MAX_FILTER_OFFSET + index) * 16;
}

export function initThresholds(): void {
  for (let index = FIRST_INDEX; index <= 51 + MAX_FILTER_OFFSET; index++) {
    const entry = thresholdsAt(index + QP_BIAS);
    const row = min(index, 51) - FIRST_INDEX;
    store<u32>(entry, load<u32>(TC0 + 3 * row) << 8, Threshold.Tc0);
    store<u32>(entry, u32(load<u8>(ALPHA + row)) * 0x01010101, Threshold.Alpha);
    store<u32>(entry, u32(load<u8>(BETA + row)) * 0x01010101, Threshold.Beta);
  }
}
