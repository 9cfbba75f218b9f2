import { MvVideoError } from '../../../base/errors.js';
import { inRange, repeat, UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { checkPictureSize } from '../../../picture/picture-limits.js';
import type { Rect } from '../../../picture/picture-format.js';
import { hasHighSyntax, MAX_DPB_FRAMES, readProfileLevel } from './profile.js';
import type { ProfileLevel } from './profile.js';
import { readScalingLists } from './scaling-list.js';
import type { ScalingLists } from './scaling-list.js';
import { defaultVui, readVui } from './vui.js';
import type { Vui } from './vui.js';

export const MAX_SPS_ID = 31;
export const MB_SIZE = 16;
/** The largest magnitude of an order count, and of what adds up to one. */
export const MAX_ORDER_COUNT = 2 ** 31 - 1;

interface SpsHead extends ProfileLevel {
  seq_parameter_set_id: number;
}

interface SampleFormat {
  chroma_format_idc: number;
  /** Each plane of 4:4:4 is coded on its own, as if it were the luma of 4:0:0. */
  separate_colour_plane_flag: boolean;
  ChromaArrayType: number;
  BitDepthY: number;
  BitDepthC: number;
  qpprime_y_zero_transform_bypass_flag: boolean;
  /** `null` if the set has none. The PPS has the matrices that apply. */
  scalingLists: ScalingLists | null;
}

/** What does not belong to the type is 0 or empty. */
interface OrderCountCoding {
  pic_order_cnt_type: number;
  /** log2_max_pic_order_cnt_lsb_minus4 + 4 */
  log2MaxPicOrderCntLsb: number;
  delta_pic_order_always_zero_flag: boolean;
  offset_for_non_ref_pic: number;
  offset_for_top_to_bottom_field: number;
  offset_for_ref_frame: number[];
}

interface FrameSize {
  PicWidthInMbs: number;
  FrameHeightInMbs: number;
  frame_mbs_only_flag: boolean;
  mb_adaptive_frame_field_flag: boolean;
  direct_8x8_inference_flag: boolean;
  /** In luma samples of the frame. */
  croppingRectangle: Rect;
}

/** A sequence parameter set (7.4.2.1.1), with derived variables in place of the elements that only lead to them. */
export interface Sps extends SpsHead, SampleFormat, OrderCountCoding, FrameSize {
  /** log2_max_frame_num_minus4 + 4 */
  log2MaxFrameNum: number;
  max_num_ref_frames: number;
  gaps_in_frame_num_value_allowed_flag: boolean;
  vui: Vui;
}

const FORMAT_OF_FIRST_PROFILES: SampleFormat = {
  chroma_format_idc: 1,
  separate_colour_plane_flag: false,
  ChromaArrayType: 1,
  BitDepthY: 8,
  BitDepthC: 8,
  qpprime_y_zero_transform_bypass_flag: false,
  scalingLists: null,
};

/** The values of colour_plane_id. */
export function colourPlanesOf(sps: Sps): number[] {
  return sps.separate_colour_plane_flag ? [0, 1, 2] : [0];
}

/** The start of 7.3.2.1.1, up to the id. */
export function readSpsHead(reader: BitReader): SpsHead {
  return { ...readProfileLevel(reader), seq_parameter_set_id: reader.ue('seq_parameter_set_id', MAX_SPS_ID) };
}

/** 7.3.2.1.1. Throws `limit-exceeded` or `damaged-stream`. */
export function readSps(reader: BitReader): Sps {
  const head = readSpsHead(reader);
  const format = hasHighSyntax(head) ? readSampleFormat(reader) : FORMAT_OF_FIRST_PROFILES;
  return {
    ...head,
    ...format,
    log2MaxFrameNum: reader.ue('log2_max_frame_num_minus4', 12) + 4,
    ...readOrderCountCoding(reader),
    max_num_ref_frames: reader.ue('max_num_ref_frames', MAX_DPB_FRAMES),
    gaps_in_frame_num_value_allowed_flag: reader.flag('gaps_in_frame_num_value_allowed_flag'),
    ...readFrameSize(reader, format),
    vui: readVuiIfIntact(reader),
  };
}

function readSampleFormat(reader: BitReader): SampleFormat {
  const chroma_format_idc = reader.ue('chroma_format_idc', 3);
  const separate_colour_plane_flag = chroma_format_idc === 3 && reader.flag('separate_colour_plane_flag');
  const BitDepthY = reader.ue('bit_depth_luma_minus8', 6) + 8;
  const BitDepthC = reader.ue('bit_depth_chroma_minus8', 6) + 8;
  return {
    chroma_format_idc,
    separate_colour_plane_flag,
    ChromaArrayType: separate_colour_plane_flag ? 0 : chroma_format_idc,
    BitDepthY,
    BitDepthC: separate_colour_plane_flag ? BitDepthY : BitDepthC,
    qpprime_y_zero_transform_bypass_flag: reader.flag('qpprime_y_zero_transform_bypass_flag'),
    scalingLists: reader.flag('seq_scaling_matrix_present_flag')
      ? readScalingLists(reader, 'seq_scaling_list_present_flag', chroma_format_idc === 3 ? 12 : 8, null)
      : null,
  };
}

function readOrderCountCoding(reader: BitReader): OrderCountCoding {
  const type = reader.ue('pic_order_cnt_type', 2);
  const offset = (name: string): number => (type === 1 ? reader.se(name, -MAX_ORDER_COUNT, MAX_ORDER_COUNT) : 0);
  return {
    pic_order_cnt_type: type,
    log2MaxPicOrderCntLsb: type === 0 ? reader.ue('log2_max_pic_order_cnt_lsb_minus4', 12) + 4 : 0,
    delta_pic_order_always_zero_flag: type === 1 && reader.flag('delta_pic_order_always_zero_flag'),
    offset_for_non_ref_pic: offset('offset_for_non_ref_pic'),
    offset_for_top_to_bottom_field: offset('offset_for_top_to_bottom_field'),
    offset_for_ref_frame: repeat(type === 1 ? reader.ue('num_ref_frames_in_pic_order_cnt_cycle', 255) : 0, () =>
      offset('offset_for_ref_frame'),
    ),
  };
}

function readFrameSize(reader: BitReader, { chroma_format_idc }: SampleFormat): FrameSize {
  const PicWidthInMbs = reader.ue('pic_width_in_mbs_minus1', UE_MAX) + 1;
  const PicHeightInMapUnits = reader.ue('pic_height_in_map_units_minus1', UE_MAX) + 1;
  const frame_mbs_only_flag = reader.flag('frame_mbs_only_flag');
  const mbsPerMapUnit = frame_mbs_only_flag ? 1 : 2;
  const FrameHeightInMbs = PicHeightInMapUnits * mbsPerMapUnit;
  const [width, height] = [PicWidthInMbs * MB_SIZE, FrameHeightInMbs * MB_SIZE];
  checkPictureSize(width, height);
  const mb_adaptive_frame_field_flag = !frame_mbs_only_flag && reader.flag('mb_adaptive_frame_field_flag');
  const direct_8x8_inference_flag = reader.flag('direct_8x8_inference_flag');

  const CropUnitX = chroma_format_idc === 1 || chroma_format_idc === 2 ? 2 : 1;
  const CropUnitY = (chroma_format_idc === 1 ? 2 : 1) * mbsPerMapUnit;
  const isCropped = reader.flag('frame_cropping_flag');
  const [left, right, top, bottom] = ['left', 'right', 'top', 'bottom'].map((side) =>
    isCropped ? reader.ue(`frame_crop_${side}_offset`, UE_MAX) : 0,
  );
  return {
    PicWidthInMbs,
    FrameHeightInMbs,
    frame_mbs_only_flag,
    mb_adaptive_frame_field_flag,
    direct_8x8_inference_flag,
    croppingRectangle: {
      x: left * CropUnitX,
      y: top * CropUnitY,
      width: inRange('the cropped width', width - (left + right) * CropUnitX, 1, width),
      height: inRange('the cropped height', height - (top + bottom) * CropUnitY, 1, height),
    },
  };
}

/** Some encoders cut the VUI short, and no sample depends on it. */
function readVuiIfIntact(reader: BitReader): Vui {
  const vui = defaultVui();
  try {
    if (reader.flag('vui_parameters_present_flag')) readVui(reader, vui);
  } catch (error) {
    if (!(error instanceof MvVideoError)) throw error;
  }
  return vui;
}
