// The filters work in place, so the deblocked lines that the next rows need are saved first, in pairs.

import { SAMPLE_SHIFT } from '../../superblock/samples';
import { job, sampleAt, strideOf, subXOf, subYOf } from '../state';
import { LINE_MARGIN } from './memory';

export enum Pair {
  /** The last lines of an even stripe, and in the next place those of an odd one. */
  StripeEnd = 0,
  /** Likewise for rows of 8x8 blocks. */
  RowEnd = 2,
  UpscaledAbove = 4,
  UpscaledBelow = 5,
}

/** After upscaling. */
// @inline
export function planeWidth(plane: i32): i32 {
  return (job().UpscaledWidth + subXOf(plane)) >> subXOf(plane);
}

// @inline
export function planeHeight(plane: i32): i32 {
  return (job().FrameHeight + subYOf(plane)) >> subYOf(plane);
}

// @inline
export function savedStride(): usize {
  return (((job().UpscaledWidth + 63) & ~63) << SAMPLE_SHIFT) + 2 * LINE_MARGIN;
}

// @inline
export function spareLines(): usize {
  return job().restorationMemory + LINE_MARGIN;
}

export function savedPair(plane: i32, pair: i32): usize {
  return spareLines() + (2 + 12 * plane + 2 * pair) * savedStride();
}

/** Saves the two lines of a plane that lie above a luma line, between two luma columns and a little beyond. */
export function saveLinesAbove(plane: i32, lumaY: i32, pair: i32, left: i32, right: i32): void {
  const stride = strideOf(plane);
  const saved = savedStride();
  const start = ((left >> subXOf(plane)) << SAMPLE_SHIFT) - 16;
  const bytes = (((right - left) >> subXOf(plane)) << SAMPLE_SHIFT) + 32;
  let from = sampleAt(plane, 0, (lumaY >> subYOf(plane)) - 2) + start;
  let to = savedPair(plane, pair) + start;
  const end = to + bytes;
  do {
    v128.store(to, v128.load(from));
    v128.store(to + saved, v128.load(from + stride));
    from += 16;
    to += 16;
  } while (to < end);
}
