// What the values of AV1's syntax elements mean, where their names do not say it.

import { HDR10_PLUS_MEANINGS } from '../../analysis/hdr10-plus.js';
import { nits, oneOf, rate } from '../../analysis/meanings.js';
import type { Meaning, Meanings } from '../../analysis/meanings.js';
import { fixed } from '../../analysis/metadata.js';
import { colorSpaceOf } from '../../video-signal.js';
import { slotsText } from '../../superblock/analysis/syntax-reader.js';
import { ObuType } from '../syntax/obu.js';
import { PROFILE_NAMES } from '../syntax/sequence-header.js';

export const FRAME_TYPE_NAMES = ['key', 'inter', 'intra-only', 'switch'];
export const REFERENCE_NAMES = ['LAST', 'LAST2', 'LAST3', 'GOLDEN', 'BWDREF', 'ALTREF2', 'ALTREF'];
const MAXIMUM_PARAMETERS = 31;
/** By scalability_mode_idc (6.7.5). */
const SCALABILITY_MODES = (
  'L1T2 L1T3 L2T1 L2T2 L2T3 S2T1 S2T2 S2T3 L2T1h L2T2h L2T3h S2T1h S2T2h S2T3h SS L3T1 L3T2 L3T3 S3T1 S3T2 S3T3 ' +
  'L3T2_KEY L3T3_KEY L4T5_KEY L4T7_KEY L3T2_KEY_SHIFT L3T3_KEY_SHIFT L4T5_KEY_SHIFT L4T7_KEY_SHIFT'
).split(' ');

/** Such as 4.1. Nothing for a stream without limits. */
export function levelOf(seq_level_idx: number): number | undefined {
  return seq_level_idx === MAXIMUM_PARAMETERS ? undefined : 2 + (seq_level_idx >> 2) + (seq_level_idx & 3) / 10;
}

const samples: Meaning = (minus1) => `${minus1 + 1} samples`;
const chromaticity: Meaning = (value) => String(fixed(value, 16));
const bitsIn = (mask: number): string => [0, 1, 2, 3, 4, 5, 6, 7].filter((bit) => (mask >> bit) & 1).join(', ');

export const MEANINGS: Meanings = {
  ...HDR10_PLUS_MEANINGS,
  obu_type: (type) => (ObuType[type] ? `OBU_${ObuType[type]}` : 'reserved'),
  seq_profile: oneOf(...PROFILE_NAMES),
  seq_level_idx: (index) => (index === MAXIMUM_PARAMETERS ? 'no limits' : `level ${levelOf(index)?.toFixed(1)}`),
  seq_tier: oneOf('Main', 'High'),
  time_scale: rate('num_units_in_display_tick'),
  operating_point_idc: (idc) =>
    idc ? `spatial layers ${bitsIn(idc >> 8)} · temporal layers ${bitsIn(idc)}` : 'all layers',
  max_frame_width_minus_1: samples,
  max_frame_height_minus_1: samples,
  order_hint_bits_minus_1: (value) => `wraps at ${2 ** (value + 1)}`,
  color_primaries: (code) => colorSpaceOf(code, code, code, false).primaries,
  matrix_coefficients: (code) => colorSpaceOf(code, code, code, false).matrix,
  color_range: oneOf('limited range', 'full range'),
  chroma_sample_position: oneOf('unknown', 'left', 'top left'),
  frame_type: oneOf(...FRAME_TYPE_NAMES),
  primary_ref_frame: oneOf(...REFERENCE_NAMES, 'none'),
  refresh_frame_flags: slotsText,
  frame_width_minus_1: samples,
  frame_height_minus_1: samples,
  render_width_minus_1: samples,
  render_height_minus_1: samples,
  coded_denom: (value) => `coded at 8/${value + 9} of the width`,
  interpolation_filter: oneOf('regular', 'smooth', 'sharp', 'bilinear'),
  lr_type: oneOf('none', 'switchable', 'Wiener', 'self-guided'),
  tx_mode_select: oneOf('the largest transform', 'each block chooses'),
  max_cll: nits,
  max_fall: nits,
  primary_chromaticity_x: chromaticity,
  primary_chromaticity_y: chromaticity,
  white_point_chromaticity_x: chromaticity,
  white_point_chromaticity_y: chromaticity,
  luminance_max: (value) => `${fixed(value, 8)} cd/m²`,
  luminance_min: (value) => `${fixed(value, 14)} cd/m²`,
  scalability_mode_idc: oneOf(...SCALABILITY_MODES),
};
