// 8.4.2.2.2, for Cb and Cr at once. A block of two samples is written four wide.

import { loadEight, loadFours, storeLow32, storeLow64, zipLow64 } from '../../common/simd';
import { dotPairs, isBytes, shiftRounding, weightPairs } from './samples';

// @inline
function blend(first: v128, firstWeight: v128, second: v128, secondWeight: v128): v128 {
  return i16x8.add(i16x8.mul(first, firstWeight), i16x8.mul(second, secondWeight));
}

/** Whether a row is held as pairs of neighbouring samples. Otherwise it is already filtered across. */
// @inline
function isPaired<S>(): bool {
  return RELAXED && isBytes<S>();
}

/** What `blendRows` takes for a row that counts `eighths`. */
// @inline
function rowWeights<S>(fractions: i32, eighths: i32): v128 {
  const right = fractions & 7;
  return isPaired<S>() ? weightPairs((8 - right) * eighths, right * eighths) : i16x8.splat(i16(eighths));
}

// @inline
function blendRows<S>(above: v128, upper: v128, below: v128, lower: v128): v128 {
  if (isPaired<S>()) return i16x8.add(dotPairs(above, upper), dotPairs(below, lower));
  return blend(above, upper, below, lower);
}

// @inline
function round<S>(sums: v128): v128 {
  return isBytes<S>() ? shiftRounding(sums, 6) : i16x8.shr_u(i16x8.add(sums, i16x8.splat(32)), 6);
}

/** Cr lies `toCr` and `fromCr` bytes after Cb. The fractions are in eighths, x below y. */
export function interpolateChroma8<S>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  height: i32,
  fractions: i32,
  toCr: usize,
  fromCr: usize,
): void {
  if (fractions == 0) {
    do {
      copyEight<S>(to, from);
      copyEight<S>(to + toCr, from + fromCr);
      to += toStride;
      from += stride;
    } while (--height);
    return;
  }
  if (!isPaired<S>() && (fractions < 8 || !(fractions & 7))) {
    // Between two samples, side by side or one above the other.
    const step = select<usize>(sizeof<S>(), stride, fractions < 8);
    const far = i16x8.splat(i16(select<i32>(fractions << 3, fractions, fractions < 8)));
    const near = i16x8.sub(i16x8.splat(64), far);
    do {
      const cb = blend(loadEight<S>(from), near, loadEight<S>(from + step), far);
      const cr = blend(loadEight<S>(from + fromCr), near, loadEight<S>(from + fromCr + step), far);
      storeSums<S>(to, toCr, cb, cr);
      to += toStride;
      from += stride;
    } while (--height);
    return;
  }
  const right = i16x8.splat(i16(fractions & 7)),
    left = i16x8.sub(i16x8.splat(8), right);
  const lower = rowWeights<S>(fractions, fractions >> 3),
    upper = rowWeights<S>(fractions, 8 - (fractions >> 3));
  let cbEven = rowOfEight<S>(from, left, right);
  let crEven = rowOfEight<S>(from + fromCr, left, right);
  do {
    from += stride;
    const cbOdd = rowOfEight<S>(from, left, right);
    const crOdd = rowOfEight<S>(from + fromCr, left, right);
    storeSums<S>(to, toCr, blendRows<S>(cbEven, upper, cbOdd, lower), blendRows<S>(crEven, upper, crOdd, lower));
    to += toStride;
    from += stride;
    cbEven = rowOfEight<S>(from, left, right);
    crEven = rowOfEight<S>(from + fromCr, left, right);
    storeSums<S>(to, toCr, blendRows<S>(cbOdd, upper, cbEven, lower), blendRows<S>(crOdd, upper, crEven, lower));
    to += toStride;
  } while ((height -= 2));
}

// @inline
function storeSums<S>(to: usize, toCr: usize, cb: v128, cr: v128): void {
  if (isBytes<S>()) {
    const both = i8x16.narrow_i16x8_u(round<S>(cb), round<S>(cr));
    v128.store64_lane(to + toCr, both, 1);
    storeLow64(to, both);
  } else {
    v128.store(to, round<S>(cb));
    v128.store(to + toCr, round<S>(cr));
  }
}

// @inline
function copyEight<S>(to: usize, from: usize): void {
  if (isBytes<S>()) store<u64>(to, load<u64>(from));
  else v128.store(to, v128.load(from));
}

// @inline
function rowOfEight<S>(from: usize, left: v128, right: v128): v128 {
  if (isPaired<S>()) return i8x16.swizzle(v128.load(from), i8x16(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8));
  return blend(loadEight<S>(from), left, isBytes<S>() ? v128.load8x8_u(from, 1) : v128.load(from, 2), right);
}

export function interpolateChroma4<S>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  height: i32,
  fractions: i32,
  toCr: usize,
  fromCr: usize,
): void {
  const right = i16x8.splat(i16(fractions & 7)),
    left = i16x8.sub(i16x8.splat(8), right);
  const lower = rowWeights<S>(fractions, fractions >> 3),
    upper = rowWeights<S>(fractions, 8 - (fractions >> 3));
  let above = rowsOfFour<S>(from, from + fromCr, left, right);
  do {
    from += stride;
    const below = rowsOfFour<S>(from, from + fromCr, left, right);
    const samples = round<S>(blendRows<S>(above, upper, below, lower));
    if (isBytes<S>()) {
      const bytes = i8x16.narrow_i16x8_u(samples, samples);
      storeLow32(to, bytes);
      v128.store32_lane(to + toCr, bytes, 1);
    } else {
      storeLow64(to, samples);
      v128.store64_lane(to + toCr, samples, 1);
    }
    above = below;
    to += toStride;
  } while (--height);
}

// @inline
function rowsOfFour<S>(cb: usize, cr: usize, left: v128, right: v128): v128 {
  if (isPaired<S>()) {
    const both = zipLow64(v128.load64_zero(cb), v128.load64_zero(cr));
    return i8x16.swizzle(both, i8x16(0, 1, 1, 2, 2, 3, 3, 4, 8, 9, 9, 10, 10, 11, 11, 12));
  }
  return blend(loadFours<S>(cb, cr), left, loadFours<S>(cb + sizeof<S>(), cr + sizeof<S>()), right);
}
