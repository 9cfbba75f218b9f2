// What the host fills in for the core. Both compile this file, so every field is one 32-bit word and nothing is imported.
// Names in the specification's spelling mean what they do there. A progress counter is a value and its sleepers.

export const ALL_LINES: i32 = 0x7fffffff;
export const BLOCK_BYTES: i32 = 64;
/** One set of CDFs, as a frame saves it. */
export const CDF_BYTES: i32 = 16_384;
/** A vector and its reference, for each 8x8 luma samples. */
export const SAVED_MOTION_BYTES: i32 = 8;
/** Ahead of those: the order hints of the frame's references. */
export const SAVED_HINTS_BYTES: i32 = 16;
/** For each 64x64 luma samples. */
export const CDEF_UNIT_BYTES: i32 = 16;
export const RESTORATION_UNIT_BYTES: i32 = 16;
/** Zeros that the host puts after the data of each tile. */
export const TILE_PADDING_BYTES: i32 = 16;
/** The most that the details of one superblock can take. */
export const SUPERBLOCK_DETAIL_BYTES: i32 = 384 * 1024;

/**
 * The room that a tile's `details` need. `samples` counts all planes of its whole superblocks. A level takes four bytes
 * and has a sign bit, and parsing stops at the first superblock that reads past the data. The sign of DC may cost less
 * than a bit, so each transform of 16 samples has room to spare.
 */
export function detailBytes(samples: i32, dataBytes: i32, hasPalettes: boolean): i32 {
  const levels = dataBytes < samples >> 3 ? dataBytes << 3 : samples;
  return 4 * levels + samples * (hasPalettes ? 4 : 3) + SUPERBLOCK_DETAIL_BYTES;
}

/** The head of a frame's buffer. The planes have room for whole superblocks, and no border. */
export class Frame {
  /** Progress: the luma lines that are final, with their chroma. It ends as `ALL_LINES`. */
  finalLines: i32 = 0;
  finalSleepers: i32 = 0;
  /** Progress: 1 once `cdfs`, `motion` and `segmentIds` are complete. */
  isParsed: i32 = 0;
  parsedSleepers: i32 = 0;

  luma: usize = 0;
  cb: usize = 0;
  cr: usize = 0;
  /** In bytes. */
  lumaStride: usize = 0;
  chromaStride: usize = 0;
  /** After upscaling. */
  width: i32 = 0;
  height: i32 = 0;

  MiCols: i32 = 0;
  MiRows: i32 = 0;
  /** Each of these is 0 where the frame saves none: a stand-in, motion that no frame can use, or without segmentation. */
  cdfs: usize = 0;
  motion: usize = 0;
  /** A byte for each 4x4 block, in rows of `MiCols`, and 32 spare bytes. */
  segmentIds: usize = 0;
}

/** What a task does, as bits. The steps of a frame follow each other row by row, on one thread or on several. */
export enum Step {
  Parse = 1,
  Reconstruct = 2,
  Deblock = 4,
  /** CDEF, upscaling and loop restoration. */
  Restore = 8,
  Grain = 16,
}

/**
 * With one thread, each tile is one task of the first four steps. With more, the tasks of a frame are: `Parse` for each
 * tile, `Reconstruct` for each tile, and then one for `Deblock` and one for `Restore`, or one for both.
 * The `Reconstruct` task of a frame's only tile may take those two steps as well.
 */
export class Task {
  steps: i32 = 0;
  /** A `Job`, or for `Grain` a `GrainJob`. Both start with the count of their tasks that are not done. */
  job: usize = 0;
  /** For `Parse` and `Reconstruct`. */
  tile: usize = 0;
}

export class Tile {
  /** Progress, in rows of superblocks from the top of the frame. */
  parsedRows: i32 = 0;
  parsedSleepers: i32 = 0;
  reconstructedRows: i32 = 0;
  reconstructedSleepers: i32 = 0;

