// The host compiles this file too.

/** The size of `Job.restorationMemory`. The width is after upscaling, and of whole superblocks. */
export function restorationBytes(width: i32, sampleShift: i32): i32 {
  return (3 * 32 * width) << sampleShift;
}
