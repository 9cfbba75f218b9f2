// 8.7.1.10: the Walsh-Hadamard transform, which only lossless frames have.

import { zipHigh32, zipHigh64, zipLow32, zipLow64 } from '../../common/simd';
import { loadTwoFours, storeTwoFoursClipped } from '../../superblock/lanes';
import { RESIDUAL_SCRATCH } from '../memory-map';
import { endOf, levelColumn, levelOf, levelRow, levelsOf, Transform } from '../records';
import { Thread } from '../state';
import { get, set } from './butterflies';

/** Past what the other transforms use. */
const VALUES: usize = RESIDUAL_SCRATCH + 12 * 1024;

// @inline
function transformLines(t: usize, in0: v128, in1: v128, in2: v128, in3: v128): void {
  const sum = i32x4.add(in0, in1);
  const difference = i32x4.sub(in2, in3);
  const mean = i32x4.shr_s(i32x4.sub(sum, difference), 1);
  const second = i32x4.sub(mean, in3);
  const third = i32x4.sub(mean, in1);
  set(t, 0, i32x4.sub(sum, second));
  set(t, 1, second);
  set(t, 2, third);
  set(t, 3, i32x4.add(difference, third));
}

export function addLosslessResidual(to: usize, stride: usize, transform: Transform, dcStep: i32, acStep: i32): void {
  const t = Thread.scratch + VALUES;
  for (let line = 0; line < 4; line++) set(t, line, i32x4.splat(0));
  for (let at = levelsOf(transform); at < endOf(transform); at += 4) {
    const word = load<i32>(at);
    store<i32>(t + 16 * levelColumn(word) + 4 * levelRow(word), (levelOf(word) * (word & 1023 ? acStep : dcStep)) >> 2);
  }
  transformLines(t, get(t, 0), get(t, 1), get(t, 2), get(t, 3));
  const upperLeft = zipLow32(get(t, 0), get(t, 1)),
    upperRight = zipLow32(get(t, 2), get(t, 3)),
    lowerLeft = zipHigh32(get(t, 0), get(t, 1)),
    lowerRight = zipHigh32(get(t, 2), get(t, 3));
  transformLines(
    t,
    zipLow64(upperLeft, upperRight),
    zipHigh64(upperLeft, upperRight),
    zipLow64(lowerLeft, lowerRight),
    zipHigh64(lowerLeft, lowerRight),
  );
  for (let row = 0; row < 4; row += 2, to += 2 * stride) {
    const residuals = i16x8.narrow_i32x4_s(get(t, row), get(t, row + 1));
    storeTwoFoursClipped(to, to + stride, i16x8.add_sat_s(loadTwoFours(to, to + stride), residuals));
  }
}
