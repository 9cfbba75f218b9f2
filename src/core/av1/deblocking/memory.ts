// The host compiles this file too.

/** The size of `Job.deblockingMemory`. The sides count 4x4 luma blocks, of whole superblocks. */
export function deblockingBytes(columns: i32, rows: i32): i32 {
  return 12 * columns * rows;
}
