// The arrays A and B of 7.17.3, down a column of eight places. Each line of the result has three vectors: 256 - A in
// 16-bit lanes, and B + 8 of the even and of the odd places in 32-bit lanes. The 8 rounds the weighted sums of B.

import { bitDepth, SAMPLE_SHIFT } from '../../superblock/samples';
import { loadWords } from './lanes';
import { held, WINDOW_STRIDE } from './scratch';

export const BOX_LINE_BYTES: usize = 48;

const SAMPLE_BYTES: usize = 1 << SAMPLE_SHIFT;

// Engines rebuild a vector constant where it is used, so these are loaded.
const LOW_WORDS = memory.data<u32>([0xffff, 0xffff, 0xffff, 0xffff], 16);
/** Rounds z, and adds 1 to it. */
const Z_OFFSET = memory.data<u32>([0x180000, 0x180000, 0x180000, 0x180000], 16);
const INTEGER_256 = memory.data<u32>([256, 256, 256, 256], 16);
const FLOAT_256 = memory.data<f32>([256, 256, 256, 256], 16);
/** Adding this leaves the nearest integer in the low bits. */
const FLOAT_ROUNDING = memory.data<f32>([8388608, 8388608, 8388608, 8388608], 16);
const B_OFFSET = memory.data<u32>([0x8800, 0x8800, 0x8800, 0x8800], 16);
/** n and oneOverN */
const SMALL_BOX = memory.data<u32>([9, 9, 9, 9, 455, 455, 455, 455], 16);
const LARGE_BOX = memory.data<u32>([25, 25, 25, 25, 164, 164, 164, 164], 16);

// @inline
export function evenWords(words: v128): v128 {
  return v128.and(words, v128.load(LOW_WORDS));
}

// @inline
function oddWords(words: v128): v128 {
  return i32x4.shr_u(words, 16);
}

// @inline
function squarePairs(words: v128): v128 {
  return i32x4.dot_i16x8_s(words, words);
}

/** 256 - a2. That is 256 / (z + 1) to the nearest, but 255 at most, and 0 from z = 255 on. */
// @inline
function smoothingOf(sum: v128, squares: v128, box: usize, scale: v128, depthRounding: v128): v128 {
  if (WIDE) {
    const shift = bitDepth() - 8;
    sum = i32x4.shr_u(i32x4.add(sum, depthRounding), shift);
    squares = i32x4.shr_u(squares, 2 * shift);
  }
  let variance = i32x4.sub(i32x4.mul(squares, v128.load(box)), squarePairs(sum));
  if (WIDE) variance = i32x4.max_s(variance, i32x4.splat(0));
  const divisor = i32x4.shr_u(i32x4.add(i32x4.mul(variance, scale), v128.load(Z_OFFSET)), 20);
  const quotient = f32x4.div(v128.load(FLOAT_256), f32x4.convert_i32x4_s(divisor));
  const limit = i32x4.shr_u(i32x4.sub(divisor, v128.load(INTEGER_256)), 24);
  return i16x8.min_u(f32x4.add(quotient, v128.load(FLOAT_ROUNDING)), limit);
}

// @inline
function meanShareOf(smoothing: v128, sum: v128, box: usize): v128 {
  const product = WIDE ? i32x4.mul(smoothing, sum) : i32x4.dot_i16x8_s(smoothing, sum);
  return i32x4.shr_u(i32x4.add(i32x4.mul(product, v128.load(box + 16)), v128.load(B_OFFSET)), 12);
}

// @inline
function storeBoxes(
  to: usize,
  evenSum: v128,
  oddSum: v128,
  evenSquares: v128,
  oddSquares: v128,
  box: usize,
  scale: v128,
  depthRounding: v128,
): void {
  if (WIDE) {
    const rounding = i32x4.shl(squarePairs(depthRounding), 1);
    evenSquares = i32x4.add(evenSquares, rounding);
    oddSquares = i32x4.add(oddSquares, rounding);
  }
  const even = smoothingOf(evenSum, evenSquares, box, scale, depthRounding);
  const odd = smoothingOf(oddSum, oddSquares, box, scale, depthRounding);
  v128.store(to, v128.or(even, i32x4.shl(odd, 16)));
  v128.store(to, meanShareOf(even, evenSum, box), 16);
  v128.store(to, meanShareOf(odd, oddSum, box), 32);
}

