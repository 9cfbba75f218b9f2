// `S` is the sample type: u8 for 8 bits, u16 for 9 and 10. `largest` is the highest sample value, which u8 ignores.

import { clamp16, storeEight, storeLow32 } from '../../common/simd';

// @inline
export function isBytes<S>(): bool {
  return sizeof<S>() == 1;
}

/** Limits 16-bit lanes to the range of a sample, unless narrowing to bytes will. */
// @inline
export function clipWide<S>(values: v128, largest: i32): v128 {
  return isBytes<S>() ? values : clamp16(values, i16x8.splat(0), i16x8.splat(i16(largest)));
}

// @inline
export function storeClipped<S>(at: usize, values: v128, largest: i32): void {
  storeEight<S>(at, clipWide<S>(values, largest));
}

// @inline
export function loadSample<S>(at: usize): i32 {
  return i32(load<S>(at));
}

// @inline
export function storeSample<S>(at: usize, value: i32): void {
  store<S>(at, value);
}

// @inline
export function splatSample<S>(value: i32): v128 {
  return isBytes<S>() ? i8x16.splat(i8(value)) : i16x8.splat(i16(value));
}

/** Shifts signed 16-bit lanes right, with rounding. */
// @inline
export function shiftRounding(values: v128, shift: i32): v128 {
  if (RELAXED) return i16x8.relaxed_q15mulr_s(values, i16x8.splat(i16(i32(1) << (15 - shift))));
  return i16x8.shr_s(i16x8.add(values, i16x8.splat(i16(i32(1) << (shift - 1)))), shift);
}

/** For `RELAXED`: two signed weights for each pair of bytes. */
// @inline
export function weightPairs(first: i32, second: i32): v128 {
  return i16x8.splat(i16((first & 255) | (second << 8)));
}

/** For `RELAXED`: the weighted sum of each pair of 8-bit samples. */
// @inline
export function dotPairs(samples: v128, weights: v128): v128 {
  return i16x8.relaxed_dot_i8x16_i7x16_s(weights, samples);
}

/** (a + b + 1) >> 1 */
// @inline
export function averageOf<S>(a: v128, b: v128): v128 {
  return isBytes<S>() ? i8x16.avgr_u(a, b) : i16x8.avgr_u(a, b);
}

/** (a + b) >> 1 */
// @inline
export function lowAverageOf<S>(a: v128, b: v128): v128 {
  return v128.sub<S>(averageOf<S>(a, b), v128.and(v128.xor(a, b), splatSample<S>(1)));
}

/** (a + 2b + c + 2) >> 2 */
// @inline
export function smooth<S>(a: v128, b: v128, c: v128): v128 {
  return averageOf<S>(lowAverageOf<S>(a, c), b);
}

/** Four bytes to each. */
// @inline
export function storeFourRows(at: usize, stride: usize, rows: v128): void {
  storeLow32(at, rows);
  v128.store32_lane(at + stride, rows, 1);
  v128.store32_lane(at + 2 * stride, rows, 2);
  v128.store32_lane(at + 3 * stride, rows, 3);
}
