// 7.13.3. The row pass transforms the bands that have levels, and the column pass each strip (see layout.ts).

import { clip3 } from '../../common/math';
import { addToEights, addToFours, addWalshHadamard } from '../../superblock/residuals';
import { bitDepth, roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { levelsOf, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { Thread } from '../state';
import { TxType } from '../symbols';
import { fillFours, get, put, Range, setRange, VECTOR } from './butterflies';
import { placeCoefficients } from './coefficients';
import { denominatorLog2, dequantize } from './dequantization';
import { COLUMN_SHIFT, columnBits, columnKindOf, isOblong, Kind, rowKindOf, rowShiftOf } from './kinds';
import { BAND_OUTPUTS, COEFFICIENTS, INPUT_BYTES, lanesLog2, OUTPUT_BYTES, STRIP_INPUT, STRIP_OUTPUT } from './layout';
import { transformLines } from './lines';
import { addStrip, gatherStrip } from './strips';

// No value in either pass exceeds the sum of the coefficients' magnitudes, and no sum of a rotation's inputs exceeds
// that times the root of 2. These limits leave room for rounding.
const MOST_FOR_16_BITS = 32_000;
const MOST_FOR_HEADROOM = 22_000;

/** Adds the residual of a transform that has levels, once its quantizer is chosen. */
// @inline
export function addResidual(at: usize, stride: usize, transform: Transform): void {
  if ((transform.type | transform.lastColumn | transform.lastRow) == TxType.DctDct) addFlat(at, stride, transform);
  else if (!WIDE) addTransformed<i16>(at, stride, transform);
  else if (bitDepth() > 10 || !addTransformed<i16>(at, stride, transform)) addTransformed<i32>(at, stride, transform);
}

export function addLossless(at: usize, stride: usize, transform: Transform): void {
  placeCoefficients<i32>(transform, false);
  addWalshHadamard(at, stride, Thread.scratch + COEFFICIENTS);
}

/** Round2(value * 2896, 12) */
// @inline
function overRootTwo(value: i32): i32 {
  return (value * 181 + 128) >> 8;
}

/** With one level, for DC, all samples get the same residual. */
function addFlat(at: usize, stride: usize, transform: Transform): void {
  const widthLog2 = txWidthLog2(transform.size);
  const heightLog2 = txHeightLog2(transform.size);
  const words = v128.load32_splat(levelsOf(transform));
  let value = i32x4.extract_lane(dequantize(words, denominatorLog2(widthLog2, heightLog2)), 0);
  if (isOblong(widthLog2, heightLog2)) value = overRootTwo(value);
  const largest = (1 << (columnBits() - 1)) - 1;
  value = clip3(~largest, largest, roundShift(overRootTwo(value), rowShiftOf(transform.size)));
  const residual = i16x8.splat(i16(roundShift(overRootTwo(value), COLUMN_SHIFT)));
  const bytes = 4 << (widthLog2 + SAMPLE_SHIFT);
  for (let rows = 4 << heightLog2; rows; rows -= 2, at += 2 * stride) {
    if (widthLog2 == 0) addToFours(at, stride, residual);
    else for (let x = 0; x < bytes; x += 8 << SAMPLE_SHIFT) addToEights(at + x, stride, residual, residual);
  }
}

/** Returns false, and changes nothing, if the lanes are too narrow for the rows. */
function addTransformed<T>(at: usize, stride: isize, transform: Transform): bool {
  const inStrips = rowKindOf(transform.type) == Kind.Identity;
  const sum = placeCoefficients<T>(transform, inStrips);
  Range.hasHeadroom = sum <= MOST_FOR_HEADROOM;
  if (inStrips) {
    passColumns<T>(at, stride, transform, true);
    return true;
  }
  const fits = !WIDE || sizeof<T>() == 4 || sum <= MOST_FOR_16_BITS;
  passRows<T>(transform, fits);
  if (fits) passColumns<T>(at, stride, transform, false);
  return fits;
}

/** Clears the coefficients in any case. */
// @inline
function passRows<T>(transform: Transform, fits: bool): void {
  const widthLog2 = txWidthLog2(transform.size);
  const kind = rowKindOf(transform.type);
  const lastColumn: i32 = transform.lastColumn;
  let input = Thread.scratch + COEFFICIENTS;
  let output = Thread.scratch + BAND_OUTPUTS;
  const lastInput = input + (i32(transform.lastRow) >> lanesLog2<T>()) * INPUT_BYTES;
  if (sizeof<T>() == 4) setRange(bitDepth() + 8);
  do {
    if (fits) transformLines<T>(output, input, kind, widthLog2, lastColumn);
    if (kind == Kind.FlippedAdst) reverse(output, 4 << widthLog2);
    fillFours(input, i32x4.splat(0), lastColumn + 1);
    output += OUTPUT_BYTES;
  } while ((input += INPUT_BYTES) <= lastInput);
}

function reverse(array: usize, count: i32): void {
  for (let low = 0, high = count - 1; low < high; low++, high--) {
    const first = get(array, low);
    put(array, low, get(array, high));
    put(array, high, first);
  }
}

// @inline
function passColumns<T>(at: usize, stride: isize, transform: Transform, inStrips: bool): void {
  const widthLog2 = txWidthLog2(transform.size);
  const heightLog2 = txHeightLog2(transform.size);
  const kind = columnKindOf(transform.type);
  const shift = rowShiftOf(transform.size);
  const lastRow: i32 = transform.lastRow;
  const rows = kind == Kind.Identity ? (lastRow | 3) + 1 : 4 << heightLog2;
  if (kind == Kind.FlippedAdst) {
    at += (rows - 1) * stride;
    stride = -stride;
  }
  if (sizeof<T>() == 4) setRange(columnBits());
  const lanes = 1 << lanesLog2<T>();
  const output = Thread.scratch + STRIP_OUTPUT;
  let input = Thread.scratch + (inStrips ? COEFFICIENTS : STRIP_INPUT);
  let from = Thread.scratch + BAND_OUTPUTS;
  if (!inStrips) {
    const rowsGathered = (lastRow | (lanes - 1)) + 1;
    const rowsRead = lastRow < 2 << heightLog2 ? 2 << heightLog2 : 4 << heightLog2;
    fillFours(input + rowsGathered * VECTOR, i32x4.splat(0), rowsRead - rowsGathered);
  }
  let columns = inStrips ? i32(transform.lastColumn) + 1 : 4 << widthLog2;
  do {
    if (!inStrips) gatherStrip<T>(input, from, lastRow, shift);
    transformLines<T>(output, input, kind, heightLog2, lastRow);
    addStrip<T>(at, stride, output, rows, widthLog2 == 0);
    if (inStrips) {
      fillFours(input, i32x4.splat(0), lastRow + 1);
      input += INPUT_BYTES;
    } else from += lanes * VECTOR;
    at += lanes << SAMPLE_SHIFT;
  } while ((columns -= lanes) > 0);
}
