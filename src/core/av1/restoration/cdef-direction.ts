// 7.15.2. Taking 128 from each sample would change all eight costs by the same amount, so it is left out.

import { swapHalves, zipHigh16, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { bitDepth } from '../../superblock/samples';
import { loadWords, sumPairs, sumQuads } from './lanes';
import { stageScratch } from './scratch';

// The square of the sum along a line counts 840 / its length. That is split in two factors: one for each line, small
// enough for 16 bits, and one for each pair of lines, or 35 for all.
const DIAGONAL_FACTORS = memory.data<i16>([2, 1, 4, 3, 6, 5, 8, 7, 6, 7, 4, 5, 2, 3, 1, 0], 16);
const DIAGONAL_PAIR_FACTORS = memory.data<i32>([420, 70, 28, 15, 20, 42, 140, 840], 16);
const SLANT_FACTORS = memory.data<i16>([12, 6, 4, 3, 3, 3, 3, 3, 4, 6, 12, 0, 0, 0, 0, 0], 16);
const LAST_FACTORS = memory.data<i32>([1, 35, 105, 35], 16);
const ONES = memory.data<i16>([1, 1, 1, 1, 1, 1, 1, 1], 16);

// @inline
function weighedSquares(sums: v128, factors: usize): v128 {
  return i32x4.dot_i16x8_s(sums, i16x8.mul(sums, v128.load(factors)));
}

/** Each vector lies one lane further than the one before. */
// @inline
function diagonalCost(a: v128, b: v128, c: v128, d: v128, e: v128, f: v128, g: v128, h: v128): v128 {
  const zero = i16x8.splat(0);
  let low = i16x8.add(a, v128.shuffle<i16>(zero, b, 7, 8, 9, 10, 11, 12, 13, 14));
  let high = v128.shuffle<i16>(b, zero, 7, 8, 9, 10, 11, 12, 13, 14);
  low = i16x8.add(low, v128.shuffle<i16>(zero, c, 6, 7, 8, 9, 10, 11, 12, 13));
  high = i16x8.add(high, v128.shuffle<i16>(c, zero, 6, 7, 8, 9, 10, 11, 12, 13));
  low = i16x8.add(low, v128.shuffle<i16>(zero, d, 5, 6, 7, 8, 9, 10, 11, 12));
  high = i16x8.add(high, v128.shuffle<i16>(d, zero, 5, 6, 7, 8, 9, 10, 11, 12));
  low = i16x8.add(low, v128.shuffle<i16>(zero, e, 4, 5, 6, 7, 8, 9, 10, 11));
  high = i16x8.add(high, v128.shuffle<i16>(e, zero, 4, 5, 6, 7, 8, 9, 10, 11));
  low = i16x8.add(low, v128.shuffle<i16>(zero, f, 3, 4, 5, 6, 7, 8, 9, 10));
  high = i16x8.add(high, v128.shuffle<i16>(f, zero, 3, 4, 5, 6, 7, 8, 9, 10));
  low = i16x8.add(low, v128.shuffle<i16>(zero, g, 2, 3, 4, 5, 6, 7, 8, 9));
  high = i16x8.add(high, v128.shuffle<i16>(g, zero, 2, 3, 4, 5, 6, 7, 8, 9));
  low = i16x8.add(low, v128.shuffle<i16>(zero, h, 1, 2, 3, 4, 5, 6, 7, 8));
  high = i16x8.add(high, v128.shuffle<i16>(h, zero, 1, 2, 3, 4, 5, 6, 7, 8));
  return i32x4.add(
    i32x4.mul(weighedSquares(low, DIAGONAL_FACTORS), v128.load(DIAGONAL_PAIR_FACTORS)),
    i32x4.mul(weighedSquares(high, DIAGONAL_FACTORS + 16), v128.load(DIAGONAL_PAIR_FACTORS, 16)),
  );
}

/** Likewise, for sums of two rows or two columns. */
// @inline
function slantCost(a: v128, b: v128, c: v128, d: v128): v128 {
  const zero = i16x8.splat(0);
  let low = i16x8.add(a, v128.shuffle<i16>(zero, b, 7, 8, 9, 10, 11, 12, 13, 14));
  let high = v128.shuffle<i16>(b, zero, 7, 8, 9, 10, 11, 12, 13, 14);
  low = i16x8.add(low, v128.shuffle<i16>(zero, c, 6, 7, 8, 9, 10, 11, 12, 13));
  high = i16x8.add(high, v128.shuffle<i16>(c, zero, 6, 7, 8, 9, 10, 11, 12, 13));
  low = i16x8.add(low, v128.shuffle<i16>(zero, d, 5, 6, 7, 8, 9, 10, 11, 12));
  high = i16x8.add(high, v128.shuffle<i16>(d, zero, 5, 6, 7, 8, 9, 10, 11, 12));
  return i32x4.add(weighedSquares(low, SLANT_FACTORS), weighedSquares(high, SLANT_FACTORS + 16));
}

// @inline
function straightCost(a: v128, b: v128, c: v128, d: v128): v128 {
  const sums = i16x8.add(i16x8.add(a, b), i16x8.add(c, d));
  return i32x4.dot_i16x8_s(sums, sums);
}

// @inline
function finishCosts(ab: v128, cd: v128): v128 {
  return i32x4.mul(sumQuads(ab, cd), v128.load(LAST_FACTORS));
}

// @inline
function loadRow(at: usize): v128 {
  if (!WIDE) return loadWords(at);
  return i16x8.shr_u(v128.load(at), bitDepth() - 8);
}

/** The sums of neighbouring columns, for two rows. */
// @inline
function joinColumns(a: v128, b: v128, ones: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.dot_i16x8_s(a, ones), i32x4.dot_i16x8_s(b, ones));
}

