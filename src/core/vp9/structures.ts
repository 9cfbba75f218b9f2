// What the host fills in for the core. Both compile this file, so every field is one 32-bit word and nothing is imported.
// Names in the specification's spelling mean what they do there. A progress counter is a value and its sleepers.

export const ALL_LINES: i32 = 0x7fffffff;
export const BLOCK_BYTES: i32 = 64;
/** Zeros that the host puts after the data of each tile. */
export const TILE_PADDING_BYTES: i32 = 32;
/** Ahead of what a `Legacy` holds. */
export const LEGACY_HEAD_BYTES: i32 = 64;
/** A probability with the counts of its two outcomes. */
export const NODE_BYTES: i32 = 8;
/** The most that the details of one superblock can take. */
export const SUPERBLOCK_DETAIL_BYTES: i32 = 60 * 1024;

/**
 * The room that a tile's `details` need. `samples` counts all planes of its whole superblocks. A level takes four bytes
 * and has a sign bit, and parsing stops at the first superblock that reads past the data.
 */
export function detailBytes(samples: i32, dataBytes: i32): i32 {
  const levels = dataBytes < samples >> 3 ? dataBytes << 3 : samples;
  return 4 * levels + samples + SUPERBLOCK_DETAIL_BYTES;
}

/** The head of a frame's buffer. The planes have room for whole superblocks, and no border. */
export class Frame {
  /** Progress: the luma lines that are final, with their chroma. It ends as `ALL_LINES`. */
  finalLines: i32 = 0;
  finalSleepers: i32 = 0;

  luma: usize = 0;
  cb: usize = 0;
  cr: usize = 0;
  /** In bytes. */
  lumaStride: usize = 0;
  chromaStride: usize = 0;
  width: i32 = 0;
  height: i32 = 0;
}

/** The head of something that parsing leaves to later frames: probabilities, segment ids, or blocks. */
export class Legacy {
  /** Progress: 1 once it is complete. */
  isReady: i32 = 0;
  sleepers: i32 = 0;
}

/** What a task does, as bits. The steps of a frame follow each other row by row, on one thread or on several. */
export enum Step {
  Parse = 1,
  Reconstruct = 2,
  Deblock = 4,
}

/** A task takes its steps through some columns of tiles, one row of superblocks at a time. */
export class Task {
  steps: i32 = 0;
  job: usize = 0;
  firstColumn: i32 = 0;
  endColumn: i32 = 0;
}

export class Tile {
  /** Progress, in rows of superblocks from the top of the frame. */
  parsedRows: i32 = 0;
  parsedSleepers: i32 = 0;
  reconstructedRows: i32 = 0;
  reconstructedSleepers: i32 = 0;

  index: i32 = 0;
  MiRowStart: i32 = 0;
  MiRowEnd: i32 = 0;
  MiColStart: i32 = 0;
  MiColEnd: i32 = 0;
  /** `dataBytes` is 0 for a tile that is missing. */
  data: usize = 0;
  dataBytes: i32 = 0;
  /** `BLOCK_BYTES` for each 8x8 block of the tile. */
  blocks: usize = 0;
  /** Transforms and levels. 0 if the task that parses also reconstructs, or none does. */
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

  // Where the core has got to, while it works on other tiles.
  isLost: i32 = 0;
  valueLow: i32 = 0;
  valueHigh: i32 = 0;
  range: i32 = 0;
  nextData: usize = 0;
  nextBlock: usize = 0;
  nextDetail: usize = 0;
  loggedBits: i32 = 0;
}

/** `Job.references` has four, by the value of ref_frame. Intra frames fill in none. */
export class Reference {
  /** A `Frame` with the job's depth and chroma format. Its size is within what scaling allows. */
  frame: usize = 0;
  /** What block data calls it. */
  poc: i32 = 0;
  /** ref_frame_sign_bias */
  signBias: i32 = 0;
  /** 8.5.2.3. Both are 1 << 14 for a frame of the same size. */
  xScale: i32 = 0;
  yScale: i32 = 0;
}

