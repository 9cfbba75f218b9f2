// What parsing hands to the later steps. Positions and sides named `column`, `row`, `w8` and `h8` count 8x8 luma blocks.

/** One block. The records of a tile follow each other in decoding order, and the next frame reads their motion. */
export class Block {
  /** In eighth samples, as `vectorOf` packs them. Below 8x8 they are those of the last quarter: see `vectorsOf`. */
  mv0: u32 = 0;
  mv1: u32 = 0;
  /** RefFrame. `ref1` is `None` with one prediction, and in an intra block. */
  ref0: i8 = 0;
  ref1: i8 = 0;
  size: u8 = 0;
  /** Below 8x8, that of the last quarter. */
  yMode: u8 = 0;
  column: u16 = 0;
  row: u16 = 0;

  /** Also where the block passes the frame's edge. */
  w8: u8 = 0;
  h8: u8 = 0;
  isInter: bool = false;
  /** The flag as read, or an inter block of at least 8x8 turned out to have no tokens. */
  skip: bool = false;
  txSize: u8 = 0;
  chromaTxSize: u8 = 0;
  /** 8.8.1: lvl */
  filterLevel: u8 = 0;
  segmentId: u8 = 0;

  uvMode: u8 = 0;
  /** interp_filter */
  filter: u8 = 0;
  /** The skip flag as read. */
  skipFlag: bool = false;
  /** Its data was lost. It is a skipped superblock, to be copied from `Job.concealmentSource`. */
  isConcealed: bool = false;
  /** The mode of each quarter, a byte each. */
  subModes: u32 = 0;

  /** Its `Transform`s in decoding order. They last only until the block is reconstructed. */
  transforms: usize = 0;
  transformsEnd: usize = 0;
}

/** Where `mv0` and `mv1` of a quarter are. Only an inter block below 8x8 has the first three, after its fields. */
// @inline
export function vectorsOf(block: Block, quarter: i32): usize {
  return changetype<usize>(block) + (quarter == 3 ? 0 : offsetof<Block>() + 8 * quarter);
}

/**
 * An intra block has one for each transform that starts inside the frame, and an inter block for those with tokens.
 * It is followed by `count` words, of which `levelOf`, `levelColumn` and `levelRow` read the parts.
 */
export class Transform {
  /** In samples of the plane. */
  x: u16 = 0;
  y: u16 = 0;
  plane: u8 = 0;
  size: u8 = 0;
  /** A `TxType`. A lossless frame takes the Walsh-Hadamard transform whatever this says. */
  type: u8 = 0;
  /** Of an intra block. */
  mode: u8 = 0;
  /** The block goes on to its right. */
  hasRight: bool = false;
  /** The levels that are not 0, in scan order. */
  count: u16 = 0;
}

export const TRANSFORM_BYTES: usize = 12;

// @inline
export function levelsOf(transform: Transform): usize {
  return changetype<usize>(transform) + TRANSFORM_BYTES;
}

/** The address of the next. */
// @inline
export function endOf(transform: Transform): usize {
  return levelsOf(transform) + 4 * usize(transform.count);
}

/** Signed, and not yet scaled. */
// @inline
export function levelOf(word: i32): i32 {
  return word >> 10;
}

// @inline
export function levelColumn(word: i32): i32 {
  return (word >> 5) & 31;
}

// @inline
export function levelRow(word: i32): i32 {
  return word & 31;
}
