// 8.4.2.2.1. Blocks are 8 or 16 samples wide: a narrower one is written too wide, over samples that are predicted later.

import { loadEight, storeLow64, zipHigh16, zipLow16 } from '../../simd';
import { Pic } from '../state';
import { averageOf, clipWide, isBytes } from './samples';

// A sample is the average of two of these. Each pair gets its own code: a type argument is the way to ask for that.
class Whole {}
class Across {}
class Down {}
/** What the target already holds. */
class Target {}
class Nothing {}

// @inline
function is<A, B>(): bool {
  return idof<A>() == idof<B>();
}

/** Keeps sums of 10-bit samples, from -10230 to 42966, within signed 16 bits. */
const WIDE_BIAS = 16384;

// @inline
function sixTaps(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128): v128 {
  const inner = i16x8.sub(i16x8.shl(i16x8.add(c, d), 2), i16x8.add(b, e));
  return i16x8.add(i16x8.add(a, f), i16x8.mul(inner, i16x8.splat(5)));
}

/** Eight unrounded half samples. `first` is two steps before them. */
// @inline
function sumsFrom<S>(first: usize, step: usize): v128 {
  return sixTaps(
    loadEight<S>(first),
    loadEight<S>(first + step),
    loadEight<S>(first + 2 * step),
    loadEight<S>(first + 3 * step),
    loadEight<S>(first + 4 * step),
    loadEight<S>(first + 5 * step),
  );
}

// @inline
function roundSums<S>(sums: v128, largest: i32): v128 {
  if (isBytes<S>()) return i16x8.shr_s(i16x8.add(sums, i16x8.splat(16)), 5);
  const shifted = i16x8.shr_u(i16x8.add(sums, i16x8.splat(i16(WIDE_BIAS + 16))), 5);
  return clipWide<S>(i16x8.sub(shifted, i16x8.splat(i16(WIDE_BIAS >> 5))), largest);
}

/** One vector of finished samples, or half of one. */
// @inline
function samplesOf<S, K>(from: usize, stride: usize, isHalf: bool, largest: i32): v128 {
  if (is<K, Whole>() || is<K, Target>()) return isHalf ? v128.load64_zero(from) : v128.load(from);
  const step = is<K, Across>() ? sizeof<S>() : stride;
  const low = roundSums<S>(sumsFrom<S>(from, step), largest);
  if (!isBytes<S>()) return low;
  return i8x16.narrow_i16x8_u(low, isHalf ? low : roundSums<S>(sumsFrom<S>(from + 8, step), largest));
}

// @inline
function predictStrip<S, A, B>(
  isHalf: bool,
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  height: i32,
  toSecond: usize,
): void {
  const largest = Pic.largestLuma;
  do {
    let samples = samplesOf<S, A>(from, stride, isHalf, largest);
    if (!is<B, Nothing>()) {
      samples = averageOf<S>(samples, samplesOf<S, B>(is<B, Target>() ? to : from + toSecond, stride, isHalf, largest));
    }
    if (isHalf) storeLow64(to, samples);
    else v128.store(to, samples);
    to += toStride;
    from += stride;
  } while (--height);
}

/** `from` is the first sample that A reads; B's is `toSecond` bytes on. */
function predict<S, A, B>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  toSecond: usize,
): void {
  if (!isBytes<S>()) {
    for (let x = 0; x < 2 * width; x += 16)
      predictStrip<S, A, B>(false, to + x, toStride, from + x, stride, height, toSecond);
  } else if (width == 16) predictStrip<S, A, B>(false, to, toStride, from, stride, height, toSecond);
  else predictStrip<S, A, B>(true, to, toStride, from, stride, height, toSecond);
}

// @inline
function rowSums<S>(from: usize): v128 {
  const sums = sumsFrom<S>(from, sizeof<S>());
  return isBytes<S>() ? sums : i16x8.sub(sums, i16x8.splat(i16(WIDE_BIAS)));
}

