// Where the core keeps its own data. Each stage lays out its share itself, and fails the build if that passes the start
// of the next.

import { SUPERBLOCK_DETAIL_BYTES } from './structures';

const KB: usize = 1024;

// Tables that `initTables` computes once for each memory. They lie below the data segments, which every new instance
// writes again.
export const PARSING_TABLES: usize = 1 * KB;
export const RESIDUAL_TABLES: usize = PARSING_TABLES + 34 * KB;
export const RESTORATION_TABLES: usize = RESIDUAL_TABLES + 49 * KB;
export const INTER_TABLES: usize = RESTORATION_TABLES + 1 * KB;
export const TABLES_END: usize = INTER_TABLES + 70 * KB;

// Offsets into each thread's own scratch memory, which starts as zeros.
export const PARSING_SCRATCH: usize = 0;
/** The details of one superblock, where parsing and reconstruction take turns. */
export const DETAILS: usize = PARSING_SCRATCH + 107 * KB;
export const INTRA_SCRATCH: usize = DETAILS + SUPERBLOCK_DETAIL_BYTES;
export const RESIDUAL_SCRATCH: usize = INTRA_SCRATCH + 10 * KB;
export const INTER_SCRATCH: usize = RESIDUAL_SCRATCH + 14 * KB;
export const DEBLOCKING_SCRATCH: usize = INTER_SCRATCH + 373 * KB;
export const RESTORATION_SCRATCH: usize = DEBLOCKING_SCRATCH + 1 * KB;
export const GRAIN_SCRATCH: usize = RESTORATION_SCRATCH + 45 * KB;
export const SCRATCH_END: usize = GRAIN_SCRATCH + 68 * KB;
export const SCRATCH_BYTES: usize = PARSE_ONLY ? INTRA_SCRATCH : SCRATCH_END;
