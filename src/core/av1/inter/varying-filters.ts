// What scaled and warped prediction share: their filters change from sample to sample, and their sums take 32 bits.

import { zipHigh16, zipLow16 } from '../../common/simd';
import { BIAS, keptBits, Sink } from './sinks';

/** A filtered row is stored paired with the one above, as the vertical filter takes it: four columns in each vector. */
export const PAIRED_ROW_BYTES: usize = 32;

// @inline
export function storePairedRow(at: usize, above: v128, row: v128): v128 {
  v128.store(at, zipLow16(above, row));
  v128.store(at, zipHigh16(above, row), 16);
  return row;
}

/** Eight taps down four columns, whose first two rows are paired at `at`. */
// @inline
export function columnSums(at: usize, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return sumOfProducts(
    v128.load(at),
    v128.load(at, 2 * PAIRED_ROW_BYTES),
    v128.load(at, 4 * PAIRED_ROW_BYTES),
    v128.load(at, 6 * PAIRED_ROW_BYTES),
    w0,
    w1,
    w2,
    w3,
  );
}

// @inline
export function sumOfProducts(a: v128, b: v128, c: v128, d: v128, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  return i32x4.add(
    i32x4.add(i32x4.dot_i16x8_s(a, w0), i32x4.dot_i16x8_s(b, w1)),
    i32x4.add(i32x4.dot_i16x8_s(c, w2), i32x4.dot_i16x8_s(d, w3)),
  );
}

/** What ends the sums of the vertical filter, whose taps add up to 1 << `tapBits`. */
// @inline
export function columnShift(sink: Sink, tapBits: i32): i32 {
  return sink == Sink.Round ? tapBits + keptBits() : tapBits;
}

// @inline
export function columnOffset(sink: Sink, shift: i32): v128 {
  return i32x4.splat((1 << (shift - 1)) - (sink == Sink.Round ? 0 : BIAS << shift));
}

// @inline
export function narrowSums(low: v128, high: v128, offset: v128, shift: i32): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.add(low, offset), shift), i32x4.shr_s(i32x4.add(high, offset), shift));
}