  /** TileNum */
  index: i32 = 0;
  MiRowStart: i32 = 0;
  MiRowEnd: i32 = 0;
  MiColStart: i32 = 0;
  MiColEnd: i32 = 0;
  /** `dataBytes` is 0 for a tile that is missing. */
  data: usize = 0;
  dataBytes: i32 = 0;
  /** `BLOCK_BYTES` for each 4x4 block of the tile, aligned to that. */
  blocks: usize = 0;
  /** Transforms, levels, palettes and warp samples. 0 if the task that parses also reconstructs, or none does. */
  details: usize = 0;

  /** Where the rows of block data and of the trace go, or 0. The core counts them. */
  blockRows: usize = 0;
  partRows: usize = 0;
  transformRows: usize = 0;
  traceRows: usize = 0;
  blockCount: i32 = 0;
  partCount: i32 = 0;
  transformCount: i32 = 0;
  traceCount: i32 = 0;
  /** Set by the core if the data broke a rule, or some of the tile was concealed. */
  damaged: i32 = 0;
}

/** `Job.references` has eight, by the value of RefFrame. Intra frames fill in only `loop_filter_ref_delta`. */
export class Reference {
  /** A `Frame` with the job's depth and chroma format. Its size is within what scaling allows. */
  frame: usize = 0;
  orderHint: i32 = 0;
  /** What block data calls it. */
  poc: i32 = 0;
  /** RefFrameSignBias */
  signBias: i32 = 0;
  /** 7.11.3.3. Both are 1 << 14 for a frame of the same size. */
  xScale: i32 = 0;
  yScale: i32 = 0;
  loop_filter_ref_delta: i32 = 0;
  gmType: i32 = 0;
  gm_params0: i32 = 0;
  gm_params1: i32 = 0;
  gm_params2: i32 = 0;
  gm_params3: i32 = 0;
  gm_params4: i32 = 0;
  gm_params5: i32 = 0;
}

/** `Job.segments` has eight. A feature that is not enabled has the value 0, or -1 for `refFrame`. */
export class Segment {
  altQ: i32 = 0;
  altLfYVertical: i32 = 0;
  altLfYHorizontal: i32 = 0;
  altLfU: i32 = 0;
  altLfV: i32 = 0;
  refFrame: i32 = 0;
  isSkipped: i32 = 0;
  isGlobalMv: i32 = 0;
  /** LosslessArray */
  isLossless: i32 = 0;
  /** SegQMLevel. 15 stands for no matrix, also without using_qmatrix. */
  qmLevelY: i32 = 0;
  qmLevelU: i32 = 0;
  qmLevelV: i32 = 0;
}

/** FrameRestorationType */
export enum RestorationType {
  None,
  Wiener,
  SelfGuided,
  Switchable,
}

/** `Job.restorations` has one for each of three planes. */
export class Restoration {
  type: i32 = 0;
  /** Of LoopRestorationSize. */
  log2Size: i32 = 0;
  unitRows: i32 = 0;
  unitCols: i32 = 0;
  /** `RESTORATION_UNIT_BYTES` for each, zeroed. */
  units: usize = 0;
}

/** One frame to decode. */
export class Job {
  tasksLeft: i32 = 0;
  tilesLeftToParse: i32 = 0;
  /** Progress, in rows of 64 luma lines. */
  deblockedRows: i32 = 0;
  deblockedSleepers: i32 = 0;

  /** The `Frame` that is shown and referred to. */
  frame: usize = 0;
  /** The `Frame` that blocks are reconstructed into: `frame`, or with super-resolution a narrower one. */
  target: usize = 0;
  /** The `Frame` of primary_ref_frame, or 0. */
  primaryFrame: usize = 0;
  /** A `Frame` with the size and format of `target` that lost blocks are copied from, or 0 for grey. */
  concealmentSource: usize = 0;
  /** For a trace or a residual, or else 0: `Frame`s like `target`, for the samples after prediction and before filtering. */
  predictionStage: usize = 0;
  unfilteredStage: usize = 0;

  references: usize = 0;
  segments: usize = 0;
  restorations: usize = 0;
  /** Row by row. */
  tiles: usize = 0;
  TileCols: i32 = 0;
  TileRows: i32 = 0;

