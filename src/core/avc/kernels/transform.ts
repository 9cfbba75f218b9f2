// 8.5.12.2 to 8.5.14: inverse transforms that add to the picture and clear their coefficients.
//
// Coefficients have 32 bits and lie column by column, so that one transposition is enough. For 8-bit samples all values
// fit 16-bit lanes; `L` is the lane type.

import { loadEight, storeLow32, storeLow64, storeTransposed } from '../../common/simd';
import { zipHigh16, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { clipWide, isBytes, storeClipped } from './samples';

/** Of a 4x4 block. */
export const BLOCK_BYTES: usize = 64;

/** Reads four coefficients and clears them. */
// @inline
export function take(at: usize): v128 {
  const values = v128.load(at);
  v128.store(at, i32x4.splat(0));
  return values;
}

// @inline
function takeEight(low: usize, high: usize): v128 {
  return i16x8.narrow_i32x4_s(take(low), take(high));
}

/** Adds a row of residuals, still times 64, to `width` samples. */
// @inline
function addRow<S, L>(at: usize, width: i32, row: v128, largest: i32): void {
  let residual = v128.shr<L>(row, 6);
  if (sizeof<L>() == 4) residual = i16x8.narrow_i32x4_s(residual, residual);
  if (width == 8) storeClipped<S>(at, i16x8.add_sat_s(loadEight<S>(at), residual), largest);
  else if (isBytes<S>()) {
    const sums = i16x8.add(i16x8.extend_low_i8x16_u(v128.load32_zero(at)), residual);
    storeLow32(at, i8x16.narrow_i16x8_u(sums, sums));
  } else storeLow64(at, clipWide<S>(i16x8.add_sat_s(v128.load64_zero(at), residual), largest));
}

/** One block in 32-bit lanes, or one or two in 16-bit lanes. */
// @inline
function transform4<S, L>(
  at: usize,
  stride: usize,
  width: i32,
  c0: v128,
  c1: v128,
  c2: v128,
  c3: v128,
  largest: i32,
): void {
  const e0 = v128.add<L>(c0, c2),
    e1 = v128.sub<L>(c0, c2);
  const e2 = v128.sub<L>(v128.shr<L>(c1, 1), c3),
    e3 = v128.add<L>(c1, v128.shr<L>(c3, 1));
  const f0 = v128.add<L>(e0, e3),
    f1 = v128.add<L>(e1, e2),
    f2 = v128.sub<L>(e1, e2),
    f3 = v128.sub<L>(e0, e3);
  if (sizeof<L>() == 4) {
    const upperLeft = zipLow32(f0, f1),
      upperRight = zipLow32(f2, f3);
    const lowerLeft = zipHigh32(f0, f1),
      lowerRight = zipHigh32(f2, f3);
    finish4<S, L>(at, stride, width, upperLeft, upperRight, lowerLeft, lowerRight, largest);
  } else {
    const first01 = zipLow16(f0, f1),
      first23 = zipLow16(f2, f3);
    const second01 = zipHigh16(f0, f1),
      second23 = zipHigh16(f2, f3);
    const upperLeft = zipLow32(first01, first23),
      lowerLeft = zipHigh32(first01, first23);
    const upperRight = width == 8 ? zipLow32(second01, second23) : upperLeft;
    const lowerRight = width == 8 ? zipHigh32(second01, second23) : lowerLeft;
    finish4<S, L>(at, stride, width, upperLeft, upperRight, lowerLeft, lowerRight, largest);
  }
}

/** Each vector has half of two rows. */
// @inline
function finish4<S, L>(
  at: usize,
  stride: usize,
  width: i32,
  upperLeft: v128,
  upperRight: v128,
  lowerLeft: v128,
  lowerRight: v128,
  largest: i32,
): void {
  const r0 = v128.add<L>(zipLow64(upperLeft, upperRight), v128.splat<L>(<L>32)),
    r1 = zipHigh64(upperLeft, upperRight);
  const r2 = zipLow64(lowerLeft, lowerRight),
    r3 = zipHigh64(lowerLeft, lowerRight);
  const g0 = v128.add<L>(r0, r2),
    g1 = v128.sub<L>(r0, r2);
  const g2 = v128.sub<L>(v128.shr<L>(r1, 1), r3),
    g3 = v128.add<L>(r1, v128.shr<L>(r3, 1));
  addRow<S, L>(at, width, v128.add<L>(g0, g3), largest);
  addRow<S, L>(at + stride, width, v128.add<L>(g1, g2), largest);
  addRow<S, L>(at + 2 * stride, width, v128.sub<L>(g1, g2), largest);
  addRow<S, L>(at + 3 * stride, width, v128.sub<L>(g0, g3), largest);
}

// @inline
function narrow(values: v128): v128 {
  return i16x8.narrow_i32x4_s(values, values);
}

export function add4x4<S>(at: usize, stride: usize, from: usize, largest: i32): void {
  const c0 = take(from),
    c1 = take(from + 16),
    c2 = take(from + 32),
    c3 = take(from + 48);
  if (isBytes<S>()) transform4<S, i16>(at, stride, 4, narrow(c0), narrow(c1), narrow(c2), narrow(c3), largest);
  else transform4<S, i32>(at, stride, 4, c0, c1, c2, c3, largest);
}

/** Two blocks side by side. */
export function add4x4Pair<S>(at: usize, stride: usize, from: usize, largest: i32): void {
  const second = from + BLOCK_BYTES;
  if (isBytes<S>()) {
    const c0 = takeEight(from, second),
      c1 = takeEight(from + 16, second + 16);
    const c2 = takeEight(from + 32, second + 32),
      c3 = takeEight(from + 48, second + 48);
    transform4<S, i16>(at, stride, 8, c0, c1, c2, c3, largest);
  } else {
    add4x4<S>(at, stride, from, largest);
    add4x4<S>(at + 8, stride, second, largest);
  }
}

/** The same where both have nothing but their first coefficient. */
export function addDcPair<S>(at: usize, stride: usize, from: usize, largest: i32): void {
  const first = i32x4.splat((load<i32>(from) + 32) >> 6);
  const residual = i16x8.narrow_i32x4_s(first, i32x4.splat((load<i32>(from, BLOCK_BYTES) + 32) >> 6));
  store<i32>(from, 0);
  store<i32>(from, 0, BLOCK_BYTES);
  addEight<S>(at, residual, largest);
  addEight<S>(at + stride, residual, largest);
  addEight<S>(at + 2 * stride, residual, largest);
  addEight<S>(at + 3 * stride, residual, largest);
}

// @inline
function addEight<S>(at: usize, residual: v128, largest: i32): void {
  storeClipped<S>(at, i16x8.add_sat_s(loadEight<S>(at), residual), largest);
}

// @inline
function input8<L>(from: usize, index: i32, isFirstPass: bool): v128 {
  if (!isFirstPass) return v128.load(from + index * 8 * sizeof<L>());
  return sizeof<L>() == 2 ? takeEight(from + index * 32, from + index * 32 + 16) : take(from + index * 32);
}

/** The first pass leaves rows at `to`, the second adds to samples there. */
// @inline
function transform8<S, L>(isFirstPass: bool, to: usize, stride: usize, from: usize, largest: i32): void {
  let d0 = input8<L>(from, 0, isFirstPass);
  if (!isFirstPass) d0 = v128.add<L>(d0, v128.splat<L>(<L>32));
  const d2 = input8<L>(from, 2, isFirstPass),
    d4 = input8<L>(from, 4, isFirstPass),
    d6 = input8<L>(from, 6, isFirstPass);
  const e0 = v128.add<L>(d0, d4),
    e2 = v128.sub<L>(d0, d4);
  const e4 = v128.sub<L>(v128.shr<L>(d2, 1), d6),
    e6 = v128.add<L>(d2, v128.shr<L>(d6, 1));
  const f0 = v128.add<L>(e0, e6),
    f2 = v128.add<L>(e2, e4),
    f4 = v128.sub<L>(e2, e4),
    f6 = v128.sub<L>(e0, e6);

  const d1 = input8<L>(from, 1, isFirstPass),
    d3 = input8<L>(from, 3, isFirstPass);
  const d5 = input8<L>(from, 5, isFirstPass),
    d7 = input8<L>(from, 7, isFirstPass);
  const e1 = v128.sub<L>(v128.sub<L>(d5, d3), andAHalf<L>(d7)),
    e3 = v128.sub<L>(v128.add<L>(d1, d7), andAHalf<L>(d3));
  const e5 = v128.add<L>(v128.sub<L>(d7, d1), andAHalf<L>(d5)),
    e7 = v128.add<L>(v128.add<L>(d3, d5), andAHalf<L>(d1));
  const f1 = v128.add<L>(e1, v128.shr<L>(e7, 2)),
    f3 = v128.add<L>(e3, v128.shr<L>(e5, 2));
  const f5 = v128.sub<L>(v128.shr<L>(e3, 2), e5),
    f7 = v128.sub<L>(e7, v128.shr<L>(e1, 2));

  const g0 = v128.add<L>(f0, f7),
    g1 = v128.add<L>(f2, f5),
    g2 = v128.add<L>(f4, f3),
    g3 = v128.add<L>(f6, f1);
  const g4 = v128.sub<L>(f6, f1),
    g5 = v128.sub<L>(f4, f3),
    g6 = v128.sub<L>(f2, f5),
    g7 = v128.sub<L>(f0, f7);
  if (!isFirstPass) {
    addFourRows<S, L>(to, stride, g0, g1, g2, g3, largest);
    addFourRows<S, L>(to + 4 * stride, stride, g4, g5, g6, g7, largest);
  } else if (sizeof<L>() == 2) storeTransposed<u16>(to, 16, g0, g1, g2, g3, g4, g5, g6, g7);
  else {
    storeTransposedWords(to, g0, g1, g2, g3);
    storeTransposedWords(to + 16, g4, g5, g6, g7);
  }
}

// @inline
function andAHalf<L>(values: v128): v128 {
  return v128.add<L>(values, v128.shr<L>(values, 1));
}

// @inline
function addFourRows<S, L>(at: usize, stride: usize, r0: v128, r1: v128, r2: v128, r3: v128, largest: i32): void {
  const width = 16 / sizeof<L>();
  addRow<S, L>(at, width, r0, largest);
  addRow<S, L>(at + stride, width, r1, largest);
  addRow<S, L>(at + 2 * stride, width, r2, largest);
  addRow<S, L>(at + 3 * stride, width, r3, largest);
}

// @inline
function storeTransposedWords(to: usize, c0: v128, c1: v128, c2: v128, c3: v128): void {
  v128.store(to, zipLow64(zipLow32(c0, c1), zipLow32(c2, c3)));
  v128.store(to, zipHigh64(zipLow32(c0, c1), zipLow32(c2, c3)), 32);
  v128.store(to, zipLow64(zipHigh32(c0, c1), zipHigh32(c2, c3)), 64);
  v128.store(to, zipHigh64(zipHigh32(c0, c1), zipHigh32(c2, c3)), 96);
}

export function add8x8<S>(at: usize, stride: usize, from: usize, largest: i32): void {
  const rows = Thread.scratch + WORKSPACE;
  if (isBytes<S>()) {
    transform8<S, i16>(true, rows, 0, from, largest);
    transform8<S, i16>(false, at, stride, rows, largest);
    return;
  }
  for (let half = 0; half < 2; half++) transform8<S, i32>(true, rows + half * 128, 0, from + half * 16, largest);
  for (let half = 0; half < 2; half++) transform8<S, i32>(false, at + half * 8, stride, rows + half * 16, largest);
}
