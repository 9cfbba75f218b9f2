import { inRange, repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { checkExtensionLimits } from './extension.js';
import { readScalingListData } from './scaling-list.js';
import type { ScalingFactors } from './scaling-list.js';
import { allowsRangeExtension, MAX_SPS_ID } from './sps.js';
import type { Sps } from './sps.js';

export const MAX_PPS_ID = 63;
/** The limits of the highest level (Table A.8). */
const MAX_TILE_COLUMNS = 20;
const MAX_TILE_ROWS = 22;

interface PpsHead {
  pps_pic_parameter_set_id: number;
  pps_seq_parameter_set_id: number;
}

interface Tiling {
  tiles_enabled_flag: boolean;
  entropy_coding_sync_enabled_flag: boolean;
  /** In CTBs (6.5.1). Each is at least 1, and they add up to the picture. One entry without tiles. */
  colWidth: number[];
  rowHeight: number[];
  loop_filter_across_tiles_enabled_flag: boolean;
}

interface Deblocking {
  deblocking_filter_override_enabled_flag: boolean;
  pps_deblocking_filter_disabled_flag: boolean;
  pps_beta_offset_div2: number;
  pps_tc_offset_div2: number;
}

interface RangeExtension {
  Log2MaxTransformSkipSize: number;
  cross_component_prediction_enabled_flag: boolean;
  chroma_qp_offset_list_enabled_flag: boolean;
  diff_cu_chroma_qp_offset_depth: number;
  /** chroma_qp_offset_list_len_minus1 + 1 entries each, at most 6; empty if the lists are off. */
  cb_qp_offset_list: number[];
  cr_qp_offset_list: number[];
  log2_sao_offset_scale_luma: number;
  log2_sao_offset_scale_chroma: number;
}

/** A picture parameter set (7.4.3.3) as it applies with one SPS. What is not present has its inferred value. */
export interface Pps extends PpsHead, Tiling, Deblocking, RangeExtension {
  sps: Sps;
  dependent_slice_segments_enabled_flag: boolean;
  output_flag_present_flag: boolean;
  num_extra_slice_header_bits: number;
  sign_data_hiding_enabled_flag: boolean;
  cabac_init_present_flag: boolean;
  num_ref_idx_l0_default_active_minus1: number;
  num_ref_idx_l1_default_active_minus1: number;
  init_qp_minus26: number;
  constrained_intra_pred_flag: boolean;
  transform_skip_enabled_flag: boolean;
  cu_qp_delta_enabled_flag: boolean;
  diff_cu_qp_delta_depth: number;
  pps_cb_qp_offset: number;
  pps_cr_qp_offset: number;
  pps_slice_chroma_qp_offsets_present_flag: boolean;
  weighted_pred_flag: boolean;
  weighted_bipred_flag: boolean;
  transquant_bypass_enabled_flag: boolean;
  pps_loop_filter_across_slices_enabled_flag: boolean;
  /** The matrices that apply, whichever set they come from; `null` if scaling_list_enabled_flag is 0. */
  ScalingFactor: ScalingFactors | null;
  lists_modification_present_flag: boolean;
  Log2ParMrgLevel: number;
  slice_segment_header_extension_present_flag: boolean;
}

/** The start of 7.3.2.3.1, which can be read without the SPS. */
export function readPpsHead(reader: BitReader): PpsHead {
  return {
    pps_pic_parameter_set_id: reader.ue('pps_pic_parameter_set_id', MAX_PPS_ID),
    pps_seq_parameter_set_id: reader.ue('pps_seq_parameter_set_id', MAX_SPS_ID),
  };
}

/** 7.3.2.3.1 */
export function readPps(reader: BitReader, sps: Sps): Pps {
  const pps = {
    sps,
    ...readPpsHead(reader),
    dependent_slice_segments_enabled_flag: reader.flag('dependent_slice_segments_enabled_flag'),
    output_flag_present_flag: reader.flag('output_flag_present_flag'),
    num_extra_slice_header_bits: reader.u('num_extra_slice_header_bits', 3),
    sign_data_hiding_enabled_flag: reader.flag('sign_data_hiding_enabled_flag'),
    cabac_init_present_flag: reader.flag('cabac_init_present_flag'),
    num_ref_idx_l0_default_active_minus1: reader.ue('num_ref_idx_l0_default_active_minus1', 14),
    num_ref_idx_l1_default_active_minus1: reader.ue('num_ref_idx_l1_default_active_minus1', 14),
    init_qp_minus26: reader.se('init_qp_minus26', -26 - 6 * (sps.BitDepthY - 8), 25),
    constrained_intra_pred_flag: reader.flag('constrained_intra_pred_flag'),
    transform_skip_enabled_flag: reader.flag('transform_skip_enabled_flag'),
    ...readQpDelta(reader, sps),
    pps_cb_qp_offset: reader.se('pps_cb_qp_offset', -12, 12),
    pps_cr_qp_offset: reader.se('pps_cr_qp_offset', -12, 12),
    pps_slice_chroma_qp_offsets_present_flag: reader.flag('pps_slice_chroma_qp_offsets_present_flag'),
    weighted_pred_flag: reader.flag('weighted_pred_flag'),
    weighted_bipred_flag: reader.flag('weighted_bipred_flag'),
    transquant_bypass_enabled_flag: reader.flag('transquant_bypass_enabled_flag'),
    ...readTiling(reader, sps),
    pps_loop_filter_across_slices_enabled_flag: reader.flag('pps_loop_filter_across_slices_enabled_flag'),
    ...readDeblocking(reader),
    ScalingFactor: readScalingFactors(reader, sps),
    lists_modification_present_flag: reader.flag('lists_modification_present_flag'),
    Log2ParMrgLevel: reader.ue('log2_parallel_merge_level_minus2', sps.CtbLog2SizeY - 2) + 2,
    slice_segment_header_extension_present_flag: reader.flag('slice_segment_header_extension_present_flag'),
  };
  checkExtensionLimits(pps);
  return { ...pps, ...readExtensions(reader, sps, pps.transform_skip_enabled_flag) };
}

function readQpDelta(reader: BitReader, sps: Sps): Pick<Pps, 'cu_qp_delta_enabled_flag' | 'diff_cu_qp_delta_depth'> {
  const enabled = reader.flag('cu_qp_delta_enabled_flag');
  return {
    cu_qp_delta_enabled_flag: enabled,
    diff_cu_qp_delta_depth: enabled ? reader.ue('diff_cu_qp_delta_depth', sps.CtbLog2SizeY - sps.MinCbLog2SizeY) : 0,
  };
}

function readTiling(reader: BitReader, { PicWidthInCtbsY, PicHeightInCtbsY }: Sps): Tiling {
  const tiling: Tiling = {
    tiles_enabled_flag: reader.flag('tiles_enabled_flag'),
    entropy_coding_sync_enabled_flag: reader.flag('entropy_coding_sync_enabled_flag'),
    colWidth: [PicWidthInCtbsY],
    rowHeight: [PicHeightInCtbsY],
    loop_filter_across_tiles_enabled_flag: true,
  };
  if (!tiling.tiles_enabled_flag) return tiling;
  const columns = reader.ue('num_tile_columns_minus1', Math.min(PicWidthInCtbsY, MAX_TILE_COLUMNS) - 1) + 1;
  const rows = reader.ue('num_tile_rows_minus1', Math.min(PicHeightInCtbsY, MAX_TILE_ROWS) - 1) + 1;
  if (reader.flag('uniform_spacing_flag')) {
    tiling.colWidth = uniformSizes(columns, PicWidthInCtbsY);
    tiling.rowHeight = uniformSizes(rows, PicHeightInCtbsY);
  } else {
    tiling.colWidth = readSizes(reader, 'column_width_minus1', columns, PicWidthInCtbsY);
    tiling.rowHeight = readSizes(reader, 'row_height_minus1', rows, PicHeightInCtbsY);
  }
  tiling.loop_filter_across_tiles_enabled_flag = reader.flag('loop_filter_across_tiles_enabled_flag');
  return tiling;
}

function uniformSizes(count: number, total: number): number[] {
  return repeat(count, (i) => Math.floor(((i + 1) * total) / count) - Math.floor((i * total) / count));
}

function readSizes(reader: BitReader, name: string, count: number, total: number): number[] {
  const sizes = repeat(count - 1, () => reader.ue(name, total - 1) + 1);
  const rest = sizes.reduce((left, size) => left - size, total);
  return [...sizes, inRange('the size of the last tile', rest, 1, total)];
}

function readDeblocking(reader: BitReader): Deblocking {
  const present = reader.flag('deblocking_filter_control_present_flag');
  const deblocking_filter_override_enabled_flag = present && reader.flag('deblocking_filter_override_enabled_flag');
  const pps_deblocking_filter_disabled_flag = present && reader.flag('pps_deblocking_filter_disabled_flag');
  const hasOffsets = present && !pps_deblocking_filter_disabled_flag;
  return {
    deblocking_filter_override_enabled_flag,
    pps_deblocking_filter_disabled_flag,
    pps_beta_offset_div2: hasOffsets ? reader.se('pps_beta_offset_div2', -6, 6) : 0,
    pps_tc_offset_div2: hasOffsets ? reader.se('pps_tc_offset_div2', -6, 6) : 0,
  };
}

function readScalingFactors(reader: BitReader, sps: Sps): ScalingFactors | null {
  const own = reader.flag('pps_scaling_list_data_present_flag') ? readScalingListData(reader) : null;
  return sps.ScalingFactor && (own ?? sps.ScalingFactor);
}

/** 7.3.2.3.2. Other extensions concern layers and profiles that we do not decode. */
function readExtensions(reader: BitReader, sps: Sps, transform_skip_enabled_flag: boolean): RangeExtension {
  const extension: RangeExtension = {
    Log2MaxTransformSkipSize: 2,
    cross_component_prediction_enabled_flag: false,
    chroma_qp_offset_list_enabled_flag: false,
    diff_cu_chroma_qp_offset_depth: 0,
    cb_qp_offset_list: [],
    cr_qp_offset_list: [],
    log2_sao_offset_scale_luma: 0,
    log2_sao_offset_scale_chroma: 0,
  };
  if (!reader.flag('pps_extension_present_flag') || !allowsRangeExtension(sps.profile_tier_level)) return extension;
  const pps_range_extension_flag = reader.flag('pps_range_extension_flag');
  reader.u('pps_extension_7bits', 7);
  if (!pps_range_extension_flag) return extension;

  if (transform_skip_enabled_flag) {
    extension.Log2MaxTransformSkipSize = reader.ue('log2_max_transform_skip_block_size_minus2', 3) + 2;
  }
  extension.cross_component_prediction_enabled_flag =
    reader.flag('cross_component_prediction_enabled_flag') && sps.chroma_format_idc === 3;
  extension.chroma_qp_offset_list_enabled_flag = reader.flag('chroma_qp_offset_list_enabled_flag');
  if (extension.chroma_qp_offset_list_enabled_flag) {
    const maxDepth = sps.CtbLog2SizeY - sps.MinCbLog2SizeY;
    extension.diff_cu_chroma_qp_offset_depth = reader.ue('diff_cu_chroma_qp_offset_depth', maxDepth);
    for (let left = reader.ue('chroma_qp_offset_list_len_minus1', 5); left >= 0; left--) {
      extension.cb_qp_offset_list.push(reader.se('cb_qp_offset_list', -12, 12));
      extension.cr_qp_offset_list.push(reader.se('cr_qp_offset_list', -12, 12));
    }
  }
  extension.log2_sao_offset_scale_luma = reader.ue('log2_sao_offset_scale_luma', Math.max(0, sps.BitDepthY - 10));
  extension.log2_sao_offset_scale_chroma = reader.ue('log2_sao_offset_scale_chroma', Math.max(0, sps.BitDepthC - 10));
  return extension;
}
