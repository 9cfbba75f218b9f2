// 8.5.2.4 for `RELAXED`, whose dot product applies two taps to 8-bit samples at once. Blocks go in strips of 16 samples,
// or are at most 8 wide. Ahead of the vertical filter, each row is interleaved with the one above it.

import { zipHigh8, zipLow8 } from '../../common/simd';
import { INTER_TABLES, TABLES_END } from '../memory-map';
import { emit, roundPairs, tapsOf } from './convolution';

/** For each filter four vectors, each with a pair of taps eight times. */
const TAP_PAIRS: usize = INTER_TABLES;
// Vectors that engines would otherwise build anew at each use.
const SCALE: usize = TAP_PAIRS + 64 * 64;
const EVEN_AND_ODD: usize = SCALE + 16;
const NEIGHBOURS: usize = EVEN_AND_ODD + 16;
if (NEIGHBOURS + 4 * 16 > TABLES_END) ERROR('Inter prediction overruns its share of the tables.');

export function initByteFilters(): void {
  for (let pair = 0; pair < 4 * 64; pair++) {
    const taps = v128.load32_splat(tapsOf(0) + 4 * pair);
    v128.store(TAP_PAIRS + 16 * pair, i8x16.narrow_i16x8_s(taps, taps));
  }
  v128.store(SCALE, i16x8.splat(256));
  for (let lane = 0; lane < 16; lane++) {
    store<u8>(EVEN_AND_ODD + lane, (lane >> 1) + 8 * (lane & 1));
    for (let pair = 0; pair < 4; pair++) store<u8>(NEIGHBOURS + 16 * pair + lane, 2 * pair + ((lane + 1) >> 1));
  }
}

// @inline
function tapPair(filter: i32, pair: i32): v128 {
  return v128.load(TAP_PAIRS + 64 * filter + 16 * pair);
}

// @inline
function dot(samples: v128, taps: v128): v128 {
  return i16x8.relaxed_dot_i8x16_i7x16_s(taps, samples);
}

/** Eight results, from four vectors of pairs that lie `step` apart. */
// @inline
function filterPairs(at: usize, step: usize, t0: v128, t1: v128, t2: v128, t3: v128, scale: v128): v128 {
  return roundPairs(
    dot(v128.load(at), t0),
    dot(v128.load(at + step), t1),
    dot(v128.load(at + 2 * step), t2),
    dot(v128.load(at + 3 * step), t3),
    scale,
  );
}

/** A row is made of pairs as it is: those of the even results, and one sample further those of the odd ones. */
// @inline
function filterSixteen(at: usize, t0: v128, t1: v128, t2: v128, t3: v128, scale: v128, order: v128): v128 {
  const even = filterPairs(at, 2, t0, t1, t2, t3, scale);
  return i8x16.relaxed_swizzle(i8x16.narrow_i16x8_u(even, filterPairs(at + 1, 2, t0, t1, t2, t3, scale)), order);
}

// @inline
function filterEight(
  at: usize,
  t0: v128,
  t1: v128,
  t2: v128,
  t3: v128,
  scale: v128,
  n0: v128,
  n1: v128,
  n2: v128,
  n3: v128,
): v128 {
  const row = v128.load(at);
  const lanes = roundPairs(
    dot(i8x16.relaxed_swizzle(row, n0), t0),
    dot(i8x16.relaxed_swizzle(row, n1), t1),
    dot(i8x16.relaxed_swizzle(row, n2), t2),
    dot(i8x16.relaxed_swizzle(row, n3), t3),
    scale,
  );
  return i8x16.narrow_i16x8_u(lanes, lanes);
}

