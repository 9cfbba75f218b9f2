// 8.7.2.3 and 8.7.2.4 for samples of two bytes, eight lines at a time.
// `a` and `b` are the thresholds for indexA and indexB; `strengths` has a byte for each line.

import { clamp16, distance16, storeTransposed, zipHigh16, zipHigh32, zipHigh64 } from '../../common/simd';
import { zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { Threshold } from '../thresholds';
import { isVertical } from './edge-direction';
import { clipWide, smooth, storeFourRows } from './samples';

// @inline
function thresholdAt(at: usize, depth: i32): v128 {
  return i16x8.splat(i16(i32(load<u8>(at)) << (depth - 8)));
}

// @inline
function tc0Of(a: usize, strengths: v128, depth: i32): v128 {
  return i16x8.shl(i16x8.extend_low_i8x16_u(i8x16.swizzle(v128.load32_zero(a, Threshold.Tc0), strengths)), depth - 8);
}

/** filterSamplesFlag */
// @inline
function filteredLines(p1: v128, p0: v128, q0: v128, q1: v128, strengths: v128, alpha: v128, beta: v128): v128 {
  const isFlat = i16x8.lt_s(i16x8.max_s(distance16(p1, p0), distance16(q1, q0)), beta);
  const hasStrength = i16x8.gt_s(i16x8.extend_low_i8x16_u(strengths), i16x8.splat(0));
  return v128.and(v128.and(isFlat, hasStrength), i16x8.lt_s(distance16(p0, q0), alpha));
}

// @inline
function within(values: v128, limit: v128): v128 {
  return clamp16(values, i16x8.neg(limit), limit);
}

// @inline
function deltaOf(p1: v128, p0: v128, q0: v128, q1: v128, tc: v128): v128 {
  const sum = i16x8.add(i16x8.shl(i16x8.sub(q0, p0), 2), i16x8.sub(p1, q1));
  return within(i16x8.shr_s(i16x8.add(sum, i16x8.splat(4)), 3), tc);
}

function transpose(to: usize, toStride: usize, from: usize, stride: usize): void {
  storeTransposed<u16>(
    to,
    toStride,
    v128.load(from),
    v128.load(from + stride),
    v128.load(from + 2 * stride),
    v128.load(from + 3 * stride),
    v128.load(from + 4 * stride),
    v128.load(from + 5 * stride),
    v128.load(from + 6 * stride),
    v128.load(from + 7 * stride),
  );
}

// @inline
export function filterLumaWords<D>(
  at: usize,
  stride: usize,
  strengths: v128,
  isStrong: bool,
  a: usize,
  b: usize,
  depth: i32,
): void {
  if (!i64x2.extract_lane(strengths, 0)) return;
  if (!isVertical<D>()) {
    filterRows(at, stride, strengths, isStrong, a, b, depth);
    return;
  }
  const rows = Thread.scratch + WORKSPACE + 128;
  transpose(rows, 16, at - 8, stride);
  filterRows(rows + 64, 16, strengths, isStrong, a, b, depth);
  transpose(at - 8, stride, rows, 16);
}

function filterRows(at: usize, stride: usize, strengths: v128, isStrong: bool, a: usize, b: usize, depth: i32): void {
  const p2 = v128.load(at - 3 * stride),
    p1 = v128.load(at - 2 * stride),
    p0 = v128.load(at - stride);
  const q0 = v128.load(at),
    q1 = v128.load(at + stride),
    q2 = v128.load(at + 2 * stride);
  const alpha = thresholdAt(a + Threshold.Alpha, depth);
  const beta = thresholdAt(b + Threshold.Beta, depth);
  const filtered = filteredLines(p1, p0, q0, q1, strengths, alpha, beta);
  const pIsFlat = v128.and(filtered, i16x8.lt_s(distance16(p2, p0), beta));
  const qIsFlat = v128.and(filtered, i16x8.lt_s(distance16(q2, q0), beta));
  if (isStrong) {
    const isGentle = i16x8.lt_s(distance16(p0, q0), i16x8.add(i16x8.shr_u(alpha, 2), i16x8.splat(2)));
    filterSide(at - stride, -stride, p2, p1, p0, q0, q1, filtered, v128.and(pIsFlat, isGentle));
    filterSide(at, stride, q2, q1, q0, p0, p1, filtered, v128.and(qIsFlat, isGentle));
    return;
  }
  const tc0 = tc0Of(a, strengths, depth);
  const delta = deltaOf(p1, p0, q0, q1, v128.and(i16x8.sub(i16x8.sub(tc0, pIsFlat), qIsFlat), filtered));
  const middle = i16x8.avgr_u(p0, q0);
  v128.store(at - 2 * stride, secondSample(p2, p1, middle, v128.and(tc0, pIsFlat)));
  v128.store(at - stride, clipWide<u16>(i16x8.add(p0, delta), (1 << depth) - 1));
  v128.store(at, clipWide<u16>(i16x8.sub(q0, delta), (1 << depth) - 1));
  v128.store(at + stride, secondSample(q2, q1, middle, v128.and(tc0, qIsFlat)));
}

// @inline
function secondSample(p2: v128, p1: v128, middle: v128, tc0: v128): v128 {
  return i16x8.add(p1, within(i16x8.sub(i16x8.shr_u(i16x8.add(p2, middle), 1), p1), tc0));
}

/** bS 4 on one side of the edge, which is called p here. `step` leads away from the edge. */
// @inline
function filterSide(
  at: usize,
  step: usize,
  p2: v128,
  p1: v128,
  p0: v128,
  q0: v128,
  q1: v128,
  filtered: v128,
  isFlat: v128,
): void {
  const inner = i16x8.add(i16x8.add(p1, p0), i16x8.add(q0, i16x8.splat(2)));
  const four = i16x8.add(inner, p2);
  const outer = i16x8.add(i16x8.add(v128.load(at + 3 * step), p2), i16x8.splat(1));
  const weak = v128.bitselect(smooth<u16>(p0, p1, q1), p0, filtered);
  v128.store(at, v128.bitselect(i16x8.shr_u(i16x8.add(i16x8.add(four, inner), q1), 3), weak, isFlat));
  v128.store(at + step, v128.bitselect(i16x8.shr_u(four, 2), p1, isFlat));
  v128.store(at + 2 * step, v128.bitselect(i16x8.shr_u(i16x8.add(four, i16x8.add(outer, outer)), 3), p2, isFlat));
}

// @inline
function twoRows(at: usize, stride: usize): v128 {
  return zipLow16(v128.load64_zero(at), v128.load64_zero(at + stride));
}

export function filterChromaWords<D>(
  at: usize,
  stride: usize,
  strengths: v128,
  isStrong: bool,
  a: usize,
  b: usize,
  depth: i32,
): void {
  let p1: v128, p0: v128, q0: v128, q1: v128;
  if (isVertical<D>()) {
    const r01 = twoRows(at - 4, stride),
      r23 = twoRows(at - 4 + 2 * stride, stride);
    const r45 = twoRows(at - 4 + 4 * stride, stride),
      r67 = twoRows(at - 4 + 6 * stride, stride);
    p1 = zipLow64(zipLow32(r01, r23), zipLow32(r45, r67));
    p0 = zipHigh64(zipLow32(r01, r23), zipLow32(r45, r67));
    q0 = zipLow64(zipHigh32(r01, r23), zipHigh32(r45, r67));
    q1 = zipHigh64(zipHigh32(r01, r23), zipHigh32(r45, r67));
  } else {
    p1 = v128.load(at - 2 * stride);
    p0 = v128.load(at - stride);
    q0 = v128.load(at);
    q1 = v128.load(at + stride);
  }
  const beta = thresholdAt(b + Threshold.Beta, depth);
  const filtered = filteredLines(p1, p0, q0, q1, strengths, thresholdAt(a + Threshold.Alpha, depth), beta);
  if (isStrong) {
    p0 = v128.bitselect(smooth<u16>(p0, p1, q1), p0, filtered);
    q0 = v128.bitselect(smooth<u16>(q0, q1, p1), q0, filtered);
  } else {
    const delta = deltaOf(p1, p0, q0, q1, v128.and(i16x8.add(tc0Of(a, strengths, depth), i16x8.splat(1)), filtered));
    p0 = clipWide<u16>(i16x8.add(p0, delta), (1 << depth) - 1);
    q0 = clipWide<u16>(i16x8.sub(q0, delta), (1 << depth) - 1);
  }
  if (isVertical<D>()) {
    storeFourRows(at - 2, stride, zipLow16(p0, q0));
    storeFourRows(at - 2 + 4 * stride, stride, zipHigh16(p0, q0));
  } else {
    v128.store(at - stride, p0);
    v128.store(at, q0);
  }
}