/** The sample j from six rows of sums. */
// @inline
function centreOf<S>(r0: v128, r1: v128, r2: v128, r3: v128, r4: v128, r5: v128, largest: i32): v128 {
  if (isBytes<S>()) {
    // (a - 5b + 20c) / 16 in steps that fit 16 bits. The addition saturates only where the sample is clipped anyway.
    const b = i16x8.add(r1, r4);
    const c = i16x8.add(r2, r3);
    const quarter = i16x8.add_sat_s(i16x8.shr_s(i16x8.sub(i16x8.add(r0, r5), b), 2), i16x8.sub(c, b));
    return i16x8.shr_s(i16x8.add(i16x8.add(i16x8.shr_s(quarter, 2), c), i16x8.splat(32)), 6);
  }
  const low = wideCentre(zipLow16(r0, r1), zipLow16(r2, r3), zipLow16(r5, r4));
  const high = wideCentre(zipHigh16(r0, r1), zipHigh16(r2, r3), zipHigh16(r5, r4));
  return clipWide<S>(i16x8.narrow_i32x4_s(low, high), largest);
}

// @inline
function wideCentre(upper: v128, middle: v128, lower: v128): v128 {
  const outerTaps = i16x8(1, -5, 1, -5, 1, -5, 1, -5);
  const outer = i32x4.add(i32x4.dot_i16x8_s(upper, outerTaps), i32x4.dot_i16x8_s(lower, outerTaps));
  const sums = i32x4.add(outer, i32x4.dot_i16x8_s(middle, i16x8.splat(20)));
  return i32x4.shr_s(i32x4.add(sums, i32x4.splat(32 * WIDE_BIAS + 512)), 10);
}

// @inline
function pack<S>(values: v128): v128 {
  return isBytes<S>() ? i8x16.narrow_i16x8_u(values, values) : values;
}

/** With B as `Across`, j is averaged with the half sample above it, or below it. `from` is two up and two left. */
function predictCentre<S, B>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  isBelow: bool,
): void {
  const largest = Pic.largestLuma;
  for (let x = 0; x < width; x += 8) {
    let source = from + x * sizeof<S>();
    let target = to + x * sizeof<S>();
    let r0 = rowSums<S>(source),
      r1 = rowSums<S>((source += stride)),
      r2 = rowSums<S>((source += stride));
    let r3 = rowSums<S>((source += stride)),
      r4 = rowSums<S>((source += stride));
    let rows = height;
    do {
      const r5 = rowSums<S>((source += stride));
      let samples = pack<S>(centreOf<S>(r0, r1, r2, r3, r4, r5, largest));
      if (is<B, Across>()) {
        let sums = isBelow ? r3 : r2;
        if (!isBytes<S>()) sums = i16x8.add(sums, i16x8.splat(i16(WIDE_BIAS)));
        samples = averageOf<S>(samples, pack<S>(roundSums<S>(sums, largest)));
      }
      if (isBytes<S>()) storeLow64(target, samples);
      else v128.store(target, samples);
      target += toStride;
      r0 = r1;
      r1 = r2;
      r2 = r3;
      r3 = r4;
      r4 = r5;
    } while (--rows);
  }
}

/** Table 8-12. `from` is the whole sample G. */
// @inline
export function interpolateLuma<S>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  xFrac: i32,
  yFrac: i32,
): void {
  const back = 2 * sizeof<S>();
  const up = 2 * stride;
  // To the nearer whole sample.
  const right = (xFrac >> 1) * sizeof<S>();
  const down = (yFrac >> 1) * stride;
  switch (yFrac * 4 + xFrac) {
    case 0:
      predict<S, Whole, Nothing>(to, toStride, from, stride, width, height, 0);
      break;
    case 2:
      predict<S, Across, Nothing>(to, toStride, from - back, stride, width, height, 0);
      break;
    case 8:
      predict<S, Down, Nothing>(to, toStride, from - up, stride, width, height, 0);
      break;
    case 1:
    case 3:
      predict<S, Across, Whole>(to, toStride, from - back, stride, width, height, back + right);
      break;
    case 4:
    case 12:
      predict<S, Down, Whole>(to, toStride, from - up, stride, width, height, up + down);
      break;
    case 6:
    case 14:
      predictCentre<S, Across>(to, toStride, from - up - back, stride, width, height, yFrac == 3);
      break;
    case 9:
    case 10:
    case 11:
      predictCentre<S, Nothing>(to, toStride, from - up - back, stride, width, height, false);
      if (xFrac != 2) predict<S, Down, Target>(to, toStride, from + right - up, stride, width, height, 0);
      break;
    default:
      predict<S, Across, Down>(to, toStride, from + down - back, stride, width, height, back - down + right - up);
  }
}
