// Vector helpers of these filters.

import { clamp16, storeLow64 } from '../../common/simd';

/** Every index is below 16. */
// @inline
export function reorder(bytes: v128, indices: v128): v128 {
  return RELAXED ? i8x16.relaxed_swizzle(bytes, indices) : i8x16.swizzle(bytes, indices);
}

// @inline
export function storeWordsClipped(at: usize, words: v128, largest: v128): void {
  if (WIDE) v128.store(at, clamp16(words, i16x8.splat(0), largest));
  else storeLow64(at, i8x16.narrow_i16x8_u(words, words));
}

// @inline
export function splatSample(at: usize): v128 {
  return WIDE ? v128.load16_splat(at) : v128.load8_splat(at);
}
