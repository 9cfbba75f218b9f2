// What parsing hands to the later steps. Positions and sides named `column`, `row`, `w4` and `h4` count 4x4 luma blocks.

/** One block. The records of a tile follow each other in decoding order, and last as long as the job. */
export class Block {
  /** In eighth samples, as `vectorOf` packs them. */
  mv0: u32 = 0;
  mv1: u32 = 0;
  /** RefFrame. `ref1` is `None` with one prediction, and `Intra` in an inter-intra block. */
  ref0: i8 = 0;
  ref1: i8 = 0;
  size: u8 = 0;
  yMode: u8 = 0;
  column: u16 = 0;
  row: u16 = 0;
  /** Also where the block passes the frame's edge. */
  w4: u8 = 0;
  h4: u8 = 0;
  hasChroma: bool = false;
  /** is_inter, which is set for intra block copy too. `ref0` is `Intra` then. */
  isInter: bool = false;

  skip: bool = false;
  skipMode: bool = false;
  segmentId: u8 = 0;
  isLossless: bool = false;
  /** get_qidx(0, segmentId) */
  qIndex: u8 = 0;
  /** Of luma, unless the block is inter and not skipped: then each `Transform` tells its own. */
  txSize: u8 = 0;
  chromaTxSize: u8 = 0;
  /** Its data was lost. It is a skipped superblock, to be copied from `Job.concealmentSource`. */
  isConcealed: bool = false;
  /** DeltaLF, a signed byte each. */
  deltaLf: u32 = 0;

  /** `Dc` in an inter block. */
  uvMode: u8 = 0;
  angleDeltaY: i8 = 0;
  angleDeltaUv: i8 = 0;
  /** filter_intra_mode + 1, or 0. */
  filterIntra: u8 = 0;
  cflAlphaU: i8 = 0;
  cflAlphaV: i8 = 0;
  paletteSizeY: u8 = 0;
  paletteSizeUv: u8 = 0;

  /** interp_filter[0] and [1], after their swap. */
  verticalFilter: u8 = 0;
  horizontalFilter: u8 = 0;
  motionMode: u8 = 0;
  /** `Wedge` or `Intra` in an inter-intra block, and `Average` with one prediction. */
  compoundType: u8 = 0;
  interIntraMode: u8 = 0;
  wedgeIndex: u8 = 0;
  /** wedge_sign or mask_type. */
  maskSign: u8 = 0;
  /** The `Partition` that made it. */
  partition: u8 = 0;

  // These point into the tile's details, which last only until the block is reconstructed.
  /** A `Palette`, or with `LocalWarp` its `WarpSamples`. */
  extras: usize = 0;
  /** Each `Transform` that starts inside the frame, in decoding order. A skipped inter block has none. */
  transforms: usize = 0;
  transformsEnd: usize = 0;
  /** What was read of the tile since the block before. */
  bits: i32 = 0;
}

/** It is followed by `count` words, of which `levelOf`, `levelColumn` and `levelRow` read the parts. */
export class Transform {
  /** In samples of the plane. */
  x: u16 = 0;
  y: u16 = 0;
  plane: u8 = 0;
  size: u8 = 0;
  /** PlaneTxType. A lossless block takes the Walsh-Hadamard transform whatever this says. */
  type: u8 = 0;
  /** The highest column and row that have a level are at most these. */
  lastColumn: u8 = 0;
  lastRow: u8 = 0;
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

/** Quant: signed, and not yet scaled. */
// @inline
export function levelOf(word: i32): i32 {
  return word >> 11;
}

// @inline
export function levelColumn(word: i32): i32 {
  return (word >> 6) & 31;
}

// @inline
export function levelRow(word: i32): i32 {
  return word & 31;
}

/** It is followed by eight colours of 16 bits for each of three planes. */
export class Palette {
  /** ColorMapY and ColorMapUV: a byte for each sample, in rows as wide as the block is in that plane. */
  lumaMap: usize = 0;
  chromaMap: usize = 0;
}

// @inline
export function paletteColors(palette: usize, plane: i32): usize {
  return palette + offsetof<Palette>() + 16 * plane;
}

/** It is followed by CandList: for each sample four words, which are its y and x, and where its vector takes them. */
export class WarpSamples {
  count: i32 = 0;
}

export const WARP_SAMPLE_BYTES = 16;

export class CdefUnit {
  /** A byte for each row of 8x8 blocks, with a bit for each that is not wholly skipped. */
  coded: u64 = 0;
  /** cdef_idx, or -1. */
  index: i32 = 0;
}

export class RestorationUnit {
  /** A `RestorationType`. */
  type: u8 = 0;
  /** lr_sgr_set and LrSgrXqd */
  set: u8 = 0;
  xqd0: i8 = 0;
  xqd1: i8 = 0;
  /** LrWiener: the three outer taps of a pass, a signed byte each. */
  verticalTaps: u32 = 0;
  horizontalTaps: u32 = 0;
}
