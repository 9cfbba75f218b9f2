// Filters one vector's worth of an edge (AV1 7.14.6, VP9 8.8.2.3): it decides, and takes each lane through its filter.

import { clamp16, storeLow64, zipLow16, zipLow64, zipLow8 } from '../../common/simd';
import { minus, plus } from '../lanes';
import { bitDepth, largestSample, SAMPLE_SHIFT } from '../samples';
import { BYTES_01, BYTES_03, BYTES_04, BYTES_08, BYTES_10, BYTES_1F, BYTES_3F, BYTES_7F, BYTES_80 } from './lanes';
import { constant, distance, excess, isZero, larger, shiftBytes, smaller, twice } from './lanes';
import { smoothSeven, smoothSix, smoothThree, smoothTwo } from './smoothing';
import { gatherEightColumns, gatherFourColumns, scatterColumns } from './transposes';

/** Whose filters. */
export enum Taps {
  Av1Luma,
  Av1Chroma,
  Vp9,
}

/** Where the lanes are. With `WIDE`, only those from `first` are used. */
export enum Lanes {
  /** A horizontal edge, from `first` on. */
  Row,
  /** Eight samples of a horizontal edge from `first`, and eight from `second`. */
  TwoRows,
  /** Eight lines of a vertical edge from `first`, and eight from `second`. */
  Columns,
}

class Filter {
  /** The middle of 16 rows of 16 bytes, for the lanes that are not in a row. */
  static rows: usize = 0;
  static sharpness: i32 = 0;
}

/** `scratch` has 256 bytes. */
export function prepareFilters(scratch: usize, sharpness: i32): void {
  Filter.rows = scratch + 128;
  Filter.sharpness = sharpness;
}

/** 7.14.4: limit, for levels that are not 0. */
// @inline
function limitsOf(levels: v128): v128 {
  if (!Filter.sharpness) return levels;
  const lowered = i8x16.shr_u(levels, Filter.sharpness > 4 ? 2 : 1);
  return i8x16.max_u(i8x16.min_u(lowered, i8x16.splat(i8(9 - Filter.sharpness))), constant(BYTES_01));
}

/** A limit for 8 bits, in each byte, as one for the samples. */
// @inline
function forDepth(bytes: v128): v128 {
  return WIDE ? i16x8.shl(i16x8.extend_low_i8x16_u(bytes), bitDepth() - 8) : bytes;
}

// @inline
function flatLimit(): v128 {
  return WIDE ? i16x8.splat(i16(i32(1) << (bitDepth() - 8))) : constant(BYTES_01);
}

/** The lanes whose byte has its top bit set. */
// @inline
function lanesWithTopBit(bytes: v128): v128 {
  const lanes = i8x16.lt_s(bytes, i8x16.splat(0));
  return WIDE ? zipLow8(lanes, lanes) : lanes;
}

// @inline
function edgeActivity(p1: v128, p0: v128, q0: v128, q1: v128): v128 {
  const inner = distance(p0, q0),
    outer = distance(p1, q1);
  if (WIDE) return plus(twice(inner), i16x8.shr_u(outer, 1));
  return i8x16.add_sat_u(i8x16.add_sat_u(inner, inner), shiftBytes(outer, 1, BYTES_7F));
}

