// Vector helpers of these filters.

import { storeLow64, zipHigh32, zipHigh64, zipLow32, zipLow64 } from '../../common/simd';

/** Round2(a * b, 15), where no lane of `b` is negative. */
// @inline
export function scale(a: v128, b: v128): v128 {
  return RELAXED ? i16x8.relaxed_q15mulr_s(a, b) : i16x8.q15mulr_sat_s(a, b);
}

/** Every index is below 16. */
// @inline
export function reorder(bytes: v128, indices: v128): v128 {
  return RELAXED ? i8x16.relaxed_swizzle(bytes, indices) : i8x16.swizzle(bytes, indices);
}

/** Eight samples, in 16-bit lanes. */
// @inline
export function loadWords(at: usize): v128 {
  return WIDE ? v128.load(at) : v128.load8x8_u(at);
}

// @inline
export function storeWordsClipped(at: usize, words: v128, largest: v128): void {
  if (WIDE) v128.store(at, i16x8.min_s(i16x8.max_s(words, i16x8.splat(0)), largest));
  else storeLow64(at, i8x16.narrow_i16x8_u(words, words));
}

// @inline
export function splatSample(at: usize): v128 {
  return WIDE ? v128.load16_splat(at) : v128.load8_splat(at);
}

/** The first step of adding up the 32-bit lanes of each of four vectors. */
// @inline
export function sumPairs(a: v128, b: v128): v128 {
  return i32x4.add(zipLow32(a, b), zipHigh32(a, b));
}

/** The second step, which gives a lane for each. */
// @inline
export function sumQuads(ab: v128, cd: v128): v128 {
  return i32x4.add(zipLow64(ab, cd), zipHigh64(ab, cd));
}