/** yDir in the low three bits, and var above them. */
export function findDirection(at: usize, stride: usize): i32 {
  const r0 = loadRow(at);
  const r1 = loadRow(at + stride);
  const r2 = loadRow(at + 2 * stride);
  const r3 = loadRow(at + 3 * stride);
  const r4 = loadRow(at + 4 * stride);
  const r5 = loadRow(at + 5 * stride);
  const r6 = loadRow(at + 6 * stride);
  const r7 = loadRow(at + 7 * stride);
  const cost0 = diagonalCost(r0, r1, r2, r3, r4, r5, r6, r7);
  const cost4 = diagonalCost(r7, r6, r5, r4, r3, r2, r1, r0);

  const ones = v128.load(ONES);
  const p04 = joinColumns(r0, r4, ones);
  const p15 = joinColumns(r1, r5, ones);
  const p26 = joinColumns(r2, r6, ones);
  const p37 = joinColumns(r3, r7, ones);

  const r01 = i16x8.add(r0, r1);
  const r23 = i16x8.add(r2, r3);
  const r45 = i16x8.add(r4, r5);
  const r67 = i16x8.add(r6, r7);
  const steep = finishCosts(
    sumPairs(cost4, slantCost(r67, r45, r23, r01)),
    sumPairs(straightCost(r01, r23, r45, r67), slantCost(r01, r23, r45, r67)),
  );

  const p01 = zipLow16(p04, p15);
  const p23 = zipLow16(p26, p37);
  const p45 = zipHigh16(p04, p15);
  const p67 = zipHigh16(p26, p37);
  const upperLeft = zipLow32(p01, p23);
  const lowerLeft = zipLow32(p45, p67);
  const upperRight = zipHigh32(p01, p23);
  const lowerRight = zipHigh32(p45, p67);
  const c01 = zipLow64(upperLeft, lowerLeft);
  const c23 = zipHigh64(upperLeft, lowerLeft);
  const c45 = zipLow64(upperRight, lowerRight);
  const c67 = zipHigh64(upperRight, lowerRight);
  const flat = finishCosts(
    sumPairs(cost0, slantCost(c01, c23, c45, c67)),
    sumPairs(straightCost(c01, c23, c45, c67), slantCost(c67, c45, c23, c01)),
  );

  let best = i32x4.max_u(flat, steep);
  best = i32x4.max_u(best, swapHalves(best));
  best = i32x4.max_u(best, v128.shuffle<i32>(best, best, 1, 0, 3, 2));
  const direction = ctz(i32x4.bitmask(i32x4.eq(flat, best)) | (i32x4.bitmask(i32x4.eq(steep, best)) << 4));
  const costs = stageScratch();
  v128.store(costs, flat);
  v128.store(costs, steep, 16);
  const contrast = i32x4.extract_lane(best, 0) - load<i32>(costs + 4 * (direction ^ 4));
  return ((contrast >>> 10) << 3) | direction;
}
