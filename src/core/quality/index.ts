// Squared errors and SSIM between two planes, for each area of 16x16 samples. SSIM is taken over windows of 8x8
// samples, four samples apart, so everything follows from four sums over each 4x4 block. Four blocks are one vector,
// and one area.

import { loadEight } from '../common/simd';

/** The sums of a row of blocks, each an array of f32. */
enum Sum {
  A,
  B,
  Product,
  SquaredError,
  Count,
}

/** Up to this peak, a block's sums fit the lanes that the SIMD code has for them. */
const MAX_SIMD_PEAK = 4095;

export function firstFreeAddress(): usize {
  return __heap_base;
}

/** A window reads one block past its own. */
function arrayBytes(width: i32): usize {
  return 16 * (((width + 15) >> 4) + 1);
}

/** Two rows of sums, and the errors and similarities that are gathered for a row of areas. */
export function scratchBytes(width: i32): usize {
  return (2 * Sum.Count + 2) * arrayBytes(width);
}

/** Writes three f32 for each area: its squared error, the sum of its windows' SSIM, and their number. Rows have no padding. */
export function measurePlane(
  a: usize,
  b: usize,
  width: i32,
  height: i32,
  peak: i32,
  scratch: usize,
  areas: usize,
): void {
  const bytes = arrayBytes(width);
  const errors = scratch + 2 * Sum.Count * bytes;
  const similarities = errors + bytes;
  const columns = (width + 15) >> 4;
  memory.fill(scratch, 0, scratchBytes(width));
  let windowRows = 0;
  for (let y = 0; y < height; y += 4) {
    const sums = scratch + (y & 4 ? Sum.Count * bytes : 0);
    const above = scratch + (y & 4 ? 0 : Sum.Count * bytes);
    if (peak > 255) sumBlocks<u16>(a + 2 * y * width, b + 2 * y * width, width, min(4, height - y), peak, sums);
    else sumBlocks<u8>(a + y * width, b + y * width, width, min(4, height - y), peak, sums);
    for (let at: usize = 0; at < bytes; at += 16)
      accumulate(errors + at, v128.load(sums + Sum.SquaredError * bytes + at));
    if (y > 0 && y + 4 <= height) {
      addSimilarities(above, sums, bytes, <f32>peak, similarities);
      windowRows++;
    }
    if ((y & 12) != 12 && y + 4 < height) continue;
    storeAreas(errors, similarities, width, windowRows, areas + 12 * columns * (y >> 4));
    memory.fill(errors, 0, 2 * bytes);
    windowRows = 0;
  }
}

// @inline
function accumulate(at: usize, amount: v128): void {
  v128.store(at, f32x4.add(v128.load(at), amount));
}

/** Each holds sums over pairs of columns, for two blocks. */
// @inline
function storeBlocks(at: usize, left: v128, right: v128): void {
  const sums = i32x4.add(v128.shuffle<i32>(left, right, 0, 2, 4, 6), v128.shuffle<i32>(left, right, 1, 3, 5, 7));
  v128.store(at, f32x4.convert_i32x4_s(sums));
}

function sumBlocks<S>(a: usize, b: usize, width: i32, lines: i32, peak: i32, sums: usize): void {
  const bytes = arrayBytes(width);
  const stride = <usize>width * sizeof<S>();
  const ones = i16x8.splat(1);
  const zero = i32x4.splat(0);
  let x = 0;
  for (const end = peak > MAX_SIMD_PEAK ? 0 : width & ~15; x < end; x += 16) {
    let leftA = zero;
    let rightA = zero;
    let leftB = zero;
    let rightB = zero;
    let leftProduct = zero;
    let rightProduct = zero;
    let leftError = zero;
    let rightError = zero;
    for (let line = 0, at = <usize>x * sizeof<S>(); line < lines; line++, at += stride) {
      const a0 = loadEight<S>(a + at);
      const b0 = loadEight<S>(b + at);
      const d0 = i16x8.sub(a0, b0);
      leftA = i16x8.add(leftA, a0);
      leftB = i16x8.add(leftB, b0);
      leftProduct = i32x4.add(leftProduct, i32x4.dot_i16x8_s(a0, b0));
      leftError = i32x4.add(leftError, i32x4.dot_i16x8_s(d0, d0));
      const a1 = loadEight<S>(a + at + 8 * sizeof<S>());
      const b1 = loadEight<S>(b + at + 8 * sizeof<S>());
      const d1 = i16x8.sub(a1, b1);
      rightA = i16x8.add(rightA, a1);
      rightB = i16x8.add(rightB, b1);
      rightProduct = i32x4.add(rightProduct, i32x4.dot_i16x8_s(a1, b1));
      rightError = i32x4.add(rightError, i32x4.dot_i16x8_s(d1, d1));
    }
    storeBlocks(sums + Sum.A * bytes + x, i32x4.dot_i16x8_s(leftA, ones), i32x4.dot_i16x8_s(rightA, ones));
    storeBlocks(sums + Sum.B * bytes + x, i32x4.dot_i16x8_s(leftB, ones), i32x4.dot_i16x8_s(rightB, ones));
    storeBlocks(sums + Sum.Product * bytes + x, leftProduct, rightProduct);
    storeBlocks(sums + Sum.SquaredError * bytes + x, leftError, rightError);
  }
  for (; x < width; x += 4) {
    sumPlainBlock<S>(a + x * sizeof<S>(), b + x * sizeof<S>(), stride, min(4, width - x), lines, sums + x, bytes);
  }
}

