// 7.17.4, down columns of 16 samples. Each line is filtered across into two vectors: with 8 bits its even and its odd
// samples, which takes no shuffles, and else its left and its right half.

import { clamp16, zipHigh16, zipLow16 } from '../../common/simd';
import { bitDepth, largestSample } from '../../superblock/samples';
import { RestorationUnit } from '../records';
import { reorder } from './lanes';
import { columnBuffer, WINDOW_STRIDE, windowStart } from './scratch';

const ZIP_HALVES = memory.data<u8>([0, 8, 1, 9, 2, 10, 3, 11, 4, 12, 5, 13, 6, 14, 7, 15], 16);

/** Tap 3 is the middle one. */
function tapOf(taps: u32, index: i32): i32 {
  if (index < 3) return i8(taps >> (8 * index));
  return 128 - 2 * (i32(i8(taps)) + i32(i8(taps >> 8)) + i32(i8(taps >> 16)));
}

// @inline
function wordPair(low: i32, high: i32): v128 {
  return i32x4.splat((low & 0xffff) | (high << 16));
}

// @inline
function bytePair(low: i32, high: i32): v128 {
  return i16x8.splat(i16((low & 0xff) | (high << 8)));
}

/** The sums of the outermost, the next and the innermost two samples, and the middle one, times their taps. */
// @inline
function weigh(a: v128, b: v128, c: v128, middle: v128, outer: v128, inner: v128, offset: v128, shift: i32): v128 {
  let low = i32x4.add(i32x4.dot_i16x8_s(zipLow16(a, b), outer), i32x4.dot_i16x8_s(zipLow16(c, middle), inner));
  let high = i32x4.add(i32x4.dot_i16x8_s(zipHigh16(a, b), outer), i32x4.dot_i16x8_s(zipHigh16(c, middle), inner));
  if (WIDE) {
    low = i32x4.add(low, offset);
    high = i32x4.add(high, offset);
  }
  return i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift));
}

/** `at` is the first of six earlier lines in the column's buffer. */
// @inline
function filterDown(at: usize, last: v128, outer: v128, inner: v128, offset: v128): v128 {
  const a = i16x8.add(v128.load(at), last);
  const b = i16x8.add(v128.load(at, 32), v128.load(at, 160));
  const c = i16x8.add(v128.load(at, 64), v128.load(at, 128));
  return weigh(a, b, c, v128.load(at, 96), outer, inner, offset, 11);
}

/** The result is less 8192, so that two can be added. It is clipped by saturating with one more bit. */
// @inline
function filterWordsAcross(at: usize, outer: v128, inner: v128, offset: v128): v128 {
  const a = i16x8.add(v128.load(at), v128.load(at, 12));
  const b = i16x8.add(v128.load(at, 2), v128.load(at, 10));
  const c = i16x8.add(v128.load(at, 4), v128.load(at, 8));
  return i16x8.shr_s(weigh(a, b, c, v128.load(at, 6), outer, inner, offset, 4), 1);
}

/** Taps are scaled so that both depths shift alike. */
function filterWords(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  const gain = bitDepth() == 12 ? 1 : 4;
  const across = unit.horizontalTaps;
  const outerAcross = wordPair(gain * tapOf(across, 0), gain * tapOf(across, 1));
  const innerAcross = wordPair(gain * tapOf(across, 2), gain * tapOf(across, 3));
  const offsetAcross = i32x4.splat(16 - (8192 << 5));
  const gainDown = 4 / gain;
  const down = unit.verticalTaps;
  const outerDown = wordPair(gainDown * tapOf(down, 0), gainDown * tapOf(down, 1));
  const innerDown = wordPair(gainDown * tapOf(down, 2), gainDown * tapOf(down, 3));
  const offsetDown = i32x4.splat(1024 + gainDown * 128 * 8192);
  const largest = i16x8.splat(i16(largestSample()));
  const zero = i16x8.splat(0);
  const column = columnBuffer(0) + 192;
  const end = column + 32 * height;
  for (let x = 0; x < width; x += 16) {
    let from = windowStart() + 2 * (x - 3);
    let out = to + 2 * x;
    for (let at = column - 192; at < end; at += 32, from += WINDOW_STRIDE) {
      const left = filterWordsAcross(from, outerAcross, innerAcross, offsetAcross);
      const right = filterWordsAcross(from + 16, outerAcross, innerAcross, offsetAcross);
      v128.store(at, left, 192);
      v128.store(at, right, 208);
      if (at < column) continue;
      v128.store(out, clamp16(filterDown(at, left, outerDown, innerDown, offsetDown), zero, largest));
      v128.store(out, clamp16(filterDown(at + 16, right, outerDown, innerDown, offsetDown), zero, largest), 16);
      out += stride;
    }
  }
}

