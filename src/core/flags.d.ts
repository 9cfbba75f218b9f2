// Constants that tools/build/core.ts sets for each build.

/** Relaxed SIMD may be used, with the results that it has on x86. */
declare const RELAXED: bool;

/** The experimental coding tools are compiled in. Standard streams run on a build without them. */
declare const EXTENSION: bool;

/** Only block data is made: there is no prediction, transform, filter or sample memory. */
declare const PARSE_ONLY: bool;
