// The modes that need no more of an edge than the block's side: DC, vertical, horizontal, Paeth and smooth.

import { distance16, storeLow32, storeLow64, sumOfWords, zipHigh16, zipLow16 } from '../../common/simd';
import { storeLanes } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { Mode } from '../symbols';
import {
  aboveEdge,
  Available,
  cornerOf,
  edgeAt,
  gatherAbove,
  gatherLeft,
  leftEdge,
  midGrey,
  repeatedAt,
  workArea,
} from './edges';
import { smoothWeights } from './tables';

// @inline
function storeStart(at: usize, samples: v128, bytes: i32): void {
  if (bytes >= 16) v128.store(at, samples);
  else if (WIDE || bytes == 8) storeLow64(at, samples);
  else storeLow32(at, samples);
}

// @inline
function fillColumn(at: usize, stride: usize, height: i32, samples: v128, bytes: i32): void {
  do {
    storeStart(at, samples, bytes);
    storeStart(at + stride, samples, bytes);
    storeStart(at + 2 * stride, samples, bytes);
    storeStart(at + 3 * stride, samples, bytes);
    at += 4 * stride;
  } while ((height -= 4));
}

/** Repeats a vector of samples down the rows, or its start if the block is narrower. */
// @inline
function fillDown(at: usize, stride: usize, bytes: i32, height: i32, samples: v128): void {
  if (bytes >= 16) fillColumn(at, stride, height, samples, 16);
  else if (WIDE || bytes == 8) fillColumn(at, stride, height, samples, 8);
  else fillColumn(at, stride, height, samples, 4);
}

export function fillBlock(at: usize, stride: usize, width: i32, height: i32, value: i32): void {
  const samples = WIDE ? i16x8.splat(i16(value)) : i8x16.splat(i8(value));
  const bytes = width << SAMPLE_SHIFT;
  for (let x = 0; x < bytes; x += 16) fillDown(at + x, stride, bytes, height, samples);
}

// @inline
function addEdge(sums: v128, edge: usize, count: i32): v128 {
  for (let index = 0; index < count; index += 4) sums = i32x4.add(sums, v128.load16x4_u(edge + 2 * index));
  return sums;
}

/** 7.11.2.5 */
export function averageOfEdges(at: usize, stride: usize, width: i32, height: i32): i32 {
  let sums = i32x4.splat(0);
  let count = 0;
  if (Available.above) {
    gatherAbove(at, stride, width);
    sums = addEdge(sums, aboveEdge(), width);
    count = width;
  }
  if (Available.left) {
    gatherLeft(at, stride, height);
    sums = addEdge(sums, leftEdge(), height);
    count += height;
  }
  if (count == 0) return midGrey();
  const sum = sumOfWords(sums) + (count >> 1);
  return count & (count - 1) ? u32(sum) / u32(count) : sum >> ctz(count);
}

export function predictVertical(at: usize, stride: usize, width: i32, height: i32): void {
  gatherAbove(at, stride, width);
  const bytes = width << SAMPLE_SHIFT;
  for (let x = 0; x < bytes; x += 16) {
    const from = aboveEdge() + (WIDE ? x : 2 * x);
    const samples = WIDE ? v128.load(from) : i8x16.narrow_i16x8_u(v128.load(from), v128.load(from, 16));
    fillDown(at + x, stride, bytes, height, samples);
  }
}

export function predictHorizontal(at: usize, stride: usize, width: i32, height: i32): void {
  gatherLeft(at, stride, height);
  const left = leftEdge();
  const bytes = width << SAMPLE_SHIFT;
  for (let y = 0; y < height; y++, at += stride) {
    const samples = WIDE ? repeatedAt(left, y) : v128.load8_splat(left + 2 * y);
    storeStart(at, samples, bytes);
    for (let x = 16; x < bytes; x += 16) v128.store(at + x, samples);
  }
}

/** 7.11.2.2 */
export function predictPaeth(at: usize, stride: usize, width: i32, height: i32): void {
  gatherAbove(at, stride, width);
  gatherLeft(at, stride, height);
  const lefts = leftEdge();
  const corner = i16x8.splat(i16(cornerOf(at, stride)));
  for (let x = 0; x < width; x += 8) {
    const above = v128.load(aboveEdge() + 2 * x);
    const rise = i16x8.sub(corner, above);
    const toLeft = i16x8.abs(rise);
    let to = at + (x << SAMPLE_SHIFT);
    let y = 0;
    do {
      const left = repeatedAt(lefts, y);
      const fall = i16x8.sub(left, corner);
      const toAbove = i16x8.abs(fall);
      const toCorner = distance16(fall, rise);
      const other = v128.bitselect(corner, above, i16x8.gt_s(toAbove, toCorner));
      storeLanes(to, v128.bitselect(other, left, i16x8.gt_s(toLeft, i16x8.min_s(toAbove, toCorner))), width == 4);
      to += stride;
    } while (++y < height);
  }
}

/** 7.11.2.6. A mode with one direction counts that twice. Each sample is one product of a pair for its column and row. */
export function predictSmooth(at: usize, stride: usize, width: i32, height: i32, mode: Mode): void {
  gatherAbove(at, stride, width);
  gatherLeft(at, stride, height);
  const vertical = mode == Mode.Smooth ? 1 : mode == Mode.SmoothVertical ? 2 : 0;
  const horizontal = 2 - vertical;
  const bottom = edgeAt(leftEdge(), height - 1);
  const right = edgeAt(aboveEdge(), width - 1);
  const rows = workArea();
  for (let y = 0; y < height; y += 4) {
    const weights = i16x8.mul(v128.load8x8_u(smoothWeights() + height - 4 + y), i16x8.splat(i16(vertical)));
    const lefts = i16x8.sub(v128.load64_zero(leftEdge() + 2 * y), i16x8.splat(i16(right)));
    v128.store(rows + 4 * y, zipLow16(weights, lefts));
  }
  const base = i32x4.splat((vertical * bottom + horizontal * right + 1) << 8);
  for (let x = 0; x < width; x += 8) {
    const aboves = i16x8.sub(v128.load(aboveEdge() + 2 * x), i16x8.splat(i16(bottom)));
    const weights = i16x8.mul(v128.load8x8_u(smoothWeights() + width - 4 + x), i16x8.splat(i16(horizontal)));
    const first = zipLow16(aboves, weights);
    const second = zipHigh16(aboves, weights);
    let to = at + (x << SAMPLE_SHIFT);
    let y = 0;
    do {
      const row = v128.load32_splat(rows + 4 * y);
      const low = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(first, row), base), 9);
      const high = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(second, row), base), 9);
      storeLanes(to, i16x8.narrow_i32x4_s(low, high), width == 4);
      to += stride;
    } while (++y < height);
  }
}
