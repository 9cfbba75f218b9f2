// Inter prediction's share of the tables and of the scratch memory.

import { PADDED_STRIDE } from '../../common/reference-block';
import { DEBLOCKING_SCRATCH, INTER_SCRATCH, INTER_TABLES } from '../memory-map';

const KB: usize = 1024;

export const FILTERS: usize = INTER_TABLES;
/** Both have 16 bytes for each filter. */
export const WARP_WORDS: usize = FILTERS + 6 * KB;
export const WARP_BYTES: usize = WARP_WORDS + 4 * KB;
export const OVERLAP_MASKS: usize = WARP_BYTES + 4 * KB;
export const INTRA_RAMPS: usize = OVERLAP_MASKS + 5 * KB;
export const WEDGE_ADDRESSES: usize = INTRA_RAMPS + 1 * KB;
export const WEDGE_MASTERS: usize = WEDGE_ADDRESSES + 2 * KB;

/** From the first plane of a buffer to its second, which holds Cr. Not a multiple of the cache's period. */
export const PLANE_GAP: usize = 33 * KB;

/** The two predictions of a compound block, kept at full precision. */
export const FIRST_KEPT: usize = INTER_SCRATCH;
export const SECOND_KEPT: usize = FIRST_KEPT + 2 * PLANE_GAP;
/** Samples that are yet to be blended into the frame. */
export const UNBLENDED: usize = SECOND_KEPT;
export const UNBLENDED_STRIDE: usize = 128;
/** What the horizontal filter hands to the vertical one. */
export const FILTERED_ROWS: usize = SECOND_KEPT + 2 * PLANE_GAP;
/** The samples of a narrow area, on their way to its planes. */
export const NARROW_SAMPLES: usize = FILTERED_ROWS + 35 * KB;
export const LUMA_MASK: usize = NARROW_SAMPLES + 1 * KB;
export const CHROMA_MASK: usize = LUMA_MASK + 17 * KB;
export const LOCAL_WARP: usize = CHROMA_MASK + 17 * KB;
export const WARP_CHOICES: usize = LOCAL_WARP + 64;
export const PREFETCH_SINK: usize = WARP_CHOICES + 512;
/** Two copies of reference samples, with the frame's edges repeated. */
export const PADDED: usize = LOCAL_WARP + 1 * KB;
/** A reference of twice the size gives a block up to 263 rows. */
export const PADDED_GAP: usize = 85 * KB;
if (PADDED + 2 * PADDED_GAP > DEBLOCKING_SCRATCH) ERROR('Inter prediction overruns its share of the scratch memory.');
if (PADDED_STRIDE * 264 > PADDED_GAP) ERROR('A padded reference overruns its room.');
