// 7.17.4, down columns of 16 samples. Each line is filtered across into two vectors: with 8 bits its even and its odd
// samples, which takes no shuffles, and else its left and its right half.

import { clamp16, zipHigh16, zipLow16 } from '../../common/simd';
import { pairOf, weave } from '../../superblock/lanes';
import { bitDepth, largestSample } from '../../superblock/samples';
import { RestorationUnit } from '../records';
import { columnBuffer, held, WINDOW_STRIDE, windowStart } from './scratch';

/** A line is finished once six more have been filtered across. Each takes 32 bytes of the column's buffer. */
const LEAD_BYTES: usize = 6 * 32;

/** Tap 3 is the middle one. */
function tapOf(taps: u32, index: i32): i32 {
  if (index < 3) return i8(taps >> (8 * index));
  return 128 - 2 * (i32(i8(taps)) + i32(i8(taps >> 8)) + i32(i8(taps >> 16)));
}

// @inline
function wordPair(low: i32, high: i32): v128 {
  return i32x4.splat(pairOf(low, high));
}

// @inline
function bytePair(low: i32, high: i32): v128 {
  return i16x8.splat(i16((low & 0xff) | (high << 8)));
}

/** The sums of the outermost, the next and the innermost two samples, and the middle one, times their taps. */
// @inline
function weighLow(a: v128, b: v128, c: v128, middle: v128, outer: v128, inner: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(zipLow16(a, b), outer), i32x4.dot_i16x8_s(zipLow16(c, middle), inner));
}

// @inline
function weighHigh(a: v128, b: v128, c: v128, middle: v128, outer: v128, inner: v128): v128 {
  return i32x4.add(i32x4.dot_i16x8_s(zipHigh16(a, b), outer), i32x4.dot_i16x8_s(zipHigh16(c, middle), inner));
}

/** The result is less 8192, so that two can be added. It is clipped by saturating with one more bit. */
// @inline
function filterWordsAcross(at: usize, outer: v128, inner: v128, offset: v128): v128 {
  const a = i16x8.add(v128.load(at), v128.load(at, 12));
  const b = i16x8.add(v128.load(at, 2), v128.load(at, 10));
  const c = i16x8.add(v128.load(at, 4), v128.load(at, 8));
  const middle = v128.load(at, 6);
  const low = i32x4.shr_s(i32x4.add(weighLow(a, b, c, middle, outer, inner), offset), 4);
  const high = i32x4.shr_s(i32x4.add(weighHigh(a, b, c, middle, outer, inner), offset), 4);
  return i16x8.shr_s(i16x8.narrow_i32x4_s(low, high), 1);
}

/** `at` is the first of six earlier lines in the column's buffer. */
// @inline
function filterWordsDown(at: usize, last: v128, outer: v128, inner: v128, offset: v128): v128 {
  const a = i16x8.add(v128.load(at), last);
  const b = i16x8.add(v128.load(at, 32), v128.load(at, 160));
  const c = i16x8.add(v128.load(at, 64), v128.load(at, 128));
  const middle = v128.load(at, 96);
  const low = i32x4.shr_s(i32x4.add(weighLow(a, b, c, middle, outer, inner), offset), 11);
  const high = i32x4.shr_s(i32x4.add(weighHigh(a, b, c, middle, outer, inner), offset), 11);
  return i16x8.narrow_i32x4_u(low, high);
}

