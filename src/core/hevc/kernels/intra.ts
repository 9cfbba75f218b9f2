// 8.4.4.2.3 to 8.4.4.2.6. At 10 bits every sum here still fits 16 bits unsigned; `DEEP` marks where 12 bits do not.

import {
  storeEight,
  storeFoursClipped,
  storeLow64,
  storeTransposed,
  zipHigh16,
  zipLow16,
  zipLow64,
} from '../../common/simd';
import { IntraMode, intraPredAngle } from '../intra-tables';
import { projectSide, reference } from '../plain/intra';

// @inline
export function smoothLine(to: usize, line: usize, length: i32): void {
  for (let i = 0; i < 2 * length; i += 16) {
    // Halving the outer sum first loses nothing that the rounding would keep.
    const outer = i16x8.shr_u(i16x8.add(v128.load(line + i - 2), v128.load(line + i, 2)), 1);
    v128.store(to + i, i16x8.avgr_u(outer, v128.load(line + i)));
  }
  store<u16>(to + 2 * (length - 1), reference(line, length - 1));
}

export function predictPlanar<S>(at: usize, stride: usize, above: usize, left: usize, log2Size: i32): void {
  if (log2Size == 2) planar4<S>(at, stride, above, left);
  else if (DEEP && sizeof<S>() == 2 && log2Size > 3) planarWide(at, stride, above, left, log2Size);
  else planar<S>(log2Size, at, stride, above, left);
}

// @inline
function planar<S>(log2Size: i32, at: usize, stride: usize, above: usize, left: usize): void {
  const size = 1 << log2Size;
  const sizes = i16x8.splat(i16(size));
  const aboveRight = v128.load16_splat(above + 2 * size);
  const belowLeft = v128.load16_splat(left + 2 * size);
  for (let x = 0; x < size; x += 8) {
    const rightWeights = i16x8.add(i16x8(1, 2, 3, 4, 5, 6, 7, 8), i16x8.splat(i16(x)));
    const leftWeights = i16x8.sub(sizes, rightWeights);
    const top = v128.load(above + 2 * x);
    const slope = i16x8.sub(belowLeft, top);
    let sum = i16x8.add(i16x8.add(i16x8.shl(top, log2Size), sizes), i16x8.mul(rightWeights, aboveRight));
    let row = at + x * sizeof<S>();
    for (let y = 0; y < size; y++, row += stride) {
      sum = i16x8.add(sum, slope);
      storeEight<S>(
        row,
        i16x8.shr_u(i16x8.add(sum, i16x8.mul(leftWeights, v128.load16_splat(left + 2 * y))), log2Size + 1),
      );
    }
  }
}

/** With sums of 32 bits, four columns at a time. */
function planarWide(at: usize, stride: usize, above: usize, left: usize, log2Size: i32): void {
  const size = 1 << log2Size;
  const sizes = i32x4.splat(size);
  for (let x = 0; x < size; x += 4) {
    const rightWeights = i32x4.add(i32x4(1, 2, 3, 4), i32x4.splat(x));
    const leftWeights = i32x4.sub(sizes, rightWeights);
    const top = v128.load16x4_u(above + 2 * x);
    const slope = i32x4.sub(i32x4.splat(reference(left, size)), top);
    const fromRight = i32x4.mul(rightWeights, i32x4.splat(reference(above, size)));
    let sum = i32x4.add(i32x4.add(i32x4.shl(top, log2Size), sizes), fromRight);
    for (let y = 0, row = at + 2 * x; y < size; y++, row += stride) {
      sum = i32x4.add(sum, slope);
      const fromLeft = i32x4.dot_i16x8_s(leftWeights, v128.load16_splat(left + 2 * y));
      const samples = i32x4.shr_u(i32x4.add(sum, fromLeft), log2Size + 1);
      storeLow64(row, i16x8.narrow_i32x4_u(samples, samples));
    }
  }
}

// @inline
function planar4<S>(at: usize, stride: usize, above: usize, left: usize): void {
  const top = v128.load64_splat(above);
  const slope = i16x8.sub(v128.load16_splat(left, 8), top);
  const fromRight = i16x8.mul(i16x8(1, 2, 3, 4, 1, 2, 3, 4), v128.load16_splat(above, 8));
  let sum = i16x8.add(i16x8.shl(i16x8.add(top, i16x8.splat(1)), 2), fromRight);
  sum = i16x8.add(sum, i16x8.mul(slope, i16x8(1, 1, 1, 1, 2, 2, 2, 2)));
  for (let y = 0; y < 4; y += 2, at += 2 * stride) {
    const sides = zipLow64(v128.load16_splat(left + 2 * y), v128.load16_splat(left + 2 * y, 2));
    storeFoursClipped<S>(
      at,
      at + stride,
      i16x8.shr_u(i16x8.add(sum, i16x8.mul(sides, i16x8(3, 2, 1, 0, 3, 2, 1, 0))), 3),
    );
    sum = i16x8.add(sum, i16x8.shl(slope, 1));
  }
}

