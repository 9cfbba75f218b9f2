// 8.7.2.3 and 8.7.2.4 for 8-bit samples, sixteen lines at a time without leaving byte lanes.
// `a` and `b` are the thresholds for indexA and indexB; `strengths` has a byte for each line.

import { storeLow64, zipHigh16, zipHigh32, zipHigh64, zipHigh8 } from '../../common/simd';
import { zipLow16, zipLow32, zipLow64, zipLow8 } from '../../common/simd';
import { Pic } from '../state';
import { Filter, Threshold } from '../thresholds';
import { isVertical } from './edge-direction';
import { lowAverageOf, smooth, storeFourRows } from './samples';

// @inline
function distance(a: v128, b: v128): v128 {
  return v128.or(i8x16.sub_sat_u(a, b), i8x16.sub_sat_u(b, a));
}

/** All ones where `value` is not below `limit`. */
// @inline
function reaches(value: v128, limit: v128): v128 {
  return i8x16.eq(i8x16.min_u(value, limit), limit);
}

/** The opposite of filterSamplesFlag. */
// @inline
function skippedLines(p1: v128, p0: v128, q0: v128, q1: v128, strengths: v128, alpha: v128, beta: v128): v128 {
  const slack = i8x16.sub_sat_u(beta, i8x16.max_u(distance(p1, p0), distance(q1, q0)));
  return i8x16.eq(i8x16.min_u(i8x16.min_u(i8x16.sub_sat_u(alpha, distance(p0, q0)), slack), strengths), i8x16.splat(0));
}

/** What `biasedDelta` adds. */
const DELTA_BIAS: i8 = -95;

/** ((q0 - p0) * 4 + p1 - q1 + 4) >> 3 by averages: 161 more than that, which saturates only far beyond any tc. */
// @inline
function biasedDelta(p1: v128, p0: v128, q0: v128, q1: v128): v128 {
  const outer = i8x16.avgr_u(i8x16.avgr_u(p1, v128.not(q1)), i8x16.splat(3));
  const isOdd = v128.and(v128.xor(p0, q0), i8x16.splat(1));
  return i8x16.add_sat_u(i8x16.avgr_u(outer, isOdd), i8x16.avgr_u(q0, v128.not(p0)));
}

// @inline
function rise(delta: v128, tc: v128): v128 {
  return i8x16.min_u(i8x16.sub_sat_u(delta, i8x16.splat(DELTA_BIAS)), tc);
}

// @inline
function fall(delta: v128, tc: v128): v128 {
  return i8x16.min_u(i8x16.sub_sat_u(i8x16.splat(DELTA_BIAS), delta), tc);
}

// @inline
function moved(samples: v128, up: v128, down: v128): v128 {
  return i8x16.sub_sat_u(i8x16.add_sat_u(samples, up), down);
}

// @inline
function secondSample(p2: v128, p1: v128, middle: v128, tc0: v128): v128 {
  return i8x16.min_u(i8x16.max_u(lowAverageOf<u8>(p2, middle), i8x16.sub_sat_u(p1, tc0)), i8x16.add_sat_u(p1, tc0));
}

// @inline
function twoRows(at: usize, stride: usize): v128 {
  return zipLow8(v128.load64_zero(at), v128.load64_zero(at + stride));
}

/** Four columns of sixteen lines. */
// @inline
function storeColumns(at: usize, stride: usize, c0: v128, c1: v128, c2: v128, c3: v128): void {
  const upperLeft = zipLow8(c0, c1),
    upperRight = zipLow8(c2, c3);
  const lowerLeft = zipHigh8(c0, c1),
    lowerRight = zipHigh8(c2, c3);
  storeFourRows(at, stride, zipLow16(upperLeft, upperRight));
  storeFourRows(at + 4 * stride, stride, zipHigh16(upperLeft, upperRight));
  storeFourRows(at + 8 * stride, stride, zipLow16(lowerLeft, lowerRight));
  storeFourRows(at + 12 * stride, stride, zipHigh16(lowerLeft, lowerRight));
}

