// 8.6.2 and 8.7.2: scales the levels of a transform, transforms them, and adds the result to the prediction.

import { storeTransposed, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import { clipLanes, loadLanes, multiplyRounded, storeLanes, storeTwoEightsClipped } from '../../superblock/lanes';
import { loadTwoFours, storeTwoFoursClipped } from '../../superblock/lanes';
import { roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { RESIDUAL_SCRATCH } from '../memory-map';
import { endOf, levelColumn, levelOf, levelRow, levelsOf, Transform } from '../records';
import { Thread } from '../state';
import { TxSize, TxType } from '../symbols';
import { adst16, adst4, adst8 } from './adst';
import { get, LANE_SHIFT, LANES, LINE_BYTES } from './butterflies';
import { dct16, dct32, dct4, dct8 } from './dct';

/** A line for each column, so that a vector has several rows. It is all zeros between transforms. */
const COEFFICIENTS: usize = RESIDUAL_SCRATCH;
/** A line for each row, after the first pass. */
const ROWS: usize = COEFFICIENTS + 32 * LINE_BYTES;
const OUTPUTS: usize = ROWS + 32 * LINE_BYTES;
const COS_PI_4: i64 = 11_585;

/** Dequant */
// @inline
function coefficientOf(word: i32, step: i32, size: TxSize): i32 {
  const product = levelOf(word) * step;
  return size == TxSize.T32x32 ? (product - (product >> 31)) >> 1 : product;
}

// @inline
function setCoefficient(coefficients: usize, word: i32, value: i32): void {
  const at = coefficients + ((word & 1023) << LANE_SHIFT);
  if (WIDE) store<i32>(at, value);
  else store<i16>(at, value);
}

// @inline
function finalShiftOf(size: TxSize): i32 {
  return min(4 + size, 6);
}

// @inline
function transformLines(t: usize, from: usize, size: TxSize, isAdst: bool, isSparse: bool): void {
  if (isAdst) {
    if (size == TxSize.T4x4) adst4(t, from);
    else if (size == TxSize.T8x8) adst8(t, from);
    else adst16(t, from);
  } else if (size == TxSize.T4x4) dct4(t, from);
  else if (size == TxSize.T8x8) dct8(t, from, 1, isSparse);
  else if (size == TxSize.T16x16) dct16(t, from, 1, isSparse);
  else dct32(t, from, isSparse);
}

/** Turns `LANES` outputs into as many lines, or four into four. */
// @inline
function transpose(to: usize, t: usize, size: TxSize): void {
  const a = get(t, 0),
    b = get(t, 1),
    c = get(t, 2),
    d = get(t, 3);
  if (WIDE) {
    storeFourLines(
      to,
      zipLow64(zipLow32(a, b), zipLow32(c, d)),
      zipHigh64(zipLow32(a, b), zipLow32(c, d)),
      zipLow64(zipHigh32(a, b), zipHigh32(c, d)),
      zipHigh64(zipHigh32(a, b), zipHigh32(c, d)),
    );
  } else if (size == TxSize.T4x4) {
    const upper = zipLow32(zipLow16(a, b), zipLow16(c, d)),
      lower = zipHigh32(zipLow16(a, b), zipLow16(c, d));
    storeFourLines(to, upper, zipHigh64(upper, upper), lower, zipHigh64(lower, lower));
  } else storeTransposed<u16>(to, LINE_BYTES, a, b, c, d, get(t, 4), get(t, 5), get(t, 6), get(t, 7));
}

// @inline
function storeFourLines(to: usize, a: v128, b: v128, c: v128, d: v128): void {
  v128.store(to, a);
  v128.store(to + LINE_BYTES, b);
  v128.store(to + 2 * LINE_BYTES, c);
  v128.store(to + 3 * LINE_BYTES, d);
}

/** Rounds the outputs of some columns, and adds them to their samples. */
// @inline
function addColumns(to: usize, stride: usize, t: usize, size: TxSize): void {
  const shift = finalShiftOf(size);
  const rounding = WIDE ? i32x4.splat(1 << (shift - 1)) : i16x8.splat(i16(i32(0x8000) >> shift));
  const end = t + (64 << size);
  do {
    const below = to + stride;
    if (WIDE || size == TxSize.T4x4) {
      const residuals = WIDE
        ? i16x8.narrow_i32x4_s(
            i32x4.shr_s(i32x4.add(get(t, 0), rounding), shift),
            i32x4.shr_s(i32x4.add(get(t, 1), rounding), shift),
          )
        : multiplyRounded(zipLow64(get(t, 0), get(t, 1)), rounding);
      storeTwoFoursClipped(to, below, i16x8.add_sat_s(loadTwoFours(to, below), residuals));
    } else {
      const upper = i16x8.add(loadLanes(to), multiplyRounded(get(t, 0), rounding));
      storeTwoEightsClipped(to, below, upper, i16x8.add(loadLanes(below), multiplyRounded(get(t, 1), rounding)));
    }
    to = below + stride;
  } while ((t += 32) < end);
}

/** A DCT of its first coefficient alone is flat. */
function addFlat(to: usize, stride: usize, size: TxSize, coefficient: i32): void {
  const ofRow = (coefficient * COS_PI_4 + 8192) >> 14;
  const residual = i32x4.splat(roundShift(i32((ofRow * COS_PI_4 + 8192) >> 14), finalShiftOf(size)));
  const lanes = i16x8.narrow_i32x4_s(residual, residual);
  const bytes = 4 << (size + SAMPLE_SHIFT);
  const end = to + (stride << (2 + size));
  if (WIDE || size < TxSize.T16x16) {
    do {
      for (let x = 0; x < bytes; x += 16) {
        const sums = i16x8.add_sat_s(loadLanes(to + x), lanes);
        storeLanes(to + x, WIDE ? clipLanes(sums) : sums, size == TxSize.T4x4);
      }
    } while ((to += stride) < end);
    return;
  }
  const raise = i8x16.narrow_i16x8_u(lanes, lanes);
  const lower = i8x16.narrow_i16x8_u(i16x8.neg(lanes), i16x8.neg(lanes));
  do {
    v128.store(to, i8x16.sub_sat_u(i8x16.add_sat_u(v128.load(to), raise), lower));
    if (bytes == 32) v128.store(to, i8x16.sub_sat_u(i8x16.add_sat_u(v128.load(to, 16), raise), lower), 16);
  } while ((to += stride) < end);
}

/** The transform must have levels. */
export function addResidual(to: usize, stride: usize, transform: Transform, dcStep: i32, acStep: i32): void {
  const size: TxSize = transform.size;
  const first = load<i32>(levelsOf(transform));
  const hasDc = (first & 1023) == 0;
  if (transform.count == 1 && hasDc && transform.type == TxType.DctDct) {
    addFlat(to, stride, size, coefficientOf(first, dcStep, size));
    return;
  }
  const coefficients = Thread.scratch + COEFFICIENTS;
  const end = endOf(transform);
  // Its row and column are at least the highest that have a level.
  let extent = first;
  setCoefficient(coefficients, first, coefficientOf(first, hasDc ? dcStep : acStep, size));
  for (let at = levelsOf(transform) + 4; at < end; at += 4) {
    const word = load<i32>(at);
    extent |= word;
    setCoefficient(coefficients, word, coefficientOf(word, acStep, size));
  }

  const side = 4 << size;
  const rows = Thread.scratch + ROWS;
  const t = Thread.scratch + OUTPUTS;
  const isNarrow = levelColumn(extent) < side >> 1;
  let row = 0;
  do {
    const lines = coefficients + (row << LANE_SHIFT);
    transformLines(t, lines, size, (transform.type & TxType.DctAdst) != 0, isNarrow);
    let column = 0;
    do transpose(rows + row * LINE_BYTES + (column << LANE_SHIFT), t + 16 * column, size);
    while ((column += LANES) < side);
    clearLines(lines, isNarrow ? side >> 1 : side);
  } while ((row += LANES) <= levelRow(extent));

  const isAdst = (transform.type & TxType.AdstDct) != 0;
  const isLow = !isAdst && levelRow(extent) < side >> 1;
  const rowsRead = isLow ? side >> 1 : side;
  let column = 0;
  do {
    const lines = rows + (column << LANE_SHIFT);
    if (row < rowsRead) clearLines(lines + row * LINE_BYTES, rowsRead - row);
    transformLines(t, lines, size, isAdst, isLow);
    addColumns(to + (column << SAMPLE_SHIFT), stride, t, size);
  } while ((column += LANES) < side);
}

/** A vector in each of at least four lines. */
// @inline
function clearLines(at: usize, count: i32): void {
  const zeros = i32x4.splat(0);
  const end = at + count * LINE_BYTES;
  do storeFourLines(at, zeros, zeros, zeros, zeros);
  while ((at += 4 * LINE_BYTES) < end);
}
