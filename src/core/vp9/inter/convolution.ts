// 8.5.2.4, one direction at a time, in strips of eight samples. It serves all that byte-filters.ts does not.

import { storeLow32, storeLow64, zipHigh16, zipLow16 } from '../../common/simd';
import { clipLanes, multiplyRounded } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { subpelFilters } from './filter-tables';

/** A filter is 16 times interp_filter plus the position between two samples. It has eight taps of 16 bits. */
// @inline
export function tapsOf(filter: i32): usize {
  return subpelFilters() + 16 * filter;
}

/** The second prediction of a block is averaged with the first, which lies where it goes. */
// @inline
export function emit(to: usize, samples: v128, bytes: i32, isSecond: bool): void {
  if (isSecond) {
    const first = bytes >= 16 ? v128.load(to) : v128.load64_zero(to);
    samples = WIDE ? i16x8.avgr_u(samples, first) : i8x16.avgr_u(samples, first);
  }
  if (bytes >= 16) v128.store(to, samples);
  else if (bytes == 8) storeLow64(to, samples);
  else storeLow32(to, samples);
}

/** The prediction at a whole position. The height is even. */
export function copySamples(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  isSecond: bool,
): void {
  const bytes = width << SAMPLE_SHIFT;
  if (bytes >= 32) {
    do {
      let x = 0;
      do {
        emit(to + x, v128.load(from + x), 16, isSecond);
        emit(to + x + 16, v128.load(from + x, 16), 16, isSecond);
      } while ((x += 32) < bytes);
      to += toStride;
      from += fromStride;
    } while (--height);
    return;
  }
  do {
    emit(to, v128.load(from), bytes, isSecond);
    emit(to + toStride, v128.load(from + fromStride), bytes, isSecond);
    to += 2 * toStride;
    from += 2 * fromStride;
  } while ((height -= 2));
}

/** Samples from two vectors of 32-bit sums. */
// @inline
export function samplesOfSums(low: v128, high: v128): v128 {
  const half = i32x4.splat(64);
  const lanes = i16x8.narrow_i32x4_s(i32x4.shr_s(i32x4.add(low, half), 7), i32x4.shr_s(i32x4.add(high, half), 7));
  return WIDE ? clipLanes(lanes) : i8x16.narrow_i16x8_u(lanes, lanes);
}

/**
 * Rounds the sums of the four pairs of taps, for 8 bits. Each half has one of the two large taps and fits 16 bits.
 * The whole saturates only where the sample is clipped anyway.
 */
// @inline
export function roundPairs(first: v128, second: v128, third: v128, fourth: v128, scale: v128): v128 {
  return multiplyRounded(i16x8.add_sat_s(i16x8.add(first, third), i16x8.add(second, fourth)), scale);
}

// @inline
function bytePair(at: usize, step: usize, first: v128, second: v128): v128 {
  return i16x8.add(i16x8.mul(v128.load8x8_u(at), first), i16x8.mul(v128.load8x8_u(at + step), second));
}

// @inline
function wordPair(at: usize, step: usize, taps: v128, isHigh: bool): v128 {
  const a = v128.load(at),
    b = v128.load(at + step);
  return i32x4.dot_i16x8_s(isHigh ? zipHigh16(a, b) : zipLow16(a, b), taps);
}

// @inline
function wordSums(at: usize, step: usize, t0: v128, t1: v128, t2: v128, t3: v128, isHigh: bool): v128 {
  const near = i32x4.add(wordPair(at, step, t0, isHigh), wordPair(at + 2 * step, step, t1, isHigh));
  return i32x4.add(
    near,
    i32x4.add(wordPair(at + 4 * step, step, t2, isHigh), wordPair(at + 6 * step, step, t3, isHigh)),
  );
}

/** One tap, or with `WIDE` a pair. */
// @inline
function tap(filter: i32, index: i32): v128 {
  return WIDE ? v128.load32_splat(tapsOf(filter) + 4 * (index & 3)) : v128.load16_splat(tapsOf(filter) + 2 * index);
}

/** `from` is where the first tap lies, and the others follow `step` bytes apart. */
export function convolve(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  step: usize,
  width: i32,
  height: i32,
  filter: i32,
  isSecond: bool,
): void {
  const t0 = tap(filter, 0),
    t1 = tap(filter, 1),
    t2 = tap(filter, 2),
    t3 = tap(filter, 3);
  const t4 = tap(filter, 4),
    t5 = tap(filter, 5),
    t6 = tap(filter, 6),
    t7 = tap(filter, 7);
  const scale = i16x8.splat(256);
  const bytes = min(width, 8) << SAMPLE_SHIFT;
  for (let x = 0; x < width << SAMPLE_SHIFT; x += bytes) {
    let target = to + x;
    let at = from + x;
    for (let rows = height; rows; rows--, target += toStride, at += fromStride) {
      let samples: v128;
      if (WIDE)
        samples = samplesOfSums(wordSums(at, step, t0, t1, t2, t3, false), wordSums(at, step, t0, t1, t2, t3, true));
      else {
        const lanes = roundPairs(
          bytePair(at, step, t0, t1),
          bytePair(at + 2 * step, step, t2, t3),
          bytePair(at + 4 * step, step, t4, t5),
          bytePair(at + 6 * step, step, t6, t7),
          scale,
        );
        samples = i8x16.narrow_i16x8_u(lanes, lanes);
      }
      emit(target, samples, bytes, isSecond);
    }
  }
}
