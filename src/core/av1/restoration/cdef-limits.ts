// constrain() of 7.15.3, in lanes as wide as samples.
//
// It limits a difference to strength - (|difference| >> shift), which is (reach - |difference|) >> shift. That shift is
// a multiplication, since engines are slow to shift by a variable. With 16 bits, `reach` makes up for its rounding.
// Bytes are multiplied in pairs, and first lose the bits that would fall out.

import { floorLog2 } from '../../common/math';
import { minus, multiplyRounded } from '../../superblock/lanes';
import { RESTORATION_TABLES } from '../memory-map';

/** Two vectors for each shift: its factor, and the bits of a byte that it keeps. */
const SHIFTS = RESTORATION_TABLES;
const SHIFT_COUNT = 11;
export const SHIFTS_END: usize = SHIFTS + 32 * SHIFT_COUNT;

export function initShifts(): void {
  for (let shift = 0; shift < SHIFT_COUNT; shift++) {
    const factor = min(0x8000 >> shift, 0x7fff);
    const kept = 256 - (1 << shift);
    v128.store(SHIFTS + 32 * shift, i16x8.splat(i16(factor)));
    v128.store(SHIFTS + 32 * shift, i8x16.splat(i8(kept)), 16);
  }
}

// @inline
export function shiftOf(strength: i32, damping: i32): i32 {
  return max(0, damping - floorLog2(strength | 1));
}

// @inline
export function reachOf(strength: i32, shift: i32): v128 {
  if (WIDE) return i16x8.splat(i16((strength << shift) + (((1 << shift) - 1) >> 1)));
  return i8x16.splat(i8(((strength + 1) << shift) - 1));
}

// @inline
export function factorOf(shift: i32): v128 {
  return v128.load(SHIFTS + 32 * shift);
}

// @inline
export function keptBitsOf(shift: i32): v128 {
  return v128.load(SHIFTS + 32 * shift, 16);
}

// @inline
export function least(a: v128, b: v128): v128 {
  return WIDE ? i16x8.min_s(a, b) : i8x16.min_s(a, b);
}

// @inline
export function most(a: v128, b: v128): v128 {
  return WIDE ? i16x8.max_s(a, b) : i8x16.max_s(a, b);
}

// @inline
function byteLimitOf(distance: v128, reach: v128, kept: v128, factor: v128): v128 {
  return multiplyRounded(v128.and(i8x16.sub_sat_u(reach, distance), kept), factor);
}

/** A difference of bytes may have saturated, because none beyond 126 has any effect. */
// @inline
export function constrain(difference: v128, reach: v128, kept: v128, factor: v128): v128 {
  const limit = WIDE
    ? multiplyRounded(i16x8.sub_sat_u(reach, i16x8.abs(difference)), factor)
    : byteLimitOf(i8x16.abs(difference), reach, kept, factor);
  return most(least(difference, limit), minus(i16x8.splat(0), limit));
}

/** For samples as the frame has them. */
// @inline
export function constrainBetween(centre: v128, tap: v128, reach: v128, kept: v128, factor: v128): v128 {
  if (WIDE) return constrain(i16x8.sub(tap, centre), reach, kept, factor);
  const rise = i8x16.sub_sat_u(tap, centre);
  const fall = i8x16.sub_sat_u(centre, tap);
  const limit = byteLimitOf(v128.or(rise, fall), reach, kept, factor);
  return i8x16.sub(i8x16.min_u(rise, limit), i8x16.min_u(fall, limit));
}

// Engines rebuild a vector constant where it is used, so these are loaded.
const BYTES_8 = memory.data<u32>([0x08080808, 0x08080808, 0x08080808, 0x08080808], 16);
const BYTES_15 = memory.data<u32>([0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f, 0x0f0f0f0f], 16);
const BYTES_16 = memory.data<u32>([0x10101010, 0x10101010, 0x10101010, 0x10101010], 16);
const BYTES_31 = memory.data<u32>([0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f], 16);
const BYTES_68 = memory.data<u32>([0x44444444, 0x44444444, 0x44444444, 0x44444444], 16);
const BYTES_127 = memory.data<u32>([0x7f7f7f7f, 0x7f7f7f7f, 0x7f7f7f7f, 0x7f7f7f7f], 16);
const BYTES_136 = memory.data<u32>([0x88888888, 0x88888888, 0x88888888, 0x88888888], 16);
const SIXTEENTH = memory.data<i16>([2048, 2048, 2048, 2048, 2048, 2048, 2048, 2048], 16);

/** (8 + sum - (sum < 0)) >> 4. Bytes shift only without a sign, so 128 is added for the while. */
// @inline
export function roundSum(sum: v128): v128 {
  if (WIDE) return multiplyRounded(i16x8.add(sum, i16x8.shr_s(sum, 15)), v128.load(SIXTEENTH));
  const biased = i8x16.add(i8x16.add(sum, v128.load(BYTES_136)), i8x16.lt_s(sum, i8x16.splat(0)));
  return i8x16.sub(v128.and(i16x8.shr_u(biased, 4), v128.load(BYTES_15)), v128.load(BYTES_8));
}

/** Likewise for the sum 2 * twice + once, which need not fit a byte. */
// @inline
export function roundLargeSum(twice: v128, once: v128): v128 {
  if (WIDE) return roundSum(i16x8.add(i16x8.add(twice, once), twice));
  const zero = i8x16.splat(0);
  const isNegative = i8x16.lt_s(i8x16.add_sat_s(i8x16.add_sat_s(twice, once), twice), zero);
  const half = i8x16.avgr_u(i8x16.add(i8x16.add(once, v128.load(BYTES_127)), isNegative), zero);
  const biased = i8x16.add(i8x16.add(twice, v128.load(BYTES_68)), half);
  return i8x16.sub(v128.and(i16x8.shr_u(biased, 3), v128.load(BYTES_31)), v128.load(BYTES_16));
}
