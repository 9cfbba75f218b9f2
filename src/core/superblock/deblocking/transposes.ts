// Between columns of a picture and rows of 16 bytes, so that one set of filters serves both directions.
// A column is the eight lines from `first`, and for 8 bits the eight from `second` too.

import { storeLow32, storeLow64, zipHigh16, zipHigh32, zipHigh64, zipHigh8 } from '../../common/simd';
import { zipLow16, zipLow32, zipLow64, zipLow8 } from '../../common/simd';
import { transposeWords } from '../residuals';

/** The first four or eight samples of two lines, interleaved. */
// @inline
function linePair(at: usize, stride: usize, bytes: i32): v128 {
  const upper = bytes == 4 ? v128.load32_zero(at) : v128.load64_zero(at);
  const lower = bytes == 4 ? v128.load32_zero(at + stride) : v128.load64_zero(at + stride);
  return WIDE ? zipLow16(upper, lower) : zipLow8(upper, lower);
}

// @inline
function fourByFourBytes(at: usize, stride: usize): v128 {
  return zipLow16(linePair(at, stride, 4), linePair(at + 2 * stride, stride, 4));
}

// @inline
export function gatherFourColumns(rows: usize, first: usize, second: usize, stride: usize): void {
  if (WIDE) {
    const a = linePair(first, stride, 8),
      b = linePair(first + 2 * stride, stride, 8);
    transposeWords(rows, a, b, linePair(first + 4 * stride, stride, 8), linePair(first + 6 * stride, stride, 8));
  } else {
    const a = fourByFourBytes(first, stride),
      b = fourByFourBytes(first + 4 * stride, stride);
    transposeWords(rows, a, b, fourByFourBytes(second, stride), fourByFourBytes(second + 4 * stride, stride));
  }
}

// @inline
export function gatherEightColumns(rows: usize, first: usize, second: usize, stride: usize): void {
  if (WIDE) {
    gatherFourColumns(rows, first, second, stride);
    gatherFourColumns(rows + 64, first + 8, second, stride);
    return;
  }
  const a = linePair(first, stride, 8),
    b = linePair(first + 2 * stride, stride, 8),
    c = linePair(first + 4 * stride, stride, 8),
    d = linePair(first + 6 * stride, stride, 8),
    e = linePair(second, stride, 8),
    f = linePair(second + 2 * stride, stride, 8),
    g = linePair(second + 4 * stride, stride, 8),
    h = linePair(second + 6 * stride, stride, 8);
  transposeWords(rows, zipLow16(a, b), zipLow16(c, d), zipLow16(e, f), zipLow16(g, h));
  transposeWords(rows + 64, zipHigh16(a, b), zipHigh16(c, d), zipHigh16(e, f), zipHigh16(g, h));
}

// @inline
function storeTwoLines(at: usize, stride: usize, lines: v128): void {
  storeLow64(at, lines);
  v128.store64_lane(at + stride, lines, 1);
}

/** Four lines of eight bytes, from their left and their right halves. */
// @inline
function storeFourLines(at: usize, stride: usize, left: v128, right: v128): void {
  storeTwoLines(at, stride, zipLow32(left, right));
  storeTwoLines(at + 2 * stride, stride, zipHigh32(left, right));
}

// @inline
function storeFourShortLines(at: usize, stride: usize, lines: v128): void {
  storeLow32(at, lines);
  v128.store32_lane(at + stride, lines, 1);
  v128.store32_lane(at + 2 * stride, lines, 2);
  v128.store32_lane(at + 3 * stride, lines, 3);
}

/** Four lines of 16 bytes, from their quarters. */
// @inline
function storeFourLongLines(at: usize, stride: usize, a: v128, b: v128, c: v128, d: v128): void {
  const upperLeft = zipLow32(a, b),
    upperRight = zipLow32(c, d);
  v128.store(at, zipLow64(upperLeft, upperRight));
  v128.store(at + stride, zipHigh64(upperLeft, upperRight));
  const lowerLeft = zipHigh32(a, b),
    lowerRight = zipHigh32(c, d);
  v128.store(at + 2 * stride, zipLow64(lowerLeft, lowerRight));
  v128.store(at + 3 * stride, zipHigh64(lowerLeft, lowerRight));
}

/** One half of the lanes of two rows, interleaved. */
// @inline
function rowPair(rows: usize, isHigh: bool): v128 {
  const a = v128.load(rows),
    b = v128.load(rows, 16);
  if (WIDE) return isHigh ? zipHigh16(a, b) : zipLow16(a, b);
  return isHigh ? zipHigh8(a, b) : zipLow8(a, b);
}

// @inline
function scatterHalf(columns: i32, rows: usize, isHigh: bool, at: usize, stride: usize): void {
  const a = rowPair(rows, isHigh),
    b = rowPair(rows + 32, isHigh);
  if (columns == 4 && WIDE) storeFourLines(at, stride, a, b);
  else if (columns == 4) {
    storeFourShortLines(at, stride, zipLow16(a, b));
    storeFourShortLines(at + 4 * stride, stride, zipHigh16(a, b));
  } else {
    const c = rowPair(rows + 64, isHigh),
      d = rowPair(rows + 96, isHigh);
    if (WIDE) storeFourLongLines(at, stride, a, b, c, d);
    else {
      storeFourLines(at, stride, zipLow16(a, b), zipLow16(c, d));
      storeFourLines(at + 4 * stride, stride, zipHigh16(a, b), zipHigh16(c, d));
    }
  }
}

/** `columns` is 4 or 8. */
// @inline
export function scatterColumns(columns: i32, rows: usize, first: usize, second: usize, stride: usize): void {
  scatterHalf(columns, rows, false, first, stride);
  scatterHalf(columns, rows, true, WIDE ? first + 4 * stride : second, stride);
}
