import { UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { defaultVideoSignal, readVideoSignal } from '../../video-signal.js';
import type { VideoSignal } from '../../video-signal.js';

/** What is not present has its inferred value; the timing is then 0. */
export interface Vui extends VideoSignal {
  field_seq_flag: boolean;
  frame_field_info_present_flag: boolean;
  vui_num_units_in_tick: number;
  vui_time_scale: number;
}

export function defaultVui(): Vui {
  return {
    ...defaultVideoSignal(),
    field_seq_flag: false,
    frame_field_info_present_flag: false,
    vui_num_units_in_tick: 0,
    vui_time_scale: 0,
  };
}

/** E.2.1. Fills `vui` as it goes, so that what came before a fault is kept. */
export function readVui(reader: BitReader, vui: Vui, sps_max_sub_layers_minus1: number): void {
  readVideoSignal(reader, vui);
  reader.flag('neutral_chroma_indication_flag');
  vui.field_seq_flag = reader.flag('field_seq_flag');
  vui.frame_field_info_present_flag = reader.flag('frame_field_info_present_flag');
  if (reader.flag('default_display_window_flag')) {
    for (const side of ['left', 'right', 'top', 'bottom']) reader.ue(`def_disp_win_${side}_offset`, UE_MAX);
  }
  if (reader.flag('vui_timing_info_present_flag')) {
    vui.vui_num_units_in_tick = reader.u('vui_num_units_in_tick', 32);
    vui.vui_time_scale = reader.u('vui_time_scale', 32);
    if (reader.flag('vui_poc_proportional_to_timing_flag')) reader.ue('vui_num_ticks_poc_diff_one_minus1', UE_MAX);
    if (reader.flag('vui_hrd_parameters_present_flag')) readHrdParameters(reader, sps_max_sub_layers_minus1);
  }
  if (reader.flag('bitstream_restriction_flag')) {
    reader.flag('tiles_fixed_structure_flag');
    reader.flag('motion_vectors_over_pic_boundaries_flag');
    reader.flag('restricted_ref_pic_lists_flag');
    reader.ue('min_spatial_segmentation_idc', UE_MAX);
    reader.ue('max_bytes_per_pic_denom', UE_MAX);
    reader.ue('max_bits_per_min_cu_denom', UE_MAX);
    reader.ue('log2_max_mv_length_horizontal', UE_MAX);
    reader.ue('log2_max_mv_length_vertical', UE_MAX);
  }
}

/** E.2.2, with commonInfPresentFlag set. Decoding needs none of the values. */
function readHrdParameters(reader: BitReader, maxNumSubLayersMinus1: number): void {
  const models = reader.u('nal_hrd_parameters_present_flag', 1) + reader.u('vcl_hrd_parameters_present_flag', 1);
  const hasSubPictures = models > 0 && reader.flag('sub_pic_hrd_params_present_flag');
  if (hasSubPictures) {
    reader.u('tick_divisor_minus2', 8);
    reader.u('du_cpb_removal_delay_increment_length_minus1', 5);
    reader.flag('sub_pic_cpb_params_in_pic_timing_sei_flag');
    reader.u('dpb_output_delay_du_length_minus1', 5);
  }
  if (models > 0) {
    reader.u('bit_rate_scale', 4);
    reader.u('cpb_size_scale', 4);
    if (hasSubPictures) reader.u('cpb_size_du_scale', 4);
    reader.u('initial_cpb_removal_delay_length_minus1', 5);
    reader.u('au_cpb_removal_delay_length_minus1', 5);
    reader.u('dpb_output_delay_length_minus1', 5);
  }
  for (let subLayer = 0; subLayer <= maxNumSubLayersMinus1; subLayer++) {
    const fixedRate = reader.flag('fixed_pic_rate_general_flag') || reader.flag('fixed_pic_rate_within_cvs_flag');
    if (fixedRate) reader.ue('elemental_duration_in_tc_minus1', UE_MAX);
    const lowDelay = !fixedRate && reader.flag('low_delay_hrd_flag');
    const CpbCnt = lowDelay ? 1 : reader.ue('cpb_cnt_minus1', 31) + 1;
    for (let buffer = 0; buffer < models * CpbCnt; buffer++) readCodedPictureBuffer(reader, hasSubPictures);
  }
}

/** One round of E.2.3 */
function readCodedPictureBuffer(reader: BitReader, hasSubPictures: boolean): void {
  reader.ue('bit_rate_value_minus1', UE_MAX);
  reader.ue('cpb_size_value_minus1', UE_MAX);
  if (hasSubPictures) {
    reader.ue('cpb_size_du_value_minus1', UE_MAX);
    reader.ue('bit_rate_du_value_minus1', UE_MAX);
  }
  reader.flag('cbr_flag');
}
