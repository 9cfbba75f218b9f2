import { MvVideoError } from '../../../base/errors.js';
import { damaged, inRange, repeat, UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { checkPictureSize } from '../../../picture/picture-limits.js';
import type { Rect } from '../../../picture/picture-format.js';
import { NO_EXTENSION, readExtension } from './extension.js';
import { EXTENSION_PROFILE_IDC } from '../codec-string.js';
import type { Extension } from './extension.js';
import { checkProfile, readProfileTierLevel, unsupportedProfile } from './profile.js';
import type { ProfileTierLevel } from './profile.js';
import { defaultScalingFactors, readScalingListData } from './scaling-list.js';
import type { ScalingFactors } from './scaling-list.js';
import { readShortTermRps } from './short-term-rps.js';
import type { ShortTermRps } from './short-term-rps.js';
import { readSubLayerOrdering } from './sub-layer-ordering.js';
import { defaultVui, readVui } from './vui.js';
import type { Vui } from './vui.js';

export const MAX_SPS_ID = 15;

interface SpsHead {
  sps_video_parameter_set_id: number;
  sps_max_sub_layers_minus1: number;
  profile_tier_level: ProfileTierLevel;
  sps_seq_parameter_set_id: number;
}

interface SampleFormat {
  /** Also ChromaArrayType, since separate colour planes are refused. */
  chroma_format_idc: number;
  pic_width_in_luma_samples: number;
  pic_height_in_luma_samples: number;
  /** In luma samples. */
  conformanceWindow: Rect;
  BitDepthY: number;
  BitDepthC: number;
}

interface BlockSizes {
  MinCbLog2SizeY: number;
  CtbLog2SizeY: number;
  MinTbLog2SizeY: number;
  MaxTbLog2SizeY: number;
  max_transform_hierarchy_depth_inter: number;
  max_transform_hierarchy_depth_intra: number;
  PicWidthInCtbsY: number;
  PicHeightInCtbsY: number;
}

/** All 0 where PCM is off. */
interface Pcm {
  pcm_enabled_flag: boolean;
  PcmBitDepthY: number;
  PcmBitDepthC: number;
  Log2MinIpcmCbSizeY: number;
  Log2MaxIpcmCbSizeY: number;
  pcm_loop_filter_disabled_flag: boolean;
}

interface ReferenceSets {
  st_ref_pic_sets: ShortTermRps[];
  long_term_ref_pics_present_flag: boolean;
  lt_ref_pics: { lt_ref_pic_poc_lsb_sps: number; used_by_curr_pic_lt_sps_flag: boolean }[];
}

/** 7.3.2.2.2, in order. */
const RANGE_EXTENSION_FLAGS = [
  'transform_skip_rotation_enabled_flag',
  'transform_skip_context_enabled_flag',
  'implicit_rdpcm_enabled_flag',
  'explicit_rdpcm_enabled_flag',
  'extended_precision_processing_flag',
  'intra_smoothing_disabled_flag',
  'high_precision_offsets_enabled_flag',
  'persistent_rice_adaptation_enabled_flag',
  'cabac_bypass_alignment_enabled_flag',
] as const;

type RangeExtension = Record<(typeof RANGE_EXTENSION_FLAGS)[number], boolean>;

/** A sequence parameter set (7.4.3.2), with derived variables in place of the elements that only lead to them. */
export interface Sps extends SpsHead, SampleFormat, BlockSizes, Pcm, ReferenceSets, RangeExtension, Extension {
  /** log2_max_pic_order_cnt_lsb_minus4 + 4 */
  log2MaxPicOrderCntLsb: number;
  /** These three are those of the highest sub-layer. */
  sps_max_dec_pic_buffering_minus1: number;
  sps_max_num_reorder_pics: number;
  sps_max_latency_increase_plus1: number;
  /** `null` if scaling_list_enabled_flag is 0. The PPS has the matrices that apply. */
  ScalingFactor: ScalingFactors | null;
  amp_enabled_flag: boolean;
  sample_adaptive_offset_enabled_flag: boolean;
  sps_temporal_mvp_enabled_flag: boolean;
  strong_intra_smoothing_enabled_flag: boolean;
  vui: Vui;
}

/** The start of 7.3.2.2.1, up to the id. */
export function readSpsHead(reader: BitReader): SpsHead {
  const sps_video_parameter_set_id = reader.u('sps_video_parameter_set_id', 4);
  const sps_max_sub_layers_minus1 = reader.u('sps_max_sub_layers_minus1', 3, 6);
  reader.flag('sps_temporal_id_nesting_flag');
  return {
    sps_video_parameter_set_id,
    sps_max_sub_layers_minus1,
    profile_tier_level: readProfileTierLevel(reader, sps_max_sub_layers_minus1),
    sps_seq_parameter_set_id: reader.ue('sps_seq_parameter_set_id', MAX_SPS_ID),
  };
}

/** 7.3.2.2.1. Throws `unsupported-profile`, `limit-exceeded` or `damaged-stream`. */
export function readSps(reader: BitReader): Sps {
  const head = readSpsHead(reader);
  checkProfile(head.profile_tier_level);
  const format = readSampleFormat(reader);
  const log2MaxPicOrderCntLsb = reader.ue('log2_max_pic_order_cnt_lsb_minus4', 12) + 4;
  const ordering = readSubLayerOrdering(reader, 'sps', head.sps_max_sub_layers_minus1 + 1);
  const sizes = readBlockSizes(reader, format);
  return {
    ...head,
    ...format,
    log2MaxPicOrderCntLsb,
    sps_max_dec_pic_buffering_minus1: ordering.max_dec_pic_buffering_minus1,
    sps_max_num_reorder_pics: ordering.max_num_reorder_pics,
    sps_max_latency_increase_plus1: ordering.max_latency_increase_plus1,
    ...sizes,
    ScalingFactor: readScalingFactors(reader),
    amp_enabled_flag: reader.flag('amp_enabled_flag'),
    sample_adaptive_offset_enabled_flag: reader.flag('sample_adaptive_offset_enabled_flag'),
    ...readPcm(reader, format, sizes),
    ...readReferenceSets(reader, log2MaxPicOrderCntLsb),
    sps_temporal_mvp_enabled_flag: reader.flag('sps_temporal_mvp_enabled_flag'),
    strong_intra_smoothing_enabled_flag: reader.flag('strong_intra_smoothing_enabled_flag'),
    ...readVuiAndExtensions(reader, head),
  };
}

function readSampleFormat(reader: BitReader): SampleFormat {
  const chroma_format_idc = reader.ue('chroma_format_idc', 3);
  if (chroma_format_idc === 3 && reader.flag('separate_colour_plane_flag')) {
    throw unsupportedProfile('separately coded colour planes');
  }
  const width = reader.ue('pic_width_in_luma_samples', UE_MAX);
  const height = reader.ue('pic_height_in_luma_samples', UE_MAX);
  checkPictureSize(width, height);

  const SubWidthC = chroma_format_idc === 1 || chroma_format_idc === 2 ? 2 : 1;
  const SubHeightC = chroma_format_idc === 1 ? 2 : 1;
  const isCropped = reader.flag('conformance_window_flag');
  const [left, right, top, bottom] = ['left', 'right', 'top', 'bottom'].map((side) =>
    isCropped ? reader.ue(`conf_win_${side}_offset`, UE_MAX) : 0,
  );
  return {
    chroma_format_idc,
    pic_width_in_luma_samples: width,
    pic_height_in_luma_samples: height,
    conformanceWindow: {
      x: left * SubWidthC,
      y: top * SubHeightC,
      width: inRange('the cropped width', width - (left + right) * SubWidthC, 1, width),
      height: inRange('the cropped height', height - (top + bottom) * SubHeightC, 1, height),
    },
    BitDepthY: reader.ue('bit_depth_luma_minus8', 8) + 8,
    BitDepthC: reader.ue('bit_depth_chroma_minus8', 8) + 8,
  };
}

function readBlockSizes(reader: BitReader, format: SampleFormat): BlockSizes {
  const { pic_width_in_luma_samples: width, pic_height_in_luma_samples: height } = format;
  const MinCbLog2SizeY = reader.ue('log2_min_luma_coding_block_size_minus3', 3) + 3;
  const CtbLog2SizeY = MinCbLog2SizeY + reader.ue('log2_diff_max_min_luma_coding_block_size', 3);
  inRange('CtbLog2SizeY', CtbLog2SizeY, 4, 6);
  if ((width | height) % (1 << MinCbLog2SizeY) !== 0) {
    throw damaged(`the picture size ${width}x${height} is no multiple of the smallest coding block`);
  }
  const MinTbLog2SizeY = reader.ue('log2_min_luma_transform_block_size_minus2', MinCbLog2SizeY - 3) + 2;
  const maxTbDifference = Math.min(CtbLog2SizeY, 5) - MinTbLog2SizeY;
  const maxDepth = CtbLog2SizeY - MinTbLog2SizeY;
  return {
    MinCbLog2SizeY,
    CtbLog2SizeY,
    MinTbLog2SizeY,
    MaxTbLog2SizeY: MinTbLog2SizeY + reader.ue('log2_diff_max_min_luma_transform_block_size', maxTbDifference),
    max_transform_hierarchy_depth_inter: reader.ue('max_transform_hierarchy_depth_inter', maxDepth),
    max_transform_hierarchy_depth_intra: reader.ue('max_transform_hierarchy_depth_intra', maxDepth),
    PicWidthInCtbsY: Math.ceil(width / (1 << CtbLog2SizeY)),
    PicHeightInCtbsY: Math.ceil(height / (1 << CtbLog2SizeY)),
  };
}

function readScalingFactors(reader: BitReader): ScalingFactors | null {
  if (!reader.flag('scaling_list_enabled_flag')) return null;
  return reader.flag('sps_scaling_list_data_present_flag') ? readScalingListData(reader) : defaultScalingFactors();
}

function readPcm(reader: BitReader, format: SampleFormat, { CtbLog2SizeY }: BlockSizes): Pcm {
  const pcm: Pcm = {
    pcm_enabled_flag: reader.flag('pcm_enabled_flag'),
    PcmBitDepthY: 0,
    PcmBitDepthC: 0,
    Log2MinIpcmCbSizeY: 0,
    Log2MaxIpcmCbSizeY: 0,
    pcm_loop_filter_disabled_flag: false,
  };
  if (!pcm.pcm_enabled_flag) return pcm;
  const largest = Math.min(CtbLog2SizeY, 5);
  pcm.PcmBitDepthY = reader.u('pcm_sample_bit_depth_luma_minus1', 4, format.BitDepthY - 1) + 1;
  pcm.PcmBitDepthC = reader.u('pcm_sample_bit_depth_chroma_minus1', 4, format.BitDepthC - 1) + 1;
  const smallest = reader.ue('log2_min_pcm_luma_coding_block_size_minus3', largest - 3) + 3;
  pcm.Log2MinIpcmCbSizeY = smallest;
  pcm.Log2MaxIpcmCbSizeY = smallest + reader.ue('log2_diff_max_min_pcm_luma_coding_block_size', largest - smallest);
  pcm.pcm_loop_filter_disabled_flag = reader.flag('pcm_loop_filter_disabled_flag');
  return pcm;
}

function readReferenceSets(reader: BitReader, log2MaxPicOrderCntLsb: number): ReferenceSets {
  const st_ref_pic_sets: ShortTermRps[] = [];
  for (let left = reader.ue('num_short_term_ref_pic_sets', 64); left > 0; left--) {
    st_ref_pic_sets.push(readShortTermRps(reader, st_ref_pic_sets, false));
  }
  const long_term_ref_pics_present_flag = reader.flag('long_term_ref_pics_present_flag');
  const lt_ref_pics = repeat(long_term_ref_pics_present_flag ? reader.ue('num_long_term_ref_pics_sps', 32) : 0, () => ({
    lt_ref_pic_poc_lsb_sps: reader.u('lt_ref_pic_poc_lsb_sps', log2MaxPicOrderCntLsb),
    used_by_curr_pic_lt_sps_flag: reader.flag('used_by_curr_pic_lt_sps_flag'),
  }));
  return { st_ref_pic_sets, long_term_ref_pics_present_flag, lt_ref_pics };
}

function readVuiAndExtensions(reader: BitReader, head: SpsHead): RangeExtension & Extension & { vui: Vui } {
  const vui = defaultVui();
  const usesExtension = head.profile_tier_level.general_profile_idc === EXTENSION_PROFILE_IDC;
  let hasRangeExtension = false;
  try {
    if (reader.flag('vui_parameters_present_flag')) readVui(reader, vui, head.sps_max_sub_layers_minus1);
    if (!usesExtension && reader.flag('sps_extension_present_flag')) {
      hasRangeExtension = reader.flag('sps_range_extension_flag') && allowsRangeExtension(head.profile_tier_level);
      reader.u('sps_extension_7bits', 7);
    }
  } catch (error) {
    // Early encoders wrote the VUI in a draft's layout. In the first profiles nothing after it affects decoding.
    if (!(error instanceof MvVideoError) || usesExtension || allowsRangeExtension(head.profile_tier_level)) throw error;
  }
  const flags = RANGE_EXTENSION_FLAGS.map((name) => [name, hasRangeExtension && reader.flag(name)]);
  const extension = usesExtension ? readExtension(reader) : NO_EXTENSION;
  return { vui, ...(Object.fromEntries(flags) as RangeExtension), ...extension };
}

/** To Main, Main 10, Main Still Picture and the experimental profile, the range extension is data to be ignored. */
export function allowsRangeExtension({ general_profile_idc }: ProfileTierLevel): boolean {
  return general_profile_idc === 0 || (general_profile_idc > 3 && general_profile_idc !== EXTENSION_PROFILE_IDC);
}
