import { UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader, SyntaxTrace } from '../../../engine/bit-reader.js';
import { unescapeNal } from '../../nal/nal-framing.js';
import { readerAfterHeader, stopBitOf } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import { hasConstraintSet, hasHighSyntax, Profile } from './profile.js';
import { readScalingLists, weightScalesOf } from './scaling-list.js';
import type { WeightScales } from './scaling-list.js';
import { MAX_SPS_ID } from './sps.js';
import type { Sps } from './sps.js';

export const MAX_PPS_ID = 255;
export const MAX_REFERENCE_FIELDS = 32;

interface PpsHead {
  pic_parameter_set_id: number;
  seq_parameter_set_id: number;
}

interface HighTools extends WeightScales {
  transform_8x8_mode_flag: boolean;
  second_chroma_qp_index_offset: number;
}

/** A picture parameter set (7.4.2.2), as it applies with one SPS. */
export interface Pps extends PpsHead, HighTools {
  sps: Sps;
  entropy_coding_mode_flag: boolean;
  bottom_field_pic_order_in_frame_present_flag: boolean;
  num_slice_groups_minus1: number;
  /** num_ref_idx_lX_default_active_minus1 + 1, by list. */
  numRefIdxDefaultActive: [number, number];
  weighted_pred_flag: boolean;
  weighted_bipred_idc: number;
  pic_init_qp_minus26: number;
  chroma_qp_index_offset: number;
  deblocking_filter_control_present_flag: boolean;
  constrained_intra_pred_flag: boolean;
  redundant_pic_cnt_present_flag: boolean;
}

/** The start of 7.3.2.2: the ids. */
export function readPpsHead(reader: BitReader): PpsHead {
  return {
    pic_parameter_set_id: reader.ue('pic_parameter_set_id', MAX_PPS_ID),
    seq_parameter_set_id: reader.ue('seq_parameter_set_id', MAX_SPS_ID),
  };
}

/** 7.3.2.2 */
export function parsePps(nal: NalUnit, sps: Sps, trace?: SyntaxTrace): Pps {
  const { data } = unescapeNal(nal.bytes);
  const reader = readerAfterHeader(data, trace);
  const start = {
    ...readPpsHead(reader),
    entropy_coding_mode_flag: reader.flag('entropy_coding_mode_flag'),
    bottom_field_pic_order_in_frame_present_flag: reader.flag('bottom_field_pic_order_in_frame_present_flag'),
    num_slice_groups_minus1: readSliceGroups(reader, sps),
  };
  const defaultCount = (list: number): number =>
    reader.ue(`num_ref_idx_l${list}_default_active_minus1`, MAX_REFERENCE_FIELDS - 1) + 1;
  const prediction = {
    numRefIdxDefaultActive: [defaultCount(0), defaultCount(1)] as [number, number],
    weighted_pred_flag: reader.flag('weighted_pred_flag'),
    weighted_bipred_idc: reader.u('weighted_bipred_idc', 2, 2),
  };
  const pic_init_qp_minus26 = reader.se('pic_init_qp_minus26', -26 - 6 * (sps.BitDepthY - 8), 25);
  reader.se('pic_init_qs_minus26', -26, 25);
  const chroma_qp_index_offset = reader.se('chroma_qp_index_offset', -12, 12);
  return {
    sps,
    ...start,
    ...prediction,
    pic_init_qp_minus26,
    chroma_qp_index_offset,
    deblocking_filter_control_present_flag: reader.flag('deblocking_filter_control_present_flag'),
    constrained_intra_pred_flag: reader.flag('constrained_intra_pred_flag'),
    redundant_pic_cnt_present_flag: reader.flag('redundant_pic_cnt_present_flag'),
    ...(reader.position < stopBitOf(data) && mayUseHighTools(sps)
      ? readHighTools(reader, sps)
      : {
          transform_8x8_mode_flag: false,
          ...weightScalesOf(sps.scalingLists),
          second_chroma_qp_index_offset: chroma_qp_index_offset,
        }),
  };
}

/** Encoders from before the High profiles may leave stray bits where those put their tools. */
function mayUseHighTools(sps: Sps): boolean {
  return hasHighSyntax(sps) || ![0, 1, 2].some((set) => hasConstraintSet(sps, set));
}

function readHighTools(reader: BitReader, sps: Sps): HighTools {
  const transform_8x8_mode_flag = reader.flag('transform_8x8_mode_flag');
  const lists8x8 = transform_8x8_mode_flag ? (sps.chroma_format_idc === 3 ? 6 : 2) : 0;
  const lists = reader.flag('pic_scaling_matrix_present_flag')
    ? readScalingLists(reader, 'pic_scaling_list_present_flag', 6 + lists8x8, sps.scalingLists)
    : sps.scalingLists;
  return {
    transform_8x8_mode_flag,
    ...weightScalesOf(lists),
    second_chroma_qp_index_offset: reader.se('second_chroma_qp_index_offset', -12, 12),
  };
}

/** Returns num_slice_groups_minus1. The map is only passed over, since we do not decode slice groups. */
function readSliceGroups(reader: BitReader, sps: Sps): number {
  const allowsGroups = sps.profile_idc === Profile.Baseline || sps.profile_idc === Profile.Extended;
  const last = reader.ue('num_slice_groups_minus1', allowsGroups ? 7 : 0);
  if (last === 0) return 0;
  const mapType = reader.ue('slice_group_map_type', 6);
  if (mapType === 0) {
    for (let group = 0; group <= last; group++) reader.ue('run_length_minus1', UE_MAX);
  } else if (mapType === 2) {
    for (let group = 0; group < last; group++)
      for (const corner of ['top_left', 'bottom_right']) reader.ue(corner, UE_MAX);
  } else if (mapType === 6) {
    reader.skip('slice_group_id', (reader.ue('pic_size_in_map_units_minus1', UE_MAX) + 1) * (32 - Math.clz32(last)));
  } else if (mapType !== 1) {
    reader.flag('slice_group_change_direction_flag');
    reader.ue('slice_group_change_rate_minus1', UE_MAX);
  }
  return last;
}
