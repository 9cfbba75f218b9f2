import { CHROMA_FORMATS } from '../../codecs/video-signal.js';
import { NalType } from '../../codecs/hevc/syntax/nal-unit.js';
import type { ProfileTierLevel } from '../../codecs/hevc/syntax/profile.js';
import { chromaShifts } from '../../picture/picture-format.js';
import { hasQpDeltas, isExperimental } from '../coding-tools.js';
import { keptPictures, reorderDepth } from '../picture-structure.js';
import { MIN_CB_SIZE, picturesPerFrame } from '../settings.js';
import type { EncoderSettings } from '../settings.js';
import type { BitWriter } from './bit-writer.js';
import { writeSpsExtension } from './extension-writer.js';
import { writeNalUnit } from './nal-writer.js';
import { writeProfileTierLevel } from './profile-writer.js';
import { writeVui } from './vui-writer.js';

const LOG2_MAX_POC_LSB = 8;
const MAX_TRANSFORM_DEPTH_INTER = 1;
const MAX_TRANSFORM_DEPTH_INTRA = 1;

/** 7.3.2.1 */
export function writeVps(settings: EncoderSettings, profile: ProfileTierLevel): Uint8Array {
  return writeNalUnit(NalType.VPS_NUT, (writer) => {
    writer.u(0, 4); // vps_video_parameter_set_id
    writer.flag(true); // vps_base_layer_internal_flag
    writer.flag(true); // vps_base_layer_available_flag
    writer.u(0, 6); // vps_max_layers_minus1
    writer.u(0, 3); // vps_max_sub_layers_minus1
    writer.flag(true); // vps_temporal_id_nesting_flag
    writer.u(0xffff, 16);
    writeProfileTierLevel(writer, profile);
    writeOrdering(writer, settings);
    writer.u(0, 6); // vps_max_layer_id
    writer.ue(0); // vps_num_layer_sets_minus1
    writer.flag(false); // vps_timing_info_present_flag
    writer.flag(false); // vps_extension_flag
  });
}

function writeOrdering(writer: BitWriter, settings: EncoderSettings): void {
  writer.flag(true); // sub_layer_ordering_info_present_flag
  writer.ue(keptPictures(settings)); // max_dec_pic_buffering_minus1
  writer.ue(reorderDepth(settings)); // max_num_reorder_pics
  writer.ue(0); // max_latency_increase_plus1
}

/** 7.3.2.2.1 */
export function writeSps(settings: EncoderSettings, profile: ProfileTierLevel, id: number): Uint8Array {
  const { tools } = settings;
  return writeNalUnit(NalType.SPS_NUT, (writer) => {
    writer.u(0, 4); // sps_video_parameter_set_id
    writer.u(0, 3); // sps_max_sub_layers_minus1
    writer.flag(true); // sps_temporal_id_nesting_flag
    writeProfileTierLevel(writer, profile);
    writer.ue(id); // sps_seq_parameter_set_id
    writeSampleFormat(writer, settings);
    writer.ue(LOG2_MAX_POC_LSB - 4);
    writeOrdering(writer, settings);
    writeBlockSizes(writer, settings);
    writer.flag(false); // scaling_list_enabled_flag
    writer.flag(tools.amp === 'on'); // amp_enabled_flag
    writer.flag(tools.sao === 'on'); // sample_adaptive_offset_enabled_flag
    writer.flag(false); // pcm_enabled_flag
    writer.ue(0); // num_short_term_ref_pic_sets
    writer.flag(false); // long_term_ref_pics_present_flag
    writer.flag(tools.temporalMv === 'on'); // sps_temporal_mvp_enabled_flag
    writer.flag(true); // strong_intra_smoothing_enabled_flag
    writer.flag(true); // vui_parameters_present_flag
    writeVui(writer, settings);
    if (isExperimental(tools)) writeSpsExtension(writer, tools, settings.fields !== null);
    else writer.flag(false); // sps_extension_present_flag
  });
}

