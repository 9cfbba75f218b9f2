// The filters work on vectors of samples as they are stored: 16 lanes of a byte, or 8 of two bytes with `WIDE`.

import { plus } from '../lanes';

// A load is cheaper than a vector constant. Each of these is four equal bytes.
export const BYTES_01 = memory.data<u32>([0x01010101]);
export const BYTES_03 = memory.data<u32>([0x03030303]);
export const BYTES_04 = memory.data<u32>([0x04040404]);
export const BYTES_08 = memory.data<u32>([0x08080808]);
export const BYTES_0F = memory.data<u32>([0x0f0f0f0f]);
export const BYTES_10 = memory.data<u32>([0x10101010]);
export const BYTES_1F = memory.data<u32>([0x1f1f1f1f]);
export const BYTES_3F = memory.data<u32>([0x3f3f3f3f]);
export const BYTES_7F = memory.data<u32>([0x7f7f7f7f]);
export const BYTES_80 = memory.data<u32>([0x80808080]);

// @inline
export function constant(bytes: usize): v128 {
  return v128.load32_splat(bytes);
}

// @inline
export function twice(a: v128): v128 {
  return plus(a, a);
}

// @inline
export function larger(a: v128, b: v128): v128 {
  return WIDE ? i16x8.max_s(a, b) : i8x16.max_u(a, b);
}

// @inline
export function smaller(a: v128, b: v128): v128 {
  return WIDE ? i16x8.min_s(a, b) : i8x16.min_u(a, b);
}

/** By how much `a` passes `b`, or 0. */
// @inline
export function excess(a: v128, b: v128): v128 {
  return WIDE ? i16x8.sub_sat_u(a, b) : i8x16.sub_sat_u(a, b);
}

// @inline
export function distance(a: v128, b: v128): v128 {
  return WIDE ? i16x8.abs(i16x8.sub(a, b)) : v128.or(excess(a, b), excess(b, a));
}

// @inline
export function isZero(a: v128): v128 {
  return WIDE ? i16x8.eq(a, i16x8.splat(0)) : i8x16.eq(a, i8x16.splat(0));
}

/** Shifts unsigned bytes right. `kept` is the constant 255 >> `shift`. */
// @inline
export function shiftBytes(a: v128, shift: i32, kept: usize): v128 {
  return v128.and(i16x8.shr_u(a, shift), constant(kept));
}

// @inline
export function choose(lanes: v128, chosen: v128, other: v128): v128 {
  return RELAXED ? i8x16.relaxed_laneselect(chosen, other, lanes) : v128.bitselect(chosen, other, lanes);
}
