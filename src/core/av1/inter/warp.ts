// 7.11.3.5, in squares of 8x8 samples. A phase picks a filter with its bits from the tenth up.

import { zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { Thread } from '../state';
import { Frame } from '../structures';
import { Area, fetch, Fetched, passCount } from './area';
import { FILTERED_ROWS, FIRST_KEPT, PLANE_GAP, WARP_BYTES, WARP_WORDS } from './layout';
import { pairedTaps } from './row-filter';
import { emitRowsTo, KEPT_STRIDE, keptBits, loadStrip, Sink, stripStep, weave } from './sinks';
import { warpFilters } from './tables';
import {
  columnOffset,
  columnShift,
  columnSums,
  narrowSums,
  PAIRED_ROW_BYTES,
  storePairedRow,
  sumOfProducts,
} from './varying-filters';
import { Shear, WarpModel } from './warp-model';

const FILTER_COUNT = 193;
/** Rounds a phase, and moves it to the filters for the positions 0 to 1. */
const PHASE_OFFSET = 512 + (64 << 10);
const SOURCE_SIDE = 15;

// Neighbouring taps together could overflow 16 bits, so byte taps are paired with the next but one.
const TAP_ORDER = memory.data<u8>([0, 2, 4, 6, 1, 3, 5, 7]);
// prettier-ignore
const PAIRS = memory.data<u8>([
  0, 2, 1, 3, 2, 4, 3, 5, 4, 6, 5, 7, 6, 8, 7, 9,
  4, 6, 5, 7, 6, 8, 7, 9, 8, 10, 9, 11, 10, 12, 11, 13,
  1, 3, 2, 4, 3, 5, 4, 6, 5, 7, 6, 8, 7, 9, 8, 10,
  5, 7, 6, 8, 7, 9, 8, 10, 9, 11, 10, 12, 11, 13, 12, 14,
], 16);

export function initWarpFilters(): void {
  for (let tap = 0; tap < 8 * FILTER_COUNT; tap++) {
    store<i16>(WARP_WORDS + 2 * tap, load<i8>(warpFilters() + tap));
    if (RELAXED) store<i8>(WARP_BYTES + tap, load<i8>(warpFilters() + (tap & ~7) + load<u8>(TAP_ORDER + (tap & 7))));
  }
}

/** `Shear` must be that of the model. */
export function warp(sink: Sink, frame: Frame, model: WarpModel, to: usize, toStride: usize, gap: usize): void {
  for (let y = 0; y < Area.height; y += 8) {
    for (let strip = 0; 8 * strip < Area.width; strip++) {
      const lumaX = i64((Area.x + 8 * strip + 4) << Area.subX);
      const lumaY = i64((Area.y + y + 4) << Area.subY);
      const centreX = (lumaX * model.xPerX + lumaY * model.xPerY + model.x) >> Area.subX;
      const centreY = (lumaX * model.yPerX + lumaY * model.yPerY + model.y) >> Area.subY;
      const from = fetch(frame, i32(centreX >> 16) - 7, i32(centreY >> 16) - 7, SOURCE_SIDE, SOURCE_SIDE);
      const across = (i32(centreX) & 0xffff) - 4 * Shear.alpha - 7 * Shear.beta + PHASE_OFFSET;
      const down = (i32(centreY) & 0xffff) - 4 * Shear.gamma - 4 * Shear.delta + PHASE_OFFSET;
      const kept = Thread.scratch + FIRST_KEPT + strip * stripStep(true, Area.height) + y * KEPT_STRIDE;
      const target = to + strip * stripStep(sink == Sink.Keep, Area.height) + y * toStride;
      for (let pass = 0; pass < passCount(); pass++) {
        warpRows(from + pass * Fetched.gap, Fetched.stride, across);
        warpColumns(sink, target + pass * gap, toStride, kept + pass * PLANE_GAP, down);
      }
    }
  }
}

// @inline
function wordFilter(phase: i32): v128 {
  return v128.load((phase >>> 10) << 4, WARP_WORDS);
}

// @inline
function byteFilter(phase: i32): v128 {
  return v128.load64_zero((phase >>> 10) << 3, WARP_BYTES);
}

/** Runs four filters, `step` apart: along a row over every second column, or else down four columns of paired rows. */
// @inline
function fourFilters(isRow: bool, at: usize, phase: i32, step: i32): v128 {
  const a = wordFilter(phase),
    b = wordFilter(phase + step),
    c = wordFilter(phase + 2 * step),
    d = wordFilter(phase + 3 * step);
  const abLow = zipLow32(a, b),
    cdLow = zipLow32(c, d),
    abHigh = zipHigh32(a, b),
    cdHigh = zipHigh32(c, d);
  const w0 = zipLow64(abLow, cdLow),
    w1 = zipHigh64(abLow, cdLow),
    w2 = zipLow64(abHigh, cdHigh),
    w3 = zipHigh64(abHigh, cdHigh);
  if (!isRow) return columnSums(at, w0, w1, w2, w3);
  const two = 2 << SAMPLE_SHIFT;
  const first = loadStrip(at);
  return sumOfProducts(first, loadStrip(at + two), loadStrip(at + 2 * two), loadStrip(at + 3 * two), w0, w1, w2, w3);
}

// @inline
function wordRow(at: usize, phase: i32, step: i32): v128 {
  const shift = 7 - keptBits();
  const half = i32x4.splat(1 << (shift - 1));
  const evens = i32x4.add(fourFilters(true, at, phase, 2 * step), half);
  const odds = i32x4.add(fourFilters(true, at + (1 << SAMPLE_SHIFT), phase + step, 2 * step), half);
  return weave(i32x4.shr_s(evens, shift), i32x4.shl(odds, 16 - shift));
}

// @inline
function twoByteFilters(phase: i32, step: i32): v128 {
  return zipLow16(byteFilter(phase), byteFilter(phase + step));
}

/** The sums span less than 16 bits, but not around 0. They are moved there for the shift. */
// @inline
function byteRow(at: usize, phase: i32, step: i32): v128 {
  const ab = twoByteFilters(phase, step),
    cd = twoByteFilters(phase + 2 * step, step),
    ef = twoByteFilters(phase + 4 * step, step),
    gh = twoByteFilters(phase + 6 * step, step);
  const leftLow = zipLow32(ab, cd),
    rightLow = zipLow32(ef, gh),
    leftHigh = zipHigh32(ab, cd),
    rightHigh = zipHigh32(ef, gh);
  const samples = v128.load(at);
  const evenTaps = i16x8.add(
    pairedTaps(samples, v128.load(PAIRS), zipLow64(leftLow, rightLow)),
    pairedTaps(samples, v128.load(PAIRS, 16), zipHigh64(leftLow, rightLow)),
  );
  const oddTaps = i16x8.add(
    pairedTaps(samples, v128.load(PAIRS, 32), zipLow64(leftHigh, rightHigh)),
    pairedTaps(samples, v128.load(PAIRS, 48), zipHigh64(leftHigh, rightHigh)),
  );
  const centred = i16x8.add(i16x8.add(evenTaps, oddTaps), i16x8.splat(4 - 16_384));
  return i16x8.add(i16x8.shr_s(centred, 3), i16x8.splat(16_384 >> 3));
}

function warpRows(from: usize, stride: usize, phase: i32): void {
  const alpha = Shear.alpha;
  const beta = Shear.beta;
  let to = Thread.scratch + FILTERED_ROWS;
  const end = to + SOURCE_SIDE * PAIRED_ROW_BYTES;
  let above = i16x8.splat(0);
  do {
    above = storePairedRow(to, above, RELAXED ? byteRow(from, phase, alpha) : wordRow(from, phase, alpha));
    from += stride;
    phase += beta;
  } while ((to += PAIRED_ROW_BYTES) < end);
}

// @inline
function warpedRow(pairs: usize, phase: i32, step: i32, offset: v128, shift: i32): v128 {
  const left = fourFilters(false, pairs, phase, step);
  return narrowSums(left, fourFilters(false, pairs + 16, phase + 4 * step, step), offset, shift);
}

function warpColumns(sink: Sink, to: usize, stride: usize, kept: usize, phase: i32): void {
  const gamma = Shear.gamma;
  const delta = Shear.delta;
  const shift = columnShift(sink, 7);
  const offset = columnOffset(sink, shift);
  let pairs = Thread.scratch + FILTERED_ROWS + PAIRED_ROW_BYTES;
  const end = kept + 8 * KEPT_STRIDE;
  do {
    const upper = warpedRow(pairs, phase, gamma, offset, shift);
    const lower = warpedRow(pairs + PAIRED_ROW_BYTES, phase + delta, gamma, offset, shift);
    emitRowsTo(sink, to, stride, kept, upper, lower);
    pairs += 2 * PAIRED_ROW_BYTES;
    phase += 2 * delta;
    to += 2 * stride;
  } while ((kept += 2 * KEPT_STRIDE) < end);
}