/** Taps are scaled so that both depths shift alike. */
function filterWords(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  const gain = bitDepth() == 12 ? 1 : 4;
  const across = unit.horizontalTaps;
  const outerAcross = held(wordPair(gain * tapOf(across, 0), gain * tapOf(across, 1)));
  const innerAcross = held(wordPair(gain * tapOf(across, 2), gain * tapOf(across, 3)));
  const offsetAcross = held(i32x4.splat(16 - (8192 << 5)));
  const gainDown = 4 / gain;
  const down = unit.verticalTaps;
  const outerDown = held(wordPair(gainDown * tapOf(down, 0), gainDown * tapOf(down, 1)));
  const innerDown = held(wordPair(gainDown * tapOf(down, 2), gainDown * tapOf(down, 3)));
  const offsetDown = held(i32x4.splat(1024 + gainDown * 128 * 8192));
  const largest = held(i16x8.splat(i16(largestSample())));
  const column = columnBuffer(0) + LEAD_BYTES;
  const end = column + 32 * height;
  for (let x = 0; x < width; x += 16) {
    let from = windowStart() + 2 * (x - 3);
    let out = to + 2 * x;
    for (let at = column - LEAD_BYTES; at < end; at += 32, from += WINDOW_STRIDE) {
      const left = filterWordsAcross(from, outerAcross, innerAcross, offsetAcross);
      v128.store(at, left, LEAD_BYTES);
      const right = filterWordsAcross(from + 16, outerAcross, innerAcross, offsetAcross);
      v128.store(at, right, LEAD_BYTES + 16);
      if (at < column) continue;
      v128.store(out, i16x8.min_u(filterWordsDown(at, left, outerDown, innerDown, offsetDown), largest));
      v128.store(out, i16x8.min_u(filterWordsDown(at + 16, right, outerDown, innerDown, offsetDown), largest), 16);
      out += stride;
    }
  }
}

// @inline
function evenBytes(at: usize): v128 {
  return i16x8.shr_u(v128.load(at - 1), 8);
}

/** What the lines between the passes are off by. The 8 rounds the second pass, and the rest centres the range on 0. */
const BETWEEN_OFFSET: i16 = 8 - 2048;

/** For every other sample. Without 128 times the middle one, the sum has 16 bits. */
// @inline
function filterAnyAcross(at: usize, t0: v128, t1: v128, t2: v128, t3: v128): v128 {
  const middle = evenBytes(at + 3);
  const a = i16x8.mul(i16x8.add(evenBytes(at), evenBytes(at + 6)), t0);
  const b = i16x8.mul(i16x8.add(evenBytes(at + 1), evenBytes(at + 5)), t1);
  const c = i16x8.mul(i16x8.add(evenBytes(at + 2), evenBytes(at + 4)), t2);
  const sum = i16x8.add(i16x8.add(a, b), i16x8.add(c, i16x8.mul(middle, t3)));
  const rest = i16x8.shr_s(i16x8.add(sum, i16x8.splat(4)), 3);
  const unclipped = i16x8.add(i16x8.add(rest, i16x8.splat(BETWEEN_OFFSET)), i16x8.shl(middle, 4));
  return clamp16(unclipped, i16x8.splat(BETWEEN_OFFSET - 2048), i16x8.splat(BETWEEN_OFFSET + 6143));
}

// @inline
function weighPairs(at: usize, taps: v128): v128 {
  return i16x8.relaxed_dot_i8x16_i7x16_s(taps, v128.load(at));
}

/** Likewise for mild taps, whose sums have 16 bits and need no clipping. Two pairs share the middle tap. */
// @inline
function filterMildlyAcross(at: usize, t0: v128, t1: v128, t2: v128, t3: v128, offset: v128): v128 {
  const left = i16x8.add(weighPairs(at, t0), weighPairs(at + 2, t1));
  const right = i16x8.add(weighPairs(at + 3, t2), weighPairs(at + 5, t3));
  return i16x8.shr_s(i16x8.add(i16x8.add(left, offset), right), 3);
}

// @inline
function filterBytesAcross(isMild: bool, at: usize, t0: v128, t1: v128, t2: v128, t3: v128, offset: v128): v128 {
  return RELAXED && isMild ? filterMildlyAcross(at, t0, t1, t2, t3, offset) : filterAnyAcross(at, t0, t1, t2, t3);
}

/** The upper halves of the 32-bit lanes, in turns. */
// @inline
function zipUpperWords(even: v128, odd: v128): v128 {
  return weave(i32x4.shr_u(even, 16), odd);
}

