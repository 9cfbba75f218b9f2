// The inverse of 8.6.4.2, as two matrix products. The right factor of a product, and its result, lie in pairs of
// rows that are interleaved, as dot products take them.

import { dctBasis, DST_MATRIX } from '../../hevc/dct-matrix';
import { Scan, scanOf } from '../../hevc/scan-order';
import { Thread } from '../../hevc/state';
import { depthOf } from '../../common/simd';
import { FORWARD_MATRICES, HALF_TRANSFORMED, RESIDUAL, SCAN_SHUFFLES, SCANNED, TRANSFORMED } from '../memory-map';
import { eightDifferences, fourDifferences, sumLanes } from './distortion';

/** From a matrix in plain rows to its transpose in pairs of rows. */
const TRANSPOSE: usize = 2048;

// @inline
function matrixOf(log2Size: i32, isDst: bool): usize {
  return Thread.scratch + FORWARD_MATRICES + ((log2Size - 1 - i32(isDst)) << 12);
}

// @inline
function pairedOffset(log2Size: i32, x: i32, y: i32): usize {
  return ((y >> 1) << (log2Size + 2)) + (x << 2) + ((y & 1) << 1);
}

export function initForwardTables(): void {
  initMatrix(2, true);
  for (let log2Size = 2; log2Size <= 5; log2Size++) initMatrix(log2Size, false);
  for (let scan = Scan.Diagonal; scan <= Scan.Vertical; scan++) {
    for (let step = 0; step < 16; step++) {
      const place = i32(load<u8>(scanOf(scan, 2) + step));
      const offset = pairedOffset(2, place & 7, place >> 3);
      store<u16>(Thread.scratch + SCAN_SHUFFLES + scan * 32 + step * 2, offset | ((offset + 1) << 8));
    }
  }
}

function initMatrix(log2Size: i32, isDst: bool): void {
  for (let k = 0; k < 1 << log2Size; k++) {
    for (let x = 0; x < 1 << log2Size; x++) {
      const weight = load<i8>((isDst ? DST_MATRIX + 4 * k : dctBasis(log2Size, k)) + x);
      store<i16>(matrixOf(log2Size, isDst) + (((k << log2Size) + x) << 1), weight);
      store<i16>(matrixOf(log2Size, isDst) + TRANSPOSE + pairedOffset(log2Size, k, x), weight);
    }
  }
}

/** Leaves the difference in `RESIDUAL`, and returns the sum of its squares. */
export function subtract<S>(source: usize, prediction: usize, stride: usize, log2Size: i32): u32 {
  let to = Thread.scratch + RESIDUAL;
  let sums = i32x4.splat(0);
  for (let row: usize = 0; row < stride << log2Size; row += log2Size == 2 ? 2 * stride : stride) {
    for (let at = row; at < row + (sizeof<S>() << log2Size); at += 8 * sizeof<S>(), to += 16) {
      const differences =
        log2Size == 2
          ? fourDifferences<S>(source + at, prediction + at, stride)
          : eightDifferences<S>(source + at, prediction + at);
      v128.store(to, differences);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(differences, differences));
    }
  }
  return sumLanes(sums);
}

/** From `RESIDUAL` to `TRANSFORMED`. */
export function transformResidual<S>(log2Size: i32, isDst: bool): void {
  const matrix = matrixOf(log2Size, isDst);
  if (log2Size == 2) transformBlock<S>(2, matrix);
  else if (log2Size == 3) transformBlock<S>(3, matrix);
  else if (log2Size == 4) transformBlock<S>(4, matrix);
  else transformBlock<S>(5, matrix);
}

// @inline
function transformBlock<S>(log2Size: i32, matrix: usize): void {
  const half = Thread.scratch + HALF_TRANSFORMED;
  multiply(log2Size, half, Thread.scratch + RESIDUAL, matrix + TRANSPOSE, log2Size + depthOf<S>() - 9);
  multiply(log2Size, Thread.scratch + TRANSFORMED, matrix, half, log2Size + 6);
}

// @inline
function interleave(upper: v128, lower: v128, shift: i32): v128 {
  return v128.shuffle<i16>(i32x4.shr_s(upper, shift), i32x4.shl(lower, 16 - shift), 0, 9, 2, 11, 4, 13, 6, 15);
}

