// The steps of 7.13.2.1, for as many lines at once as a vector has lanes. `T` is the lane: i16, or i32 where 16 bits
// do not hold the values. An array of the specification is a run of vectors in memory.

import { zipHigh16, zipLow16 } from '../../common/simd';
import { multiplyRounded, pairOf } from '../../superblock/lanes';
import { RESIDUAL_TABLES } from '../memory-map';

export const VECTOR: usize = 16;

export class Range {
  /** The values in 16-bit lanes are so small that the inputs of a rotation can be added. */
  static hasHeadroom: bool = false;
  /** The bounds of sums in 32-bit lanes. Those in 16-bit lanes saturate. */
  static low: v128 = i32x4.splat(0);
  static high: v128 = i32x4.splat(0);
}

export function setRange(bits: i32): void {
  Range.low = i32x4.splat(-1 << (bits - 1));
  Range.high = i32x4.splat((1 << (bits - 1)) - 1);
}

// For each angle below 128, the words that a vector repeats.
const ANGLES: usize = RESIDUAL_TABLES;
const ANGLE_BYTES = 32;
export const ANGLES_END: usize = ANGLES + 128 * ANGLE_BYTES;
const COSINE = 0;
const SINE = 4;
const MINUS_SINE = 8;
/** The same three, twice in a word, as fractions of 1 << 15. */
const FRACTIONS = 12;
const COSINE_AND_MINUS_SINE = 24;
const SINE_AND_COSINE = 28;

const COSINE_OF_ONE_STEP = 0.9996988186962042;
const SINE_OF_ONE_STEP = 0.024541228522912288;

export function initAngles(): void {
  let x = 4096.0;
  let y = 0.0;
  for (let at = ANGLES; at < ANGLES_END; at += ANGLE_BYTES) {
    const cosine = i32(nearest(x));
    const sine = i32(nearest(y));
    storeFactor(at + COSINE, cosine);
    storeFactor(at + SINE, sine);
    storeFactor(at + MINUS_SINE, -sine);
    store<i32>(at, pairOf(cosine, -sine), COSINE_AND_MINUS_SINE);
    store<i32>(at, pairOf(sine, cosine), SINE_AND_COSINE);
    const nextX = x * COSINE_OF_ONE_STEP - y * SINE_OF_ONE_STEP;
    y = x * SINE_OF_ONE_STEP + y * COSINE_OF_ONE_STEP;
    x = nextX;
  }
}

function storeFactor(at: usize, factor: i32): void {
  store<i32>(at, factor);
  store<i32>(at, pairOf(8 * factor, 8 * factor), FRACTIONS);
}

// @inline
function factorOf(angle: i32, part: i32): v128 {
  return v128.load32_splat(ANGLES + angle * ANGLE_BYTES + part);
}

// @inline
export function get(array: usize, index: i32): v128 {
  return v128.load(array + index * VECTOR);
}

// @inline
export function put(array: usize, index: i32, value: v128): void {
  v128.store(array + index * VECTOR, value);
}

/** Fills `count` vectors, rounded up to a multiple of 4. */
// @inline
export function fillFours(array: usize, value: v128, count: i32): void {
  for (const end = array + count * VECTOR; array < end; array += 4 * VECTOR) {
    put(array, 0, value);
    put(array, 1, value);
    put(array, 2, value);
    put(array, 3, value);
  }
}

// @inline
export function limit(a: v128): v128 {
  return i32x4.min_s(i32x4.max_s(a, Range.low), Range.high);
}

// @inline
export function plus<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 2 ? i16x8.add_sat_s(a, b) : limit(i32x4.add(a, b));
}

// @inline
export function minus<T>(a: v128, b: v128): v128 {
  return sizeof<T>() == 2 ? i16x8.sub_sat_s(a, b) : limit(i32x4.sub(a, b));
}

// @inline
export function negated<T>(a: v128): v128 {
  return sizeof<T>() == 2 ? i16x8.sub_sat_s(i16x8.splat(0), a) : i32x4.neg(a);
}

/** Round2(a, 12) */
// @inline
export function descale(a: v128): v128 {
  return i32x4.shr_s(i32x4.add(a, i32x4.splat(2048)), 12);
}

// @inline
function scaled<T>(a: v128, angle: i32, part: i32): v128 {
  if (sizeof<T>() == 2) return multiplyRounded(a, factorOf(angle, FRACTIONS + part));
  return descale(i32x4.mul(a, factorOf(angle, part)));
}

// What is left of a rotation when one of its inputs is 0.
// @inline
export function timesCosine<T>(a: v128, angle: i32): v128 {
  return scaled<T>(a, angle, COSINE);
}

// @inline
export function timesSine<T>(a: v128, angle: i32): v128 {
  return scaled<T>(a, angle, SINE);
}

// @inline
export function timesMinusSine<T>(a: v128, angle: i32): v128 {
  return scaled<T>(a, angle, MINUS_SINE);
}

// @inline
function weighPairs(a: v128, b: v128, factors: v128): v128 {
  return i16x8.narrow_i32x4_s(
    descale(i32x4.dot_i16x8_s(zipLow16(a, b), factors)),
    descale(i32x4.dot_i16x8_s(zipHigh16(a, b), factors)),
  );
}

// The two results of B(). In 32-bit lanes a product may wrap, since the sum is known to fit.
// @inline
export function rotatedX<T>(a: v128, b: v128, angle: i32): v128 {
  if (sizeof<T>() == 2) return weighPairs(a, b, factorOf(angle, COSINE_AND_MINUS_SINE));
  return descale(i32x4.sub(i32x4.mul(a, factorOf(angle, COSINE)), i32x4.mul(b, factorOf(angle, SINE))));
}

// @inline
export function rotatedY<T>(a: v128, b: v128, angle: i32): v128 {
  if (sizeof<T>() == 2) return weighPairs(a, b, factorOf(angle, SINE_AND_COSINE));
  return descale(i32x4.add(i32x4.mul(a, factorOf(angle, SINE)), i32x4.mul(b, factorOf(angle, COSINE))));
}

/** Whether a rotation by 32, whose sine and cosine are equal, can take one product for each result. */
// @inline
export function canAddFirst<T>(): bool {
  return sizeof<T>() == 2 && Range.hasHeadroom;
}

/** H(a, b) and H(c, d), and then B(d, b) with its results exchanged. */
// @inline
export function mix<T>(array: usize, a: i32, b: i32, c: i32, d: i32, angle: i32): void {
  const ta = get(array, a);
  const tb = get(array, b);
  const tc = get(array, c);
  const td = get(array, d);
  put(array, a, plus<T>(ta, tb));
  put(array, c, plus<T>(tc, td));
  const first = minus<T>(tc, td);
  const second = minus<T>(ta, tb);
  const x = rotatedX<T>(first, second, angle);
  const y = rotatedY<T>(first, second, angle);
  put(array, b, x);
  put(array, d, y);
}
