import type { BitReader } from '../../../engine/bit-reader.js';
import { readProfileTierLevel } from './profile.js';
import { readSubLayerOrdering } from './sub-layer-ordering.js';

/** Decoding the base layer needs nothing of the VPS, but some streams state their rate only here. */
export interface Vps {
  vps_video_parameter_set_id: number;
  vps_max_layers_minus1: number;
  /** 0 if not present. */
  vps_num_units_in_tick: number;
  vps_time_scale: number;
}

/** 7.3.2.1, as far as the timing. */
export function readVps(reader: BitReader): Vps {
  const vps_video_parameter_set_id = reader.u('vps_video_parameter_set_id', 4);
  reader.flag('vps_base_layer_internal_flag');
  reader.flag('vps_base_layer_available_flag');
  const vps_max_layers_minus1 = reader.u('vps_max_layers_minus1', 6);
  const vps_max_sub_layers_minus1 = reader.u('vps_max_sub_layers_minus1', 3, 6);
  reader.flag('vps_temporal_id_nesting_flag');
  reader.skip('vps_reserved_0xffff_16bits', 16);
  readProfileTierLevel(reader, vps_max_sub_layers_minus1);
  readSubLayerOrdering(reader, 'vps', vps_max_sub_layers_minus1 + 1);
  const vps_max_layer_id = reader.u('vps_max_layer_id', 6);
  reader.skip('layer_id_included_flag', reader.ue('vps_num_layer_sets_minus1', 1023) * (vps_max_layer_id + 1));
  const hasTiming = reader.flag('vps_timing_info_present_flag');
  return {
    vps_video_parameter_set_id,
    vps_max_layers_minus1,
    vps_num_units_in_tick: hasTiming ? reader.u('vps_num_units_in_tick', 32) : 0,
    vps_time_scale: hasTiming ? reader.u('vps_time_scale', 32) : 0,
  };
}
