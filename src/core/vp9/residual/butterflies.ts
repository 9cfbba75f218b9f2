// 8.7.1.1 and 8.7.1.2, for as many rows or columns at once as a vector has lanes.
//
// A lane has 16 bits, or 32 with `WIDE`: an intact stream needs no more. Products need more, so they are formed in two
// shares. With 16 bits those are the halves of the lanes. With 32 they are the low 14 bits of all lanes, and the rest.

import { zipHigh16, zipLow16 } from '../../common/simd';
import { multiplyRounded } from '../../superblock/lanes';
import { INTER_TABLES, RESIDUAL_TABLES } from '../memory-map';
import { cos64, sin64, sinPi9 } from './angles';

export const LANE_SHIFT: i32 = WIDE ? 2 : 1;
export const LANES: i32 = 16 >> LANE_SHIFT;
/** From one input of a transform to the next. */
export const LINE_BYTES: usize = 32 << LANE_SHIFT;

/** For each angle, its cosine and sine in turns. The weights of the shortest ADST follow, as if they were angles. */
const WEIGHTS: usize = RESIDUAL_TABLES;
export const SINE_WEIGHTS = 128;
/** For each angle, twice its cosine. */
const COSINES: usize = WEIGHTS + 16 * (SINE_WEIGHTS + 8);
const ROUNDING: usize = COSINES + 16 * 32;
if (ROUNDING + 16 > INTER_TABLES) ERROR('The residual overruns its share of the tables.');

function setWeights(index: i32, first: i32, second: i32): void {
  v128.store(WEIGHTS + 16 * index, i32x4.splat((first & 0xffff) | (second << 16)));
}

export function initButterflies(): void {
  for (let angle = 0; angle < 128; angle++) setWeights(angle, cos64(angle), sin64(angle));
  for (let angle = 1; angle < 32; angle++) v128.store(COSINES + 16 * angle, i16x8.splat(i16(2 * cos64(angle))));
  for (let index = 0; index < 8; index++) {
    const frequency = (index >> 1) + 1;
    const first = 2 * (index & 1);
    setWeights(SINE_WEIGHTS + index, sinPi9(frequency * (2 * first + 1)), sinPi9(frequency * (2 * first + 3)));
  }
  v128.store(ROUNDING, i32x4.splat(1 << 13));
}

// @inline
export function plus(a: v128, b: v128): v128 {
  return WIDE ? i32x4.add(a, b) : i16x8.add(a, b);
}

// @inline
export function minus(a: v128, b: v128): v128 {
  return WIDE ? i32x4.sub(a, b) : i16x8.sub(a, b);
}

// @inline
export function negated(a: v128): v128 {
  return WIDE ? i32x4.neg(a) : i16x8.neg(a);
}

// @inline
function interleaved(low: v128, high: v128): v128 {
  return v128.shuffle<i16>(low, high, 0, 9, 2, 11, 4, 13, 6, 15);
}

// @inline
export function firstShare(a: v128, b: v128): v128 {
  return WIDE ? v128.and(interleaved(a, i32x4.shl(b, 16)), i16x8.splat(0x3fff)) : zipLow16(a, b);
}

// @inline
export function secondShare(a: v128, b: v128): v128 {
  return WIDE ? interleaved(i32x4.shr_s(a, 14), i32x4.shl(b, 2)) : zipHigh16(a, b);
}

/** A share of a * cos64(angle) + b * sin64(angle). */
// @inline
export function weigh(share: v128, angle: i32): v128 {
  return i32x4.dot_i16x8_s(share, v128.load(WEIGHTS + 16 * (angle < 0 ? angle + 128 : angle)));
}

/** Round2(sum, 14), from the two shares of the sum. */
// @inline
export function rounded(first: v128, second: v128): v128 {
  const half = v128.load(ROUNDING);
  const low = i32x4.shr_s(i32x4.add(first, half), 14);
  return WIDE ? i32x4.add(low, second) : i16x8.narrow_i32x4_s(low, i32x4.shr_s(i32x4.add(second, half), 14));
}

/** Round2(a * cos64(angle) + b * sin64(angle), 14) */
// @inline
export function mix(a: v128, b: v128, angle: i32): v128 {
  return rounded(weigh(firstShare(a, b), angle), weigh(secondShare(a, b), angle));
}

/** Round2(a * cos64(angle), 14), for an angle from 1 to 31. */
// @inline
export function scaled(a: v128, angle: i32): v128 {
  return WIDE ? mix(a, i32x4.splat(0), angle) : multiplyRounded(a, v128.load(COSINES + 16 * angle));
}

// @inline
export function input(from: usize, index: i32): v128 {
  return v128.load(from + index * LINE_BYTES);
}

/** T[index] */
// @inline
export function get(t: usize, index: i32): v128 {
  return v128.load(t + 16 * index);
}

// @inline
export function set(t: usize, index: i32, value: v128): void {
  v128.store(t + 16 * index, value);
}

/** H */
// @inline
export function setSumAndDifference(t: usize, sum: i32, difference: i32, a: v128, b: v128): void {
  set(t, sum, plus(a, b));
  set(t, difference, minus(a, b));
}
