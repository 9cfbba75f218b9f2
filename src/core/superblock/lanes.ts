// Vector helpers for the build's own width. Samples are in 16-bit lanes, unless a helper says otherwise.

import {
  clamp16,
  loadEight,
  loadFours,
  storeLow32,
  storeLow64,
  zipHigh32,
  zipHigh64,
  zipLow32,
  zipLow64,
} from '../common/simd';
import { bitDepth } from './samples';

/** For 8, 10 and 12 bits. A load is quicker than a shift and a move into a vector. */
const LARGEST_SAMPLES = memory.data<u16>([255, 1023, 4095]);

/** Round2(a * b, 15). They must not both be -32768. */
// @inline
export function multiplyRounded(a: v128, b: v128): v128 {
  return RELAXED ? i16x8.relaxed_q15mulr_s(a, b) : i16x8.q15mulr_sat_s(a, b);
}

// @inline
function largestLanes(): v128 {
  return v128.load16_splat(LARGEST_SAMPLES - 8 + bitDepth());
}

/** Clip1 */
// @inline
export function clipLanes(a: v128): v128 {
  return clamp16(a, i16x8.splat(0), largestLanes());
}

/** Eight samples. */
// @inline
export function loadLanes(at: usize): v128 {
  return WIDE ? loadEight<u16>(at) : loadEight<u8>(at);
}

/** Eight samples, or the first four. Only 8-bit samples are clipped. */
// @inline
export function storeLanes(at: usize, a: v128, isHalf: bool): void {
  if (WIDE) {
    if (isHalf) storeLow64(at, a);
    else v128.store(at, a);
  } else {
    const bytes = i8x16.narrow_i16x8_u(a, a);
    if (isHalf) storeLow32(at, bytes);
    else storeLow64(at, bytes);
  }
}

// @inline
export function loadTwoFours(first: usize, second: usize): v128 {
  return WIDE ? loadFours<u16>(first, second) : loadFours<u8>(first, second);
}

// @inline
export function storeTwoFoursClipped(first: usize, second: usize, a: v128): void {
  const samples = WIDE ? clipLanes(a) : i8x16.narrow_i16x8_u(a, a);
  if (WIDE) {
    storeLow64(first, samples);
    v128.store64_lane(second, samples, 1);
  } else {
    storeLow32(first, samples);
    v128.store32_lane(second, samples, 1);
  }
}

// @inline
export function storeTwoEightsClipped(first: usize, second: usize, a: v128, b: v128): void {
  if (WIDE) {
    const largest = largestLanes();
    v128.store(first, clamp16(a, i16x8.splat(0), largest));
    v128.store(second, clamp16(b, i16x8.splat(0), largest));
  } else {
    const bytes = i8x16.narrow_i16x8_u(a, b);
    storeLow64(first, bytes);
    v128.store64_lane(second, bytes, 1);
  }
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

/** Joins the low halves of the 32-bit lanes of `evens` with the high halves of those of `odds`. */
// @inline
export function weave(evens: v128, odds: v128): v128 {
  return v128.shuffle<i16>(evens, odds, 0, 9, 2, 11, 4, 13, 6, 15);
}

/** Two values of 16 bits in one word, as a dot product takes them. */
// @inline
export function pairOf(first: i32, second: i32): i32 {
  return (first & 0xffff) | (second << 16);
}

/** Of lanes as wide as a stored sample. */
// @inline
export function plus(a: v128, b: v128): v128 {
  return WIDE ? i16x8.add(a, b) : i8x16.add(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return WIDE ? i16x8.sub(a, b) : i8x16.sub(a, b);
}
