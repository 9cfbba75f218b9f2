// The horizontal filter of 7.11.3.4.

import { zipLow64 } from '../../common/simd';
import { loadLanes, loadTwoFours, weave } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { byteTaps, tapsOf, wordTaps } from './filters';
import {
  BIAS,
  emitRows,
  keeps,
  Kept,
  KEPT_STRIDE,
  keptBits,
  rounderOf,
  roundLanes,
  rounds,
  sinkConstant,
  STRIP_BYTES,
  stripStep,
} from './sinks';

/** In place of a count of taps: four, over a strip whose halves come from two places, such as Cb and Cr. */
export class Narrow {
  /** From the first place to the second. */
  static gap: usize = 0;
}

/** Sums of wide samples are scaled so that this shift ends them at any depth: a constant one is faster. */
export const WIDE_SHIFT = 10;

// For each pair of taps, the samples that it meets.
// prettier-ignore
const PAIRS = memory.data<u8>([
  0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8,
  2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10,
  4, 5, 5, 6, 6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12,
  6, 7, 7, 8, 8, 9, 9, 10, 10, 11, 11, 12, 12, 13, 13, 14,
], 16);
// prettier-ignore
const NARROW_PAIRS = memory.data<u8>([
  0, 1, 1, 2, 2, 3, 3, 4, 8, 9, 9, 10, 10, 11, 11, 12,
  2, 3, 3, 4, 4, 5, 5, 6, 10, 11, 11, 12, 12, 13, 13, 14,
], 16);

// @inline
function isNarrow<T>(): bool {
  return idof<T>() == idof<Narrow>();
}

/** One of the eight vectors that filtering holds: taps or their pairs, and with `RELAXED` four of `PAIRS` after those. */
// @inline
function operand<T, K>(filter: usize, index: i32): v128 {
  if (WIDE) return i16x8.shl(wordTaps(filter, index), WIDE_SHIFT - 6 + (rounds<K>() ? 0 : keptBits()));
  if (RELAXED && index >= 4) return v128.load((isNarrow<T>() ? NARROW_PAIRS : PAIRS) + 16 * (index - 4));
  return byteTaps(filter, index);
}

/** Samples are rounded twice, as if a vertical filter followed. One sum does both. */
// @inline
function rowRounder<K>(): v128 {
  if (!WIDE) return rounds<K>() ? i16x8.splat(32 + 2) : rounderOf(2);
  const half = 1 << (WIDE_SHIFT - 1);
  return i32x4.splat(rounds<K>() ? half + (half >> keptBits()) : half - (BIAS << WIDE_SHIFT));
}

// @inline
function samplesAt<T>(at: usize, gap: usize, index: i32): v128 {
  const offset = index << SAMPLE_SHIFT;
  return isNarrow<T>() ? loadTwoFours(at + offset, at + gap + offset) : loadLanes(at + offset);
}

/** Every second output, from that at `first` on. */
// @inline
function wideSums<T>(at: usize, gap: usize, first: i32, w0: v128, w1: v128, w2: v128, w3: v128): v128 {
  let sums = i32x4.dot_i16x8_s(samplesAt<T>(at, gap, first), w0);
  sums = i32x4.add(sums, i32x4.dot_i16x8_s(samplesAt<T>(at, gap, first + 2), w1));
  if (tapsOf<T>() > 4) sums = i32x4.add(sums, i32x4.dot_i16x8_s(samplesAt<T>(at, gap, first + 4), w2));
  if (tapsOf<T>() > 6) sums = i32x4.add(sums, i32x4.dot_i16x8_s(samplesAt<T>(at, gap, first + 6), w3));
  return sums;
}

// @inline
function twoTaps<T>(at: usize, gap: usize, first: i32, w0: v128, w1: v128): v128 {
  return i16x8.add(i16x8.mul(samplesAt<T>(at, gap, first), w0), i16x8.mul(samplesAt<T>(at, gap, first + 1), w1));
}

// @inline
export function pairedTaps(samples: v128, pairs: v128, taps: v128): v128 {
  return i16x8.relaxed_dot_i8x16_i7x16_s(taps, i8x16.relaxed_swizzle(samples, pairs));
}

