// 5.5

import { MvVideoError } from '../../../base/errors.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { ChromaFormat, PictureFormat } from '../../../picture/picture-format.js';
import { colorSpaceOf, UNSPECIFIED } from '../../video-signal.js';
import type { ObuReader } from './obu-reader.js';

export const PROFILE_NAMES = ['Main', 'High', 'Professional'];
/** Of seq_force_screen_content_tools and seq_force_integer_mv: each frame says. */
export const SELECT = 2;

export interface OperatingPoint {
  operating_point_idc: number;
  seq_level_idx: number;
  seq_tier: number;
  decoder_model_present_for_this_op: boolean;
}

/** What is not present has its inferred value. Lengths count bits, and are 0 where the element is absent. */
export class SequenceHeader {
  seq_profile = 0;
  reduced_still_picture_header = false;
  decoder_model_info_present_flag = false;
  bufferRemovalTimeLength = 0;
  framePresentationTimeLength = 0;
  /** We decode the first. */
  operatingPoints: OperatingPoint[] = [];
  frameWidthBits = 0;
  frameHeightBits = 0;
  maxFrameWidth = 0;
  maxFrameHeight = 0;
  deltaFrameIdLength = 0;
  idLen = 0;
  use_128x128_superblock = false;
  enable_filter_intra = false;
  enable_intra_edge_filter = false;
  enable_interintra_compound = false;
  enable_masked_compound = false;
  enable_warped_motion = false;
  enable_dual_filter = false;
  enable_jnt_comp = false;
  enable_ref_frame_mvs = false;
  seq_force_screen_content_tools = SELECT;
  seq_force_integer_mv = SELECT;
  OrderHintBits = 0;
  enable_superres = false;
  enable_cdef = false;
  enable_restoration = false;
  BitDepth = 8;
  NumPlanes = 3;
  color_primaries = UNSPECIFIED;
  transfer_characteristics = UNSPECIFIED;
  matrix_coefficients = UNSPECIFIED;
  color_range = false;
  subsampling_x = 1;
  subsampling_y = 1;
  chroma_sample_position = 0;
  separate_uv_delta_q = false;
  film_grain_params_present = false;

  get log2SuperblockSize(): number {
    return this.use_128x128_superblock ? 7 : 6;
  }

  /** get_relative_dist */
  distance(a: number, b: number): number {
    const unused = 32 - this.OrderHintBits;
    return this.OrderHintBits ? ((a - b) << unused) >> unused : 0;
  }
}

export function checkProfile(seq_profile: number): void {
  if (seq_profile < PROFILE_NAMES.length) return;
  throw new MvVideoError(
    'unsupported-profile',
    `The video has AV1 profile ${seq_profile}; mv-video decodes Main, High and Professional. Convert it to one of those.`,
  );
}

export function readSequenceHeader(reader: ObuReader): SequenceHeader {
  const sequence = new SequenceHeader();
  checkProfile((sequence.seq_profile = reader.u('seq_profile', 3)));
  reader.flag('still_picture');
  const isReduced = (sequence.reduced_still_picture_header = reader.flag('reduced_still_picture_header'));
  if (isReduced) {
    const seq_level_idx = reader.u('seq_level_idx', 5);
    sequence.operatingPoints = [
      { operating_point_idc: 0, seq_level_idx, seq_tier: 0, decoder_model_present_for_this_op: false },
    ];
  } else readOperatingPoints(reader, sequence);
  sequence.frameWidthBits = reader.u('frame_width_bits_minus_1', 4) + 1;
  sequence.frameHeightBits = reader.u('frame_height_bits_minus_1', 4) + 1;
  sequence.maxFrameWidth = reader.u('max_frame_width_minus_1', sequence.frameWidthBits) + 1;
  sequence.maxFrameHeight = reader.u('max_frame_height_minus_1', sequence.frameHeightBits) + 1;
  if (!isReduced && reader.flag('frame_id_numbers_present_flag')) {
    sequence.deltaFrameIdLength = reader.u('delta_frame_id_length_minus_2', 4) + 2;
    sequence.idLen = reader.u('additional_frame_id_length_minus_1', 3) + 1 + sequence.deltaFrameIdLength;
  }
  sequence.use_128x128_superblock = reader.flag('use_128x128_superblock');
  sequence.enable_filter_intra = reader.flag('enable_filter_intra');
  sequence.enable_intra_edge_filter = reader.flag('enable_intra_edge_filter');
  if (!isReduced) readInterTools(reader, sequence);
  sequence.enable_superres = reader.flag('enable_superres');
  sequence.enable_cdef = reader.flag('enable_cdef');
  sequence.enable_restoration = reader.flag('enable_restoration');
  readColorConfig(reader, sequence);
  sequence.film_grain_params_present = reader.flag('film_grain_params_present');
  return sequence;
}

