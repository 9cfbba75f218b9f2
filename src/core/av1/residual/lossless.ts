// 7.13.2.10: the Walsh-Hadamard transform, on four lines at once.

import { zipHigh32, zipHigh64, zipLow32, zipLow64 } from '../../common/simd';
import { loadTwoFours, storeTwoFoursClipped } from '../../superblock/lanes';
import { RESIDUAL_SCRATCH } from '../memory-map';
import { endOf, levelColumn, levelRow, levelsOf, Transform } from '../records';
import { Thread } from '../state';
import { get, put } from './butterflies';
import { dequantize } from './dequantization';

// @inline
function transformLines(lines: usize): void {
  const a = i32x4.add(get(lines, 0), get(lines, 1));
  const d = i32x4.sub(get(lines, 2), get(lines, 3));
  const e = i32x4.shr_s(i32x4.sub(a, d), 1);
  const b = i32x4.sub(e, get(lines, 3));
  const c = i32x4.sub(e, get(lines, 1));
  put(lines, 0, i32x4.sub(a, b));
  put(lines, 1, b);
  put(lines, 2, c);
  put(lines, 3, i32x4.add(d, c));
}

/** Four vectors of 32-bit lanes, `step` bytes apart, become four that follow each other. */
// @inline
export function transposeWords(to: usize, from: usize, step: isize): void {
  const a = v128.load(from);
  const b = v128.load(from + step);
  const c = v128.load(from + 2 * step);
  const d = v128.load(from + 3 * step);
  put(to, 0, zipLow64(zipLow32(a, b), zipLow32(c, d)));
  put(to, 1, zipHigh64(zipLow32(a, b), zipLow32(c, d)));
  put(to, 2, zipLow64(zipHigh32(a, b), zipHigh32(c, d)));
  put(to, 3, zipHigh64(zipHigh32(a, b), zipHigh32(c, d)));
}

/** Adds two rows of four 32-bit lanes to the samples. */
// @inline
export function addTwoRows(at: usize, stride: isize, upper: v128, lower: v128): void {
  const sum = i16x8.add_sat_s(loadTwoFours(at, at + stride), i16x8.narrow_i32x4_s(upper, lower));
  storeTwoFoursClipped(at, at + stride, sum);
}

export function addLossless(at: usize, stride: usize, transform: Transform): void {
  const lines = Thread.scratch + RESIDUAL_SCRATCH;
  for (let index = 0; index < 4; index++) put(lines, index, i32x4.splat(0));
  for (let next = levelsOf(transform); next < endOf(transform); next += 4) {
    const word = load<i32>(next);
    store<i32>(lines + 16 * levelColumn(word) + 4 * levelRow(word), dequantize(word, 0) >> 2);
  }
  transformLines(lines);
  transposeWords(lines, lines, 16);
  transformLines(lines);
  addTwoRows(at, stride, get(lines, 0), get(lines, 1));
  addTwoRows(at + 2 * stride, stride, get(lines, 2), get(lines, 3));
}