/** The narrow filter. `isCalm` has the lanes without high edge variance. */
// @inline
function nudge(at: usize, stride: usize, p1: v128, p0: v128, q0: v128, q1: v128, lanes: v128, isCalm: v128): void {
  if (WIDE) {
    const zero = i16x8.splat(0),
      largest = i16x8.splat(i16(largestSample())),
      high = i16x8.shr_u(largest, 1),
      low = v128.not(high);
    const step = minus(q0, p0);
    const outer = v128.andnot(clamp16(minus(p1, q1), low, high), isCalm);
    const filter = v128.and(i16x8.max_s(plus(plus(outer, step), twice(step)), low), lanes);
    const down = i16x8.shr_s(smaller(plus(filter, i16x8.splat(4)), high), 3);
    const up = i16x8.shr_s(smaller(plus(filter, i16x8.splat(3)), high), 3);
    const side = v128.and(minus(down, i16x8.shr_s(down, 1)), isCalm);
    v128.store(at - 2 * stride, clamp16(plus(p1, side), zero, largest));
    v128.store(at - stride, clamp16(plus(p0, up), zero, largest));
    v128.store(at, clamp16(minus(q0, down), zero, largest));
    v128.store(at + stride, clamp16(minus(q1, side), zero, largest));
  } else {
    const sign = constant(BYTES_80);
    const ps1 = v128.xor(p1, sign),
      qs1 = v128.xor(q1, sign);
    const step = minus(q0, p0);
    const outer = v128.andnot(i8x16.sub_sat_s(ps1, qs1), isCalm);
    const filter = v128.and(i8x16.add_sat_s(i8x16.add_sat_s(i8x16.add_sat_s(outer, step), step), step), lanes);
    // Bytes have no cheap signed shift, so these two are 16 too high.
    const down = shiftBytes(v128.xor(i8x16.add_sat_s(filter, constant(BYTES_04)), sign), 3, BYTES_1F);
    const up = shiftBytes(v128.xor(i8x16.add_sat_s(filter, constant(BYTES_03)), sign), 3, BYTES_1F);
    const side = v128.and(minus(i8x16.avgr_u(down, i8x16.splat(0)), constant(BYTES_08)), isCalm);
    const sixteen = constant(BYTES_10);
    v128.store(at - 2 * stride, v128.xor(i8x16.add_sat_s(ps1, side), sign));
    v128.store(at - stride, v128.xor(i8x16.add_sat_s(v128.xor(p0, sign), minus(up, sixteen)), sign));
    v128.store(at, v128.xor(i8x16.sub_sat_s(v128.xor(q0, sign), minus(down, sixteen)), sign));
    v128.store(at + stride, v128.xor(i8x16.sub_sat_s(qs1, side), sign));
  }
}

/** How far the three or four rows from `at` on are from `sample`, at most. */
// @inline
function spreadOf(taps: Taps, at: usize, stride: usize, sample: v128): v128 {
  const a = v128.load(at),
    b = v128.load(at + stride),
    c = v128.load(at + 2 * stride);
  let highest = larger(larger(a, b), c),
    lowest = smaller(smaller(a, b), c);
  if (taps == Taps.Vp9) {
    const d = v128.load(at + 3 * stride);
    highest = larger(highest, d);
    lowest = smaller(lowest, d);
  }
  return larger(excess(highest, sample), excess(sample, lowest));
}

// @inline
function gatherRow(row: i32, first: usize, second: usize, stride: usize): void {
  const offset = row * stride;
  v128.store(Filter.rows + 16 * row, zipLow64(v128.load64_zero(first + offset), v128.load64_zero(second + offset)));
}

// @inline
function scatterRow(row: i32, first: usize, second: usize, stride: usize): void {
  const samples = v128.load(Filter.rows + 16 * row);
  storeLow64(first + row * stride, samples);
  v128.store64_lane(second + row * stride, samples, 1);
}

// @inline
function scatterFourRows(row: i32, first: usize, second: usize, stride: usize): void {
  scatterRow(row, first, second, stride);
  scatterRow(row + 1, first, second, stride);
  scatterRow(row + 2, first, second, stride);
  scatterRow(row + 3, first, second, stride);
}

/** Brings four rows into `Filter.rows`. */
// @inline
function gatherFour(lanes: Lanes, row: i32, first: usize, second: usize, stride: usize): void {
  if (lanes == Lanes.Columns) {
    const offset = row << SAMPLE_SHIFT;
    gatherFourColumns(Filter.rows + 16 * row, first + offset, second + offset, stride);
  } else if (lanes == Lanes.TwoRows) {
    gatherRow(row, first, second, stride);
    gatherRow(row + 1, first, second, stride);
    gatherRow(row + 2, first, second, stride);
    gatherRow(row + 3, first, second, stride);
  }
}

/** Takes four or eight of `Filter.rows` back to the picture. */
// @inline
function scatter(lanes: Lanes, row: i32, count: i32, first: usize, second: usize, stride: usize): void {
  if (lanes == Lanes.Columns) {
    const offset = row << SAMPLE_SHIFT;
    scatterColumns(count, Filter.rows + 16 * row, first + offset, second + offset, stride);
  } else if (lanes == Lanes.TwoRows) {
    scatterFourRows(row, first, second, stride);
    if (count == 8) scatterFourRows(row + 4, first, second, stride);
  }
}

