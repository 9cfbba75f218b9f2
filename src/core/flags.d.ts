// Constants that tools/build/core.ts sets for each build.

/** Relaxed SIMD may be used, with the results that it has on x86. */
declare const RELAXED: bool;

/** The experimental coding tools are compiled in. Standard streams run on a build without them. */
declare const EXTENSION: bool;

/** The build is the encoder's, in which the stages that it shares with the decoder count their work. */
declare const ENCODER: bool;

/** The kernels for two bytes a sample are made for 12 bits instead of 10. */
declare const DEEP: bool;

/** Samples take two bytes, and have 10 or 12 bits. For the cores that have a build for each width. */
declare const WIDE: bool;

/** Only block data is made: there is no prediction, transform, filter or sample memory. */
declare const PARSE_ONLY: bool;
