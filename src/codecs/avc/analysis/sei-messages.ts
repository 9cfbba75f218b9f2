// Annex D for people to read. Decoding needs far less of it: see ../syntax/sei.ts.

import { PAYLOADS } from '../syntax/sei.js';
import { MAX_SPS_ID } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import type { SeiDialect } from '../../nal/analysis/sei-messages.js';
import { AVC_MEANINGS } from './structures.js';

const BUFFERING_PERIOD = 0;

const NAMES: Record<number, string> = {
  7: 'dec_ref_pic_marking_repetition',
  8: 'spare_pic',
  10: 'sub_seq_info',
  11: 'sub_seq_layer_characteristics',
  12: 'sub_seq_characteristics',
  13: 'full_frame_freeze',
  14: 'full_frame_freeze_release',
  15: 'full_frame_snapshot',
  16: 'progressive_refinement_segment_start',
  17: 'progressive_refinement_segment_end',
  18: 'motion_constrained_slice_group_set',
  20: 'deblocking_filter_display_preference',
  21: 'stereo_video_info',
  37: 'mvc_scalable_nesting',
  38: 'view_scalability_info',
};

export function seiDialectOf(sps: Sps | undefined): SeiDialect {
  return {
    names: NAMES,
    meanings: AVC_MEANINGS,
    readerOf(type) {
      const read = type === BUFFERING_PERIOD ? readBufferingPeriod : PAYLOADS[type];
      return read && ((reader) => read(reader, sps));
    },
  };
}

/** D.1.2 */
function readBufferingPeriod(reader: BitReader, sps: Sps | undefined): void {
  reader.ue('seq_parameter_set_id', MAX_SPS_ID);
  for (const { cpbCount, initialCpbRemovalDelayLength } of sps?.vui.hrds ?? []) {
    for (let buffer = 0; buffer < cpbCount; buffer++) {
      reader.u('initial_cpb_removal_delay', initialCpbRemovalDelayLength);
      reader.u('initial_cpb_removal_delay_offset', initialCpbRemovalDelayLength);
    }
  }
}
