// How far two blocks of samples are apart. Sides are multiples of 4, and at most 64.

import { loadEight, loadFours, zipHigh16, zipHigh32, zipHigh64, zipLow16, zipLow32, zipLow64 } from '../../common/simd';

// @inline
export function sumLanes(sums: v128): u32 {
  const halves = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

// @inline
export function eightDifferences<S>(a: usize, b: usize): v128 {
  return i16x8.sub(loadEight<S>(a), loadEight<S>(b));
}

/** Four from each of two rows. */
// @inline
export function fourDifferences<S>(a: usize, b: usize, stride: usize): v128 {
  return i16x8.sub(loadFours<S>(a, a + stride), loadFours<S>(b, b + stride));
}

/** The sum of absolute differences. */
export function sad<S>(a: usize, aStride: usize, b: usize, bStride: usize, width: i32, height: i32): u32 {
  let total = i32x4.splat(0);
  for (let x = 0; x < width;) {
    let sums = i16x8.splat(0);
    let p = a + x * sizeof<S>();
    let q = b + x * sizeof<S>();
    const end = p + height * aStride;
    if (sizeof<S>() == 1 && x + 16 <= width) {
      for (x += 16; p < end; p += aStride, q += bStride) {
        const first = v128.load(p);
        const second = v128.load(q);
        const distances = v128.or(i8x16.sub_sat_u(first, second), i8x16.sub_sat_u(second, first));
        sums = i16x8.add(sums, i16x8.extadd_pairwise_i8x16_u(distances));
      }
    } else if (x + 8 <= width) {
      for (x += 8; p < end; p += aStride, q += bStride) sums = i16x8.add(sums, i16x8.abs(eightDifferences<S>(p, q)));
    } else {
      for (x += 4; p < end; p += 2 * aStride, q += 2 * bStride) {
        sums = i16x8.add(sums, i16x8.abs(i16x8.sub(loadFours<S>(p, p + aStride), loadFours<S>(q, q + bStride))));
      }
    }
    total = i32x4.add(total, i32x4.extadd_pairwise_i16x8_u(sums));
  }
  return sumLanes(total);
}

/** The sum of squared differences. */
export function ssd<S>(a: usize, b: usize, stride: usize, width: i32, height: i32): u32 {
  let sums = i32x4.splat(0);
  const end = stride * height;
  for (; width >= 8; width -= 8, a += 8 * sizeof<S>(), b += 8 * sizeof<S>()) {
    for (let row: usize = 0; row < end; row += stride) {
      const differences = eightDifferences<S>(a + row, b + row);
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(differences, differences));
    }
  }
  if (width == 0) return sumLanes(sums);
  for (let row: usize = 0; row < end; row += 2 * stride) {
    const differences = fourDifferences<S>(a + row, b + row, stride);
    sums = i32x4.add(sums, i32x4.dot_i16x8_s(differences, differences));
  }
  return sumLanes(sums);
}

/**
 * The sum of absolute Hadamard-transformed differences: over 8x8 blocks and divided by 4, or where the sides do not
 * allow that, over 4x4 blocks and divided by 2.
 */
export function satd<S>(a: usize, b: usize, stride: usize, width: i32, height: i32): u32 {
  let sums = i32x4.splat(0);
  const hasEights = ((width | height) & 7) == 0;
  const bytes: usize = width * sizeof<S>();
  for (let row: usize = 0; row < stride * height; row += hasEights ? 8 * stride : 4 * stride) {
    if (hasEights) {
      for (let at = row; at < row + bytes; at += 8 * sizeof<S>()) {
        sums = i32x4.add(sums, hadamard8<S>(a + at, b + at, stride));
      }
    } else {
      for (let at = row; at < row + bytes; at += 4 * sizeof<S>()) {
        sums = i32x4.add(sums, hadamard4<S>(a + at, b + at, stride));
      }
    }
  }
  return sumLanes(sums) >> i32(hasEights);
}

/** Half of |a + b| + |a - b|: the last stage of a transform, which would not fit 16 bits. */
// @inline
function lastStage(a: v128, b: v128): v128 {
  return i16x8.max_s(i16x8.abs(a), i16x8.abs(b));
}

// @inline
function hadamard4<S>(a: usize, b: usize, stride: usize): v128 {
  const upper = fourDifferences<S>(a, b, stride);
  const lower = fourDifferences<S>(a + 2 * stride, b + 2 * stride, stride);
  return alongLanes(i16x8.add(upper, lower), i16x8.sub(upper, lower));
}

/** Three stages along each of two vectors. Each zip moves a bit of the lane's number to between the vectors. */
// @inline
function alongLanes(p0: v128, p1: v128): v128 {
  const q0 = i16x8.add(zipLow16(p0, p1), zipHigh16(p0, p1)),
    q1 = i16x8.sub(zipLow16(p0, p1), zipHigh16(p0, p1));
  const r0 = i16x8.add(zipLow32(q0, q1), zipHigh32(q0, q1)),
    r1 = i16x8.sub(zipLow32(q0, q1), zipHigh32(q0, q1));
  return i32x4.extadd_pairwise_i16x8_s(lastStage(zipLow64(r0, r1), zipHigh64(r0, r1)));
}

// @inline
function finishFourRows(d0: v128, d1: v128, d2: v128, d3: v128): v128 {
  const e0 = i16x8.add(d0, d2),
    e1 = i16x8.add(d1, d3),
    e2 = i16x8.sub(d0, d2),
    e3 = i16x8.sub(d1, d3);
  return i32x4.add(alongLanes(i16x8.add(e0, e1), i16x8.sub(e0, e1)), alongLanes(i16x8.add(e2, e3), i16x8.sub(e2, e3)));
}

// @inline
function hadamard8<S>(a: usize, b: usize, stride: usize): v128 {
  const d0 = eightDifferences<S>(a, b),
    d1 = eightDifferences<S>((a += stride), (b += stride)),
    d2 = eightDifferences<S>((a += stride), (b += stride)),
    d3 = eightDifferences<S>((a += stride), (b += stride)),
    d4 = eightDifferences<S>((a += stride), (b += stride)),
    d5 = eightDifferences<S>((a += stride), (b += stride)),
    d6 = eightDifferences<S>((a += stride), (b += stride)),
    d7 = eightDifferences<S>(a + stride, b + stride);
  return i32x4.add(
    finishFourRows(i16x8.add(d0, d4), i16x8.add(d1, d5), i16x8.add(d2, d6), i16x8.add(d3, d7)),
    finishFourRows(i16x8.sub(d0, d4), i16x8.sub(d1, d5), i16x8.sub(d2, d6), i16x8.sub(d3, d7)),
  );
}
