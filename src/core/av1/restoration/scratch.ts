// This stage's share of a thread's scratch memory. CDEF and loop restoration take turns in it.

import { GRAIN_SCRATCH, RESTORATION_SCRATCH } from '../memory-map';
import { Thread } from '../state';

/** The samples that loop restoration reads: a part of a stripe, with three more on every side. */
export const WINDOW_BYTES: i32 = 256;
export const WINDOW_STRIDE: usize = 320;
const WINDOW_LINES: usize = 70;
/** Room for four vectors from each line of the window. */
const COLUMN_BYTES: usize = 64 * WINDOW_LINES;
/** The window, its sources, five column buffers, and the vector of `held`. */
const USED_BYTES: usize = (WINDOW_LINES + 1) * WINDOW_STRIDE + 5 * COLUMN_BYTES + 16;
if (RESTORATION_SCRATCH + USED_BYTES > GRAIN_SCRATCH) ERROR('Restoration overruns its share of the scratch memory.');

// @inline
export function stageScratch(): usize {
  return Thread.scratch + RESTORATION_SCRATCH;
}

/** The first sample to restore, three lines up. */
// @inline
export function windowStart(): usize {
  return stageScratch() + 16;
}

/** The address that each line of the window comes from. */
// @inline
export function windowSources(): usize {
  return stageScratch() + WINDOW_LINES * WINDOW_STRIDE;
}

// @inline
export function columnBuffer(index: i32): usize {
  return windowSources() + WINDOW_STRIDE + index * COLUMN_BYTES;
}

/** V8 moves what a loop does not change into the loop, unless it was loaded. So this takes a vector through memory. */
// @inline
export function held(vector: v128): v128 {
  const at = columnBuffer(5);
  v128.store(at, vector);
  return v128.load(at);
}
