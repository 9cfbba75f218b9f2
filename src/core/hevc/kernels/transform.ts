// 8.6.4.2 as matrix products that stop at the last coefficient. Coefficients lie column by column, and each four of a
// column in the order 0, 2, 1, 3, so that one 32-bit load fetches two even or two odd frequencies.

import {
  depthOf,
  loadEight,
  loadFours,
  storeEightClipped,
  storeFoursClipped,
  zipHigh16,
  zipLow16,
} from '../../common/simd';
import { dctPairs } from '../dct-matrix';
import { COEFFICIENTS, WORKSPACE } from '../memory-map';
import { Thread } from '../state';

const COLUMN_BYTES: usize = 64;
const FIRST_SHIFT = 7;
/** After the first stage: for each four columns, 32 pairs of even and then 32 of odd frequencies. */
const PAIRS: usize = 32 * COLUMN_BYTES;
const ODD_PAIRS: usize = 128;
const GROUP_BYTES: usize = 256;

/** Where the coefficient at a position belongs. */
// @inline
export function coefficientOffset(position: i32): usize {
  return (position ^ (((position ^ (position >> 1)) & 1) * 3)) << 1;
}

// @inline
function secondShift<S>(): i32 {
  return 20 - depthOf<S>();
}

/** For a block whose only coefficient is the first. */
export function addDc<S>(at: usize, stride: usize, size: i32, coefficient: i32): void {
  const shift = secondShift<S>() - 6;
  const dc = i16x8.splat(i16((((coefficient + 1) >> 1) + (1 << (shift - 1))) >> shift));
  if (size == 4) {
    addTwoRows<S>(at, stride, dc);
    addTwoRows<S>(at + 2 * stride, stride, dc);
  } else if (sizeof<S>() == 1 && size > 8) {
    const negated = i16x8.neg(dc);
    const up = i8x16.narrow_i16x8_u(dc, dc);
    const down = i8x16.narrow_i16x8_u(negated, negated);
    for (let y = 0; y < size; y++, at += stride) {
      v128.store(at, i8x16.sub_sat_u(i8x16.add_sat_u(v128.load(at), up), down));
      if (size == 32) v128.store(at, i8x16.sub_sat_u(i8x16.add_sat_u(v128.load(at, 16), up), down), 16);
    }
  } else {
    for (let y = 0; y < size; y++, at += stride) {
      for (let x = 0; x < size; x += 8) addEight<S>(at + x * sizeof<S>(), dc);
    }
  }
}

/** Transforms the thread's coefficients, adds the result to the samples and leaves the coefficients zero. */
// @inline
export function addTransformed<S>(at: usize, stride: usize, log2Size: i32, isDst: bool, lastX: i32, lastY: i32): void {
  if (log2Size == 2) addTransformed4<S>(at, stride, isDst);
  else if (log2Size == 3) addTransformed8<S>(at, stride, lastX, lastY);
  else if (log2Size == 4) addTransformed16<S>(at, stride, lastX, lastY);
  else addTransformed32<S>(at, stride, lastX, lastY);
}

// @inline
function addEight<S>(at: usize, residual: v128): void {
  storeEightClipped<S>(at, i16x8.add_sat_s(loadEight<S>(at), residual));
}

// @inline
function addTwoRows<S>(at: usize, stride: usize, residual: v128): void {
  storeFoursClipped<S>(at, at + stride, i16x8.add_sat_s(loadFours<S>(at, at + stride), residual));
}

// @inline
function narrow(low: v128, high: v128, shift: i32): v128 {
  return i16x8.narrow_i32x4_s(i32x4.shr_s(low, shift), i32x4.shr_s(high, shift));
}

// @inline
function addDot(sum: v128, pairs: v128, weights: v128): v128 {
  return i32x4.add(sum, i32x4.dot_i16x8_s(pairs, weights));
}

