// The parser's share of the computed tables, and of each thread's scratch memory.

import { DETAILS, PARSING_SCRATCH, PARSING_TABLES, RESIDUAL_TABLES } from '../memory-map';
import { Thread } from '../state';
import { BLOCK_BYTES, CDF_BYTES } from '../structures';

/** What a CDF moves towards, by its age and the symbol: for 3, 4, up to 8 and up to 16 symbols. */
export const TARGETS_3: usize = PARSING_TABLES;
export const TARGETS_4: usize = TARGETS_3 + 3 * 4 * 8;
export const TARGETS_8: usize = TARGETS_4 + 3 * 4 * 8;
export const TARGETS_16: usize = TARGETS_8 + 3 * 8 * 16;
/** The address of the scan for each transform size, and then for the three heights of a one-dimensional type. */
export const SCAN_ADDRESSES: usize = TARGETS_16 + 3 * 16 * 32;
export const RECIPROCALS: usize = SCAN_ADDRESSES + 32 * 4;
export const SCANS: usize = RECIPROCALS + 32 * 2;
/** The steps of all diagonal scans, and of the three line scans. */
const SCAN_STEPS: usize = 7440 + 16 * (4 + 8 + 16);
if (SCANS + 4 * SCAN_STEPS > RESIDUAL_TABLES) ERROR('Parsing overruns its share of the tables.');

/** More 4x4 blocks than the widest frame has. */
const MAX_COLUMNS: usize = 4352;

export const CDFS: usize = PARSING_SCRATCH;
/** Two bytes for each level of a transform block, in columns of 64. Zero between uses. */
export const LEVEL_CELLS: usize = CDFS + CDF_BYTES;
export const CODED_CELLS: usize = LEVEL_CELLS + 37 * 128;
/** The `Block` that stands for a neighbour outside the tile. */
export const ABSENT: usize = CODED_CELLS + 2048 + 64;
export const MV_STACK: usize = ABSENT + BLOCK_BYTES;
export const SPARE_VECTORS: usize = MV_STACK + 8 * 16;
/** For each RefFrame, the distance in order from it to this frame; and what `saveMotion` stores for it. */
export const DISTANCES: usize = SPARE_VECTORS + 64;
export const SAVED_DISTANCES: usize = DISTANCES + 32;
export const MOTION_SOURCES: usize = SAVED_DISTANCES + 32;
/** For each plane, the six Wiener taps and two self-guided weights that the next unit is predicted from. */
export const RESTORATION_PREDICTORS: usize = MOTION_SOURCES + 64;
export const PALETTE_CACHE: usize = RESTORATION_PREDICTORS + 32;
/** The leaves of an inter block's transform tree. */
export const TX_LEAVES: usize = PALETTE_CACHE + 32;
/** The luma transform type of each 4x4 block, in a piece of 64x64 samples. */
export const TX_TYPES: usize = TX_LEAVES + 4 * 260;

// What blocks leave for those to their right and below. The left ones cover a superblock, and the others the frame.
export const LEFT_LEVELS: usize = TX_TYPES + 16 * 17;
export const LEFT_TX_SIDES: usize = LEFT_LEVELS + 3 * 16;
export const LEFT_SEG_PREDICTED: usize = LEFT_TX_SIDES + 48;
export const LEFT_PALETTES: usize = LEFT_SEG_PREDICTED + 48;
export const ABOVE_PALETTES: usize = LEFT_PALETTES + 32 * 32;
export const ABOVE_LEVELS: usize = ABOVE_PALETTES + 32 * 32;
export const ABOVE_LEVELS_STRIDE: usize = MAX_COLUMNS / 2;
export const ABOVE_TX_SIDES: usize = ABOVE_LEVELS + 3 * ABOVE_LEVELS_STRIDE;
export const ABOVE_SEG_PREDICTED: usize = ABOVE_TX_SIDES + MAX_COLUMNS;

/** The projected motion of one row of superblocks in a tile, which is at most 4096 samples wide. */
export const MOTION_FIELD: usize = ABOVE_SEG_PREDICTED + MAX_COLUMNS;
export const MOTION_FIELD_STRIDE: usize = 520 * 8;
if (MOTION_FIELD + 16 * MOTION_FIELD_STRIDE > DETAILS) ERROR('Parsing overruns its share of the scratch memory.');

// @inline
export function scratch(offset: usize): usize {
  return Thread.scratch + offset;
}

/** `kind` is a `Cdf`, and `offset` counts bytes from its first. */
// @inline
export function cdfAt(kind: i32, offset: i32 = 0): usize {
  return Thread.scratch + offset + (CDFS + kind);
}
