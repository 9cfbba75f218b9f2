// Which structure of 7.3 each syntax element belongs to.

import { withMeanings } from '../../analysis/meanings.js';
import { gatherArrays, nest } from '../../analysis/nesting.js';
import type { Structures } from '../../analysis/nesting.js';
import { backToBack } from '../../analysis/places.js';
import type { SyntaxNode } from '../../syntax-node.js';
import { HEVC_MEANINGS } from './meanings.js';

const HRD =
  /^([nv].l_hrd_|sub_pic_|tick_divisor|du_cpb|dpb_output|bit_rate_|cpb_|initial_cpb|au_cpb|fixed_pic_rate|elemental_|low_delay_hrd|cbr_flag)/;
const VUI =
  /^(aspect_ratio|sar_|overscan|video_|colour_|transfer_char|matrix_coeffs|chroma_(sample_)?loc|neutral_chroma|field_seq|frame_field|default_display|def_disp|vui_(?!parameters)|bitstream_restriction|tiles_fixed|motion_vectors_over|restricted_ref|min_spatial|max_b(yte|it)s_per|log2_max_mv)/;

const STRUCTURES: Structures = [
  ['profile_tier_level', /^(general|sub_layer)_/],
  ['vui_parameters', new RegExp(`${VUI.source}|${HRD.source}`)],
  ['hrd_parameters', HRD],
  ['scaling_list_data', /^scaling_list_(pred|dc|delta)/],
  [
    'st_ref_pic_set',
    /^(inter_ref_pic_set|delta_idx|(abs_)?delta_rps|used_by_curr_pic_(s\d_)?flag|use_delta|num_(nega|posi)tive|delta_poc_s\d)/,
    'inter_ref_pic_set_prediction_flag',
  ],
  ['ref_pic_lists_modification', /^(ref_pic_list_modification|list_entry)/],
  ['pred_weight_table', /(luma|chroma)_(log2_weight_denom|(weight|offset)_l\d)/],
];

const ARRAYS =
  /^(general_profile_compatibility_flag|scaling_list_delta_coef|entry_point_offset_minus1|list_entry_l\d|(luma|chroma)_weight_l\d_flag|(column_width|row_height)_minus1)$/;

/** The bits that the parser reads as `general_constraint_flags`: four for every profile, then those of profile 4 on. */
const SOURCE_FLAGS = ['progressive_source', 'interlaced_source', 'non_packed_constraint', 'frame_only_constraint'];
const RANGE_FLAGS = [
  ...['12bit', '10bit', '8bit', '422chroma', '420chroma', 'monochrome'].map((limit) => `max_${limit}_constraint`),
  ...['intra', 'one_picture_only', 'lower_bit_rate'].map((limit) => `${limit}_constraint`),
];

/** Nests the elements of one parameter set or slice header as the standard does, and says what their values mean. */
export function structured(fields: SyntaxNode[]): SyntaxNode[] {
  return nest(gatherArrays(withMeanings(nameConstraintFlags(fields), HEVC_MEANINGS), ARRAYS), STRUCTURES);
}

function nameConstraintFlags(fields: SyntaxNode[]): SyntaxNode[] {
  const at = fields.findIndex(({ name }) => name === 'general_constraint_flags');
  const bytes = fields.filter(({ name }) => name === 'general_constraint_flags');
  if (bytes.length < 6) return fields;
  const bits = bytes.map(({ value }) => Number(value).toString(2).padStart(8, '0')).join('');
  const profile = Number(fields.find(({ name }) => name === 'general_profile_idc')?.value);
  const names = profile >= 4 ? [...SOURCE_FLAGS, ...RANGE_FLAGS] : SOURCE_FLAGS;
  const rest = bits.slice(names.length);
  const flags = [
    ...names.map((name, bit) => ({ name: `general_${name}_flag`, value: Number(bits[bit]), bits: 1 })),
    { name: 'general_reserved_bits', value: parseInt(rest, 2), bits: rest.length },
  ];
  return fields.toSpliced(at, bytes.length, ...backToBack(flags, bytes[0].start ?? 0));
}
