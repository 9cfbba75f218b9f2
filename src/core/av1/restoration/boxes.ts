// The arrays A and B of 7.17.3, down a column of eight places. Each line of the result starts with 256 - A in
// 16-bit lanes, and B + 8 of the even and of the odd places in 32-bit lanes. The 8 rounds the weighted sums of B.

import { loadLanes } from '../../superblock/lanes';
import { bitDepth, SAMPLE_SHIFT } from '../../superblock/samples';
import { held, WINDOW_STRIDE } from './scratch';

export const BOX_LINE_BYTES: usize = 64;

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
/** For the sum and for the sum of squares, with 10 and with 12 bits. */
const DEPTH_ROUNDINGS = memory.data<u32>([2, 2, 2, 2, 8, 8, 8, 8, 8, 8, 8, 8, 128, 128, 128, 128], 16);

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

/** z + 1 */
// @inline
function divisorOf(sum: v128, squares: v128, count: v128, scale: v128): v128 {
  if (WIDE) {
    const shift = bitDepth() - 8;
    const rounding = DEPTH_ROUNDINGS + 16 * (shift - 2);
    sum = i32x4.shr_u(i32x4.add(sum, v128.load(rounding)), shift);
    squares = i32x4.shr_u(i32x4.add(squares, v128.load(rounding, 16)), 2 * shift);
  }
  let variance = i32x4.sub(i32x4.mul(squares, count), squarePairs(sum));
  if (WIDE) variance = i32x4.max_s(variance, i32x4.splat(0));
  return i32x4.shr_u(i32x4.add(i32x4.mul(variance, scale), v128.load(Z_OFFSET)), 20);
}

/** What `weighBoxes` starts from. One loop for both would wait for its long chain of results. */
// @inline
function storeBoxes(
  to: usize,
  evenSum: v128,
  oddSum: v128,
  evenSquares: v128,
  oddSquares: v128,
  count: v128,
  scale: v128,
): void {
  v128.store(to, evenSum, 16);
  v128.store(to, oddSum, 32);
  v128.store(to, divisorOf(evenSum, evenSquares, count, scale));
  v128.store(to, divisorOf(oddSum, oddSquares, count, scale), 48);
}

/** 256 - a2. That is 256 / (z + 1) to the nearest, but 255 at most, and 0 from z = 255 on. */
// @inline
function smoothingOf(divisor: v128, dividend: v128, rounding: v128, tooLarge: v128): v128 {
  const quotient = f32x4.div(dividend, f32x4.convert_i32x4_s(divisor));
  return i16x8.min_u(f32x4.add(quotient, rounding), i32x4.shr_u(i32x4.sub(divisor, tooLarge), 24));
}

function weighBoxes(at: usize, end: usize, oneOverN: i32): void {
  const reciprocal = held(i32x4.splat(oneOverN));
  const dividend = v128.load(FLOAT_256);
  const rounding = v128.load(FLOAT_ROUNDING);
  const tooLarge = v128.load(INTEGER_256);
  const offset = v128.load(B_OFFSET);
  do {
    const even = smoothingOf(v128.load(at), dividend, rounding, tooLarge);
    const odd = smoothingOf(v128.load(at, 48), dividend, rounding, tooLarge);
    const evenMean = i32x4.mul(v128.load(at, 16), reciprocal);
    const oddMean = i32x4.mul(v128.load(at, 32), reciprocal);
    v128.store(at, v128.or(even, i32x4.shl(odd, 16)));
    v128.store(at, i32x4.shr_u(i32x4.add(i32x4.mul(evenMean, even), offset), 12), 16);
    v128.store(at, i32x4.shr_u(i32x4.add(i32x4.mul(oddMean, odd), offset), 12), 32);
    at += BOX_LINE_BYTES;
  } while (at < end);
}

/** For the lines from -1 to `height`. `from` is the first place, in the top line of the window. */
export function measureSmallBoxes(to: usize, from: usize, height: i32, varianceScale: i32): void {
  const scale = held(i32x4.splat(varianceScale));
  const count = held(i32x4.splat(9));
  const first = to;
  // Of the line before, and of the two lines before.
  let lastSum = i32x4.splat(0),
    lastEven = lastSum,
    lastOdd = lastSum;
  let pairSum = lastSum,
    pairEven = lastSum,
    pairOdd = lastSum;
  from += WINDOW_STRIDE - SAMPLE_BYTES;
  for (let y = -3; y <= height; y++, from += WINDOW_STRIDE) {
    const left = loadLanes(from);
    const middle = loadLanes(from + SAMPLE_BYTES);
    const right = loadLanes(from + 2 * SAMPLE_BYTES);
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
    storeBoxes(to, evenWords(boxSum), oddWords(boxSum), boxEven, boxOdd, count, scale);
    to += BOX_LINE_BYTES;
  }
  weighBoxes(first, to, 455);
}

/** Likewise, for the odd lines from -1 on. */
export function measureLargeBoxes(to: usize, from: usize, height: i32, varianceScale: i32): void {
  const scale = held(i32x4.splat(varianceScale));
  const count = held(i32x4.splat(25));
  const first = to;
  // A box has two pairs of lines, and one more line, with which the next pair begins.
  let upperSum = i32x4.splat(0),
    upperEven = upperSum,
    upperOdd = upperSum;
  let lowerSum = upperSum,
    lowerEven = upperSum,
    lowerOdd = upperSum;
  from -= 2 * SAMPLE_BYTES;
  for (let y = -5; y < height; y++, from += WINDOW_STRIDE) {
    const farLeft = loadLanes(from);
    const left = loadLanes(from + SAMPLE_BYTES);
    const middle = loadLanes(from + 2 * SAMPLE_BYTES);
    const right = loadLanes(from + 3 * SAMPLE_BYTES);
    const farRight = loadLanes(from + 4 * SAMPLE_BYTES);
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
    storeBoxes(to, evenSum, oddSum, boxEven, boxOdd, count, scale);
    to += BOX_LINE_BYTES;
  }
  weighBoxes(first, to, 164);
}