// @inline
export function filterLumaBytes<D>(
  at: usize,
  stride: usize,
  strengths: v128,
  isStrong: bool,
  a: usize,
  b: usize,
): void {
  if (isStrong) filterStrongly<D>(at, stride, strengths, a, b);
  else filterNormally<D>(at, stride, strengths, a, b);
}

function filterNormally<D>(at: usize, stride: usize, strengths: v128, a: usize, b: usize): void {
  filterLuma<D>(at, stride, strengths, false, a, b);
}

function filterStrongly<D>(at: usize, stride: usize, strengths: v128, a: usize, b: usize): void {
  filterLuma<D>(at, stride, strengths, true, a, b);
}

// @inline
function filterLuma<D>(at: usize, stride: usize, strengths: v128, isStrong: bool, a: usize, b: usize): void {
  let p3: v128, p2: v128, p1: v128, p0: v128, q0: v128, q1: v128, q2: v128, q3: v128;
  if (isVertical<D>()) {
    const first = at - 4;
    const r01 = twoRows(first, stride),
      r23 = twoRows(first + 2 * stride, stride);
    const r45 = twoRows(first + 4 * stride, stride),
      r67 = twoRows(first + 6 * stride, stride);
    const upper32 = zipLow32(zipLow16(r01, r23), zipLow16(r45, r67)),
      upper10 = zipHigh32(zipLow16(r01, r23), zipLow16(r45, r67));
    const upper01 = zipLow32(zipHigh16(r01, r23), zipHigh16(r45, r67)),
      upper23 = zipHigh32(zipHigh16(r01, r23), zipHigh16(r45, r67));
    const s01 = twoRows(first + 8 * stride, stride),
      s23 = twoRows(first + 10 * stride, stride);
    const s45 = twoRows(first + 12 * stride, stride),
      s67 = twoRows(first + 14 * stride, stride);
    const lower32 = zipLow32(zipLow16(s01, s23), zipLow16(s45, s67)),
      lower10 = zipHigh32(zipLow16(s01, s23), zipLow16(s45, s67));
    const lower01 = zipLow32(zipHigh16(s01, s23), zipHigh16(s45, s67)),
      lower23 = zipHigh32(zipHigh16(s01, s23), zipHigh16(s45, s67));
    p3 = zipLow64(upper32, lower32);
    p2 = zipHigh64(upper32, lower32);
    p1 = zipLow64(upper10, lower10);
    p0 = zipHigh64(upper10, lower10);
    q0 = zipLow64(upper01, lower01);
    q1 = zipHigh64(upper01, lower01);
    q2 = zipLow64(upper23, lower23);
    q3 = zipHigh64(upper23, lower23);
  } else {
    p2 = v128.load(at - 3 * stride);
    p1 = v128.load(at - 2 * stride);
    p0 = v128.load(at - stride);
    q0 = v128.load(at);
    q1 = v128.load(at + stride);
    q2 = v128.load(at + 2 * stride);
    p3 = isStrong ? v128.load(at - 4 * stride) : p2;
    q3 = isStrong ? v128.load(at + 3 * stride) : q2;
  }
  const beta = v128.load32_splat(b, Threshold.Beta);
  const skipped = skippedLines(p1, p0, q0, q1, strengths, v128.load32_splat(a, Threshold.Alpha), beta);
  let pIsRough = v128.or(skipped, reaches(distance(p2, p0), beta));
  let qIsRough = v128.or(skipped, reaches(distance(q2, q0), beta));

  if (isStrong) {
    const isSteep = reaches(distance(p0, q0), i8x16.splat(i8((i32(load<u8>(a, Threshold.Alpha)) >> 2) + 2)));
    pIsRough = v128.or(pIsRough, isSteep);
    qIsRough = v128.or(qIsRough, isSteep);
    filterSide<D>(at, stride, true, p3, p2, p1, p0, q0, q1, skipped, pIsRough);
    filterSide<D>(at, stride, false, q3, q2, q1, q0, p0, p1, skipped, qIsRough);
    return;
  }
  const tc0 = i8x16.swizzle(v128.load32_zero(a, Threshold.Tc0), strengths);
  const tc = v128.andnot(i8x16.add(i8x16.add(tc0, i8x16.splat(2)), i8x16.add(pIsRough, qIsRough)), skipped);
  const delta = biasedDelta(p1, p0, q0, q1);
  const middle = i8x16.avgr_u(p0, q0);
  p1 = secondSample(p2, p1, middle, v128.andnot(tc0, pIsRough));
  q1 = secondSample(q2, q1, middle, v128.andnot(tc0, qIsRough));
  p0 = moved(p0, rise(delta, tc), fall(delta, tc));
  q0 = moved(q0, fall(delta, tc), rise(delta, tc));
  if (isVertical<D>()) storeColumns(at - 2, stride, p1, p0, q0, q1);
  else {
    v128.store(at - 2 * stride, p1);
    v128.store(at - stride, p0);
    v128.store(at, q0);
    v128.store(at + stride, q1);
  }
}