// prettier-ignore
const PAIRS_4 = memory.data<i16>([
  64, 64, 64, -64, 64, -64, 64, 64, 83, 36, 36, -83, -36, 83, -83, -36,
  29, 84, 55, -29, 74, -74, 84, 55, 74, 55, 74, -84, 0, 74, -74, -29,
], 16);

// @inline
function line4(evens: v128, odds: v128, evenWeights: v128, oddWeights: v128, shift: i32): v128 {
  return addDot(addDot(i32x4.splat(1 << (shift - 1)), evens, evenWeights), odds, oddWeights);
}

// @inline
function column4(column: usize, evenWeights: v128, oddWeights: v128): v128 {
  const sums = line4(v128.load32_splat(column), v128.load32_splat(column, 4), evenWeights, oddWeights, FIRST_SHIFT);
  store<u64>(column, 0);
  return sums;
}

function addTransformed4<S>(at: usize, stride: usize, isDst: bool): void {
  const even = v128.load(PAIRS_4 + (i32(isDst) << 5));
  const odd = v128.load(PAIRS_4 + (i32(isDst) << 5), 16);
  const columns = Thread.scratch + COEFFICIENTS;
  const left = narrow(column4(columns, even, odd), column4(columns + COLUMN_BYTES, even, odd), FIRST_SHIFT);
  const right = narrow(
    column4(columns + 2 * COLUMN_BYTES, even, odd),
    column4(columns + 3 * COLUMN_BYTES, even, odd),
    FIRST_SHIFT,
  );
  const evens = zipLow16(left, right);
  const odds = zipHigh16(left, right);
  const shift = secondShift<S>();
  const row0 = line4(
    v128.shuffle<i32>(evens, evens, 0, 0, 0, 0),
    v128.shuffle<i32>(odds, odds, 0, 0, 0, 0),
    even,
    odd,
    shift,
  );
  const row1 = line4(
    v128.shuffle<i32>(evens, evens, 1, 1, 1, 1),
    v128.shuffle<i32>(odds, odds, 1, 1, 1, 1),
    even,
    odd,
    shift,
  );
  const row2 = line4(
    v128.shuffle<i32>(evens, evens, 2, 2, 2, 2),
    v128.shuffle<i32>(odds, odds, 2, 2, 2, 2),
    even,
    odd,
    shift,
  );
  const row3 = line4(
    v128.shuffle<i32>(evens, evens, 3, 3, 3, 3),
    v128.shuffle<i32>(odds, odds, 3, 3, 3, 3),
    even,
    odd,
    shift,
  );
  addTwoRows<S>(at, stride, narrow(row0, row1, shift));
  addTwoRows<S>(at + 2 * stride, stride, narrow(row2, row3, shift));
}

function addTransformed8<S>(at: usize, stride: usize, lastX: i32, lastY: i32): void {
  addTransformedBlock<S>(3, at, stride, lastX, lastY);
}

function addTransformed16<S>(at: usize, stride: usize, lastX: i32, lastY: i32): void {
  addTransformedBlock<S>(4, at, stride, lastX, lastY);
}

function addTransformed32<S>(at: usize, stride: usize, lastX: i32, lastY: i32): void {
  addTransformedBlock<S>(5, at, stride, lastX, lastY);
}

// @inline
function addTransformedBlock<S>(log2Size: i32, at: usize, stride: usize, lastX: i32, lastY: i32): void {
  const coefficients = Thread.scratch + COEFFICIENTS;
  const columns = Thread.scratch + WORKSPACE;
  const columnsEnd = usize((lastX | 3) + 1) * COLUMN_BYTES;
  for (let x: usize = 0; x < columnsEnd; x += COLUMN_BYTES) {
    transformLine<S>(log2Size, true, columns + x, coefficients + x, lastY >> 2);
  }
  for (let group = columns; group < columns + columnsEnd; group += GROUP_BYTES) {
    for (let y: usize = 0; y < usize(2 << log2Size); y += 16) {
      pairColumns(group + PAIRS + 2 * y, group + y);
      pairColumns(group + PAIRS + ODD_PAIRS + 2 * y, group + COLUMN_BYTES + y);
    }
  }
  for (let y = 0; y < 1 << log2Size; y++, at += stride) {
    transformLine<S>(log2Size, false, at, columns + PAIRS + (y << 2), lastX >> 2);
  }
}

