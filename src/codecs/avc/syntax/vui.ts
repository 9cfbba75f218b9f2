import { UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { defaultVideoSignal, readVideoSignal } from '../../video-signal.js';
import type { VideoSignal } from '../../video-signal.js';
import { MAX_DPB_FRAMES } from './profile.js';

/** What SEI messages need to know of the HRD parameters. The lengths are in bits. */
export interface Hrd {
  cpbCount: number;
  initialCpbRemovalDelayLength: number;
  cpbRemovalDelayLength: number;
  dpbOutputDelayLength: number;
  time_offset_length: number;
}

/** What is not present has its inferred value; the timing is then 0. */
export interface Vui extends VideoSignal {
  /** A tick is the time of one field. */
  num_units_in_tick: number;
  time_scale: number;
  /** That of the NAL units, then that of the slices, as far as present. */
  hrds: Hrd[];
  pic_struct_present_flag: boolean;
  max_num_reorder_frames?: number;
}

export function defaultVui(): Vui {
  return { ...defaultVideoSignal(), num_units_in_tick: 0, time_scale: 0, hrds: [], pic_struct_present_flag: false };
}

/** E.1.1. Fills `vui` as it goes, so that what came before a fault is kept. */
export function readVui(reader: BitReader, vui: Vui): void {
  readVideoSignal(reader, vui);
  if (reader.flag('timing_info_present_flag')) {
    vui.num_units_in_tick = reader.u('num_units_in_tick', 32);
    vui.time_scale = reader.u('time_scale', 32);
    reader.flag('fixed_frame_rate_flag');
  }
  if (reader.flag('nal_hrd_parameters_present_flag')) vui.hrds.push(readHrdParameters(reader));
  if (reader.flag('vcl_hrd_parameters_present_flag')) vui.hrds.push(readHrdParameters(reader));
  if (vui.hrds.length > 0) reader.flag('low_delay_hrd_flag');
  vui.pic_struct_present_flag = reader.flag('pic_struct_present_flag');
  if (!reader.flag('bitstream_restriction_flag')) return;
  reader.flag('motion_vectors_over_pic_boundaries_flag');
  reader.ue('max_bytes_per_pic_denom', UE_MAX);
  reader.ue('max_bits_per_mb_denom', UE_MAX);
  reader.ue('log2_max_mv_length_horizontal', UE_MAX);
  reader.ue('log2_max_mv_length_vertical', UE_MAX);
  const max_num_reorder_frames = reader.ue('max_num_reorder_frames', MAX_DPB_FRAMES);
  // Only if the data does not end early, which would make the stop bit look like a depth of 0.
  reader.ue('max_dec_frame_buffering', UE_MAX);
  vui.max_num_reorder_frames = max_num_reorder_frames;
}

/** E.1.2 */
function readHrdParameters(reader: BitReader): Hrd {
  const cpbCount = reader.ue('cpb_cnt_minus1', 31) + 1;
  reader.u('bit_rate_scale', 4);
  reader.u('cpb_size_scale', 4);
  for (let buffer = 0; buffer < cpbCount; buffer++) {
    reader.ue('bit_rate_value_minus1', UE_MAX);
    reader.ue('cpb_size_value_minus1', UE_MAX);
    reader.flag('cbr_flag');
  }
  return {
    cpbCount,
    initialCpbRemovalDelayLength: reader.u('initial_cpb_removal_delay_length_minus1', 5) + 1,
    cpbRemovalDelayLength: reader.u('cpb_removal_delay_length_minus1', 5) + 1,
    dpbOutputDelayLength: reader.u('dpb_output_delay_length_minus1', 5) + 1,
    time_offset_length: reader.u('time_offset_length', 5),
  };
}