// @inline
function evenBytes(at: usize): v128 {
  return i16x8.shr_u(v128.load(at - 1), 8);
}

/** For every other sample, the sum without 128 times the middle one, which leaves 16 bits. */
// @inline
function sumBytesAcross(at: usize, t0: v128, t1: v128, t2: v128, t3: v128): v128 {
  if (RELAXED) {
    return i16x8.add(
      i16x8.add(
        i16x8.relaxed_dot_i8x16_i7x16_s(t0, v128.load(at)),
        i16x8.relaxed_dot_i8x16_i7x16_s(t1, v128.load(at, 2)),
      ),
      i16x8.add(
        i16x8.relaxed_dot_i8x16_i7x16_s(t2, v128.load(at, 4)),
        i16x8.relaxed_dot_i8x16_i7x16_s(t3, v128.load(at, 6)),
      ),
    );
  }
  const a = i16x8.mul(i16x8.add(evenBytes(at), evenBytes(at + 6)), t0);
  const b = i16x8.mul(i16x8.add(evenBytes(at + 1), evenBytes(at + 5)), t1);
  const c = i16x8.mul(i16x8.add(evenBytes(at + 2), evenBytes(at + 4)), t2);
  return i16x8.add(i16x8.add(a, b), i16x8.add(c, i16x8.mul(evenBytes(at + 3), t3)));
}

// @inline
function finishAcross(sum: v128, middle: v128, rounding: v128, lowest: v128, highest: v128): v128 {
  return clamp16(i16x8.add(i16x8.shr_s(i16x8.add(sum, rounding), 3), i16x8.shl(middle, 4)), lowest, highest);
}

/** The lines in between are 8 too high, which rounds the second pass. */
function filterBytes(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  const a = tapOf(unit.horizontalTaps, 0);
  const b = tapOf(unit.horizontalTaps, 1);
  const c = tapOf(unit.horizontalTaps, 2);
  const middle = tapOf(unit.horizontalTaps, 3) - 128;
  const t0 = RELAXED ? bytePair(a, b) : i16x8.splat(i16(a));
  const t1 = RELAXED ? bytePair(c, middle) : i16x8.splat(i16(b));
  const t2 = RELAXED ? bytePair(c, b) : i16x8.splat(i16(c));
  const t3 = RELAXED ? bytePair(a, 0) : i16x8.splat(i16(middle));
  const outer = wordPair(tapOf(unit.verticalTaps, 0), tapOf(unit.verticalTaps, 1));
  const inner = wordPair(tapOf(unit.verticalTaps, 2), tapOf(unit.verticalTaps, 3));
  const rounding = i16x8.splat(4 + 64);
  const lowest = i16x8.splat(8 - 2048);
  const highest = i16x8.splat(8 + 6143);
  const none = i32x4.splat(0);
  const column = columnBuffer(0) + 192;
  const end = column + 32 * height;
  for (let x = 0; x < width; x += 16) {
    let from = windowStart() + x - 3;
    let out = to + x;
    for (let at = column - 192; at < end; at += 32, from += WINDOW_STRIDE) {
      const even = finishAcross(sumBytesAcross(from, t0, t1, t2, t3), evenBytes(from + 3), rounding, lowest, highest);
      const odd = finishAcross(
        sumBytesAcross(from + 1, t0, t1, t2, t3),
        evenBytes(from + 4),
        rounding,
        lowest,
        highest,
      );
      v128.store(at, even, 192);
      v128.store(at, odd, 208);
      if (at < column) continue;
      const halves = i8x16.narrow_i16x8_u(
        filterDown(at, even, outer, inner, none),
        filterDown(at + 16, odd, outer, inner, none),
      );
      v128.store(out, reorder(halves, v128.load(ZIP_HALVES)));
      out += stride;
    }
  }
}

/** From the window. The width is rounded up to 16. */
export function applyWiener(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  if (WIDE) filterWords(unit, to, stride, width, height);
  else filterBytes(unit, to, stride, width, height);
}