// @inline
function widen(bytes: v128, isHigh: bool): v128 {
  return isHigh ? zipHigh8(bytes, i8x16.splat(0)) : zipLow8(bytes, i8x16.splat(0));
}

/** Half of the lines of the new p0, p1 or p2. */
// @inline
function strongSample(index: i32, isHigh: bool, p3: v128, p2: v128, p1: v128, p0: v128, q0: v128, q1: v128): v128 {
  const inner = i16x8.add(
    i16x8.add(widen(p1, isHigh), widen(p0, isHigh)),
    i16x8.add(widen(q0, isHigh), i16x8.splat(2)),
  );
  const four = i16x8.add(inner, widen(p2, isHigh));
  if (index == 1) return i16x8.shr_u(four, 2);
  if (index == 0) return i16x8.shr_u(i16x8.add(i16x8.add(four, inner), widen(q1, isHigh)), 3);
  const outer = i16x8.add(i16x8.add(widen(p3, isHigh), widen(p2, isHigh)), i16x8.splat(1));
  return i16x8.shr_u(i16x8.add(four, i16x8.add(outer, outer)), 3);
}

// @inline
function strongSamples(index: i32, p3: v128, p2: v128, p1: v128, p0: v128, q0: v128, q1: v128): v128 {
  return i8x16.narrow_i16x8_u(
    strongSample(index, false, p3, p2, p1, p0, q0, q1),
    strongSample(index, true, p3, p2, p1, p0, q0, q1),
  );
}

/** bS 4 on one side of the edge, which is called p here. */
// @inline
function filterSide<D>(
  at: usize,
  stride: usize,
  isBefore: bool,
  p3: v128,
  p2: v128,
  p1: v128,
  p0: v128,
  q0: v128,
  q1: v128,
  skipped: v128,
  isRough: v128,
): void {
  const weak = v128.bitselect(p0, smooth<u8>(p0, p1, q1), skipped);
  const new0 = v128.bitselect(weak, strongSamples(0, p3, p2, p1, p0, q0, q1), isRough);
  const new1 = v128.bitselect(p1, strongSamples(1, p3, p2, p1, p0, q0, q1), isRough);
  const new2 = v128.bitselect(p2, strongSamples(2, p3, p2, p1, p0, q0, q1), isRough);
  if (!isVertical<D>()) {
    v128.store(isBefore ? at - stride : at, new0);
    v128.store(isBefore ? at - 2 * stride : at + stride, new1);
    v128.store(isBefore ? at - 3 * stride : at + 2 * stride, new2);
  } else if (isBefore) storeColumns(at - 4, stride, p3, new2, new1, new0);
  else storeColumns(at, stride, new0, new1, new2, p3);
}

// @inline
function fourShortRows(at: usize, stride: usize): v128 {
  const upper = zipLow8(v128.load32_zero(at), v128.load32_zero(at + stride));
  return zipLow16(upper, zipLow8(v128.load32_zero(at + 2 * stride), v128.load32_zero(at + 3 * stride)));
}

