// What the host fills in for the core. Both compile this file, so every field is one 32-bit word and nothing is imported.

/** A decoded picture buffer. It starts with a progress counter. */
export class Frame {
  /** How many luma lines are final. */
  readyLines: i32 = 0;
  sleepers: i32 = 0;
  luma: usize = 0;
  /** One motion record for each 16x16 block, for temporal prediction. */
  motion: usize = 0;
}

export const ALL_LINES: i32 = 0x7fffffff;
export const MOTION_BYTES: i32 = 16;
export const CTB_BYTES: i32 = 336;
/** The context variables and Rice statistics. */
export const CONTEXT_BYTES: i32 = 1408;

/** One picture to decode. */
export class Job {
  pendingTasks: i32 = 0;
  damaged: i32 = 0;
  filterLock: i32 = 0;
  filteredRows: i32 = 0;

  frame: usize = 0;
  /** The frame that stands in for lost data, or 0. */
  concealmentSource: usize = 0;

  width: i32 = 0;
  height: i32 = 0;
  widthInCtbs: i32 = 0;
  heightInCtbs: i32 = 0;
  chromaFormat: i32 = 0;
  chromaShiftX: i32 = 0;
  chromaShiftY: i32 = 0;
  lumaDepth: i32 = 0;
  chromaDepth: i32 = 0;
  /** 0 for one byte a sample, 1 for two. */
  sampleShift: i32 = 0;
  /** In bytes, as are the distances between planes. */
  lumaStride: i32 = 0;
  chromaStride: i32 = 0;
  lumaToCb: i32 = 0;
  cbToCr: i32 = 0;
  /** The SIMD kernels fit this format. */
  usesSimd: i32 = 0;

  /** A `Ctb` for each coding tree block, in raster order. */
  ctbs: usize = 0;
  /** 16 bits for each 8x8 block: see `CuInfo`. */
  cuMap: usize = 0;
  cuMapStride: i32 = 0;
  /** For each 4x4 block the address of its motion record; 0 where it is intra. */
  motionMap: usize = 0;
  motionMapStride: i32 = 0;
  motionRecords: usize = 0;
  /** For each CTB row and plane, the last line before loop filtering. */
  unfilteredLines: usize = 0;
  /** For two CTB rows and each plane, the last line before SAO. */
  deblockedLines: usize = 0;
  /** For each CTB row, how many of its CTBs are decoded. */
  rowCounts: usize = 0;
  /** For each CTB row of each tile column, a progress counter and the saved contexts. */
  wavefrontProgress: usize = 0;
  wavefrontContexts: usize = 0;
  /** Rows of block data, with room for the worst case in each CTB; 0 if none is wanted. */
  blockRows: usize = 0;
  partRows: usize = 0;
  transformRows: usize = 0;
  /** Likewise for the trace; with it come two more `Frame`s. */
  traceRows: usize = 0;
  /** The most trace rows that 8x8 luma samples can have. */
  traceRowsPerCell: i32 = 0;
  predictionFrame: usize = 0;
  unfilteredFrame: usize = 0;
  /** Matrices by size and matrixId, each in 1024 bytes; 0 without scaling lists. */
  scalingFactors: usize = 0;
  /** Pairs of cb_qp_offset_list and cr_qp_offset_list. */
  chromaQpOffsets: usize = 0;
  chromaQpOffsetCount: i32 = 0;

  CtbLog2SizeY: i32 = 0;
  MinCbLog2SizeY: i32 = 0;
  MinTbLog2SizeY: i32 = 0;
  MaxTbLog2SizeY: i32 = 0;
  max_transform_hierarchy_depth_inter: i32 = 0;
  max_transform_hierarchy_depth_intra: i32 = 0;
  amp_enabled_flag: i32 = 0;
  sample_adaptive_offset_enabled_flag: i32 = 0;
  PcmBitDepthY: i32 = 0;
  PcmBitDepthC: i32 = 0;
  Log2MinIpcmCbSizeY: i32 = 0;
  Log2MaxIpcmCbSizeY: i32 = 0;
  pcm_loop_filter_disabled_flag: i32 = 0;
  strong_intra_smoothing_enabled_flag: i32 = 0;
  transform_skip_rotation_enabled_flag: i32 = 0;
  transform_skip_context_enabled_flag: i32 = 0;
  implicit_rdpcm_enabled_flag: i32 = 0;
  explicit_rdpcm_enabled_flag: i32 = 0;
  extended_precision_processing_flag: i32 = 0;
  intra_smoothing_disabled_flag: i32 = 0;
  persistent_rice_adaptation_enabled_flag: i32 = 0;
  cabac_bypass_alignment_enabled_flag: i32 = 0;

