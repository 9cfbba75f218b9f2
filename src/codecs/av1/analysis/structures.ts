// Which syntax elements belong to which structure of 5.5 and 5.9.

import type { Structures } from '../../analysis/nesting.js';

export const SEQUENCE_STRUCTURES: Structures = [
  ['timing_info', /^(num_units_in_display_tick|time_scale|equal_picture_interval|num_ticks_per)/],
  ['decoder_model_info', /^(buffer_delay_length|num_units_in_decoding|buffer_removal_time_length|frame_presentation)/],
  [
    'operating_point',
    /^(operating_point_idc|seq_level_idx|seq_tier|\w+_for_this_op|\w+coder_buffer_delay|low_delay|initial_display_delay_minus)/,
    'operating_point_idc',
  ],
  [
    'color_config',
    /^(high_bitdepth|twelve_bit|mono_chrome|color_|transfer_|matrix_|subsampling_|chroma_sample|separate_uv)/,
  ],
];

export const FRAME_STRUCTURES: Structures = [
  ['frame_size', /^(found_ref|frame_(width|height)_|use_superres|coded_denom|render_)/],
  ['tile_info', /^(uniform_tile|increment_tile|\w+_in_sbs_|context_update_tile|tile_size_bytes)/],
  ['quantization_params', /^(base_q_idx|delta_coded|delta_q$|diff_uv_delta|using_qmatrix|qm_)/],
  ['segmentation_params', /^(segmentation_|feature_)/],
  ['delta_q_params', /^delta_q_/],
  ['delta_lf_params', /^delta_lf_/],
  ['loop_filter_params', /^(loop_filter_|update_(ref|mode)_delta)/],
  ['cdef_params', /^cdef_/],
  ['lr_params', /^lr_/],
  ['global_motion_params', /^(is_global|is_rot_zoom|is_translation|subexp_)/],
  [
    'film_grain_params',
    /^(apply_grain|update_grain|(film_)?grain_|num_\w+_points|point_|chroma_scaling|ar_coeff|c[br]_|overlap_flag|clip_to)/,
  ],
  ['tile_group_obu', /^(tile_start_and_end|tg_|tile_size_minus|tile data|zero_bit)/],
];

/** Those that are read in one go from index 0. */
export const ARRAYS = /^(ref_order_hint|ref_frame_idx|loop_filter_level|ar_coeffs_|\w+_in_sbs_)/;
