// AboveRow and LeftCol (7.11.2.1), as 16-bit lanes whatever the depth.

import { fillVectors } from '../../common/copy';
import { storeLow64 } from '../../common/simd';
import { loadLanes } from '../../superblock/lanes';
import { bitDepth, loadSample, SAMPLE_SHIFT } from '../../superblock/samples';
import { INTRA_SCRATCH, RESIDUAL_SCRATCH } from '../memory-map';
import { Thread } from '../state';

/** How many samples above and to the left may be read, from the transform's corner on. Each is a multiple of 4. */
export class Available {
  static above: i32 = 0;
  static left: i32 = 0;
}

/** An edge has this much room, and is followed by as much for its filtered or upsampled form. */
export const EDGE_BYTES: usize = 384;
/** A steep direction reads far ahead of an edge, for samples that it then leaves out. */
const ABOVE: usize = INTRA_SCRATCH + 256;
const LEFT: usize = ABOVE + 2 * EDGE_BYTES;
const WORK: usize = LEFT + 2 * EDGE_BYTES;
if (WORK + 2 * 64 * 64 > RESIDUAL_SCRATCH) ERROR('Intra prediction overruns its share of the scratch memory.');

// @inline
export function aboveEdge(): usize {
  return Thread.scratch + ABOVE;
}

// @inline
export function leftEdge(): usize {
  return Thread.scratch + LEFT;
}

/** Room for 64x64 samples. */
// @inline
export function workArea(): usize {
  return Thread.scratch + WORK;
}

// @inline
export function edgeAt(edge: usize, index: i32): i32 {
  return load<u16>(edge + 2 * index);
}

// @inline
export function repeatedAt(edge: usize, index: i32): v128 {
  return v128.load16_splat(edge + 2 * index);
}

// @inline
export function midGrey(): i32 {
  return 1 << (bitDepth() - 1);
}

/** Repeats the last of `known` samples up to `count`. */
// @inline
export function extend(edge: usize, known: i32, count: i32): void {
  fillVectors(edge + 2 * known, repeatedAt(edge, known - 1), 2 * (count - known));
}

// @inline
export function gatherAbove(at: usize, stride: usize, count: i32): void {
  const edge = aboveEdge();
  const known = min(Available.above, count);
  for (let x = 0; x < known; x += 8) v128.store(edge + 2 * x, loadLanes(at - stride + (x << SAMPLE_SHIFT)));
  if (known < count) complete(edge, known, count, Available.left ? at - (1 << SAMPLE_SHIFT) : 0, -1);
}

// @inline
export function gatherLeft(at: usize, stride: usize, count: i32): void {
  const edge = leftEdge();
  const known = min(Available.left, count);
  let from = at - (1 << SAMPLE_SHIFT);
  for (let y = 0; y < known; y += 4, from += 4 * stride) storeLow64(edge + 2 * y, loadColumn(from, stride));
  if (known < count) complete(edge, known, count, Available.above ? at - stride : 0, 1);
}

// @inline
function loadColumn(at: usize, stride: usize): v128 {
  let column = i32x4.splat(0);
  if (WIDE) {
    column = v128.load16_lane(at + stride, v128.load16_lane(at, column, 0), 1);
    return v128.load16_lane(at + 3 * stride, v128.load16_lane(at + 2 * stride, column, 2), 3);
  }
  column = v128.load8_lane(at + stride, v128.load8_lane(at, column, 0), 2);
  return v128.load8_lane(at + 3 * stride, v128.load8_lane(at + 2 * stride, column, 4), 6);
}

/** An edge with no samples repeats the first of the other edge, which is at `substitute`, or else is nearly grey. */
function complete(edge: usize, known: i32, count: i32, substitute: usize, offGrey: i32): void {
  if (known == 0) store<u16>(edge - 2, substitute ? loadSample(substitute) : midGrey() + offGrey);
  extend(edge, known, count);
}

/** AboveRow[-1] */
// @inline
export function cornerOf(at: usize, stride: usize): i32 {
  if (!(Available.above | Available.left)) return midGrey();
  return loadSample(at - (Available.above ? stride : 0) - (Available.left ? 1 << SAMPLE_SHIFT : 0));
}