  init_qp_minus26: i32 = 0;
  sign_data_hiding_enabled_flag: i32 = 0;
  constrained_intra_pred_flag: i32 = 0;
  transform_skip_enabled_flag: i32 = 0;
  Log2MaxTransformSkipSize: i32 = 0;
  cu_qp_delta_enabled_flag: i32 = 0;
  diff_cu_qp_delta_depth: i32 = 0;
  diff_cu_chroma_qp_offset_depth: i32 = 0;
  pps_cb_qp_offset: i32 = 0;
  pps_cr_qp_offset: i32 = 0;
  transquant_bypass_enabled_flag: i32 = 0;
  entropy_coding_sync_enabled_flag: i32 = 0;
  loop_filter_across_tiles_enabled_flag: i32 = 0;
  Log2ParMrgLevel: i32 = 0;
  cross_component_prediction_enabled_flag: i32 = 0;
  log2_sao_offset_scale_luma: i32 = 0;
  log2_sao_offset_scale_chroma: i32 = 0;

  // The experimental extension.
  merge_idc: i32 = 0;
  below_left_off_flag: i32 = 0;
  direct_b_idc: i32 = 0;
  direct_hypotheses_idc: i32 = 0;
  direct_runs_flag: i32 = 0;
  direct_strong_deblock_flag: i32 = 0;
  mv_candidates_idc: i32 = 0;
  mv_implicit_idc: i32 = 0;
  mv_mode_idc: i32 = 0;
  direct_p_idc: i32 = 0;
  direct_fields_flag: i32 = 0;
  DirectResidualQp: i32 = 0;
  ChromaUniWidth: i32 = 0;
  ChromaUniHeight: i32 = 0;
  qp_restart_idc: i32 = 0;
  small_bi_flag: i32 = 0;
  chroma_uni_list: i32 = 0;
  chroma_uni_merged_flag: i32 = 0;
  round_rule_idc: i32 = 0;
  round_bi_width: i32 = 0;
  round_bi_height: i32 = 0;
  round_uni_width: i32 = 0;
  round_uni_height: i32 = 0;
}

export class Slice {
  /** Its place among the picture's slices. */
  index: i32 = 0;
  /** The `Reference`s of list 0 and of list 1. */
  list0: usize = 0;
  list1: usize = 0;
  /** 0 in I slices. */
  list0Length: i32 = 0;
  /** 0 in I and P slices. */
  list1Length: i32 = 0;
  /** The `Frame` for temporal prediction, or 0. */
  collocated: usize = 0;
  /** No reference picture follows the current one in output order. */
  isLowDelay: i32 = 0;
  initType: i32 = 0;
  luma_log2_weight_denom: i32 = 0;
  ChromaLog2WeightDenom: i32 = 0;

  SliceQpY: i32 = 0;
  slice_cb_qp_offset: i32 = 0;
  slice_cr_qp_offset: i32 = 0;
  cu_chroma_qp_offset_enabled_flag: i32 = 0;
  mvd_l1_zero_flag: i32 = 0;
  collocated_from_l0_flag: i32 = 0;
  MaxNumMergeCand: i32 = 0;
  slice_sao_luma_flag: i32 = 0;
  slice_sao_chroma_flag: i32 = 0;
  slice_deblocking_filter_disabled_flag: i32 = 0;
  slice_beta_offset_div2: i32 = 0;
  slice_tc_offset_div2: i32 = 0;
  slice_loop_filter_across_slices_enabled_flag: i32 = 0;
  /** Of the experimental extension. */
  slice_mv_implicit_flag: i32 = 0;
}

/** The bits of `Reference.tag`. Its low 16 bits are the distance in picture order count back to the reference. */
export enum Tag {
  IndexShift = 16,
  Used = 1 << 24,
  LongTerm = 1 << 25,
}

/** The bits of `Reference.weighted`. */
export enum Weighted {
  Luma = 1,
  Chroma = 2,
}

/** One entry of a reference picture list. */
export class Reference {
  frame: usize = 0;
  poc: i32 = 0;
  tag: i32 = 0;
  /** Where the weights differ from plain averaging. */
  weighted: i32 = 0;
  lumaWeight: i32 = 0;
  lumaOffset: i32 = 0;
  cbWeight: i32 = 0;
  cbOffset: i32 = 0;
  crWeight: i32 = 0;
  crOffset: i32 = 0;
}

/** What follows the last CTB of a substream. */
export enum SubstreamEnd {
  NextSubstream,
  EndOfSegment,
}

/** CTBs in a row of decoding order, within one slice segment, tile and wavefront row. Together they cover the picture. */
export class Substream {
  job: usize = 0;
  slice: usize = 0;
  /** The next one of the same task, or 0. */
  next: usize = 0;
  /** 0 where the data is lost. */
  data: usize = 0;
  dataEnd: usize = 0;
  startsSlice: i32 = 0;
  end: i32 = 0;
  /** Of the first CTB, in tile scan. */
  address: i32 = 0;
  ctbX: i32 = 0;
  ctbY: i32 = 0;
  ctbCount: i32 = 0;
  /** How many CTBs of the same slice and tile come before it. */
  ctbsBefore: i32 = 0;
  tile: i32 = 0;
  tileColumn: i32 = 0;
  /** In CTBs. `tileRight` is the first column outside. */
  tileLeft: i32 = 0;
  tileRight: i32 = 0;
  tileTop: i32 = 0;

  /** The rows of block data that the core wrote. */
  blockCount: i32 = 0;
  partCount: i32 = 0;
  transformCount: i32 = 0;
  traceCount: i32 = 0;
}