// @inline
function pairColumns(to: usize, column: usize): void {
  const near = v128.load(column);
  const far = v128.load(column, 2 * COLUMN_BYTES);
  v128.store(to, zipLow16(near, far));
  v128.store(to, zipHigh16(near, far), 16);
}

/** Even frequencies are symmetric about the middle and odd ones antisymmetric, so half of the sums give all. */
// @inline
function transformLine<S>(log2Size: i32, isFirstStage: bool, to: usize, from: usize, lastGroup: i32): void {
  const shift = isFirstStage ? FIRST_SHIFT : secondShift<S>();
  const rounding = i32x4.splat(1 << (shift - 1));
  let even0 = rounding,
    even1 = rounding,
    even2 = rounding,
    even3 = rounding;
  let odd0 = i32x4.splat(0),
    odd1 = odd0,
    odd2 = odd0,
    odd3 = odd0;
  let weights = dctPairs(log2Size);
  do {
    const evens = v128.load32_splat(from);
    const odds = isFirstStage ? v128.load32_splat(from, 4) : v128.load32_splat(from, ODD_PAIRS);
    if (isFirstStage) store<u64>(from, 0);
    even0 = addDot(even0, evens, v128.load(weights));
    odd0 = addDot(odd0, odds, v128.load(weights, 16));
    if (log2Size >= 4) {
      even1 = addDot(even1, evens, v128.load(weights, 32));
      odd1 = addDot(odd1, odds, v128.load(weights, 48));
    }
    if (log2Size == 5) {
      even2 = addDot(even2, evens, v128.load(weights, 64));
      odd2 = addDot(odd2, odds, v128.load(weights, 80));
      even3 = addDot(even3, evens, v128.load(weights, 96));
      odd3 = addDot(odd3, odds, v128.load(weights, 112));
    }
    from += isFirstStage ? 8 : GROUP_BYTES;
    weights += 4 << log2Size;
  } while (--lastGroup >= 0);

  if (log2Size == 3) {
    const mirrored = i32x4.sub(even0, odd0);
    emit<S>(
      isFirstStage,
      to,
      0,
      narrow(i32x4.add(even0, odd0), v128.shuffle<i32>(mirrored, mirrored, 3, 2, 1, 0), shift),
    );
  } else emitBothEnds<S>(isFirstStage, to, 0, (1 << log2Size) - 8, even0, odd0, even1, odd1, shift);
  if (log2Size == 5) emitBothEnds<S>(isFirstStage, to, 8, 16, even2, odd2, even3, odd3, shift);
}

// @inline
function emitBothEnds<S>(
  isFirstStage: bool,
  to: usize,
  near: i32,
  far: i32,
  even0: v128,
  odd0: v128,
  even1: v128,
  odd1: v128,
  shift: i32,
): void {
  const mirrored = narrow(i32x4.sub(even0, odd0), i32x4.sub(even1, odd1), shift);
  emit<S>(isFirstStage, to, near, narrow(i32x4.add(even0, odd0), i32x4.add(even1, odd1), shift));
  emit<S>(isFirstStage, to, far, i8x16.swizzle(mirrored, i8x16(14, 15, 12, 13, 10, 11, 8, 9, 6, 7, 4, 5, 2, 3, 0, 1)));
}

// @inline
function emit<S>(isFirstStage: bool, to: usize, position: i32, values: v128): void {
  if (isFirstStage) v128.store(to + position * 2, values);
  else addEight<S>(to + position * sizeof<S>(), values);
}
