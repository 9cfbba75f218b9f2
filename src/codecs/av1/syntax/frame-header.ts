// What an uncompressed header says (5.9). uncompressed-header.ts reads it.

import { RestorationType } from '../../../core/av1/structures.js';
import type { FilmGrainParams } from './film-grain.js';
import type { SequenceHeader } from './sequence-header.js';

export const REFS_PER_FRAME = 7;
export const PRIMARY_REF_NONE = 7;
export const SUPERRES_NUM = 8;
export const SWITCHABLE = 4;

export enum FrameType {
  KEY_FRAME,
  INTER_FRAME,
  INTRA_ONLY_FRAME,
  SWITCH_FRAME,
}

export enum SegmentFeature {
  ALT_Q,
  ALT_LF_Y_V,
  ALT_LF_Y_H,
  ALT_LF_U,
  ALT_LF_V,
  REF_FRAME,
  SKIP,
  GLOBALMV,
}

export enum WarpType {
  IDENTITY,
  TRANSLATION,
  ROTZOOM,
  AFFINE,
}

export interface GlobalMotion {
  gmType: WarpType;
  gm_params: readonly number[];
}

/** FeatureData by `SegmentFeature`, with nothing for a feature that is not enabled. */
export type SegmentFeatures = readonly (number | undefined)[];

/** What the header of a later frame knows of a reference slot. */
export interface Slot {
  /** RefOrderHint, which a stream may also state for a frame that is missing. */
  orderHint: number;
  header: FrameHeader | undefined;
}

export const NO_MOTION: GlobalMotion = { gmType: WarpType.IDENTITY, gm_params: [0, 0, 1 << 16, 0, 0, 1 << 16] };
const NO_MOTIONS = Array.from({ length: REFS_PER_FRAME }, () => NO_MOTION);
const NO_FEATURES = Array.from({ length: 8 }, (): SegmentFeatures => []);
const DEFAULT_REF_DELTAS = [1, 0, 0, 0, -1, 0, -1, -1];

/** What is not present has its inferred value. Lists of references start with LAST_FRAME. */
export class FrameHeader {
  frame_type = FrameType.KEY_FRAME;
  FrameIsIntra = true;
  show_frame = true;
  showable_frame = false;
  error_resilient_mode = true;
  disable_cdf_update = false;
  allow_screen_content_tools = false;
  force_integer_mv = false;
  current_frame_id = 0;
  OrderHint = 0;
  primary_ref_frame = PRIMARY_REF_NONE;
  refresh_frame_flags = 0xff;

  FrameWidth = 0;
  FrameHeight = 0;
  UpscaledWidth = 0;
  RenderWidth = 0;
  RenderHeight = 0;
  SuperresDenom = SUPERRES_NUM;
  MiCols = 0;
  MiRows = 0;

  allow_intrabc = false;
  ref_frame_idx: number[] = [];
  OrderHints: number[] = [];
  /** Which references are not in their slots. */
  isMissing: boolean[] = [];
  allow_high_precision_mv = false;
  interpolation_filter = 0;
  is_motion_mode_switchable = false;
  use_ref_frame_mvs = false;
  disable_frame_end_update_cdf = true;

  TileCols = 1;
  TileRows = 1;
  /** TileColsLog2 + TileRowsLog2 */
  tileBits = 0;
  /** Each ends with the frame's edge. */
  MiColStarts: number[] = [];
  MiRowStarts: number[] = [];
  context_update_tile_id = 0;
  TileSizeBytes = 0;

  base_q_idx = 0;
  DeltaQYDc = 0;
  DeltaQUDc = 0;
  DeltaQUAc = 0;
  DeltaQVDc = 0;
  DeltaQVAc = 0;
  /** qm_y, qm_u and qm_v, with using_qmatrix. */
  qmLevels: number[] | undefined;
  segmentation_enabled = false;
  segmentation_update_map = false;
  segmentation_temporal_update = false;
  FeatureData = NO_FEATURES;
  SegIdPreSkip = false;
  LastActiveSegId = 0;
  delta_q_present = false;
  delta_q_res = 0;
  delta_lf_present = false;
  delta_lf_res = 0;
  delta_lf_multi = false;
  LosslessArray: boolean[] = [];
  CodedLossless = false;

  loop_filter_level = [0, 0, 0, 0];
  loop_filter_sharpness = 0;
  loop_filter_delta_enabled = false;
  /** From INTRA_FRAME on. */
  loop_filter_ref_deltas: readonly number[] = DEFAULT_REF_DELTAS;
  loop_filter_mode_deltas: readonly number[] = [0, 0];
  usesCdef = false;
  CdefDamping = 3;
  cdef_bits = 0;
  /** For each index: the primary and the secondary strength of luma, and then of chroma. */
  cdefPresets: number[] = [];
  FrameRestorationType = [RestorationType.None, RestorationType.None, RestorationType.None];
  /** Of LoopRestorationSize, for each plane. */
  log2RestorationSizes = [6, 6, 6];

  tx_mode_select = false;
  reference_select = false;
  skip_mode_present = false;
  SkipModeFrame0 = 0;
  SkipModeFrame1 = 0;
  allow_warped_motion = false;
  reduced_tx_set = false;
  globalMotions = NO_MOTIONS;
  /** Present with apply_grain. */
  filmGrain: FilmGrainParams | undefined;

  constructor(readonly sequence: SequenceHeader) {}
}