/** Two rows and up to 16 columns at a time. */
// @inline
function multiply(log2Size: i32, to: usize, left: usize, right: usize, shift: i32): void {
  const rowBytes: usize = 2 << log2Size;
  const rounding = i32x4.splat(1 << (shift - 1));
  for (let rows: usize = 0; rows < rowBytes << log2Size; rows += 2 * rowBytes) {
    for (let columns: usize = 0; columns < 2 * rowBytes; columns += 64) {
      let upper0 = rounding,
        upper1 = rounding,
        upper2 = rounding,
        upper3 = rounding;
      let lower0 = rounding,
        lower1 = rounding,
        lower2 = rounding,
        lower3 = rounding;
      let pairs = right + columns;
      let weights = left + rows;
      const end = weights + rowBytes;
      do {
        const upper = v128.load32_splat(weights);
        const lower = v128.load32_splat(weights + rowBytes);
        upper0 = i32x4.add(upper0, i32x4.dot_i16x8_s(upper, v128.load(pairs)));
        lower0 = i32x4.add(lower0, i32x4.dot_i16x8_s(lower, v128.load(pairs)));
        if (log2Size >= 3) {
          upper1 = i32x4.add(upper1, i32x4.dot_i16x8_s(upper, v128.load(pairs, 16)));
          lower1 = i32x4.add(lower1, i32x4.dot_i16x8_s(lower, v128.load(pairs, 16)));
        }
        if (log2Size >= 4) {
          upper2 = i32x4.add(upper2, i32x4.dot_i16x8_s(upper, v128.load(pairs, 32)));
          lower2 = i32x4.add(lower2, i32x4.dot_i16x8_s(lower, v128.load(pairs, 32)));
          upper3 = i32x4.add(upper3, i32x4.dot_i16x8_s(upper, v128.load(pairs, 48)));
          lower3 = i32x4.add(lower3, i32x4.dot_i16x8_s(lower, v128.load(pairs, 48)));
        }
        pairs += 2 * rowBytes;
      } while ((weights += 4) < end);
      const at = to + rows + columns;
      v128.store(at, interleave(upper0, lower0, shift));
      if (log2Size >= 3) v128.store(at, interleave(upper1, lower1, shift), 16);
      if (log2Size >= 4) {
        v128.store(at, interleave(upper2, lower2, shift), 32);
        v128.store(at, interleave(upper3, lower3, shift), 48);
      }
    }
  }
}

// @inline
function pick(upper: v128, lower: v128, offsets: v128): v128 {
  return v128.or(i8x16.swizzle(upper, offsets), i8x16.swizzle(lower, i8x16.sub(offsets, i8x16.splat(16))));
}

/**
 * Returns a bit for each sub-block of `TRANSFORMED` that has a magnitude above `threshold`. Those, and the first, go
 * to `SCANNED` in scan order.
 */
export function scanCoefficients(log2Size: i32, scan: Scan, threshold: i32): u64 {
  const shuffles = Thread.scratch + SCAN_SHUFFLES + scan * 32;
  const thresholds = i16x8.splat(i16(threshold));
  let found: u64 = 0;
  for (let subBlock = 0; subBlock < 1 << (2 * log2Size - 4); subBlock++) {
    const place = i32(load<u8>(scanOf(scan, log2Size - 2) + subBlock));
    const at = Thread.scratch + TRANSFORMED + pairedOffset(log2Size, (place & 7) << 2, (place >> 3) << 2);
    const upper = v128.load(at);
    const lower = v128.load(at + (4 << log2Size));
    const hasAny = v128.any_true(i16x8.gt_s(i16x8.max_s(i16x8.abs(upper), i16x8.abs(lower)), thresholds));
    if (!hasAny && subBlock > 0) continue;
    found |= u64(hasAny) << subBlock;
    const to = Thread.scratch + SCANNED + (subBlock << 5);
    v128.store(to, pick(upper, lower, v128.load(shuffles)));
    v128.store(to, pick(upper, lower, v128.load(shuffles, 16)), 16);
  }
  return found;
}
