// 7.11.3.5, in squares of 8x8 samples. Each sample of both passes has a filter of its own.

import { zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { loadLanes, weave } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { Thread } from '../state';
import { Frame } from '../structures';
import { Area, fetch, Fetched, passCount } from './area';
import { FILTERED_ROWS, FIRST_KEPT, PLANE_GAP, WARP_BYTES, WARP_CHOICES, WARP_WORDS } from './layout';
import { pairedTaps } from './row-filter';
import { emitRowsTo, KEPT_STRIDE, keptBits, Sink, stripStep } from './sinks';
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
/** The offsets of the eight filters of a row. */
const CHOICE_BYTES = 16;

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
    const first = tap & ~7;
    if (RELAXED)
      store<i8>(WARP_BYTES + first + tap, load<i8>(warpFilters() + first + load<u8>(TAP_ORDER + tap - first)));
  }
}

/** `Shear` must be that of the model. */
export function warp(sink: Sink, frame: Frame, model: WarpModel, to: usize, toStride: usize, gap: usize): void {
  const across = Thread.scratch + WARP_CHOICES;
  const down = across + SOURCE_SIDE * CHOICE_BYTES;
  for (let y = 0; y < Area.height; y += 8) {
    for (let strip = 0; 8 * strip < Area.width; strip++) {
      const lumaX = i64((Area.x + 8 * strip + 4) << Area.subX);
      const lumaY = i64((Area.y + y + 4) << Area.subY);
      const centreX = (lumaX * model.xPerX + lumaY * model.xPerY + model.x) >> Area.subX;
      const centreY = (lumaX * model.yPerX + lumaY * model.yPerY + model.y) >> Area.subY;
      const from = fetch(frame, i32(centreX >> 16) - 7, i32(centreY >> 16) - 7, SOURCE_SIDE, SOURCE_SIDE);
      chooseFilters(across, i32(centreX), Shear.alpha, Shear.beta, SOURCE_SIDE);
      chooseFilters(down, i32(centreY), Shear.gamma, Shear.delta, 8);
      const kept = Thread.scratch + FIRST_KEPT + strip * stripStep(true, Area.height) + y * KEPT_STRIDE;
      const target = to + strip * stripStep(sink == Sink.Keep, Area.height) + y * toStride;
      for (let pass = 0; pass < passCount(); pass++) {
        warpRows(from + pass * Fetched.gap, Fetched.stride, across);
        warpColumns(sink, target + pass * gap, toStride, kept + pass * PLANE_GAP, down);
      }
    }
  }
}

/** The shear is in multiples of 64, so a phase without its low six bits loses nothing, and fits 16 bits. */
// @inline
function chooseFilters(to: usize, centre: i32, perColumn: i32, perRow: i32, rows: i32): void {
  const first = ((centre & 0xffff) - (rows >> 1) * perRow + PHASE_OFFSET) >> 6;
  const columnStep = perColumn >> 6;
  const rowStep = perRow >> 6;
  const fromCentre = i16x8.mul(i16x8(-4, -3, -2, -1, 0, 1, 2, 3), i16x8.splat(i16(columnStep)));
  const step = i16x8.splat(i16(rowStep));
  const wholeFilters = i16x8.splat(-16);
  let phases = i16x8.add(i16x8.splat(i16(first)), fromCentre);
  const end = to + rows * CHOICE_BYTES;
  do {
    v128.store(to, v128.and(phases, wholeFilters));
    phases = i16x8.add(phases, step);
  } while ((to += CHOICE_BYTES) < end);
}

// @inline
function wordFilter(choices: usize, column: i32): v128 {
  return v128.load(load<u16>(choices + 2 * column), WARP_WORDS);
}

// @inline
function byteFilter(choices: usize, column: i32): v128 {
  return v128.load64_zero(load<u16>(choices + 2 * column), WARP_BYTES);
}

/** Runs four filters from `column` on: along a row at every second column, or else down paired rows. */
// @inline
function fourFilters(isRow: bool, at: usize, choices: usize, column: i32): v128 {
  const step = isRow ? 2 : 1;
  const a = wordFilter(choices, column),
    b = wordFilter(choices, column + step),
    c = wordFilter(choices, column + 2 * step),
    d = wordFilter(choices, column + 3 * step);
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
  const first = loadLanes(at);
  return sumOfProducts(first, loadLanes(at + two), loadLanes(at + 2 * two), loadLanes(at + 3 * two), w0, w1, w2, w3);
}

// @inline
function wordRow(at: usize, choices: usize): v128 {
  const shift = 7 - keptBits();
  const half = i32x4.splat(1 << (shift - 1));
  const evens = i32x4.add(fourFilters(true, at, choices, 0), half);
  const odds = i32x4.add(fourFilters(true, at + (1 << SAMPLE_SHIFT), choices, 1), half);
  return weave(i32x4.shr_s(evens, shift), i32x4.shl(odds, 16 - shift));
}

// @inline
function twoByteFilters(choices: usize, column: i32): v128 {
  return zipLow16(byteFilter(choices, column), byteFilter(choices, column + 1));
}

/** The sums span less than 16 bits, but not around 0. They are moved there for the shift. */
// @inline
function byteRow(at: usize, choices: usize): v128 {
  const ab = twoByteFilters(choices, 0),
    cd = twoByteFilters(choices, 2),
    ef = twoByteFilters(choices, 4),
    gh = twoByteFilters(choices, 6);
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

function warpRows(from: usize, stride: usize, choices: usize): void {
  let to = Thread.scratch + FILTERED_ROWS;
  const end = to + SOURCE_SIDE * PAIRED_ROW_BYTES;
  let above = i16x8.splat(0);
  do {
    above = storePairedRow(to, above, RELAXED ? byteRow(from, choices) : wordRow(from, choices));
    from += stride;
    choices += CHOICE_BYTES;
  } while ((to += PAIRED_ROW_BYTES) < end);
}

/** The sums replace the rows that they no longer need. Made in one go with the samples, they would overflow the registers. */
function warpColumns(sink: Sink, to: usize, stride: usize, kept: usize, choices: usize): void {
  let sums = Thread.scratch + FILTERED_ROWS;
  const end = sums + 8 * PAIRED_ROW_BYTES;
  for (let at = sums; at < end; at += PAIRED_ROW_BYTES, choices += CHOICE_BYTES) {
    v128.store(at, fourFilters(false, at + PAIRED_ROW_BYTES, choices, 0));
    v128.store(at, fourFilters(false, at + PAIRED_ROW_BYTES + 16, choices, 4), 16);
  }
  const shift = columnShift(sink, 7);
  const offset = columnOffset(sink, shift);
  do {
    const upper = narrowSums(v128.load(sums), v128.load(sums, 16), offset, shift);
    emitRowsTo(sink, to, stride, kept, upper, narrowSums(v128.load(sums, 32), v128.load(sums, 48), offset, shift));
    kept += 2 * KEPT_STRIDE;
    to += 2 * stride;
  } while ((sums += 2 * PAIRED_ROW_BYTES) < end);
}
