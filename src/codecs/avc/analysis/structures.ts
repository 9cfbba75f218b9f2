// Which structure of 7.3 each syntax element belongs to, and what the values mean.

import { profileName } from '../syntax/profile.js';
import { SliceType } from '../syntax/slice-header.js';
import { oneOf, rate, withMeanings } from '../../analysis/meanings.js';
import type { Meanings } from '../../analysis/meanings.js';
import { gatherArrays, nest } from '../../analysis/nesting.js';
import type { Structures } from '../../analysis/nesting.js';
import type { SyntaxNode } from '../../syntax-node.js';

const HRD = /^(cpb_|bit_rate_|cbr_flag|initial_cpb|dpb_output|time_offset)/;
const VUI =
  /^(aspect_ratio|sar_|overscan|video_|colour_(desc|prim)|transfer_char|matrix_coeffs|chroma_(sample_)?loc|timing_info|num_units|time_scale|fixed_frame|[nv].l_hrd|low_delay|pic_struct|bitstream_restriction|motion_vectors_over|max_b(yte|it)s_per|log2_max_mv|max_num_reorder|max_dec_frame)/;

const STRUCTURES: Structures = [
  ['vui_parameters', new RegExp(`${VUI.source}|${HRD.source}`)],
  ['hrd_parameters', HRD],
  ['scaling_lists', /^((seq|pic)_scaling_list|delta_scale)/],
  ['pred_weight_table', /^(luma|chroma)_(log2_weight_denom|(weight|offset)_l\d)/],
];

/** Both have a long_term_pic_num, so they are told by their first elements. */
const STRETCHES: [name: string, first: RegExp, members: RegExp][] = [
  [
    'ref_pic_list_modification',
    /^ref_pic_list_modification/,
    /^(ref_pic_list_mod|modification_of|abs_diff_pic|long_term_pic)/,
  ],
  [
    'dec_ref_pic_marking',
    /^(no_output_of|adaptive_ref_pic)/,
    /^(no_output_of|adaptive_ref_pic|memory_management|difference_of_pic|(max_)?long_term)/,
  ],
];

const ARRAYS = /^(delta_scale|offset_for_ref_frame)$/;

export const AVC_MEANINGS: Meanings = {
  profile_idc: (profile_idc, other) => {
    const constraintFlags = (other('constraint_set1_flag') << 6) | (other('constraint_set3_flag') << 4);
    return profileName({ profile_idc, constraintFlags, level_idc: 0 });
  },
  level_idc: (idc) => `level ${idc / 10}`,
  log2_max_frame_num_minus4: (value) => `wraps at ${2 ** (value + 4)}`,
  pic_order_cnt_type: oneOf('coded in each slice', 'from a cycle of offsets', 'as decoded'),
  pic_width_in_mbs_minus1: (value) => `${16 * (value + 1)} samples`,
  pic_height_in_map_units_minus1: (value, other) =>
    `${(other('frame_mbs_only_flag') === 0 ? 32 : 16) * (value + 1)} lines`,
  frame_mbs_only_flag: oneOf('may be interlaced', 'progressive'),
  mb_adaptive_frame_field_flag: oneOf('', 'MBAFF'),
  time_scale: rate('num_units_in_tick'),
  entropy_coding_mode_flag: oneOf('CAVLC', 'CABAC'),
  weighted_bipred_idc: oneOf('default', 'explicit', 'implicit'),
  pic_init_qp_minus26: (value) => `QP ${value + 26}`,
  slice_type: (value) => SliceType[value % 5] + (value >= 5 ? ', as all of the picture' : ''),
  direct_spatial_mv_pred_flag: oneOf('temporal direct', 'spatial direct'),
  modification_of_pic_nums_idc: oneOf('subtract', 'add', 'long-term', 'end'),
  memory_management_control_operation: oneOf(
    'end',
    'drop a short-term picture',
    'drop a long-term picture',
    'make a picture long-term',
    'limit the long-term pictures',
    'drop all pictures',
    'keep this one long-term',
  ),
  disable_deblocking_filter_idc: oneOf('on', 'off', 'off between slices'),
  primary_pic_type: oneOf('I', 'I, P', 'I, P, B'),
  pic_struct: oneOf(
    'frame',
    'top field',
    'bottom field',
    'top, bottom',
    'bottom, top',
    'top, bottom, top',
    'bottom, top, bottom',
    'frame, twice',
    'frame, three times',
  ),
};

/** Nests the elements of one parameter set or slice header as the standard does, and says what their values mean. */
export function structured(fields: SyntaxNode[]): SyntaxNode[] {
  let nodes = gatherArrays(withMeanings(fields, AVC_MEANINGS), ARRAYS);
  for (const [name, first, members] of STRETCHES) {
    const start = nodes.findIndex((node) => first.test(node.name));
    if (start >= 0) nodes = [...nodes.slice(0, start), ...nestFirst(nodes.slice(start), name, members)];
  }
  return nest(nodes, STRUCTURES);
}

function nestFirst(nodes: SyntaxNode[], name: string, members: RegExp): SyntaxNode[] {
  const end = nodes.findIndex((node) => !members.test(node.name));
  const count = end < 0 ? nodes.length : end;
  return [...nest(nodes.slice(0, count), [[name, members]]), ...nodes.slice(count)];
}
