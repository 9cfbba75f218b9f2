// Where the core keeps its own data. Constant tables that are spelled out lie in the module's data segments instead.

import { CABAC_TABLES_END } from '../common/cabac';
import { PADDED_STRIDE } from '../common/reference-block';
import { CONTEXT_BYTES } from './structures';

export { CABAC_TRANSITIONS } from '../common/cabac';
export { PADDED_STRIDE } from '../common/reference-block';

// Tables that `initTables` computes once for each memory. They lie below the data segments, which every new instance
// writes again. Address 0 stays zero: it is the motion record of intra blocks.
export const SCANS: usize = CABAC_TABLES_END;
export const SCAN_INDICES: usize = SCANS + 3 * 4 * 64;
export const COEFFICIENT_SCANS: usize = SCAN_INDICES + 3 * 4 * 64;
export const SIG_CONTEXTS: usize = COEFFICIENT_SCANS + 64;
export const DCT_MATRIX: usize = SIG_CONTEXTS + 3 * 8 * 16;
export const DCT_PAIRS: usize = DCT_MATRIX + 32 * 32;
export const TABLES_END: usize = DCT_PAIRS + 3 * 1024;

// Offsets into each thread's own scratch memory.
export const CONTEXTS: usize = 0;
export const LEFT_INTRA_MODES: usize = CONTEXTS + CONTEXT_BYTES;
export const ABOVE_INTRA_MODES: usize = LEFT_INTRA_MODES + 16;
export const MERGE_LIST: usize = ABOVE_INTRA_MODES + 16;
/** Four lines of intra reference samples, each with room to grow backwards. */
export const INTRA_LINES: usize = MERGE_LIST + 96;
export const INTRA_LINE_BYTES: usize = 256;
export const LEVELS: usize = INTRA_LINES + 4 * INTRA_LINE_BYTES;
/** 32x32 of 16 bits, zero between blocks. */
export const COEFFICIENTS: usize = LEVELS + 1024 * 8;
/** For a kernel's use during one call. */
export const WORKSPACE: usize = COEFFICIENTS + 1024 * 2;
export const PREDICTIONS: usize = WORKSPACE + 72 * 64 * 4;
export const PREDICTION_BYTES: usize = 64 * 64 * 4;
export const PADDED_REFERENCE: usize = PREDICTIONS + 2 * PREDICTION_BYTES;
export const LUMA_RESIDUAL: usize = PADDED_REFERENCE + 72 * PADDED_STRIDE;
export const CHROMA_RESIDUAL: usize = LUMA_RESIDUAL + 1024 * 4;
export const SAO_BLOCKS: usize = CHROMA_RESIDUAL + 1024 * 4;
export const SAO_STRIDE: usize = 128;
export const EXTENSION_SCRATCH: usize = SAO_BLOCKS + 2 * 64 * SAO_STRIDE;
export const EXTENSION_SCRATCH_BYTES: usize = EXTENSION ? 56 * 1024 : 0;
export const SCRATCH_BYTES: usize = EXTENSION_SCRATCH + EXTENSION_SCRATCH_BYTES;
