// The host compiles this file too.

/** The size of `Job.deblockingMemory`. The sides count 4x4 luma blocks, of whole superblocks. */
export function deblockingBytes(columns: i32, rows: i32): i32 {
  // Without subsampling, the maps of 64x64 luma samples take 3072 bytes.
  return 12 * columns * rows;
}
