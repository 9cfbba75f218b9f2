// Where the core keeps its own data. Each stage lays out its share itself, and fails the build if that passes the start
// of the next.

const KB: usize = 1024;

// Tables that `initTables` computes once for each memory. They lie below the data segments, which every new instance
// writes again.
export const PARSING_TABLES: usize = 1 * KB;
export const RESIDUAL_TABLES: usize = PARSING_TABLES + 17 * KB;
export const INTER_TABLES: usize = RESIDUAL_TABLES + 3 * KB;
export const TABLES_END: usize = INTER_TABLES + 5 * KB;

// Offsets into each thread's own scratch memory, which starts as zeros.
export const PARSING_SCRATCH: usize = 0;
/** The details of one superblock, where parsing and reconstruction take turns. */
export const DETAILS: usize = PARSING_SCRATCH + 40 * KB;
export const INTRA_SCRATCH: usize = DETAILS + 60 * KB;
export const RESIDUAL_SCRATCH: usize = INTRA_SCRATCH + 4 * KB;
export const INTER_SCRATCH: usize = RESIDUAL_SCRATCH + 16 * KB;
export const DEBLOCKING_SCRATCH: usize = INTER_SCRATCH + 96 * KB;
export const SCRATCH_BYTES: usize = PARSE_ONLY ? INTRA_SCRATCH : DEBLOCKING_SCRATCH + 16 * KB;
