import { BANDWIDTH_RULES, PROMISE_METHODS } from '../syntax/bandwidth-promise.js';
import { profileName } from '../syntax/profile.js';
import { fieldOf, firstFieldOf } from '../syntax/sei.js';
import { oneOf, rate } from '../../analysis/meanings.js';
import type { Meaning, Meanings } from '../../analysis/meanings.js';

const square = (log2Size: number): string => `${2 ** log2Size}×${2 ** log2Size}`;
const level: Meaning = (idc) => `level ${Math.round(idc / 3) / 10}`;

export const HEVC_MEANINGS: Meanings = {
  general_profile_idc: (general_profile_idc) => profileName({ general_profile_idc }),
  general_tier_flag: oneOf('Main tier', 'High tier'),
  general_level_idc: level,
  sub_layer_level_idc: level,
  vps_time_scale: rate('vps_num_units_in_tick'),
  log2_min_luma_coding_block_size_minus3: (value) => `from ${square(value + 3)}`,
  log2_diff_max_min_luma_coding_block_size: (value, other) =>
    `CTU ${square(other('log2_min_luma_coding_block_size_minus3') + 3 + value)}`,
  log2_min_luma_transform_block_size_minus2: (value) => `from ${square(value + 2)}`,
  log2_diff_max_min_luma_transform_block_size: (value, other) =>
    `up to ${square(other('log2_min_luma_transform_block_size_minus2') + 2 + value)}`,
  vui_time_scale: rate('vui_num_units_in_tick'),
  init_qp_minus26: (value) => `QP ${value + 26}`,
  entropy_coding_sync_enabled_flag: oneOf('', 'wavefronts'),
  log2_parallel_merge_level_minus2: (value) => square(value + 2),
  slice_type: oneOf('B', 'P', 'I'),
  five_minus_max_num_merge_cand: (value) => `${5 - value} in the merge list`,
  pic_type: oneOf('I', 'P, I', 'B, P, I'),
  pic_struct: (value) => {
    if (fieldOf(value)) return `${fieldOf(value)} field`;
    return firstFieldOf(value) ? `frame, ${firstFieldOf(value)} field first` : 'frame';
  },
  source_scan_type: oneOf('interlaced', 'progressive', 'unknown'),
  hash_type: oneOf('MD5', 'CRC', 'checksum'),
  bandwidth_method_idc: oneOf(...PROMISE_METHODS),
  bandwidth_rule_idc: oneOf(...BANDWIDTH_RULES),
  round_rule_idc: oneOf(...BANDWIDTH_RULES),
  qp_restart_idc: oneOf('row', 'none', 'segment'),
};
