// 7.15.2. Taking 128 from each sample would change all eight costs by the same amount, so it is left out.

import { swapHalves, zipHigh16, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { loadLanes, sumPairs, sumQuads } from '../../superblock/lanes';
import { bitDepth } from '../../superblock/samples';
import { columnBuffer } from './scratch';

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

/** Each of eight vectors lies one lane further than the one before. */
// @inline
function diagonalCost(first: usize, step: i32): v128 {
  const a = v128.load(first);
  const b = v128.load(first + step);
  const c = v128.load(first + 2 * step);
  const d = v128.load(first + 3 * step);
  const e = v128.load(first + 4 * step);
  const f = v128.load(first + 5 * step);
  const g = v128.load(first + 6 * step);
  const h = v128.load(first + 7 * step);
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
function loadRow(at: usize): v128 {
  if (!WIDE) return loadLanes(at);
  return i16x8.shr_u(v128.load(at), bitDepth() - 8);
}

/** The sums of neighbouring columns, for two rows. */
// @inline
function joinColumns(a: v128, b: v128, ones: v128): v128 {
  return i16x8.narrow_i32x4_s(i32x4.dot_i16x8_s(a, ones), i32x4.dot_i16x8_s(b, ones));
}

/** Stores the sums of neighbouring columns as four vectors, with a lane for each row. */
// @inline
function storeColumnPairs(to: usize, rows: usize): void {
  const ones = v128.load(ONES);
  const p04 = joinColumns(v128.load(rows), v128.load(rows, 64), ones);
  const p15 = joinColumns(v128.load(rows, 16), v128.load(rows, 80), ones);
  const p26 = joinColumns(v128.load(rows, 32), v128.load(rows, 96), ones);
  const p37 = joinColumns(v128.load(rows, 48), v128.load(rows, 112), ones);
  const p01 = zipLow16(p04, p15);
  const p23 = zipLow16(p26, p37);
  const p45 = zipHigh16(p04, p15);
  const p67 = zipHigh16(p26, p37);
  const upperLeft = zipLow32(p01, p23);
  const lowerLeft = zipLow32(p45, p67);
  const upperRight = zipHigh32(p01, p23);
  const lowerRight = zipHigh32(p45, p67);
  v128.store(to, zipLow64(upperLeft, lowerLeft));
  v128.store(to, zipHigh64(upperLeft, lowerLeft), 16);
  v128.store(to, zipLow64(upperRight, lowerRight), 32);
  v128.store(to, zipHigh64(upperRight, lowerRight), 48);
}

// @inline
function storeRowPair(rows: usize, pair: usize, at: usize, stride: usize): void {
  const upper = loadRow(at);
  const lower = loadRow(at + stride);
  v128.store(rows, upper);
  v128.store(rows, lower, 16);
  v128.store(pair, i16x8.add(upper, lower));
}

/** Replaces four vectors of pairs with the costs of a diagonal and of the three directions that follow it. */
// @inline
function storeCosts(pairs: usize, diagonal: usize, isSteep: bool): void {
  const a = v128.load(pairs);
  const b = v128.load(pairs, 16);
  const c = v128.load(pairs, 32);
  const d = v128.load(pairs, 48);
  const first = sumPairs(v128.load(diagonal), isSteep ? slantCost(d, c, b, a) : slantCost(a, b, c, d));
  v128.store(pairs, first);
  const second = sumPairs(straightCost(a, b, c, d), isSteep ? slantCost(a, b, c, d) : slantCost(d, c, b, a));
  v128.store(pairs, i32x4.mul(sumQuads(first, second), v128.load(LAST_FACTORS)));
}

/** yDir in the low three bits, and var above them. Each step goes through memory, or V8 would run out of registers. */
export function findDirection(at: usize, stride: usize): i32 {
  const rows = columnBuffer(0);
  const columnPairs = rows + 128;
  const rowPairs = rows + 192;
  const diagonals = rows + 256;
  storeRowPair(rows, rowPairs, at, stride);
  storeRowPair(rows + 32, rowPairs + 16, at + 2 * stride, stride);
  storeRowPair(rows + 64, rowPairs + 32, at + 4 * stride, stride);
  storeRowPair(rows + 96, rowPairs + 48, at + 6 * stride, stride);
  storeColumnPairs(columnPairs, rows);
  v128.store(diagonals, diagonalCost(rows, 16));
  v128.store(diagonals, diagonalCost(rows + 112, -16), 16);
  storeCosts(rowPairs, diagonals + 16, true);
  storeCosts(columnPairs, diagonals, false);

  const flat = v128.load(columnPairs);
  const steep = v128.load(rowPairs);
  let best = i32x4.max_u(flat, steep);
  best = i32x4.max_u(best, swapHalves(best));
  best = i32x4.max_u(best, v128.shuffle<i32>(best, best, 1, 0, 3, 2));
  const direction = ctz(i32x4.bitmask(i32x4.eq(flat, best)) | (i32x4.bitmask(i32x4.eq(steep, best)) << 4));
  const across = (direction & 4 ? columnPairs : rowPairs) + 4 * (direction & 3);
  const contrast = i32x4.extract_lane(best, 0) - load<i32>(across);
  return ((contrast >>> 10) << 3) | direction;
}