function writeSampleFormat(writer: BitWriter, settings: EncoderSettings): void {
  const { chromaFormat, bitDepth } = settings;
  writer.ue(CHROMA_FORMATS.indexOf(chromaFormat));
  if (chromaFormat === '4:4:4') writer.flag(false); // separate_colour_plane_flag
  const [width, height] = [settings.width, settings.height / picturesPerFrame(settings)];
  const [right, bottom] = [width, height].map((side) => -side & (MIN_CB_SIZE - 1));
  writer.ue(width + right);
  writer.ue(height + bottom);
  writer.flag(right + bottom > 0); // conformance_window_flag
  const shift = chromaShifts(chromaFormat);
  if (right + bottom > 0) for (const offset of [0, right >> shift.x, 0, bottom >> shift.y]) writer.ue(offset);
  writer.ue(bitDepth - 8); // bit_depth_luma_minus8
  writer.ue(bitDepth - 8); // bit_depth_chroma_minus8
}

function writeBlockSizes(writer: BitWriter, { CtbLog2SizeY }: EncoderSettings): void {
  writer.ue(0); // log2_min_luma_coding_block_size_minus3
  writer.ue(CtbLog2SizeY - 3); // log2_diff_max_min_luma_coding_block_size
  writer.ue(0); // log2_min_luma_transform_block_size_minus2
  writer.ue(Math.min(CtbLog2SizeY, 5) - 2); // log2_diff_max_min_luma_transform_block_size
  writer.ue(MAX_TRANSFORM_DEPTH_INTER);
  writer.ue(MAX_TRANSFORM_DEPTH_INTRA);
}

/** 7.3.2.3.1 */
export function writePps({ tools, qp, references, CtbLog2SizeY }: EncoderSettings, id: number): Uint8Array {
  const hasTiles = tools.tiles.width * tools.tiles.height > 1;
  return writeNalUnit(NalType.PPS_NUT, (writer) => {
    writer.ue(id); // pps_pic_parameter_set_id
    writer.ue(id); // pps_seq_parameter_set_id
    writer.flag(tools.dependentSlices);
    writer.flag(false); // output_flag_present_flag
    writer.u(0, 3); // num_extra_slice_header_bits
    writer.flag(true); // sign_data_hiding_enabled_flag
    writer.flag(false); // cabac_init_present_flag
    writer.ue(references - 1); // num_ref_idx_l0_default_active_minus1
    writer.ue(1); // num_ref_idx_l1_default_active_minus1
    writer.se(qp - 26); // init_qp_minus26
    writer.flag(false); // constrained_intra_pred_flag
    writer.flag(false); // transform_skip_enabled_flag
    writer.flag(hasQpDeltas(tools)); // cu_qp_delta_enabled_flag
    if (hasQpDeltas(tools)) writer.ue(Math.max(0, CtbLog2SizeY - Math.log2(tools.qpGroup))); // diff_cu_qp_delta_depth
    writer.se(0); // pps_cb_qp_offset
    writer.se(0); // pps_cr_qp_offset
    writer.flag(false); // pps_slice_chroma_qp_offsets_present_flag
    writer.flag(false); // weighted_pred_flag
    writer.flag(false); // weighted_bipred_flag
    writer.flag(false); // transquant_bypass_enabled_flag
    writer.flag(hasTiles);
    writer.flag(tools.wpp); // entropy_coding_sync_enabled_flag
    if (hasTiles) {
      writer.ue(tools.tiles.width - 1);
      writer.ue(tools.tiles.height - 1);
      writer.flag(true); // uniform_spacing_flag
      writer.flag(true); // loop_filter_across_tiles_enabled_flag
    }
    writer.flag(true); // pps_loop_filter_across_slices_enabled_flag
    writer.flag(tools.deblocking === 'off'); // deblocking_filter_control_present_flag
    if (tools.deblocking === 'off') {
      writer.flag(false); // deblocking_filter_override_enabled_flag
      writer.flag(true); // pps_deblocking_filter_disabled_flag
    }
    writer.flag(false); // pps_scaling_list_data_present_flag
    writer.flag(false); // lists_modification_present_flag
    writer.ue(0); // log2_parallel_merge_level_minus2
    writer.flag(false); // slice_segment_header_extension_present_flag
    writer.flag(false); // pps_extension_present_flag
  });
}
