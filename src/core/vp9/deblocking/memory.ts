// The host compiles this file too.

/** The size of `Job.deblockingMemory`. The sides count 8x8 luma blocks, of whole superblocks. */
export function deblockingBytes(columns: i32, rows: i32): i32 {
  return 24 * columns * rows;
}
