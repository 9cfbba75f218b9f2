// The host compiles this file too.

/** For each of three planes, six pairs of lines. One more line serves upscaling. */
export const SAVED_LINES: i32 = 3 * 12 + 1;
/** Bytes on either side of a saved line. */
export const LINE_MARGIN: i32 = 32;

/** The size of `Job.restorationMemory`. The width is after upscaling, and of whole superblocks. */
export function restorationBytes(width: i32, sampleShift: i32): i32 {
  return SAVED_LINES * ((width << sampleShift) + 2 * LINE_MARGIN);
}
