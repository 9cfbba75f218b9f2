// The encoder's scratch memory, which follows the decoder's.

import { SCRATCH_BYTES } from '../hevc/memory-map';
import { CONTEXT_BYTES } from '../hevc/structures';

// Tables that are computed once.
export const STATE_COSTS: usize = (SCRATCH_BYTES + 63) & ~63;
export const FORWARD_MATRICES: usize = STATE_COSTS + 128 * 4;
export const SCAN_SHUFFLES: usize = FORWARD_MATRICES + 5 * 4096;

/** For each context, the bits of a 0 and of a 1. */
export const BIN_COSTS: usize = SCAN_SHUFFLES + 128;
/** The bits of a component of a vector difference, by the leading zeros of its magnitude. */
export const MVD_COSTS: usize = BIN_COSTS + CONTEXT_BYTES;

// One transform block on its way to levels.
export const RESIDUAL: usize = MVD_COSTS + 192;
export const HALF_TRANSFORMED: usize = RESIDUAL + 2048;
export const TRANSFORMED: usize = HALF_TRANSFORMED + 2048;
export const SCANNED: usize = TRANSFORMED + 2048;
export const LEVEL_COSTS: usize = SCANNED + 2048;
export const SIG_PLACES: usize = LEVEL_COSTS + 4096;
export const SUB_BLOCK_COSTS: usize = SIG_PLACES + 4096;

export const MODE_COSTS: usize = SUB_BLOCK_COSTS + 256;
export const PREDICTORS: usize = MODE_COSTS + 256;
/** A vector for each size of unit, list and reference. */
export const SEEDS: usize = PREDICTORS + 64 * 8;
export const SEED_BYTES: usize = 5 * 2 * 16 * 4;
export const TRIAL_PARTS: usize = SEEDS + SEED_BYTES;
export const SAO_STATISTICS: usize = TRIAL_PARTS + 1024;
/** Two for each size of unit. While a transform tree is searched, each level of it may be there twice. */
export const TRIAL_UNITS: usize = SAO_STATISTICS + 2048;
export const TRIAL_UNIT_BYTES: usize = 96 * 1024;
export const ENCODER_SCRATCH_BYTES: usize = TRIAL_UNITS + 8 * TRIAL_UNIT_BYTES;