/** `Job.segments` has eight. */
export class Segment {
  /** get_qindex */
  qIndex: i32 = 0;
  /** What leads there from base_q_idx, before it is held within its range. */
  qDelta: i32 = 0;
  /** -1 without that feature. */
  refFrame: i32 = 0;
  isSkipped: i32 = 0;
  /** 8.8.1: a byte for each ref_frame. The first is for intra blocks and ZEROMV, the second for the other modes. */
  stillFilterLevels: i32 = 0;
  movingFilterLevels: i32 = 0;
}

/** One frame to decode. */
export class Job {
  tasksLeft: i32 = 0;
  columnsLeftToParse: i32 = 0;
  /** Set by the core: a bit for each ref_frame that a block is predicted from. */
  usedReferences: i32 = 0;

  frame: usize = 0;
  /** A `Frame` with the size and format of `frame` that lost blocks are copied from, or 0 for grey. */
  concealmentSource: usize = 0;
  /** For a trace or a residual, or else 0: `Frame`s like `frame`, for the samples after prediction and before filtering. */
  predictionStage: usize = 0;
  unfilteredStage: usize = 0;

  references: usize = 0;
  segments: usize = 0;
  /** Row by row. */
  tiles: usize = 0;
  tileCols: i32 = 0;
  tileRows: i32 = 0;

  // Each of these is a `Legacy`, or 0.
  /** What the frame starts from, if not the defaults, and where it saves its own. */
  previousProbabilities: usize = 0;
  savedProbabilities: usize = 0;
  /** A byte for each 8x8 block, laid out like the grid. A frame has its own only with segmentation_update_map. */
  previousSegmentIds: usize = 0;
  segmentIds: usize = 0;
  /** With UsePrevFrameMvs, the `grid` of the frame before. */
  previousGrid: usize = 0;

  /** A byte for each probability, as `CompressedHeader.updates` has them. */
  probabilityUpdates: usize = 0;
  /** Seven bytes of segmentation_tree_probs, and three of segmentation_pred_prob. */
  segmentProbabilities: usize = 0;
  /** Where several tasks add up their counts: `NODE_BYTES` for each probability, zeroed. Otherwise 0. */
  counts: usize = 0;

  // The core's own memory. Sizes count whole superblocks, and the contents may be arbitrary.
  /** A `Legacy`: the address of its `Block` for each 8x8 block, in rows of `gridStride` entries. */
  grid: usize = 0;
  gridStride: i32 = 0;
  /** Of `deblockingBytes`; 0 for a core that only parses. */
  deblockingMemory: usize = 0;
  /** For each row of superblocks, its last line of each plane before filtering, as long as a luma line. */
  unfilteredLines: usize = 0;

  BitDepth: i32 = 0;
  subsampling_x: i32 = 0;
  subsampling_y: i32 = 0;
  FrameWidth: i32 = 0;
  FrameHeight: i32 = 0;
  MiCols: i32 = 0;
  MiRows: i32 = 0;
  FrameIsIntra: i32 = 0;
  /** Whether the saved probabilities follow the frame's counts, and whether the frame before was a key frame. */
  adapts: i32 = 0;
  followsKeyFrame: i32 = 0;
  allow_high_precision_mv: i32 = 0;
  interpolation_filter: i32 = 0;
  tx_mode: i32 = 0;
  reference_mode: i32 = 0;
  delta_q_y_dc: i32 = 0;
  delta_q_uv_dc: i32 = 0;
  delta_q_uv_ac: i32 = 0;
  Lossless: i32 = 0;
  base_q_idx: i32 = 0;
  segmentation_enabled: i32 = 0;
  segmentation_update_map: i32 = 0;
  segmentation_temporal_update: i32 = 0;
  /** With 0, no edge is noted or filtered. */
  loop_filter_level: i32 = 0;
  loop_filter_sharpness: i32 = 0;
}
