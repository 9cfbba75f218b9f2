// What the inverse transforms of VP9 and AV1 have in common.

import { fillVectors } from '../common/copy';
import { zipHigh32, zipHigh64, zipLow32, zipLow64 } from '../common/simd';
import { loadLanes, loadTwoFours, storeTwoEightsClipped, storeTwoFoursClipped } from './lanes';

/** Four vectors of 32-bit lanes. */
// @inline
export function transposeWords(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, zipLow64(zipLow32(a, b), zipLow32(c, d)));
  v128.store(to, zipHigh64(zipLow32(a, b), zipLow32(c, d)), 16);
  v128.store(to, zipLow64(zipHigh32(a, b), zipHigh32(c, d)), 32);
  v128.store(to, zipHigh64(zipHigh32(a, b), zipHigh32(c, d)), 48);
}

/** Adds residuals to two rows of samples. */
// @inline
export function addToFours(at: usize, stride: isize, residuals: v128): void {
  storeTwoFoursClipped(at, at + stride, i16x8.add_sat_s(loadTwoFours(at, at + stride), residuals));
}

// @inline
export function addToEights(at: usize, stride: isize, upper: v128, lower: v128): void {
  storeTwoEightsClipped(at, at + stride, i16x8.add(loadLanes(at), upper), i16x8.add(loadLanes(at + stride), lower));
}

// @inline
function passWalshHadamard(lines: usize, shift: i32): void {
  const t1 = i32x4.shr_s(v128.load(lines, 16), shift);
  const t3 = i32x4.shr_s(v128.load(lines, 48), shift);
  const a = i32x4.add(i32x4.shr_s(v128.load(lines), shift), t1);
  const d = i32x4.sub(i32x4.shr_s(v128.load(lines, 32), shift), t3);
  const e = i32x4.shr_s(i32x4.sub(a, d), 1);
  const b = i32x4.sub(e, t3);
  const c = i32x4.sub(e, t1);
  v128.store(lines, i32x4.sub(a, b));
  v128.store(lines, b, 16);
  v128.store(lines, c, 32);
  v128.store(lines, i32x4.add(d, c), 48);
}

/** The lossless transform. `columns` has a vector of four 32-bit coefficients for each column, and is left as zeros. */
export function addWalshHadamard(at: usize, stride: usize, columns: usize): void {
  passWalshHadamard(columns, 2);
  transposeWords(columns, v128.load(columns), v128.load(columns, 16), v128.load(columns, 32), v128.load(columns, 48));
  passWalshHadamard(columns, 0);
  addToFours(at, stride, i16x8.narrow_i32x4_s(v128.load(columns), v128.load(columns, 16)));
  addToFours(at + 2 * stride, stride, i16x8.narrow_i32x4_s(v128.load(columns, 32), v128.load(columns, 48)));
  fillVectors(columns, i32x4.splat(0), 64);
}
