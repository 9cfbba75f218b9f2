// SEI (7.3.5 and Annex D) for people to read. Decoding needs far less of it: see ../syntax/sei.ts.

import { toHex } from '../../../base/bytes.js';
import { UE_MAX } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { readPromise } from '../syntax/bandwidth-promise.js';
import {
  BANDWIDTH_PROMISE_UUID,
  DIGEST_BYTES,
  HashType,
  PREFIX_PAYLOADS,
  USER_DATA_UNREGISTERED,
} from '../syntax/sei.js';
import type { Sps } from '../syntax/sps.js';
import type { FieldRecorder } from '../../analysis/field-recorder.js';
import { readUserData } from '../../nal/analysis/sei-messages.js';
import type { SeiDialect } from '../../nal/analysis/sei-messages.js';
import type { SyntaxNode } from '../../syntax-node.js';
import { HEVC_MEANINGS } from './meanings.js';

/** The picture's SPS, both parsed and as its elements. */
export interface SeiContext {
  sps: Sps;
  spsFields: FieldRecorder;
}

type PayloadReader = (reader: BitReader, context: SeiContext, add: (node: SyntaxNode) => void) => void;

const NAMES: Record<number, string> = {
  128: 'structure_of_pictures_info',
  129: 'active_parameter_sets',
  130: 'decoding_unit_info',
  131: 'temporal_sub_layer_zero_idx',
  132: 'decoded_picture_hash',
  133: 'scalable_nesting',
  134: 'region_refresh_info',
  135: 'no_display',
  136: 'time_code',
  165: 'alpha_channel_info',
  176: 'three_dimensional_reference_displays_info',
};

const PAYLOADS: Record<number, PayloadReader> = {
  0: readBufferingPeriod,
  1: readPictureTiming,
  6: (reader) => {
    reader.se('recovery_poc_cnt', -(2 ** 15), 2 ** 15);
    reader.flag('exact_match_flag');
    reader.flag('broken_link_flag');
  },
  129: (reader) => {
    reader.u('active_video_parameter_set_id', 4);
    reader.flag('self_contained_cvs_flag');
    reader.flag('no_parameter_set_update_flag');
    for (let left = reader.ue('num_sps_ids_minus1', 15); left >= 0; left--)
      reader.ue('active_seq_parameter_set_id', 15);
  },
  132: (reader, { sps }, add) => {
    const size = DIGEST_BYTES[reader.u('hash_type', 8, HashType.Checksum)];
    for (const [cIdx, note] of (sps.chroma_format_idc === 0 ? ['Y'] : ['Y', 'Cb', 'Cr']).entries()) {
      add({ name: `picture_hash[${cIdx}]`, value: toHex(reader.bytes('picture_hash', size)), note, bits: 8 * size });
    }
  },
};

const USER_DATA = { [BANDWIDTH_PROMISE_UUID]: { note: 'mv-video’s bandwidth promise', read: readPromise } };

/** Without a context, only the payloads that need none are read. */
export function seiDialectOf(context: SeiContext | undefined): SeiDialect {
  return {
    names: NAMES,
    meanings: HEVC_MEANINGS,
    readerOf(type) {
      if (type === USER_DATA_UNREGISTERED) return (reader, add) => readUserData(reader, add, USER_DATA);
      if (context && type in PAYLOADS) return (reader, add) => PAYLOADS[type](reader, context, add);
      return context && type in PREFIX_PAYLOADS ? (reader) => PREFIX_PAYLOADS[type](reader, context.sps) : undefined;
    },
  };
}

/** D.2.2 */
function readBufferingPeriod(reader: BitReader, { spsFields: hrd }: SeiContext): void {
  reader.ue('bp_seq_parameter_set_id', 15);
  const models = ['nal', 'vcl'].filter((model) => hrd.value(`${model}_hrd_parameters_present_flag`));
  // The lengths of the rest are then in the VPS, if anywhere.
  if (models.length === 0) return;
  const read = (name: string, length: string): number => reader.u(name, hrd.value(`${length}_length_minus1`) + 1);
  const hasSubPictures = hrd.value('sub_pic_hrd_params_present_flag') === 1;
  const hasIrapParameters = !hasSubPictures && reader.flag('irap_cpb_params_present_flag');
  if (hasIrapParameters) {
    read('cpb_delay_offset', 'au_cpb_removal_delay');
    read('dpb_delay_offset', 'dpb_output_delay');
  }
  reader.flag('concatenation_flag');
  read('au_cpb_removal_delay_delta_minus1', 'au_cpb_removal_delay');
  const kinds = hasSubPictures || hasIrapParameters ? ['cpb', 'alt_cpb'] : ['cpb'];
  for (const model of models) {
    for (let left = hrd.value('cpb_cnt_minus1'); left >= 0; left--) {
      for (const kind of kinds) {
        read(`${model}_initial_${kind}_removal_delay`, 'initial_cpb_removal_delay');
        read(`${model}_initial_${kind}_removal_offset`, 'initial_cpb_removal_delay');
      }
    }
  }
}

/** D.2.3, as far as the number of decoding units. */
function readPictureTiming(reader: BitReader, { sps, spsFields: hrd }: SeiContext): void {
  if (sps.vui.frame_field_info_present_flag) {
    reader.u('pic_struct', 4);
    reader.u('source_scan_type', 2);
    reader.flag('duplicate_flag');
  }
  if (!hrd.value('nal_hrd_parameters_present_flag') && !hrd.value('vcl_hrd_parameters_present_flag')) return;
  reader.u('au_cpb_removal_delay_minus1', hrd.value('au_cpb_removal_delay_length_minus1') + 1);
  reader.u('pic_dpb_output_delay', hrd.value('dpb_output_delay_length_minus1') + 1);
  if (!hrd.value('sub_pic_hrd_params_present_flag')) return;
  reader.u('pic_dpb_output_du_delay', hrd.value('dpb_output_delay_du_length_minus1') + 1);
  if (hrd.value('sub_pic_cpb_params_in_pic_timing_sei_flag')) reader.ue('num_decoding_units_minus1', UE_MAX);
}