function sumPlainBlock<S>(
  a: usize,
  b: usize,
  stride: usize,
  columns: i32,
  lines: i32,
  sums: usize,
  bytes: usize,
): void {
  let sumA: f64 = 0;
  let sumB: f64 = 0;
  let product: f64 = 0;
  let error: f64 = 0;
  for (let y = 0; y < lines; y++) {
    for (let x = 0; x < columns; x++) {
      const sampleA = <f64>load<S>(a + y * stride + x * sizeof<S>());
      const sampleB = <f64>load<S>(b + y * stride + x * sizeof<S>());
      sumA += sampleA;
      sumB += sampleB;
      product += sampleA * sampleB;
      error += (sampleA - sampleB) * (sampleA - sampleB);
    }
  }
  store<f32>(sums + Sum.A * bytes, <f32>sumA);
  store<f32>(sums + Sum.B * bytes, <f32>sumB);
  store<f32>(sums + Sum.Product * bytes, <f32>product);
  store<f32>(sums + Sum.SquaredError * bytes, <f32>error);
}

// @inline
function overWindow(above: usize, below: usize, at: usize): v128 {
  const left = f32x4.add(v128.load(above + at), v128.load(below + at));
  return f32x4.add(left, f32x4.add(v128.load(above + at, 4), v128.load(below + at, 4)));
}

/** Each denominator is its numerator plus a difference, so that equal samples give exactly 1. */
function addSimilarities(above: usize, below: usize, bytes: usize, peak: f32, similarities: usize): void {
  const c1 = f32x4.splat(0.01 * 0.01 * 64 * peak * peak);
  const c2 = f32x4.splat(0.03 * 0.03 * 64 * 63 * peak * peak);
  const samples = f32x4.splat(64);
  for (let at: usize = 0; at < bytes - 16; at += 16) {
    const a = overWindow(above, below, Sum.A * bytes + at);
    const b = overWindow(above, below, Sum.B * bytes + at);
    const means = f32x4.mul(a, b);
    const meanError = f32x4.mul(f32x4.sub(a, b), f32x4.sub(a, b));
    const covariance = f32x4.sub(f32x4.mul(overWindow(above, below, Sum.Product * bytes + at), samples), means);
    const error = f32x4.sub(f32x4.mul(overWindow(above, below, Sum.SquaredError * bytes + at), samples), meanError);
    const luminance = f32x4.add(f32x4.add(means, means), c1);
    const structure = f32x4.add(f32x4.add(covariance, covariance), c2);
    const denominator = f32x4.mul(f32x4.add(luminance, meanError), f32x4.add(structure, error));
    accumulate(similarities + at, f32x4.div(f32x4.mul(luminance, structure), denominator));
  }
}

function storeAreas(errors: usize, similarities: usize, width: i32, windowRows: i32, areas: usize): void {
  for (let x = 0; x < width; x += 16, areas += 12) {
    const windows = max(0, min(4, (width >> 2) - 1 - (x >> 2)));
    let error: f32 = 0;
    let similarity: f32 = 0;
    for (let block = 0; block < 4; block++) {
      error += load<f32>(errors + x + 4 * block);
      if (block < windows) similarity += load<f32>(similarities + x + 4 * block);
    }
    store<f32>(areas, error);
    store<f32>(areas, similarity, 4);
    store<f32>(areas, <f32>(windows * windowRows), 8);
  }
}
