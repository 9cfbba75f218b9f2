// 8.4.2.2.1. Blocks are 8 or 16 samples wide: a narrower one is written too wide, over samples that are predicted later.

import { loadEight, storeLow64, zipHigh16, zipLow16 } from '../../common/simd';
import { Plane } from '../state';
import { averageOf, clipWide, dotPairs, isBytes, shiftRounding, weightPairs } from './samples';

// What a half sample is averaged with. Each gets its own code: a type argument is the way to ask for that.
class Whole {}
class Across {}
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

/** Eight unrounded half samples, between samples two and three to the right of `first`. */
// @inline
function sumsAcross<S>(first: usize): v128 {
  if (RELAXED && isBytes<S>()) {
    // The last pair is taken backwards, so that it shares its weights with the first.
    const samples = v128.load(first);
    const before = i8x16.swizzle(samples, i8x16(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8));
    const middle = i8x16.swizzle(samples, i8x16(2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10));
    const after = i8x16.swizzle(samples, i8x16(5, 4, 6, 5, 7, 6, 8, 7, 9, 8, 10, 9, 11, 10, 12, 11));
    const outer = i16x8.add(dotPairs(before, weightPairs(1, -5)), dotPairs(after, weightPairs(1, -5)));
    return i16x8.add(outer, dotPairs(middle, weightPairs(20, 20)));
  }
  if (isBytes<S>()) {
    // The compiler folds no constant into the address of a widening load.
    const a = v128.load8x8_u(first),
      b = v128.load8x8_u(first, 1),
      c = v128.load8x8_u(first, 2);
    return sixTaps(a, b, c, v128.load8x8_u(first, 3), v128.load8x8_u(first, 4), v128.load8x8_u(first, 5));
  }
  return sumsFrom<S>(first, 2);
}

/** The same in steps of any size. */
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
  if (isBytes<S>()) return shiftRounding(sums, 5);
  const shifted = i16x8.shr_u(i16x8.add(sums, i16x8.splat(i16(WIDE_BIAS + 16))), 5);
  return clipWide<S>(i16x8.sub(shifted, i16x8.splat(i16(WIDE_BIAS >> 5))), largest);
}

// @inline
function pack<S>(values: v128): v128 {
  return isBytes<S>() ? i8x16.narrow_i16x8_u(values, values) : values;
}

// @inline
function loadPacked<S>(from: usize): v128 {
  return isBytes<S>() ? v128.load64_zero(from) : v128.load(from);
}

// @inline
function storePacked<S>(to: usize, samples: v128): void {
  if (isBytes<S>()) storeLow64(to, samples);
  else v128.store(to, samples);
}

function copy<S>(to: usize, toStride: usize, from: usize, stride: usize, width: i32, height: i32): void {
  if (isBytes<S>() && width <= 8) copyRows(8, to, toStride, from, stride, height);
  else if (isBytes<S>() || width <= 8) copyRows(16, to, toStride, from, stride, height);
  else copyRows(32, to, toStride, from, stride, height);
}

// @inline
function copyRows(bytes: i32, to: usize, toStride: usize, from: usize, stride: usize, height: i32): void {
  do {
    copyRow(bytes, to, from);
    copyRow(bytes, (to += toStride), (from += stride));
    copyRow(bytes, (to += toStride), (from += stride));
    copyRow(bytes, (to += toStride), (from += stride));
    to += toStride;
    from += stride;
  } while ((height -= 4));
}

// @inline
function copyRow(bytes: i32, to: usize, from: usize): void {
  if (bytes == 8) store<u64>(to, load<u64>(from));
  else v128.store(to, v128.load(from));
  if (bytes == 32) v128.store(to, v128.load(from, 16), 16);
}