export function predictDc<S>(at: usize, stride: usize, above: usize, left: usize, log2Size: i32, isSoft: bool): void {
  const size = 1 << log2Size;
  let sums: u64 = 0;
  for (let i = 0; i < 2 * size; i += 8) sums += load<u64>(above + i) + load<u64>(left + i);
  const everyOther = (u64(0xffff) << 32) | 0xffff;
  sums = (sums & everyOther) + ((sums >> 16) & everyOther);
  const mean = (i32(sums) + i32(sums >> 32) + size) >> (log2Size + 1);
  const means = i16x8.splat(i16(mean));
  const weighted = i16x8.splat(i16(3 * mean + 2));
  if (size == 4) {
    const top = isSoft ? i16x8.shr_u(i16x8.add(v128.load(above), weighted), 2) : means;
    storeFoursClipped<S>(at, at + stride, zipLow64(top, means));
    storeFoursClipped<S>(at + 2 * stride, at + 3 * stride, means);
  } else {
    for (let x = 0; x < size; x += 8) {
      let row = at + x * sizeof<S>();
      storeEight<S>(row, isSoft ? i16x8.shr_u(i16x8.add(v128.load(above + 2 * x), weighted), 2) : means);
      for (let y = 1; y < size; y++) storeEight<S>((row += stride), means);
    }
  }
  if (!isSoft) return;
  store<S>(at, (reference(above, 0) + reference(left, 0) + 2 * mean + 2) >> 2);
  for (let y = 1; y < size; y++) store<S>((at += stride), (reference(left, y) + 3 * mean + 2) >> 2);
}

// @inline
function blend(near: v128, far: v128, fractions: v128): v128 {
  const step = i16x8.sub(far, near);
  if (RELAXED) return i16x8.add(near, i16x8.relaxed_q15mulr_s(step, i16x8.shl(fractions, 10)));
  if (DEEP) return i16x8.add(near, i16x8.q15mulr_sat_s(step, i16x8.shl(fractions, 10)));
  return i16x8.add(near, i16x8.shr_s(i16x8.add(i16x8.mul(step, fractions), i16x8.splat(16)), 5));
}

/** Eight samples of the main line, from a position in 1/32 samples. */
// @inline
function eightFrom(main: usize, position: i32): v128 {
  const at = main + ((position >> 5) << 1);
  return blend(v128.load(at), v128.load(at, 2), i16x8.splat(i16(position & 31)));
}

// @inline
function foursFrom(main: usize, first: i32, second: i32): v128 {
  const a = main + ((first >> 5) << 1);
  const b = main + ((second >> 5) << 1);
  const near = zipLow64(v128.load64_zero(a), v128.load64_zero(b));
  const far = zipLow64(v128.load64_zero(a, 2), v128.load64_zero(b, 2));
  return blend(near, far, zipLow64(i16x8.splat(i16(first & 31)), i16x8.splat(i16(second & 31))));
}

export function predictAngular<S>(at: usize, stride: usize, above: usize, left: usize, size: i32, mode: i32): void {
  const isVertical = mode >= IntraMode.Diagonal;
  const main = isVertical ? above : left;
  const angle = intraPredAngle(mode);
  projectSide(main, isVertical ? left : above, size, mode);
  if (size == 4) {
    let upper = foursFrom(main, angle, 2 * angle);
    let lower = foursFrom(main, 3 * angle, 4 * angle);
    if (!isVertical) {
      const evens = zipLow16(upper, lower),
        odds = zipHigh16(upper, lower);
      upper = zipLow16(evens, odds);
      lower = zipHigh16(evens, odds);
    }
    storeFoursClipped<S>(at, at + stride, upper);
    storeFoursClipped<S>(at + 2 * stride, at + 3 * stride, lower);
  } else if (isVertical) {
    for (let x = 0; x < size; x += 8) {
      let row = at + x * sizeof<S>();
      for (let y = 0, position = angle; y < size; y++, position += angle, row += stride) {
        storeEight<S>(row, eightFrom(main + 2 * x, position));
      }
    }
  } else {
    for (let y = 0; y < size; y += 8) {
      const line = main + 2 * y;
      for (let x = 0; x < size; x += 8) {
        const start = x * angle;
        storeTransposed<S>(
          at + y * stride + x * sizeof<S>(),
          stride,
          eightFrom(line, start + angle),
          eightFrom(line, start + 2 * angle),
          eightFrom(line, start + 3 * angle),
          eightFrom(line, start + 4 * angle),
          eightFrom(line, start + 5 * angle),
          eightFrom(line, start + 6 * angle),
          eightFrom(line, start + 7 * angle),
          eightFrom(line, start + 8 * angle),
        );
      }
    }
  }
}
