// The host compiles this file too.

/** The size of `Job.deblockingMemory`. The sides count 8x8 luma blocks, of whole superblocks. */
export function deblockingBytes(columns: i32, rows: i32): i32 {
  // Without subsampling, the maps of 64x64 luma samples take 1536 bytes.
  return 24 * columns * rows;
}