/** Half samples across, which are averaged with B, `toSecond` bytes on. `from` is two to the left. */
function predictAcross<S, B>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  toSecond: usize,
): void {
  const largest = Plane.largest;
  const end = to + height * toStride;
  if (isBytes<S>() && width == 16) {
    do {
      const low = roundSums<S>(sumsAcross<S>(from), largest);
      const samples = i8x16.narrow_i16x8_u(low, roundSums<S>(sumsAcross<S>(from + 8), largest));
      v128.store(to, is<B, Whole>() ? averageOf<S>(samples, v128.load(from + toSecond)) : samples);
      from += stride;
    } while ((to += toStride) != end);
    return;
  }
  do {
    storePacked<S>(to, withSecond<S, B>(roundSums<S>(sumsAcross<S>(from), largest), from + toSecond, largest));
    if (!isBytes<S>() && width == 16) {
      const high = roundSums<S>(sumsAcross<S>(from + 16), largest);
      storePacked<S>(to + 16, withSecond<S, B>(high, from + 16 + toSecond, largest));
    }
    from += stride;
  } while ((to += toStride) != end);
}

// @inline
function withSecond<S, B>(values: v128, second: usize, largest: i32): v128 {
  if (is<B, Nothing>()) return pack<S>(values);
  return averageOf<S>(
    pack<S>(values),
    is<B, Across>() ? pack<S>(roundSums<S>(sumsAcross<S>(second), largest)) : loadPacked<S>(second),
  );
}

/** Half samples down, in strips. `from` is two lines up, and B lies `toSecond` bytes from the last line that is read. */
function predictDown<S, B>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  toSecond: usize,
): void {
  const largest = Plane.largest;
  do {
    let source = from;
    let target = to;
    let r0 = loadEight<S>(source),
      r1 = loadEight<S>((source += stride)),
      r2 = loadEight<S>((source += stride));
    let r3 = loadEight<S>((source += stride)),
      r4 = loadEight<S>((source += stride));
    let rows = height;
    do {
      const r5 = loadEight<S>((source += stride));
      const upper = roundSums<S>(sixTaps(r0, r1, r2, r3, r4, r5), largest);
      storePacked<S>(target, withSecond<S, B>(upper, is<B, Target>() ? target : source + toSecond, largest));
      target += toStride;
      const r6 = loadEight<S>((source += stride));
      const lower = roundSums<S>(sixTaps(r1, r2, r3, r4, r5, r6), largest);
      storePacked<S>(target, withSecond<S, B>(lower, is<B, Target>() ? target : source + toSecond, largest));
      target += toStride;
      r0 = r2;
      r1 = r3;
      r2 = r4;
      r3 = r5;
      r4 = r6;
    } while ((rows -= 2));
    to += 8 * sizeof<S>();
    from += 8 * sizeof<S>();
  } while ((width -= 8) > 0);
}

// @inline
function rowSums<S>(from: usize): v128 {
  const sums = sumsAcross<S>(from);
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
    return shiftRounding(i16x8.add(i16x8.shr_s(quarter, 2), c), 6);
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
  const largest = Plane.largest;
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
      storePacked<S>(target, samples);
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
      copy<S>(to, toStride, from, stride, width, height);
      break;
    case 2:
      predictAcross<S, Nothing>(to, toStride, from - back, stride, width, height, 0);
      break;
    case 8:
      predictDown<S, Nothing>(to, toStride, from - up, stride, width, height, 0);
      break;
    case 1:
    case 3:
      predictAcross<S, Whole>(to, toStride, from - back, stride, width, height, back + right);
      break;
    case 4:
    case 12:
      predictDown<S, Whole>(to, toStride, from - up, stride, width, height, down - 3 * stride);
      break;
    case 6:
    case 14:
      predictCentre<S, Across>(to, toStride, from - up - back, stride, width, height, yFrac == 3);
      break;
    case 9:
    case 10:
    case 11:
      predictCentre<S, Nothing>(to, toStride, from - up - back, stride, width, height, false);
      if (xFrac != 2) predictDown<S, Target>(to, toStride, from + right - up, stride, width, height, 0);
      break;
    default:
      predictDown<S, Across>(to, toStride, from + right - up, stride, width, height, down - 3 * stride - right - back);
  }
}
