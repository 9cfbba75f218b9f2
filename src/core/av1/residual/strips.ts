// How a strip comes out of the bands, and goes into the picture.

import { zipHigh16, zipLow16, zipLow64 } from '../../common/simd';
import { multiplyRounded } from '../../superblock/lanes';
import { addToEights, addToFours, transposeWords } from '../../superblock/residuals';
import { get, limit, VECTOR } from './butterflies';
import { COLUMN_SHIFT } from './kinds';
import { OUTPUT_BYTES } from './layout';

const COLUMN_HALF: i32 = 1 << (COLUMN_SHIFT - 1);

/** Round2(a, shift) in 32-bit lanes. */
// @inline
function roundWords(a: v128, shift: i32): v128 {
  return i32x4.shr_s(i32x4.add(a, i32x4.splat((1 << shift) >> 1)), shift);
}

// @inline
function roundedColumn<T>(from: usize, index: i32, shift: i32, rounder: v128): v128 {
  const column = get(from, index);
  if (sizeof<T>() == 4) return limit(roundWords(column, shift));
  return shift ? multiplyRounded(column, rounder) : column;
}

/** Rounds the columns that start at `from` in each band, and transposes them. */
// @inline
export function gatherStrip<T>(to: usize, from: usize, lastRow: i32, shift: i32): void {
  const rounder = i16x8.splat(i16(0x8000 >> shift));
  const last = to + lastRow * VECTOR;
  do {
    const c0 = roundedColumn<T>(from, 0, shift, rounder);
    const c1 = roundedColumn<T>(from, 1, shift, rounder);
    const c2 = roundedColumn<T>(from, 2, shift, rounder);
    const c3 = roundedColumn<T>(from, 3, shift, rounder);
    if (sizeof<T>() == 4) transposeWords(to, c0, c1, c2, c3);
    else {
      const c4 = roundedColumn<T>(from, 4, shift, rounder);
      const c5 = roundedColumn<T>(from, 5, shift, rounder);
      const c6 = roundedColumn<T>(from, 6, shift, rounder);
      const c7 = roundedColumn<T>(from, 7, shift, rounder);
      transposeWords(to, zipLow16(c0, c1), zipLow16(c2, c3), zipLow16(c4, c5), zipLow16(c6, c7));
      transposeWords(to + 4 * VECTOR, zipHigh16(c0, c1), zipHigh16(c2, c3), zipHigh16(c4, c5), zipHigh16(c6, c7));
    }
    from += OUTPUT_BYTES;
    to += (VECTOR / sizeof<T>()) * VECTOR;
  } while (to <= last);
}

/** A sum that saturates is beyond the range of a sample either way. */
// @inline
function residualOf(a: v128): v128 {
  if (RELAXED) return multiplyRounded(a, i16x8.splat(i16(0x8000 >> COLUMN_SHIFT)));
  return i16x8.shr_s(i16x8.add_sat_s(a, i16x8.splat(i16(COLUMN_HALF))), COLUMN_SHIFT);
}

// @inline
function twoFoursOf<T>(from: usize, index: i32): v128 {
  const upper = get(from, index);
  const lower = get(from, index + 1);
  if (sizeof<T>() == 2) return residualOf(zipLow64(upper, lower));
  return i16x8.narrow_i32x4_s(roundWords(upper, COLUMN_SHIFT), roundWords(lower, COLUMN_SHIFT));
}

/** `rows` is a multiple of 4. */
// @inline
export function addStrip<T>(at: usize, stride: isize, from: usize, rows: i32, isNarrow: bool): void {
  const end = from + rows * VECTOR;
  do {
    if (sizeof<T>() == 4 || isNarrow) {
      addToFours(at, stride, twoFoursOf<T>(from, 0));
      addToFours(at + 2 * stride, stride, twoFoursOf<T>(from, 2));
    } else {
      addToEights(at, stride, residualOf(get(from, 0)), residualOf(get(from, 1)));
      addToEights(at + 2 * stride, stride, residualOf(get(from, 2)), residualOf(get(from, 3)));
    }
    at += 4 * stride;
  } while ((from += 4 * VECTOR) < end);
}
