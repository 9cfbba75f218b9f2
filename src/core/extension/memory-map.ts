// The tools' share of each thread's scratch memory, as offsets.

import { EXTENSION_SCRATCH, EXTENSION_SCRATCH_BYTES } from '../hevc/memory-map';
import { Thread } from '../hevc/state';
import { MOTION_BYTES } from '../hevc/structures';

/** The median, 16 blocks along each of two sides, three corners and the temporal candidate. */
export const CANDIDATES: usize = 0;
/** The motion of a direct unit: a record for each 4x4 block. */
export const DIRECT_MOTION: usize = CANDIDATES + 40 * 4;
/** The record of its second hypothesis. */
export const HYPOTHESIS_MOTION: usize = DIRECT_MOTION + 16 * 16 * MOTION_BYTES;
export const DIRECT_PARTS: usize = HYPOTHESIS_MOTION + MOTION_BYTES;
/** For one tool at a time: the carried vectors of a unit, its first hypothesis, or a template and its search area. */
export const TOOL_WORKSPACE: usize = DIRECT_PARTS + 128 * 8;
/** In the encoder: the predictors of one part, for each list and reference. */
export const KNOWN_PREDICTORS: usize = TOOL_WORKSPACE + 64 * 64 * 8;
export const KNOWN_PREDICTOR_BYTES: usize = 512;
const END: usize = KNOWN_PREDICTORS + 2 * 16 * KNOWN_PREDICTOR_BYTES;

// @inline
export function extensionScratch(offset: usize): usize {
  if (EXTENSION && END > EXTENSION_SCRATCH_BYTES) ERROR('The tools need more scratch memory.');
  return Thread.scratch + EXTENSION_SCRATCH + offset;
}
