// 8.4.2.3. The first prediction lies in the picture and is replaced; the second has the stride `PREDICTION_STRIDE`.
// Widths are rounded up to 8 samples, and heights are even.

import { loadEight, storeLow64, zipHigh16, zipLow16 } from '../../common/simd';
import { PREDICTION_STRIDE } from '../memory-map';
import { averageOf, isBytes, shiftRounding, storeClipped } from './samples';

export function averageBlock<S>(at: usize, stride: usize, second: usize, width: i32, height: i32): void {
  if (isBytes<S>() && width <= 8) {
    do {
      storeLow64(at, i8x16.avgr_u(v128.load64_zero(at), v128.load64_zero(second)));
      storeLow64(at + stride, i8x16.avgr_u(v128.load64_zero(at + stride), v128.load64_zero(second, PREDICTION_STRIDE)));
      at += 2 * stride;
      second += 2 * PREDICTION_STRIDE;
    } while ((height -= 2));
    return;
  }
  do {
    averageVector<S>(at, second);
    averageVector<S>(at + stride, second + PREDICTION_STRIDE);
    if (!isBytes<S>() && width > 8) {
      averageVector<S>(at + 16, second + 16);
      averageVector<S>(at + stride + 16, second + PREDICTION_STRIDE + 16);
    }
    at += 2 * stride;
    second += 2 * PREDICTION_STRIDE;
  } while ((height -= 2));
}

// @inline
function averageVector<S>(at: usize, second: usize): void {
  v128.store(at, averageOf<S>(v128.load(at), v128.load(second)));
}

/** Implicit weights for 8-bit samples, which fit 16-bit lanes. `weight` is that of the second prediction, in 64ths. */
export function blendBytes(at: usize, stride: usize, second: usize, width: i32, height: i32, weight: i32): void {
  const weights = i16x8.splat(i16(weight));
  if (width <= 8) {
    do {
      const rows = i8x16.narrow_i16x8_u(
        blendEight(at, second, weights),
        blendEight(at + stride, second + PREDICTION_STRIDE, weights),
      );
      storeLow64(at, rows);
      v128.store64_lane(at + stride, rows, 1);
      at += 2 * stride;
      second += 2 * PREDICTION_STRIDE;
    } while ((height -= 2));
    return;
  }
  do {
    v128.store(at, i8x16.narrow_i16x8_u(blendEight(at, second, weights), blendEight(at + 8, second + 8, weights)));
    at += stride;
    second += PREDICTION_STRIDE;
  } while (--height);
}

// @inline
function blendEight(first: usize, second: usize, weights: v128): v128 {
  const samples = v128.load8x8_u(first);
  const change = i16x8.mul(i16x8.sub(v128.load8x8_u(second), samples), weights);
  return i16x8.add(samples, shiftRounding(change, 6));
}

/** ((first * w0 + second * w1 + rounding) >> shift) + offset. `weights` has w0 below w1. */
export function weighBlock<S>(
  at: usize,
  stride: usize,
  second: usize,
  width: i32,
  height: i32,
  weights: u32,
  shift: i32,
  offset: i32,
  largest: i32,
): void {
  const pairs = i32x4.splat(weights);
  const addend = i32x4.splat((offset << shift) + ((1 << shift) >> 1));
  do {
    for (let x: usize = 0; x < usize(width * sizeof<S>()); x += 8 * sizeof<S>()) {
      const a = loadEight<S>(at + x),
        b = loadEight<S>(second + x);
      const low = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipLow16(a, b), pairs), addend), shift);
      const high = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipHigh16(a, b), pairs), addend), shift);
      storeClipped<S>(at + x, i16x8.narrow_i32x4_s(low, high), largest);
    }
    at += stride;
    second += PREDICTION_STRIDE;
  } while (--height);
}
