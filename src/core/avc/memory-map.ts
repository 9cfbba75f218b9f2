// Where the core keeps its own data. Constant tables that are spelled out lie in the module's data segments instead.

import { CABAC_TABLES_END } from '../common/cabac';
import { PADDED_STRIDE } from '../common/reference-block';
import { MACROBLOCK_BYTES, Reference } from './structures';

// Tables that `initTables` computes once for each memory. They lie below the data segments, which every new instance
// writes again.
export const CODE_TABLES: usize = CABAC_TABLES_END;
export const INTRA_GATHERS: usize = CODE_TABLES + 37 * 256;
export const THRESHOLDS: usize = INTRA_GATHERS + 9 * 80;
export const TABLES_END: usize = THRESHOLDS + 88 * 16;

// Offsets into each thread's own scratch memory.
/** For each plane the context variables, and `TO_SIGNIFICANCE` bytes on which of them each step of a scan uses. */
export const CONTEXTS: usize = 0;
export const TO_SIGNIFICANCE: usize = 464 * 8;
export const PLANE_CONTEXT_BYTES: usize = TO_SIGNIFICANCE + 4 * 160 * 4;
/** The record of a macroblock that is not available. */
export const ABSENT: usize = CONTEXTS + 3 * PLANE_CONTEXT_BYTES;
/** Five records: the neighbours as a macroblock of the other kind, field or frame, sees them. */
export const ADAPTED: usize = ABSENT + MACROBLOCK_BYTES;
export const PARTS: usize = ADAPTED + 5 * MACROBLOCK_BYTES;
/** Sixteen 4x4 blocks or one 8x8 block of 32 bits, column by column. Zero between uses, as is `DC_LEVELS`. */
export const COEFFICIENTS: usize = PARTS + 16 * 8;
export const DC_LEVELS: usize = COEFFICIENTS + 1024;
/** For a kernel's use during one call. */
export const WORKSPACE: usize = DC_LEVELS + 64;
/** The lossless samples beside the edge that is being filtered. */
export const SAVED_SIDES: usize = WORKSPACE + 320;
/** bS of the macroblock that is being filtered: a word for each vertical edge, then for each horizontal one. */
export const STRENGTHS: usize = SAVED_SIDES + 16 * 6 * 2;
/** The second prediction of a part: luma, and below it Cb beside Cr. */
export const PREDICTION: usize = STRENGTHS + 64;
export const PREDICTION_STRIDE: usize = 32;
export const PADDED_REFERENCE: usize = PREDICTION + 32 * PREDICTION_STRIDE;
/** For frame, top and bottom macroblocks: both reference lists, and the implicit weight of each pair of entries. */
export const VIEWS: usize = PADDED_REFERENCE + 22 * PADDED_STRIDE;
export const VIEW_LIST_BYTES: usize = 34 * 32;
export const IMPLICIT_WEIGHTS: usize = VIEWS + 3 * 2 * VIEW_LIST_BYTES;
export const SPARE_REFERENCE: usize = IMPLICIT_WEIGHTS + 3 * 32 * 32 * 2;
export const SCRATCH_BYTES: usize = SPARE_REFERENCE + offsetof<Reference>();
