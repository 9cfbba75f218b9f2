// Vector helpers. `S` is the sample type: u8 for 8 bits, u16 for 10, or for 12 with `DEEP`.
// Each shuffle here is one machine instruction.

// @inline
export function depthOf<S>(): i32 {
  return sizeof<S>() == 1 ? 8 : DEEP ? 12 : 10;
}

// @inline
export function zipLow8(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

// @inline
export function zipHigh8(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

// @inline
export function zipLow16(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(a, b, 0, 8, 1, 9, 2, 10, 3, 11);
}

// @inline
export function zipHigh16(a: v128, b: v128): v128 {
  return v128.shuffle<i16>(a, b, 4, 12, 5, 13, 6, 14, 7, 15);
}

// @inline
export function zipLow32(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 0, 4, 1, 5);
}

// @inline
export function zipHigh32(a: v128, b: v128): v128 {
  return v128.shuffle<i32>(a, b, 2, 6, 3, 7);
}

// @inline
export function zipLow64(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 0, 2);
}

// @inline
export function zipHigh64(a: v128, b: v128): v128 {
  return v128.shuffle<i64>(a, b, 1, 3);
}

// @inline
export function swapHalves(a: v128): v128 {
  return v128.shuffle<i32>(a, a, 2, 3, 0, 1);
}

// @inline
export function sumOfWords(a: v128): i32 {
  const halves = i32x4.add(a, swapHalves(a));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

// Engines store a float lane with a plain move, and an integer lane with a slower extraction.
// @inline
export function storeLow64(at: usize, a: v128): void {
  store<f64>(at, f64x2.extract_lane(a, 0));
}

// @inline
export function storeLow32(at: usize, a: v128): void {
  store<f32>(at, f32x4.extract_lane(a, 0));
}

// @inline
export function clamp16(a: v128, low: v128, high: v128): v128 {
  return i16x8.min_s(i16x8.max_s(a, low), high);
}

// @inline
export function distance16(a: v128, b: v128): v128 {
  return i16x8.abs(i16x8.sub(a, b));
}

/** Limits 16-bit lanes to the range of a sample. */
// @inline
export function clipSamples<S>(a: v128): v128 {
  const largest: i32 = (1 << depthOf<S>()) - 1;
  return clamp16(a, i16x8.splat(0), i16x8.splat(i16(largest)));
}

/** Eight samples, in 16-bit lanes. */
// @inline
export function loadEight<S>(at: usize): v128 {
  return sizeof<S>() == 1 ? v128.load8x8_u(at) : v128.load(at);
}

/** Stores eight lanes that are known to be in range. */
// @inline
export function storeEight<S>(at: usize, a: v128): void {
  if (sizeof<S>() == 1) storeLow64(at, i8x16.narrow_i16x8_u(a, a));
  else v128.store(at, a);
}

// @inline
export function storeEightClipped<S>(at: usize, a: v128): void {
  storeEight<S>(at, sizeof<S>() == 1 ? a : clipSamples<S>(a));
}

/** Four samples from each of two places, in 16-bit lanes. */
// @inline
export function loadFours<S>(first: usize, second: usize): v128 {
  if (sizeof<S>() == 2) return zipLow64(v128.load64_zero(first), v128.load64_zero(second));
  return i16x8.extend_low_i8x16_u(zipLow32(v128.load32_zero(first), v128.load32_zero(second)));
}

// @inline
export function storeFoursClipped<S>(first: usize, second: usize, a: v128): void {
  if (sizeof<S>() == 1) {
    const bytes = i8x16.narrow_i16x8_u(a, a);
    storeLow32(first, bytes);
    v128.store32_lane(second, bytes, 1);
  } else {
    const clipped = clipSamples<S>(a);
    storeLow64(first, clipped);
    v128.store64_lane(second, clipped, 1);
  }
}

/** Stores eight columns of 16-bit lanes as eight rows of samples. 8-bit samples are clipped on the way. */
// @inline
export function storeTransposed<S>(
  at: usize,
  stride: usize,
  c0: v128,
  c1: v128,
  c2: v128,
  c3: v128,
  c4: v128,
  c5: v128,
  c6: v128,
  c7: v128,
): void {
  if (sizeof<S>() == 1) {
    const c04 = i8x16.narrow_i16x8_u(c0, c4),
      c15 = i8x16.narrow_i16x8_u(c1, c5);
    const c26 = i8x16.narrow_i16x8_u(c2, c6),
      c37 = i8x16.narrow_i16x8_u(c3, c7);
    const c01 = zipLow8(c04, c15),
      c23 = zipLow8(c26, c37),
      c45 = zipHigh8(c04, c15),
      c67 = zipHigh8(c26, c37);
    storeFourByteRows(at, stride, zipLow16(c01, c23), zipLow16(c45, c67));
    storeFourByteRows(at + 4 * stride, stride, zipHigh16(c01, c23), zipHigh16(c45, c67));
  } else {
    storeFourRows(at, stride, zipLow16(c0, c1), zipLow16(c2, c3), zipLow16(c4, c5), zipLow16(c6, c7));
    storeFourRows(at + 4 * stride, stride, zipHigh16(c0, c1), zipHigh16(c2, c3), zipHigh16(c4, c5), zipHigh16(c6, c7));
  }
}

// @inline
function storeFourByteRows(at: usize, stride: usize, left: v128, right: v128): void {
  const upper = zipLow32(left, right);
  const lower = zipHigh32(left, right);
  storeLow64(at, upper);
  v128.store64_lane(at + stride, upper, 1);
  storeLow64(at + 2 * stride, lower);
  v128.store64_lane(at + 3 * stride, lower, 1);
}

// @inline
function storeFourRows(at: usize, stride: usize, c01: v128, c23: v128, c45: v128, c67: v128): void {
  const upperLeft = zipLow32(c01, c23);
  const upperRight = zipLow32(c45, c67);
  const lowerLeft = zipHigh32(c01, c23);
  const lowerRight = zipHigh32(c45, c67);
  v128.store(at, zipLow64(upperLeft, upperRight));
  v128.store(at + stride, zipHigh64(upperLeft, upperRight));
  v128.store(at + 2 * stride, zipLow64(lowerLeft, lowerRight));
  v128.store(at + 3 * stride, zipHigh64(lowerLeft, lowerRight));
}
