// Puts a transform's levels where its first pass reads them, four at a time.

import { sumOfWords } from '../../common/simd';
import { endOf, levelsOf, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { Thread } from '../state';
import { descale } from './butterflies';
import { denominatorLog2, dequantize } from './dequantization';
import { columnBits, identityGain, isOblong, rowShiftOf } from './kinds';
import { COEFFICIENTS, lanesLog2 } from './layout';

/** A vector that is loaded from here plus 16 - n has ones in its first n bytes. */
const FIRST_BYTES = memory.data<i32>([-1, -1, -1, -1, 0, 0, 0, 0], 16);

/** The row pass of the identity, which keeps each level apart. */
// @inline
function passIdentity(values: v128, transform: Transform): v128 {
  const gain = identityGain(txWidthLog2(transform.size));
  const shift = rowShiftOf(transform.size);
  // In two parts, since the whole product may need more than 32 bits.
  const whole = i32x4.mul(values, i32x4.splat(gain >> 12));
  const amplified = i32x4.add(whole, descale(i32x4.mul(values, i32x4.splat(gain & 4095))));
  const rounded = i32x4.shr_s(i32x4.add(amplified, i32x4.splat((1 << shift) >> 1)), shift);
  const largest = i32x4.splat((1 << (columnBits() - 1)) - 1);
  return i32x4.min_s(i32x4.max_s(rounded, v128.not(largest)), largest);
}

/** The offset of a lane: the line's group, the vector in that, and the line's place in the vector. */
// @inline
function offsetsOf<T>(lines: v128, vectors: v128): v128 {
  const groups = i32x4.shl(i32x4.shr_u(lines, lanesLog2<T>()), 5);
  const lanes = v128.and(i32x4.shl(lines, alignof<T>()), i32x4.splat(15));
  return v128.or(i32x4.shl(v128.or(groups, vectors), 4), lanes);
}

/** In strips the levels have passed the identity. Returns the sum of the magnitudes. */
export function placeCoefficients<T>(transform: Transform, inStrips: bool): i32 {
  const widthLog2 = txWidthLog2(transform.size);
  const heightLog2 = txHeightLog2(transform.size);
  const shift = denominatorLog2(widthLog2, heightLog2);
  const base = Thread.scratch + COEFFICIENTS;
  const end = endOf(transform);
  let next = levelsOf(transform);
  let sums = i32x4.splat(0);
  do {
    // Lanes beyond the end repeat the first.
    const isLevel = v128.load(FIRST_BYTES + 16 - min<usize>(end - next, 16));
    const words = v128.bitselect(v128.load(next), v128.load32_splat(next), isLevel);
    const columns = v128.and(i32x4.shr_u(words, 6), i32x4.splat(31));
    const rows = v128.and(words, i32x4.splat(31));
    let values = dequantize(words, shift);
    if (isOblong(widthLog2, heightLog2)) values = descale(i32x4.mul(values, i32x4.splat(2896)));
    let offsets: v128;
    if (inStrips) {
      values = passIdentity(values, transform);
      offsets = offsetsOf<T>(columns, rows);
    } else offsets = offsetsOf<T>(rows, columns);
    sums = i32x4.add(sums, v128.and(i32x4.abs(values), isLevel));
    store<T>(base + i32x4.extract_lane(offsets, 0), i32x4.extract_lane(values, 0));
    store<T>(base + i32x4.extract_lane(offsets, 1), i32x4.extract_lane(values, 1));
    store<T>(base + i32x4.extract_lane(offsets, 2), i32x4.extract_lane(values, 2));
    store<T>(base + i32x4.extract_lane(offsets, 3), i32x4.extract_lane(values, 3));
  } while ((next += 16) < end);
  return sumOfWords(sums);
}