/** `word` has an entry of an edge map for every four lanes. `first` and `second` are past the edge. */
// @inline
export function filterEdge(taps: Taps, lanes: Lanes, word: u32, first: usize, second: usize, stride: usize): void {
  const at = lanes == Lanes.Row ? first : Filter.rows;
  const pitch: usize = lanes == Lanes.Row ? stride : 16;
  if (lanes == Lanes.Columns) {
    gatherEightColumns(at - 64, first - (4 << SAMPLE_SHIFT), second - (4 << SAMPLE_SHIFT), stride);
  } else {
    gatherFour(lanes, -4, first, second, stride);
    gatherFour(lanes, 0, first, second, stride);
  }

  const words = i32x4.splat(word);
  const entries = zipLow16(zipLow8(words, words), zipLow8(words, words));
  const level = v128.and(entries, constant(BYTES_3F));
  const limit = limitsOf(level);
  const edgeLimit = i8x16.add(i8x16.add(level, level), i8x16.add(limit, constant(BYTES_04)));
  const isLong = lanesWithTopBit(entries);

  const p1 = v128.load(at - 2 * pitch),
    p0 = v128.load(at - pitch),
    q0 = v128.load(at),
    q1 = v128.load(at + pitch);
  const p2 = v128.load(at - 3 * pitch),
    q2 = v128.load(at + 2 * pitch);
  const inner = larger(distance(p1, p0), distance(q1, q0));
  let outer = larger(distance(p2, p1), distance(q2, q1));
  let spread = larger(inner, larger(distance(p2, p0), distance(q2, q0)));
  if (taps != Taps.Av1Chroma) {
    const p3 = v128.load(at - 4 * pitch),
      q3 = v128.load(at + 3 * pitch);
    outer = larger(outer, larger(distance(p3, p2), distance(q3, q2)));
    spread = larger(spread, larger(distance(p3, p0), distance(q3, q0)));
  }
  if (taps != Taps.Vp9) outer = v128.and(outer, isLong);
  const roughness = v128.or(
    excess(larger(inner, outer), forDepth(limit)),
    excess(edgeActivity(p1, p0, q0, q1), forDepth(edgeLimit)),
  );
  const isFiltered = v128.andnot(isZero(roughness), isZero(forDepth(level)));
  if (!v128.any_true(isFiltered)) return;

  // Each filter leaves the lanes of the others as they are.
  const isFlat = v128.and(v128.and(isFiltered, isLong), isZero(excess(spread, flatLimit())));
  const isNarrow = v128.xor(isFiltered, isFlat);
  if (v128.any_true(isNarrow)) {
    const isCalm = isZero(excess(inner, forDepth(shiftBytes(level, 4, BYTES_03))));
    nudge(at, pitch, p1, p0, q0, q1, isNarrow, isCalm);
  }
  const hasFlat = v128.any_true(isFlat);
  if (taps == Taps.Av1Chroma && hasFlat) smoothTwo(at, pitch, isFlat);
  if (taps == Taps.Av1Chroma || !hasFlat) {
    scatter(lanes, -2, 4, first, second, stride);
    return;
  }

  let isFlatter = v128.and(isFlat, lanesWithTopBit(i8x16.add(entries, entries)));
  if (v128.any_true(isFlatter)) {
    gatherFour(lanes, -8, first, second, stride);
    gatherFour(lanes, 4, first, second, stride);
    const farSpread = larger(
      spreadOf(taps, at - (taps == Taps.Vp9 ? 8 : 7) * pitch, pitch, p0),
      spreadOf(taps, at + 4 * pitch, pitch, q0),
    );
    isFlatter = v128.and(isFlatter, isZero(excess(farSpread, flatLimit())));
  }
  const isMedium = v128.xor(isFlat, isFlatter);
  const hasFlatter = v128.any_true(isFlatter);
  if (v128.any_true(isMedium)) smoothThree(at, pitch, isMedium);
  if (hasFlatter) {
    if (taps == Taps.Vp9) smoothSeven(at, pitch, isFlatter);
    else smoothSix(at, pitch, isFlatter);
    scatter(lanes, -8, 8, first, second, stride);
    scatter(lanes, 0, 8, first, second, stride);
  } else scatter(lanes, -4, 8, first, second, stride);
}