/** Like `filterWordsDown`, for a whole line. The taps are 32 times too large, and the result is less 128. */
// @inline
function filterBytesDown(at: usize, even: v128, odd: v128, outer: v128, inner: v128): v128 {
  let a = i16x8.add(v128.load(at), even);
  let b = i16x8.add(v128.load(at, 32), v128.load(at, 160));
  let c = i16x8.add(v128.load(at, 64), v128.load(at, 128));
  let middle = v128.load(at, 96);
  const evenLow = weighLow(a, b, c, middle, outer, inner);
  const evenHigh = weighHigh(a, b, c, middle, outer, inner);
  // V8 puts off arithmetic until it is stored, and would run out of registers. The oldest line is no longer needed.
  v128.store(at, evenLow);
  v128.store(at, evenHigh);
  a = i16x8.add(v128.load(at, 16), odd);
  b = i16x8.add(v128.load(at, 48), v128.load(at, 176));
  c = i16x8.add(v128.load(at, 80), v128.load(at, 144));
  middle = v128.load(at, 112);
  const low = zipUpperWords(evenLow, weighLow(a, b, c, middle, outer, inner));
  return i8x16.narrow_i16x8_s(low, zipUpperWords(evenHigh, weighHigh(a, b, c, middle, outer, inner)));
}

// @inline
function filterBytes(isMild: bool, unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  const a = tapOf(unit.horizontalTaps, 0);
  const b = tapOf(unit.horizontalTaps, 1);
  const c = tapOf(unit.horizontalTaps, 2);
  const middle = tapOf(unit.horizontalTaps, 3);
  const t0 = held(isMild ? bytePair(a, b) : i16x8.splat(i16(a)));
  const t1 = held(isMild ? bytePair(c, middle >> 1) : i16x8.splat(i16(b)));
  const t2 = held(isMild ? bytePair(middle >> 1, c) : i16x8.splat(i16(c)));
  const t3 = held(isMild ? bytePair(b, a) : i16x8.splat(i16(middle - 128)));
  const outer = held(wordPair(32 * tapOf(unit.verticalTaps, 0), 32 * tapOf(unit.verticalTaps, 1)));
  const inner = held(wordPair(32 * tapOf(unit.verticalTaps, 2), 32 * tapOf(unit.verticalTaps, 3)));
  const offset = held(i16x8.splat(4 + 8 * BETWEEN_OFFSET));
  const signs = held(i8x16.splat(-128));
  const column = columnBuffer(0) + LEAD_BYTES;
  const end = column + 32 * height;
  for (let x = 0; x < width; x += 16) {
    let from = windowStart() + x - 3;
    let out = to + x;
    for (let at = column - LEAD_BYTES; at < end; at += 32, from += WINDOW_STRIDE) {
      const even = filterBytesAcross(isMild, from, t0, t1, t2, t3, offset);
      v128.store(at, even, LEAD_BYTES);
      const odd = filterBytesAcross(isMild, from + 1, t0, t1, t2, t3, offset);
      v128.store(at, odd, LEAD_BYTES + 16);
      if (at < column) continue;
      v128.store(out, v128.xor(filterBytesDown(at, even, odd, outer, inner), signs));
      out += stride;
    }
  }
}

/** Whether the negative taps together weigh no more than a half. */
function areMild(taps: u32): bool {
  return min(tapOf(taps, 0), 0) + min(tapOf(taps, 1), 0) + min(tapOf(taps, 2), 0) >= -32;
}

/** From the window. The width is rounded up to 16. */
export function applyWiener(unit: RestorationUnit, to: usize, stride: usize, width: i32, height: i32): void {
  if (WIDE) filterWords(unit, to, stride, width, height);
  else if (RELAXED && areMild(unit.horizontalTaps)) filterBytes(true, unit, to, stride, width, height);
  else filterBytes(false, unit, to, stride, width, height);
}
