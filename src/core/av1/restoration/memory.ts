// The host compiles this file too.

/** For each of three planes, six pairs of lines. Two spare lines come first. */
const SAVED_LINES: i32 = 2 + 3 * 12;
/** Bytes on either side of a saved line. */
export const LINE_MARGIN: i32 = 32;

/** The size of `Job.restorationMemory`. The width is after upscaling, and of whole superblocks. */
export function restorationBytes(width: i32, sampleShift: i32): i32 {
  return SAVED_LINES * ((width << sampleShift) + 2 * LINE_MARGIN);
}
