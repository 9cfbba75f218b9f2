// 8.6.4.2: the transform matrices.

import { DCT_MATRIX, DCT_PAIRS } from './memory-map';

/** The first column of the 32-point matrix, then 0: a quarter period of the cosine that all entries come from. */
// prettier-ignore
const COSINES = memory.data<u8>([
  64, 90, 90, 90, 89, 88, 87, 85, 83, 82, 80, 78, 75, 73, 70, 67, 64, 61, 57, 54, 50, 46, 43, 38, 36, 31, 25, 22, 18, 13, 9, 4, 0,
]);

export const DST_MATRIX = memory.data<i8>([29, 55, 74, 84, 74, 74, 0, -74, 84, -29, -74, 55, 55, -84, 74, -29]);

/** The weights of frequency `k` at each position. */
// @inline
export function dctBasis(log2Size: i32, k: i32): usize {
  return DCT_MATRIX + (k << (10 - log2Size));
}

/**
 * The matrix of 8, 16 or 32 points as dot products take it. For each four frequencies and each four positions of the
 * first half: a vector that pairs the two even frequencies, then one that pairs the odd.
 */
// @inline
export function dctPairs(log2Size: i32): usize {
  return DCT_PAIRS + ((log2Size - 3) << 10);
}

export function initDctTables(): void {
  for (let k = 0; k < 32; k++) {
    for (let x = 0; x < 32; x++) {
      const phase = (k * (2 * x + 1)) & 127;
      const folded = phase > 64 ? 128 - phase : phase;
      store<i8>(dctBasis(5, k) + x, folded > 32 ? -load<u8>(COSINES + 64 - folded) : load<u8>(COSINES + folded));
    }
  }
  for (let log2Size = 3; log2Size <= 5; log2Size++) {
    const size = 1 << log2Size;
    for (let k = 0; k < size; k++) {
      for (let x = 0; x < size / 2; x++) {
        const vector = ((k >> 2) * (size / 8) + (x >> 2)) * 2 + (k & 1);
        store<i16>(dctPairs(log2Size) + vector * 16 + (x & 3) * 4 + (k & 2), load<i8>(dctBasis(log2Size, k) + x));
      }
    }
  }
}