// @inline
function storePairs(at: usize, stride: usize, pairs: v128): void {
  v128.store16_lane(at, pairs, 0);
  v128.store16_lane(at + stride, pairs, 1);
  v128.store16_lane(at + 2 * stride, pairs, 2);
  v128.store16_lane(at + 3 * stride, pairs, 3);
  v128.store16_lane(at + 4 * stride, pairs, 4);
  v128.store16_lane(at + 5 * stride, pairs, 5);
  v128.store16_lane(at + 6 * stride, pairs, 6);
  v128.store16_lane(at + 7 * stride, pairs, 7);
}

// @inline
function bothPlanes(at: usize, toCr: usize): v128 {
  return zipLow64(v128.load64_zero(at), v128.load64_zero(at + toCr));
}

// @inline
function bothThresholds(at: usize, toCr: usize): v128 {
  return zipLow64(v128.load32_splat(at), v128.load32_splat(at + toCr));
}

/** Eight lines of Cb, and of Cr. `cb` and `cr` are the offsets of their thresholds in the `Filter`'s tables. */
export function filterChromaBytes<D>(
  at: usize,
  stride: usize,
  strengths: v128,
  isStrong: bool,
  cb: usize,
  cr: usize,
): void {
  const toCr = Pic.cbToCr;
  const a = Filter.tableA + cb;
  const b = Filter.tableB + cb;
  const toCrThresholds = cr - cb;
  let p1: v128, p0: v128, q0: v128, q1: v128;
  if (isVertical<D>()) {
    const cbUpper = fourShortRows(at - 2, stride),
      cbLower = fourShortRows(at - 2 + 4 * stride, stride);
    const crUpper = fourShortRows(at + toCr - 2, stride),
      crLower = fourShortRows(at + toCr - 2 + 4 * stride, stride);
    p1 = zipLow64(zipLow32(cbUpper, cbLower), zipLow32(crUpper, crLower));
    p0 = zipHigh64(zipLow32(cbUpper, cbLower), zipLow32(crUpper, crLower));
    q0 = zipLow64(zipHigh32(cbUpper, cbLower), zipHigh32(crUpper, crLower));
    q1 = zipHigh64(zipHigh32(cbUpper, cbLower), zipHigh32(crUpper, crLower));
  } else {
    p1 = bothPlanes(at - 2 * stride, toCr);
    p0 = bothPlanes(at - stride, toCr);
    q0 = bothPlanes(at, toCr);
    q1 = bothPlanes(at + stride, toCr);
  }
  const alpha = bothThresholds(a + Threshold.Alpha, toCrThresholds);
  const beta = bothThresholds(b + Threshold.Beta, toCrThresholds);
  const skipped = skippedLines(p1, p0, q0, q1, zipLow64(strengths, strengths), alpha, beta);
  if (isStrong) {
    p0 = v128.bitselect(p0, smooth<u8>(p0, p1, q1), skipped);
    q0 = v128.bitselect(q0, smooth<u8>(q0, q1, p1), skipped);
  } else {
    const cbTc0 = i8x16.swizzle(v128.load32_zero(a, Threshold.Tc0), strengths);
    const tc0 = zipLow64(cbTc0, i8x16.swizzle(v128.load32_zero(a + toCrThresholds, Threshold.Tc0), strengths));
    const tc = v128.andnot(i8x16.add(tc0, i8x16.splat(1)), skipped);
    const delta = biasedDelta(p1, p0, q0, q1);
    p0 = moved(p0, rise(delta, tc), fall(delta, tc));
    q0 = moved(q0, fall(delta, tc), rise(delta, tc));
  }
  if (isVertical<D>()) {
    storePairs(at - 1, stride, zipLow8(p0, q0));
    storePairs(at + toCr - 1, stride, zipHigh8(p0, q0));
  } else {
    storeLow64(at - stride, p0);
    v128.store64_lane(at + toCr - stride, p0, 1);
    storeLow64(at, q0);
    v128.store64_lane(at + toCr, q0, 1);
  }
}
