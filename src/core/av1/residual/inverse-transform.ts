// 7.13.3. A band is as many rows as a vector has lanes, with a vector for each column; a strip is as many columns,
// with a vector for each row. The row pass transforms the bands that have levels, and the column pass each strip.

import { clip3 } from '../../common/math';
import { zipHigh16, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';
import {
  loadLanes,
  loadTwoFours,
  multiplyRounded,
  storeTwoEightsClipped,
  storeTwoFoursClipped,
} from '../../superblock/lanes';
import { bitDepth, roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { RESIDUAL_SCRATCH } from '../memory-map';
import { endOf, levelColumn, levelRow, levelsOf, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { Thread } from '../state';
import { TxType } from '../symbols';
import { adst16, adst4, adst8 } from './adst';
import { descale, get, limit, put, setRange, timesCosine, VECTOR } from './butterflies';
import { dct16, dct32, dct4, dct64, dct8 } from './dct';
import { denominatorLog2, dequantize } from './dequantization';
import { COLUMN_SHIFT, columnKindOf, identityGain, Kind, rowKindOf, rowShiftOf } from './kinds';
import { addTwoRows, transposeWords } from './lossless';

const INPUT_BYTES: usize = 32 * VECTOR;
const OUTPUT_BYTES: usize = 64 * VECTOR;
/** Up to eight bands, or strips if the rows have the identity. They are all 0 between transforms. */
const COEFFICIENTS: usize = RESIDUAL_SCRATCH + 256;
const STRIP_INPUT: usize = COEFFICIENTS + 8 * INPUT_BYTES;
const STRIP_OUTPUT: usize = STRIP_INPUT + INPUT_BYTES;
const BAND_OUTPUTS: usize = STRIP_OUTPUT + OUTPUT_BYTES;

/** No value in a row's network is greater than the sum of its inputs' magnitudes, but for rounding. */
const MOST_FOR_16_BITS = 32_000;

// @inline
function lanesLog2<T>(): i32 {
  return sizeof<T>() == 2 ? 3 : 2;
}

// @inline
function columnBits(): i32 {
  return max(bitDepth() + 6, 16);
}

// @inline
function clampForColumns(value: i32): i32 {
  return clip3(-1 << (columnBits() - 1), (1 << (columnBits() - 1)) - 1, value);
}

/** Round2(value * 2896, 12) */
// @inline
function overRootTwo(value: i32): i32 {
  return (value * 181 + 128) >> 8;
}

/** Adds the residual of a transform that has levels, once its quantizer is chosen. */
// @inline
export function addResidual(at: usize, stride: usize, transform: Transform): void {
  if ((transform.type | transform.lastColumn | transform.lastRow) == TxType.DctDct) addFlat(at, stride, transform);
  else if (!WIDE) addTransformed<i16>(at, stride, transform);
  else if (bitDepth() > 10 || !addTransformed<i16>(at, stride, transform)) addTransformed<i32>(at, stride, transform);
}

/** With one level, for DC, all samples get the same residual. */
function addFlat(at: usize, stride: usize, transform: Transform): void {
  const widthLog2 = txWidthLog2(transform.size);
  const heightLog2 = txHeightLog2(transform.size);
  let value = dequantize(load<i32>(levelsOf(transform)), denominatorLog2(widthLog2, heightLog2));
  if ((widthLog2 ^ heightLog2) & 1) value = overRootTwo(value);
  value = clampForColumns(roundShift(overRootTwo(value), rowShiftOf(transform.size)));
  const residual = i16x8.splat(i16(roundShift(overRootTwo(value), COLUMN_SHIFT)));
  const end = at + (stride << (heightLog2 + 2));
  do {
    if (widthLog2 == 0) addToFours(at, stride, residual);
    else {
      let x: usize = 0;
      do addToEights(at + x, stride, residual, residual);
      while ((x += 8 << SAMPLE_SHIFT) < usize(4 << (widthLog2 + SAMPLE_SHIFT)));
    }
  } while ((at += 2 * stride) != end);
}

// @inline
function addToFours(at: usize, stride: isize, residual: v128): void {
  storeTwoFoursClipped(at, at + stride, i16x8.add(loadTwoFours(at, at + stride), residual));
}

// @inline
function addToEights(at: usize, stride: isize, upper: v128, lower: v128): void {
  storeTwoEightsClipped(at, at + stride, i16x8.add(loadLanes(at), upper), i16x8.add(loadLanes(at + stride), lower));
}

/** Returns false, and changes nothing, if the lanes are too narrow for the rows. */
function addTransformed<T>(at: usize, stride: isize, transform: Transform): bool {
  const scratch = Thread.scratch;
  const widthLog2 = txWidthLog2(transform.size);
  const heightLog2 = txHeightLog2(transform.size);
  const rowKind = rowKindOf(transform.type);
  const columnKind = columnKindOf(transform.type);
  const lastColumn: i32 = transform.lastColumn;
  const lastRow: i32 = transform.lastRow;
  const lanes = 1 << lanesLog2<T>();
  const rows = columnKind == Kind.Identity ? (lastRow | 1) + 1 : 4 << heightLog2;
  if (columnKind == Kind.FlippedAdst) {
    at += (rows - 1) * stride;
    stride = -stride;
  }

  if (rowKind == Kind.Identity) {
    if (sizeof<T>() == 4) setRange(columnBits());
    placeInStrips<T>(transform, widthLog2, heightLog2);
    for (let strip = 0; strip <= lastColumn >> lanesLog2<T>(); strip++) {
      const input = scratch + COEFFICIENTS + strip * INPUT_BYTES;
      transformLines<T>(scratch + STRIP_OUTPUT, input, columnKind, heightLog2, lastRow);
      clear(input, lastRow);
      addStrip<T>(at + ((strip * lanes) << SAMPLE_SHIFT), stride, scratch + STRIP_OUTPUT, rows, widthLog2 == 0);
    }
    return true;
  }

  const fits = placeInBands<T>(transform, widthLog2, heightLog2);
  const bands = (lastRow >> lanesLog2<T>()) + 1;
  if (sizeof<T>() == 4) setRange(bitDepth() + 8);
  for (let band = 0; band < bands; band++) {
    const input = scratch + COEFFICIENTS + band * INPUT_BYTES;
    if (fits) transformLines<T>(scratch + BAND_OUTPUTS + band * OUTPUT_BYTES, input, rowKind, widthLog2, lastColumn);
    clear(input, lastColumn);
  }
  if (!fits) return false;

  if (sizeof<T>() == 4) setRange(columnBits());
  const rowsRead = lastRow < 2 << heightLog2 ? 2 << heightLog2 : 4 << heightLog2;
  for (let row = (lastRow | 3) + 1; row < rowsRead; row += 4) clearFour(scratch + STRIP_INPUT + row * VECTOR);
  const isMirrored = rowKind == Kind.FlippedAdst;
  const step: isize = isMirrored ? -VECTOR : VECTOR;
  const shift = rowShiftOf(transform.size);
  let from = scratch + BAND_OUTPUTS + (isMirrored ? ((4 << widthLog2) - 1) * VECTOR : 0);
  for (let left = 4 << widthLog2; left > 0; left -= lanes) {
    gatherStrip<T>(scratch + STRIP_INPUT, from, step, lastRow, shift);
    transformLines<T>(scratch + STRIP_OUTPUT, scratch + STRIP_INPUT, columnKind, heightLog2, lastRow);
    addStrip<T>(at, stride, scratch + STRIP_OUTPUT, rows, widthLog2 == 0);
    from += lanes * step;
    at += lanes << SAMPLE_SHIFT;
  }
  return true;
}

// @inline
function place<T>(vector: i32, line: i32, value: i32): void {
  const group = Thread.scratch + (line >> lanesLog2<T>()) * INPUT_BYTES;
  store<T>(group + vector * VECTOR + ((line * sizeof<T>()) & 15), value, COEFFICIENTS);
}

/** Returns whether the row pass fits the lanes. */
// @inline
function placeInBands<T>(transform: Transform, widthLog2: i32, heightLog2: i32): bool {
  const shift = denominatorLog2(widthLog2, heightLog2);
  const end = endOf(transform);
  let next = levelsOf(transform);
  let sum = 0;
  do {
    const word = load<i32>(next);
    let value = dequantize(word, shift);
    if ((widthLog2 ^ heightLog2) & 1) value = overRootTwo(value);
    sum += abs(value);
    place<T>(levelColumn(word), levelRow(word), value);
  } while ((next += 4) < end);
  return !WIDE || sizeof<T>() == 4 || sum <= MOST_FOR_16_BITS;
}

/** The identity keeps each level apart, so this is the whole row pass. */
function placeInStrips<T>(transform: Transform, widthLog2: i32, heightLog2: i32): void {
  const shift = denominatorLog2(widthLog2, heightLog2);
  const gain = i64(identityGain(widthLog2));
  const rowShift = rowShiftOf(transform.size);
  const end = endOf(transform);
  for (let next = levelsOf(transform); next < end; next += 4) {
    const word = load<i32>(next);
    let value = dequantize(word, shift);
    if ((widthLog2 ^ heightLog2) & 1) value = overRootTwo(value);
    value = roundShift(i32((i64(value) * gain + 2048) >> 12), rowShift);
    place<T>(levelRow(word), levelColumn(word), clampForColumns(value));
  }
}

// @inline
function clearFour(vectors: usize): void {
  const zero = i32x4.splat(0);
  put(vectors, 0, zero);
  put(vectors, 1, zero);
  put(vectors, 2, zero);
  put(vectors, 3, zero);
}

// @inline
function clear(vectors: usize, last: i32): void {
  for (let index = 0; index <= last; index += 4) clearFour(vectors + index * VECTOR);
}

/** The inputs after `last` are 0. The identity leaves out their outputs, but for the rest of a pair. */
function transformLines<T>(to: usize, from: usize, kind: Kind, sideLog2: i32, last: i32): void {
  const isSparse = last < 2 << sideLog2;
  if (kind == Kind.Dct) {
    if (sideLog2 == 0) dct4<T>(to, from, VECTOR, isSparse);
    else if (last == 0) repeat(to, timesCosine<T>(get(from, 0), 32), 4 << sideLog2);
    else if (sideLog2 == 1) dct8<T>(to, from, VECTOR, isSparse);
    else if (sideLog2 == 2) dct16<T>(to, from, VECTOR, isSparse);
    else if (sideLog2 == 3) dct32<T>(to, from, VECTOR, isSparse);
    else dct64<T>(to, from, VECTOR);
  } else if (kind == Kind.Identity) amplify<T>(to, from, identityGain(sideLog2), last | 1);
  else if (sideLog2 == 0) adst4<T>(to, from);
  else if (sideLog2 == 1) adst8<T>(to, from, isSparse);
  else adst16<T>(to, from, isSparse);
}

// @inline
function repeat(to: usize, value: v128, count: i32): void {
  for (let index = 0; index < count; index += 4) {
    put(to, index, value);
    put(to, index + 1, value);
    put(to, index + 2, value);
    put(to, index + 3, value);
  }
}

/** Only columns come here, where a saturated result is still beyond the range of a sample. */
// @inline
function amplify<T>(to: usize, from: usize, gain: i32, last: i32): void {
  const gains = i32x4.splat(gain);
  for (let index = 0; index <= last; index++) {
    const a = get(from, index);
    if (sizeof<T>() == 4) put(to, index, descale(i32x4.mul(a, gains)));
    else {
      const low = descale(i32x4.dot_i16x8_s(zipLow16(a, a), gains));
      put(to, index, i16x8.narrow_i32x4_s(low, descale(i32x4.dot_i16x8_s(zipHigh16(a, a), gains))));
    }
  }
}

/** Transposes a strip out of the bands, four rows at a time, and rounds it. */
// @inline
function gatherStrip<T>(to: usize, from: usize, step: isize, lastRow: i32, shift: i32): void {
  if (sizeof<T>() == 2) gatherHalfWords(to, from, step, lastRow, shift);
  else {
    for (let row = 0; row <= lastRow; row += 4)
      transposeWords(to + row * VECTOR, from + (row >> 2) * OUTPUT_BYTES, step);
    const half = i32x4.splat((1 << shift) >> 1);
    for (let row = lastRow | 3; row >= 0; row--) put(to, row, limit(i32x4.shr_s(i32x4.add(get(to, row), half), shift)));
  }
}

// @inline
function gatherHalfWords(to: usize, from: usize, step: isize, lastRow: i32, shift: i32): void {
  const factor = i16x8.splat(i16(0x8000 >> shift));
  for (let row = 0; row <= lastRow; row += 4) {
    const at = from + (row >> 3) * OUTPUT_BYTES + 2 * (row & 4);
    const c01 = zipColumns(at, step);
    const c23 = zipColumns(at + 2 * step, step);
    const c45 = zipColumns(at + 4 * step, step);
    const c67 = zipColumns(at + 6 * step, step);
    let r0 = zipLow64(zipLow32(c01, c23), zipLow32(c45, c67));
    let r1 = zipHigh64(zipLow32(c01, c23), zipLow32(c45, c67));
    let r2 = zipLow64(zipHigh32(c01, c23), zipHigh32(c45, c67));
    let r3 = zipHigh64(zipHigh32(c01, c23), zipHigh32(c45, c67));
    if (shift) {
      r0 = multiplyRounded(r0, factor);
      r1 = multiplyRounded(r1, factor);
      r2 = multiplyRounded(r2, factor);
      r3 = multiplyRounded(r3, factor);
    }
    put(to, row, r0);
    put(to, row + 1, r1);
    put(to, row + 2, r2);
    put(to, row + 3, r3);
  }
}

// @inline
function zipColumns(at: usize, step: isize): v128 {
  return zipLow16(v128.load64_zero(at), v128.load64_zero(at + step));
}

// @inline
function addStrip<T>(at: usize, stride: isize, from: usize, rows: i32, isNarrow: bool): void {
  const end = from + rows * VECTOR;
  const rounding = sizeof<T>() == 2 ? i16x8.splat(i16(0x8000 >> COLUMN_SHIFT)) : i32x4.splat(1 << (COLUMN_SHIFT - 1));
  do {
    const upper = get(from, 0);
    const lower = get(from, 1);
    if (sizeof<T>() == 4) {
      const first = i32x4.shr_s(i32x4.add(upper, rounding), COLUMN_SHIFT);
      addTwoRows(at, stride, first, i32x4.shr_s(i32x4.add(lower, rounding), COLUMN_SHIFT));
    } else if (isNarrow) addToFours(at, stride, multiplyRounded(zipLow64(upper, lower), rounding));
    else addToEights(at, stride, multiplyRounded(upper, rounding), multiplyRounded(lower, rounding));
    at += 2 * stride;
  } while ((from += 2 * VECTOR) < end);
}