/** The horizontal filter alone. `from` is where the first tap lies, here and below. */
export function filterAcross(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  filter: i32,
  isSecond: bool,
): void {
  const t0 = tapPair(filter, 0),
    t1 = tapPair(filter, 1),
    t2 = tapPair(filter, 2),
    t3 = tapPair(filter, 3);
  const scale = v128.load(SCALE);
  if (width < 16) {
    const n0 = v128.load(NEIGHBOURS),
      n1 = v128.load(NEIGHBOURS, 16),
      n2 = v128.load(NEIGHBOURS, 32),
      n3 = v128.load(NEIGHBOURS, 48);
    do {
      emit(to, filterEight(from, t0, t1, t2, t3, scale, n0, n1, n2, n3), width == 8 ? 8 : 4, isSecond);
      to += toStride;
      from += fromStride;
    } while (--height);
    return;
  }
  const order = v128.load(EVEN_AND_ODD);
  do {
    let target = to;
    let source = from;
    let rows = height;
    do {
      emit(target, filterSixteen(source, t0, t1, t2, t3, scale, order), 16, isSecond);
      target += toStride;
      source += fromStride;
    } while (--rows);
    to += 16;
    from += 16;
  } while ((width -= 16));
}

// @inline
function storePairs(pairs: usize, above: v128, row: v128): v128 {
  v128.store(pairs, zipLow8(above, row));
  v128.store(pairs, zipHigh8(above, row), 16);
  return row;
}

/** The vertical filter, after the horizontal one unless that is at a whole position. `room` takes 32 bytes a row. */
export function filterDownWide(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  isSecond: bool,
  room: usize,
): void {
  const scale = v128.load(SCALE);
  const end = room + 32 * height;
  do {
    let source = from;
    let pairs = room;
    let above = scale;
    if (xFilter & 15) {
      const t0 = tapPair(xFilter, 0),
        t1 = tapPair(xFilter, 1),
        t2 = tapPair(xFilter, 2),
        t3 = tapPair(xFilter, 3);
      const order = v128.load(EVEN_AND_ODD);
      do {
        above = storePairs(pairs, above, filterSixteen(source, t0, t1, t2, t3, scale, order));
        source += fromStride;
      } while ((pairs += 32) < end + 7 * 32);
    } else {
      do {
        above = storePairs(pairs, above, v128.load(source, 3));
        source += fromStride;
      } while ((pairs += 32) < end + 7 * 32);
    }
    const t0 = tapPair(yFilter, 0),
      t1 = tapPair(yFilter, 1),
      t2 = tapPair(yFilter, 2),
      t3 = tapPair(yFilter, 3);
    let target = to;
    pairs = room;
    do {
      const left = filterPairs(pairs + 32, 64, t0, t1, t2, t3, scale);
      emit(target, i8x16.narrow_i16x8_u(left, filterPairs(pairs + 48, 64, t0, t1, t2, t3, scale)), 16, isSecond);
      target += toStride;
    } while ((pairs += 32) < end);
    to += 16;
    from += 16;
  } while ((width -= 16));
}

/** Likewise, for a width of 4 or 8. */
export function filterDownNarrow(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  isSecond: bool,
  room: usize,
): void {
  const scale = v128.load(SCALE);
  const end = room + 16 * height;
  let pairs = room;
  let above = scale;
  if (xFilter & 15) {
    const t0 = tapPair(xFilter, 0),
      t1 = tapPair(xFilter, 1),
      t2 = tapPair(xFilter, 2),
      t3 = tapPair(xFilter, 3);
    const n0 = v128.load(NEIGHBOURS),
      n1 = v128.load(NEIGHBOURS, 16),
      n2 = v128.load(NEIGHBOURS, 32),
      n3 = v128.load(NEIGHBOURS, 48);
    do {
      const row = filterEight(from, t0, t1, t2, t3, scale, n0, n1, n2, n3);
      v128.store(pairs, zipLow8(above, row));
      above = row;
      from += fromStride;
    } while ((pairs += 16) < end + 7 * 16);
  } else {
    do {
      const row = v128.load64_zero(from, 3);
      v128.store(pairs, zipLow8(above, row));
      above = row;
      from += fromStride;
    } while ((pairs += 16) < end + 7 * 16);
  }
  const t0 = tapPair(yFilter, 0),
    t1 = tapPair(yFilter, 1),
    t2 = tapPair(yFilter, 2),
    t3 = tapPair(yFilter, 3);
  pairs = room;
  do {
    const lanes = filterPairs(pairs + 16, 32, t0, t1, t2, t3, scale);
    emit(to, i8x16.narrow_i16x8_u(lanes, lanes), width == 8 ? 8 : 4, isSecond);
    to += toStride;
  } while ((pairs += 16) < end);
}