  // The core's own memory. Sizes count whole superblocks, and the contents may be arbitrary.
  /** The address of its `Block` for each 4x4 block, in rows of `gridStride` entries. */
  grid: usize = 0;
  gridStride: i32 = 0;
  /** In rows of `gridStride >> 4` units. */
  cdefUnits: usize = 0;
  /** Of `deblockingBytes` and `restorationBytes`; 0 for a core that only parses. */
  deblockingMemory: usize = 0;
  restorationMemory: usize = 0;

  // 5.5
  BitDepth: i32 = 0;
  NumPlanes: i32 = 0;
  subsampling_x: i32 = 0;
  subsampling_y: i32 = 0;
  use_128x128_superblock: i32 = 0;
  enable_filter_intra: i32 = 0;
  enable_intra_edge_filter: i32 = 0;
  enable_interintra_compound: i32 = 0;
  enable_masked_compound: i32 = 0;
  enable_dual_filter: i32 = 0;
  enable_jnt_comp: i32 = 0;
  /** 0 without enable_order_hint. */
  OrderHintBits: i32 = 0;

  // 5.9.2
  FrameIsIntra: i32 = 0;
  OrderHint: i32 = 0;
  FrameWidth: i32 = 0;
  FrameHeight: i32 = 0;
  UpscaledWidth: i32 = 0;
  /** 8 without super-resolution. */
  SuperresDenom: i32 = 0;
  MiCols: i32 = 0;
  MiRows: i32 = 0;
  disable_cdf_update: i32 = 0;
  disable_frame_end_update_cdf: i32 = 0;
  context_update_tile_id: i32 = 0;
  allow_screen_content_tools: i32 = 0;
  allow_intrabc: i32 = 0;
  /** 1 in intra frames. */
  force_integer_mv: i32 = 0;
  allow_high_precision_mv: i32 = 0;
  /** 4 is SWITCHABLE. */
  interpolation_filter: i32 = 0;
  is_motion_mode_switchable: i32 = 0;
  use_ref_frame_mvs: i32 = 0;
  allow_warped_motion: i32 = 0;
  reduced_tx_set: i32 = 0;
  /** TxMode is TX_MODE_SELECT. */
  tx_mode_select: i32 = 0;
  reference_select: i32 = 0;
  skip_mode_present: i32 = 0;
  SkipModeFrame0: i32 = 0;
  SkipModeFrame1: i32 = 0;

  // 5.9.12 to 5.9.18
  base_q_idx: i32 = 0;
  DeltaQYDc: i32 = 0;
  DeltaQUDc: i32 = 0;
  DeltaQUAc: i32 = 0;
  DeltaQVDc: i32 = 0;
  DeltaQVAc: i32 = 0;
  segmentation_enabled: i32 = 0;
  segmentation_update_map: i32 = 0;
  segmentation_temporal_update: i32 = 0;
  SegIdPreSkip: i32 = 0;
  LastActiveSegId: i32 = 0;
  delta_q_present: i32 = 0;
  delta_q_res: i32 = 0;
  delta_lf_present: i32 = 0;
  delta_lf_res: i32 = 0;
  delta_lf_multi: i32 = 0;

  // 5.9.11
  loop_filter_level0: i32 = 0;
  loop_filter_level1: i32 = 0;
  loop_filter_level2: i32 = 0;
  loop_filter_level3: i32 = 0;
  loop_filter_sharpness: i32 = 0;
  loop_filter_delta_enabled: i32 = 0;
  loop_filter_mode_delta0: i32 = 0;
  loop_filter_mode_delta1: i32 = 0;

  // 5.9.19
  /** enable_cdef, and neither CodedLossless nor allow_intrabc. */
  usesCdef: i32 = 0;
  CdefDamping: i32 = 0;
  cdef_bits: i32 = 0;
  /** For each of eight indices four bytes: the primary and secondary strength of luma, then of chroma. 3 has become 4. */
  cdefStrengths: usize = 0;

  /** Set by the core: a bit for each RefFrame that a block is predicted from. */
  usedReferences: i32 = 0;
}
