// Constants that scripts/build-core.ts sets for each build.

/** Relaxed SIMD may be used, with the results that it has on x86. */
declare const RELAXED: bool;
