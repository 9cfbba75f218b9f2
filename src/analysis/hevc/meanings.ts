// What the values of syntax elements mean, where their names do not say it.

import { colorSpaceOf, sampleAspectRatio, transferName } from '../../codec/bitstream/video-signal.js';
import { profileName } from '../../codec/hevc/syntax/profile.js';
import { fieldOf } from '../../codec/hevc/syntax/sei.js';
import type { SyntaxNode } from '../syntax-node.js';

/** `other` gives an element that was read before. */
type Meaning = (value: number, other: (name: string) => number) => string | null | undefined;

const oneOf =
  (...names: string[]): Meaning =>
  (value) =>
    names[value];
const square = (log2Size: number): string => `${2 ** log2Size}×${2 ** log2Size}`;
const rounded = (value: number): number => Number(value.toFixed(3));
const rate =
  (tick: string): Meaning =>
  (scale, other) =>
    other(tick) > 0 ? `${rounded(scale / other(tick))} ticks a second` : undefined;
const level: Meaning = (idc) => `level ${Math.round(idc / 3) / 10}`;
const depth: Meaning = (minus8) => `${minus8 + 8} bits`;
const nits: Meaning = (value) => `${value} cd/m²`;
const fineNits: Meaning = (value) => `${value / 10_000} cd/m²`;
const chromaticity: Meaning = (value) => String(value / 50_000);

const MEANINGS: Record<string, Meaning> = {
  general_profile_idc: (general_profile_idc) => profileName({ general_profile_idc }),
  general_tier_flag: oneOf('Main tier', 'High tier'),
  general_level_idc: level,
  sub_layer_level_idc: level,
  vps_time_scale: rate('vps_num_units_in_tick'),
  chroma_format_idc: oneOf('4:0:0', '4:2:0', '4:2:2', '4:4:4'),
  bit_depth_luma_minus8: depth,
  bit_depth_chroma_minus8: depth,
  log2_max_pic_order_cnt_lsb_minus4: (value) => `wraps at ${2 ** (value + 4)}`,
  log2_min_luma_coding_block_size_minus3: (value) => `from ${square(value + 3)}`,
  log2_diff_max_min_luma_coding_block_size: (value, other) =>
    `CTU ${square(other('log2_min_luma_coding_block_size_minus3') + 3 + value)}`,
  log2_min_luma_transform_block_size_minus2: (value) => `from ${square(value + 2)}`,
  log2_diff_max_min_luma_transform_block_size: (value, other) =>
    `up to ${square(other('log2_min_luma_transform_block_size_minus2') + 2 + value)}`,
  aspect_ratio_idc: (idc) => (idc >= 1 && idc <= 16 ? `${rounded(sampleAspectRatio(idc, 0, 0))}:1` : undefined),
  video_format: oneOf('component', 'PAL', 'NTSC', 'SECAM', 'MAC', 'unspecified'),
  video_full_range_flag: oneOf('limited range', 'full range'),
  colour_primaries: (code) => colorSpaceOf(code, code, code, false).primaries,
  transfer_characteristics: transferName,
  preferred_transfer_characteristics: transferName,
  matrix_coeffs: (code) => colorSpaceOf(code, code, code, false).matrix,
  vui_time_scale: rate('vui_num_units_in_tick'),
  init_qp_minus26: (value) => `QP ${value + 26}`,
  entropy_coding_sync_enabled_flag: oneOf('', 'wavefronts'),
  log2_parallel_merge_level_minus2: (value) => square(value + 2),
  slice_type: oneOf('B', 'P', 'I'),
  five_minus_max_num_merge_cand: (value) => `${5 - value} in the merge list`,
  pic_type: oneOf('I', 'P, I', 'B, P, I'),
  pic_struct: (value) => (fieldOf(value) ? `${fieldOf(value)} field` : 'frame'),
  source_scan_type: oneOf('interlaced', 'progressive', 'unknown'),
  hash_type: oneOf('MD5', 'CRC', 'checksum'),
  display_primaries_x: chromaticity,
  display_primaries_y: chromaticity,
  white_point_x: chromaticity,
  white_point_y: chromaticity,
  max_display_mastering_luminance: fineNits,
  min_display_mastering_luminance: fineNits,
  max_content_light_level: nits,
  max_pic_average_light_level: nits,
  ambient_illuminance: (value) => `${value / 10_000} lux`,
  anticlockwise_rotation: (value) => `${rounded((360 * value) / 2 ** 16)}°`,
};

export function withMeanings(fields: SyntaxNode[]): SyntaxNode[] {
  const other = (name: string): number => Number(fields.find((field) => field.name === name)?.value);
  return fields.map((field) => {
    const note = MEANINGS[field.name]?.(Number(field.value), other);
    return note ? { ...field, note } : field;
  });
}