/** Eight outputs, whose first tap lies at `at`. */
// @inline
function filterRow<T, K>(
  at: usize,
  gap: usize,
  rounder: v128,
  w0: v128,
  w1: v128,
  w2: v128,
  w3: v128,
  w4: v128,
  w5: v128,
  w6: v128,
  w7: v128,
): v128 {
  if (WIDE) {
    const evens = i32x4.add(wideSums<T>(at, gap, 0, w0, w1, w2, w3), rounder);
    const odds = i32x4.add(wideSums<T>(at, gap, 1, w0, w1, w2, w3), rounder);
    return weave(i32x4.shr_s(evens, WIDE_SHIFT), i32x4.shl(odds, 16 - WIDE_SHIFT));
  }
  let sums: v128;
  if (RELAXED) {
    const samples = isNarrow<T>() ? zipLow64(v128.load64_zero(at), v128.load64_zero(at + gap)) : v128.load(at);
    sums = i16x8.add(pairedTaps(samples, w4, w0), pairedTaps(samples, w5, w1));
    if (tapsOf<T>() > 4) sums = i16x8.add(sums, pairedTaps(samples, w6, w2));
    if (tapsOf<T>() > 6) sums = i16x8.add(sums, pairedTaps(samples, w7, w3));
  } else {
    sums = i16x8.add(twoTaps<T>(at, gap, 0, w0, w1), twoTaps<T>(at, gap, 2, w2, w3));
    if (tapsOf<T>() > 4) sums = i16x8.add(sums, twoTaps<T>(at, gap, 4, w4, w5));
    if (tapsOf<T>() > 6) sums = i16x8.add(sums, twoTaps<T>(at, gap, 6, w6, w7));
  }
  return rounds<K>() ? i16x8.shr_s(i16x8.add(sums, rounder), 6) : roundLanes(sums, 2, rounder);
}

/** `from` is where the first tap lies. Only a kept prediction may have an odd height. */
export function filterRows<T, K>(
  to: usize,
  toStride: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  filter: usize,
): void {
  const w0 = operand<T, K>(filter, 0),
    w1 = operand<T, K>(filter, 1),
    w2 = operand<T, K>(filter, 2),
    w3 = operand<T, K>(filter, 3);
  const w4 = operand<T, K>(filter, 4),
    w5 = operand<T, K>(filter, 5),
    w6 = operand<T, K>(filter, 6),
    w7 = operand<T, K>(filter, 7);
  const rounder = rowRounder<K>();
  const constant = sinkConstant<K>();
  const gap = Narrow.gap;
  let kept = keeps<K>() ? to : Kept.first;
  do {
    const end = kept + height * KEPT_STRIDE;
    let target = to;
    let source = from;
    if (keeps<K>() && height & 1) {
      v128.store(kept, filterRow<T, K>(source, gap, rounder, w0, w1, w2, w3, w4, w5, w6, w7));
      kept += KEPT_STRIDE;
      source += stride;
    }
    do {
      const upper = filterRow<T, K>(source, gap, rounder, w0, w1, w2, w3, w4, w5, w6, w7);
      const lower = filterRow<T, K>(source + stride, gap, rounder, w0, w1, w2, w3, w4, w5, w6, w7);
      emitRows<K>(keeps<K>() ? kept : target, toStride, kept, upper, lower, constant);
      target += 2 * toStride;
      source += 2 * stride;
    } while ((kept += 2 * KEPT_STRIDE) < end);
    to += STRIP_BYTES;
    from += STRIP_BYTES;
  } while ((width -= 8) > 0);
}

/** At a whole sample there is only the precision to raise. Not for `Round`. */
export function raiseRows<K>(to: usize, toStride: usize, from: usize, stride: usize, width: i32, height: i32): void {
  const constant = sinkConstant<K>();
  const bias = i16x8.splat(i16(BIAS));
  const bits = keptBits();
  let kept = Kept.first;
  do {
    const end = kept + height * KEPT_STRIDE;
    let target = to;
    let source = from;
    do {
      const upper = i16x8.shl(loadLanes(source), bits);
      const lower = i16x8.shl(loadLanes(source + stride), bits);
      if (WIDE) emitRows<K>(target, toStride, kept, i16x8.sub(upper, bias), i16x8.sub(lower, bias), constant);
      else emitRows<K>(target, toStride, kept, upper, lower, constant);
      target += 2 * toStride;
      source += 2 * stride;
    } while ((kept += 2 * KEPT_STRIDE) < end);
    to += stripStep(keeps<K>(), height);
    from += STRIP_BYTES;
  } while ((width -= 8) > 0);
}
