// What the host fills in for the core. Both compile this file, so every field is one 32-bit word and nothing is imported.

/** Which lines of a frame: a bit for each field. */
export enum Structure {
  Top = 1,
  Bottom,
  Frame,
}

export enum SliceType {
  P,
  B,
  I,
}

/** A decoded picture buffer. It starts with a progress counter for each field, in lines of the frame. */
export class Frame {
  topLines: i32 = 0;
  topSleepers: i32 = 0;
  bottomLines: i32 = 0;
  bottomSleepers: i32 = 0;
  luma: usize = 0;
  /** A record for each macroblock, for direct prediction. Those of the two fields alternate by rows. */
  motion: usize = 0;
  /** It was coded as two field pictures. */
  isFieldPair: i32 = 0;
}

export const ALL_LINES: i32 = 0x7fffffff;
/** A record of `Frame.motion`: four references, and the vectors of the corners or of all sixteen blocks. */
export const CORNER_MOTION_BYTES: i32 = 32;
export const FULL_MOTION_BYTES: i32 = 80;
export const MACROBLOCK_BYTES: i32 = 448;
/** Without those of its levels. */
export const TRACE_ROWS_PER_MACROBLOCK: i32 = 35;

/** One frame or field to decode. It is one task. */
export class Job {
  isDone: i32 = 0;
  damaged: i32 = 0;

  frame: usize = 0;
  structure: i32 = 0;
  topPoc: i32 = 0;
  bottomPoc: i32 = 0;
  /** The frame that stands in for lost data, or 0. If it is `frame`, its other field does. */
  concealmentSource: usize = 0;
  keepsMotion: i32 = 0;
  motionBytes: i32 = 0;
  /** In the order of their first macroblocks, which all differ. */
  firstSlice: usize = 0;

  widthInMbs: i32 = 0;
  frameHeightInMbs: i32 = 0;
  chromaFormat: i32 = 0;
  lumaDepth: i32 = 0;
  chromaDepth: i32 = 0;
  /** 0 for one byte a sample, 1 for two. */
  sampleShift: i32 = 0;
  /** In bytes, as are the distances between planes. */
  lumaStride: i32 = 0;
  chromaStride: i32 = 0;
  lumaToCb: i32 = 0;
  cbToCr: i32 = 0;

  /** Records for two rows of macroblock pairs. */
  macroblocks: usize = 0;
  /** For each plane the last two lines of the row above, before deblocking; `lumaStride` apart, after one spare line. */
  unfilteredLines: usize = 0;
  /** Rows of block data, with room for the worst case; 0 if none is wanted. */
  blockRows: usize = 0;
  partRows: usize = 0;
  transformRows: usize = 0;
  /** Likewise for the trace; with it come two more `Frame`s. */
  traceRows: usize = 0;
  predictionFrame: usize = 0;
  unfilteredFrame: usize = 0;
  /** How many rows the core wrote. */
  blockCount: i32 = 0;
  partCount: i32 = 0;
  transformCount: i32 = 0;
  traceCount: i32 = 0;

  /** The stream has the mistakes of x264 before its build 151. */
  isFromOldX264: i32 = 0;
  profile_idc: i32 = 0;
  MbaffFrameFlag: i32 = 0;
  direct_8x8_inference_flag: i32 = 0;
  qpprime_y_zero_transform_bypass_flag: i32 = 0;
}

export class Slice {
  /** 0 after the last. */
  next: usize = 0;
  /** Its place among the picture's slices. */
  index: i32 = 0;
  /** The unescaped NAL unit. For CAVLC its bytes are in reverse order, so that a load gives bits in reading order. */
  data: usize = 0;
  dataEnd: usize = 0;
  /** In bits from the start of the NAL unit: the slice data, and the stop bit. */
  dataBitOffset: i32 = 0;
  dataBitEnd: i32 = 0;
  /** The `Reference`s of list 0, followed by those of list 1. */
  references: usize = 0;
  list0Length: i32 = 0;
  list1Length: i32 = 0;
  hasImplicitWeights: i32 = 0;
  /** See `LevelTable`. */
  levelScales: usize = 0;

  first_mb_in_slice: i32 = 0;
  slice_type: i32 = 0;
  direct_spatial_mv_pred_flag: i32 = 0;
  luma_log2_weight_denom: i32 = 0;
  chroma_log2_weight_denom: i32 = 0;
  cabac_init_idc: i32 = 0;
  SliceQPY: i32 = 0;
  disable_deblocking_filter_idc: i32 = 0;
  FilterOffsetA: i32 = 0;
  FilterOffsetB: i32 = 0;

  entropy_coding_mode_flag: i32 = 0;
  pic_init_qp_minus26: i32 = 0;
  chroma_qp_index_offset: i32 = 0;
  second_chroma_qp_index_offset: i32 = 0;
  constrained_intra_pred_flag: i32 = 0;
  transform_8x8_mode_flag: i32 = 0;
}

/** The bits of `Reference.weighted`. */
export enum Weighted {
  Luma = 1,
  Chroma = 2,
}

/** One entry of a reference picture list. */
export class Reference {
  frame: usize = 0;
  /** Above 0, below 2^27, and the same wherever this frame or one of its fields is referred to. */
  id: i32 = 0;
  structure: i32 = 0;
  poc: i32 = 0;
  topPoc: i32 = 0;
  bottomPoc: i32 = 0;
  isLongTerm: i32 = 0;
  /** The core sets it once a block takes samples or motion from there. */
  isUsed: i32 = 0;
  /** Where the explicit weights differ from plain averaging. */
  weighted: i32 = 0;
  lumaWeight: i32 = 0;
  lumaOffset: i32 = 0;
  cbWeight: i32 = 0;
  cbOffset: i32 = 0;
  crWeight: i32 = 0;
  crOffset: i32 = 0;
}

/**
 * Where the parts of `Slice.levelScales` start, in entries. An entry is for one step of a scan. Its high half is the
 * LevelScale, in 64ths; its low half is the byte offset of the coefficient, in columns of 32-bit values.
 * The table is there twice, for frame and for field macroblocks.
 */
export enum LevelTable {
  /** By scaling list and qP % 6. */
  Blocks4x4 = 0,
  Blocks8x8 = 576,
  /** These leave levels as they are. */
  Plain4x4 = 2880,
  Plain8x8 = 2896,
  ChromaDc = 2960,
  Count = 2976,
}