/** For the lines from -1 to `height`. `from` is the first place, in the top line of the window. */
export function measureSmallBoxes(to: usize, from: usize, height: i32, varianceScale: i32): void {
  const scale = held(i32x4.splat(varianceScale));
  const depthRounding = held(i32x4.splat((1 << bitDepth()) >> 9));
  // Of the line before, and of the two lines before.
  let lastSum = i32x4.splat(0),
    lastEven = lastSum,
    lastOdd = lastSum;
  let pairSum = lastSum,
    pairEven = lastSum,
    pairOdd = lastSum;
  from += WINDOW_STRIDE - SAMPLE_BYTES;
  for (let y = -3; y <= height; y++, from += WINDOW_STRIDE) {
    const left = loadWords(from);
    const middle = loadWords(from + SAMPLE_BYTES);
    const right = loadWords(from + 2 * SAMPLE_BYTES);
    const shared = squarePairs(middle);
    const sum = i16x8.add(i16x8.add(left, right), middle);
    const even = i32x4.add(shared, squarePairs(evenWords(left)));
    const odd = i32x4.add(shared, squarePairs(oddWords(right)));
    const boxSum = i16x8.add(pairSum, sum);
    const boxEven = i32x4.add(pairEven, even);
    const boxOdd = i32x4.add(pairOdd, odd);
    pairSum = i16x8.add(lastSum, sum);
    pairEven = i32x4.add(lastEven, even);
    pairOdd = i32x4.add(lastOdd, odd);
    lastSum = sum;
    lastEven = even;
    lastOdd = odd;
    if (y < -1) continue;
    storeBoxes(to, evenWords(boxSum), oddWords(boxSum), boxEven, boxOdd, SMALL_BOX, scale, depthRounding);
    to += BOX_LINE_BYTES;
  }
}

/** Likewise, for the odd lines from -1 on. */
export function measureLargeBoxes(to: usize, from: usize, height: i32, varianceScale: i32): void {
  const scale = held(i32x4.splat(varianceScale));
  const depthRounding = held(i32x4.splat((1 << bitDepth()) >> 9));
  // A box has two pairs of lines, and one more line, with which the next pair begins.
  let upperSum = i32x4.splat(0),
    upperEven = upperSum,
    upperOdd = upperSum;
  let lowerSum = upperSum,
    lowerEven = upperSum,
    lowerOdd = upperSum;
  from -= 2 * SAMPLE_BYTES;
  for (let y = -5; y < height; y++, from += WINDOW_STRIDE) {
    const farLeft = loadWords(from);
    const left = loadWords(from + SAMPLE_BYTES);
    const middle = loadWords(from + 2 * SAMPLE_BYTES);
    const right = loadWords(from + 3 * SAMPLE_BYTES);
    const farRight = loadWords(from + 4 * SAMPLE_BYTES);
    const shared = i32x4.add(squarePairs(left), squarePairs(right));
    const sum = i16x8.add(i16x8.add(i16x8.add(farLeft, farRight), i16x8.add(left, right)), middle);
    const even = i32x4.add(shared, squarePairs(evenWords(farLeft)));
    const odd = i32x4.add(shared, squarePairs(oddWords(farRight)));
    if (!(y & 1)) {
      lowerSum = i16x8.add(lowerSum, sum);
      lowerEven = i32x4.add(lowerEven, even);
      lowerOdd = i32x4.add(lowerOdd, odd);
      continue;
    }
    // With 12 bits, only three lines fit in 16.
    const most = i16x8.add(lowerSum, WIDE ? sum : i16x8.add(sum, upperSum));
    const evenSum = WIDE ? i32x4.add(evenWords(most), evenWords(upperSum)) : evenWords(most);
    const oddSum = WIDE ? i32x4.add(oddWords(most), oddWords(upperSum)) : oddWords(most);
    const boxEven = i32x4.add(i32x4.add(upperEven, lowerEven), even);
    const boxOdd = i32x4.add(i32x4.add(upperOdd, lowerOdd), odd);
    upperSum = lowerSum;
    upperEven = lowerEven;
    upperOdd = lowerOdd;
    lowerSum = sum;
    lowerEven = even;
    lowerOdd = odd;
    if (y < -1) continue;
    storeBoxes(to, evenSum, oddSum, boxEven, boxOdd, LARGE_BOX, scale, depthRounding);
    to += BOX_LINE_BYTES;
  }
}
