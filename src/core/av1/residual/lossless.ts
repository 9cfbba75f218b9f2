// 7.13.2.10: the Walsh-Hadamard transform, on four lines at once.

import { Transform } from '../records';
import { Thread } from '../state';
import { fillFours, get, put } from './butterflies';
import { placeCoefficients } from './coefficients';
import { COEFFICIENTS } from './layout';
import { addToFours, transposeWords } from './strips';

// @inline
function transformInPlace(lines: usize, shift: i32): void {
  const t1 = i32x4.shr_s(get(lines, 1), shift);
  const t3 = i32x4.shr_s(get(lines, 3), shift);
  const a = i32x4.add(i32x4.shr_s(get(lines, 0), shift), t1);
  const d = i32x4.sub(i32x4.shr_s(get(lines, 2), shift), t3);
  const e = i32x4.shr_s(i32x4.sub(a, d), 1);
  const b = i32x4.sub(e, t3);
  const c = i32x4.sub(e, t1);
  put(lines, 0, i32x4.sub(a, b));
  put(lines, 1, b);
  put(lines, 2, c);
  put(lines, 3, i32x4.add(d, c));
}

export function addLossless(at: usize, stride: usize, transform: Transform): void {
  const lines = Thread.scratch + COEFFICIENTS;
  placeCoefficients<i32>(transform, false);
  transformInPlace(lines, 2);
  transposeWords(lines, get(lines, 0), get(lines, 1), get(lines, 2), get(lines, 3));
  transformInPlace(lines, 0);
  addToFours(at, stride, i16x8.narrow_i32x4_s(get(lines, 0), get(lines, 1)));
  addToFours(at + 2 * stride, stride, i16x8.narrow_i32x4_s(get(lines, 2), get(lines, 3)));
  fillFours(lines, i32x4.splat(0), 4);
}