function readOperatingPoints(reader: ObuReader, sequence: SequenceHeader): void {
  let bufferDelayLength = 0;
  if (reader.flag('timing_info_present_flag')) {
    reader.u('num_units_in_display_tick', 32);
    reader.u('time_scale', 32);
    const equal_picture_interval = reader.flag('equal_picture_interval');
    if (equal_picture_interval) reader.uvlc('num_ticks_per_picture_minus_1');
    if ((sequence.decoder_model_info_present_flag = reader.flag('decoder_model_info_present_flag'))) {
      bufferDelayLength = reader.u('buffer_delay_length_minus_1', 5) + 1;
      reader.u('num_units_in_decoding_tick', 32);
      sequence.bufferRemovalTimeLength = reader.u('buffer_removal_time_length_minus_1', 5) + 1;
      const length = reader.u('frame_presentation_time_length_minus_1', 5) + 1;
      sequence.framePresentationTimeLength = equal_picture_interval ? 0 : length;
    }
  }
  const hasDisplayDelays = reader.flag('initial_display_delay_present_flag');
  sequence.operatingPoints = repeat(reader.u('operating_points_cnt_minus_1', 5) + 1, () => {
    const operating_point_idc = reader.u('operating_point_idc', 12);
    const seq_level_idx = reader.u('seq_level_idx', 5);
    const seq_tier = seq_level_idx > 7 ? reader.u('seq_tier', 1) : 0;
    const decoder_model_present_for_this_op = bufferDelayLength > 0 && reader.flag('decoder_model_present_for_this_op');
    if (decoder_model_present_for_this_op) {
      reader.u('decoder_buffer_delay', bufferDelayLength);
      reader.u('encoder_buffer_delay', bufferDelayLength);
      reader.flag('low_delay_mode_flag');
    }
    if (hasDisplayDelays && reader.flag('initial_display_delay_present_for_this_op'))
      reader.u('initial_display_delay_minus_1', 4);
    return { operating_point_idc, seq_level_idx, seq_tier, decoder_model_present_for_this_op };
  });
}

function readInterTools(reader: ObuReader, sequence: SequenceHeader): void {
  sequence.enable_interintra_compound = reader.flag('enable_interintra_compound');
  sequence.enable_masked_compound = reader.flag('enable_masked_compound');
  sequence.enable_warped_motion = reader.flag('enable_warped_motion');
  sequence.enable_dual_filter = reader.flag('enable_dual_filter');
  const enable_order_hint = reader.flag('enable_order_hint');
  sequence.enable_jnt_comp = enable_order_hint && reader.flag('enable_jnt_comp');
  sequence.enable_ref_frame_mvs = enable_order_hint && reader.flag('enable_ref_frame_mvs');
  if (!reader.flag('seq_choose_screen_content_tools'))
    sequence.seq_force_screen_content_tools = reader.u('seq_force_screen_content_tools', 1);
  if (sequence.seq_force_screen_content_tools > 0 && !reader.flag('seq_choose_integer_mv'))
    sequence.seq_force_integer_mv = reader.u('seq_force_integer_mv', 1);
  if (enable_order_hint) sequence.OrderHintBits = reader.u('order_hint_bits_minus_1', 3) + 1;
}

/** 5.5.2 */
function readColorConfig(reader: ObuReader, sequence: SequenceHeader): void {
  const { seq_profile } = sequence;
  if (reader.flag('high_bitdepth')) sequence.BitDepth = seq_profile === 2 && reader.flag('twelve_bit') ? 12 : 10;
  if (seq_profile !== 1 && reader.flag('mono_chrome')) sequence.NumPlanes = 1;
  if (reader.flag('color_description_present_flag')) {
    sequence.color_primaries = reader.u('color_primaries', 8);
    sequence.transfer_characteristics = reader.u('transfer_characteristics', 8);
    sequence.matrix_coefficients = reader.u('matrix_coefficients', 8);
  }
  const { NumPlanes, color_primaries, transfer_characteristics, matrix_coefficients } = sequence;
  const isSrgb = NumPlanes > 1 && color_primaries === 1 && transfer_characteristics === 13 && matrix_coefficients === 0;
  sequence.color_range = isSrgb || reader.flag('color_range');
  if (NumPlanes === 1) return;
  if (isSrgb || seq_profile === 1) sequence.subsampling_x = sequence.subsampling_y = 0;
  else if (sequence.BitDepth === 12) {
    sequence.subsampling_x = reader.u('subsampling_x', 1);
    sequence.subsampling_y = sequence.subsampling_x && reader.u('subsampling_y', 1);
  } else if (seq_profile === 2) sequence.subsampling_y = 0;
  if (sequence.subsampling_y) sequence.chroma_sample_position = reader.u('chroma_sample_position', 2);
  sequence.separate_uv_delta_q = reader.flag('separate_uv_delta_q');
}

function chromaFormatOf({ NumPlanes, subsampling_x, subsampling_y }: SequenceHeader): ChromaFormat {
  if (NumPlanes === 1) return '4:0:0';
  return subsampling_y ? '4:2:0' : subsampling_x ? '4:2:2' : '4:4:4';
}

export function pictureFormatOf(sequence: SequenceHeader, width: number, height: number): PictureFormat {
  const { BitDepth, color_primaries, transfer_characteristics, matrix_coefficients, color_range } = sequence;
  return {
    codedWidth: width,
    codedHeight: height,
    visibleRect: { x: 0, y: 0, width, height },
    chromaFormat: chromaFormatOf(sequence),
    bitDepth: BitDepth,
    chromaBitDepth: BitDepth,
    colorSpace: colorSpaceOf(color_primaries, transfer_characteristics, matrix_coefficients, color_range),
    // CSP_COLOCATED is at the top left, and all else counts as left.
    chromaLocation: sequence.chroma_sample_position === 2 ? 2 : 0,
    pixelAspectRatio: 1,
  };
}
