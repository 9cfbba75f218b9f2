// 8.5.3.3.4.3, on predictions that the interpolation kept.

import { storeEightClipped, zipHigh16, zipLow16 } from '../../common/simd';
import { BIAS } from './interpolation';

/** Each sample becomes (first * firstWeight + second * secondWeight + offset) >> shift. */
export function weigh<S>(
  to: usize,
  stride: usize,
  first: usize,
  second: usize,
  width: i32,
  height: i32,
  firstWeight: i32,
  secondWeight: i32,
  offset: i32,
  shift: i32,
): void {
  const weights = i32x4.splat((firstWeight & 0xffff) | (secondWeight << 16));
  const offsets = i32x4.splat(offset + BIAS * (firstWeight + secondWeight));
  for (let x = 0; x < width; x += 8) {
    let target = to + x * sizeof<S>();
    for (let y = 0; y < height; y++, target += stride, first += 16, second += 16) {
      const a = v128.load(first),
        b = v128.load(second);
      const low = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipLow16(a, b), weights), offsets), shift);
      const high = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(zipHigh16(a, b), weights), offsets), shift);
      storeEightClipped<S>(target, i16x8.narrow_i32x4_s(low, high));
    }
  }
}
