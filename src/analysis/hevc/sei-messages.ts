// SEI (7.3.5 and Annex D) for people to read. Decoding needs far less of it: see codec/hevc/syntax/sei.ts.

import { readByteSum } from '../../codec/bitstream/sei-framing.js';
import { BitReader, UE_MAX } from '../../codec/bitstream/bit-reader.js';
import { payloadReader } from '../../codec/hevc/syntax/nal-unit.js';
import type { NalUnit } from '../../codec/hevc/syntax/nal-unit.js';
import { DIGEST_BYTES, HashType, PREFIX_PAYLOADS } from '../../codec/hevc/syntax/sei.js';
import type { Sps } from '../../codec/hevc/syntax/sps.js';
import { FieldRecorder, toHex } from '../field-recorder.js';
import type { SyntaxNode } from '../syntax-node.js';
import { withMeanings } from './meanings.js';

/** The picture's SPS, both parsed and as its elements. */
export interface SeiContext {
  sps: Sps;
  spsFields: FieldRecorder;
}

/** Numbers are recorded as they are read; `add` records anything else. */
type PayloadReader = (reader: BitReader, context: SeiContext, add: (node: SyntaxNode) => void) => void;

const MAX_MESSAGES = 64;
const MAX_SHOWN_BYTES = 64;
const MAX_TEXT_BYTES = 8192;

/** By payloadType (D.2.1). */
const NAMES: Record<number, string> = {
  0: 'buffering_period',
  1: 'pic_timing',
  2: 'pan_scan_rect',
  3: 'filler_payload',
  4: 'user_data_registered_itu_t_t35',
  5: 'user_data_unregistered',
  6: 'recovery_point',
  9: 'scene_info',
  19: 'film_grain_characteristics',
  22: 'post_filter_hint',
  23: 'tone_mapping_info',
  45: 'frame_packing_arrangement',
  47: 'display_orientation',
  128: 'structure_of_pictures_info',
  129: 'active_parameter_sets',
  130: 'decoding_unit_info',
  131: 'temporal_sub_layer_zero_idx',
  132: 'decoded_picture_hash',
  133: 'scalable_nesting',
  134: 'region_refresh_info',
  135: 'no_display',
  136: 'time_code',
  137: 'mastering_display_colour_volume',
  142: 'colour_remapping_info',
  144: 'content_light_level_info',
  147: 'alternative_transfer_characteristics',
  148: 'ambient_viewing_environment',
  165: 'alpha_channel_info',
  176: 'three_dimensional_reference_displays_info',
};

const PAYLOADS: Record<number, PayloadReader> = {
  0: readBufferingPeriod,
  1: readPictureTiming,
  4: (reader) => reader.u('itu_t_t35_country_code', 8),
  5: readUserData,
  6: (reader) => {
    reader.se('recovery_poc_cnt', -(2 ** 15), 2 ** 15);
    reader.flag('exact_match_flag');
    reader.flag('broken_link_flag');
  },
  47: (reader) => {
    if (reader.flag('display_orientation_cancel_flag')) return;
    reader.flag('hor_flip');
    reader.flag('ver_flip');
    reader.u('anticlockwise_rotation', 16);
    reader.flag('display_orientation_persistence_flag');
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
  148: (reader) => {
    reader.u('ambient_illuminance', 32);
    reader.u('ambient_light_x', 16);
    reader.u('ambient_light_y', 16);
  },
};

/** Adds a node for each message. Without a context, payloads are shown as bytes. */
export function readSeiMessages(nal: NalUnit, context: SeiContext | undefined, messages: SyntaxNode[]): void {
  const reader = payloadReader(nal);
  while (reader.bitsLeft > 16 && messages.length < MAX_MESSAGES) {
    const type = readByteSum(reader, 'payload_type_byte');
    const payload = reader.bytes('sei_payload', readByteSum(reader, 'payload_size_byte'));
    messages.push(messageNode(type, payload, context));
  }
}

function messageNode(type: number, payload: Uint8Array, context: SeiContext | undefined): SyntaxNode {
  const recorder = new FieldRecorder();
  const { fields } = recorder;
  const reader = new BitReader(payload, recorder.trace);
  fields.push({ name: 'payloadType', value: type }, { name: 'payloadSize', value: payload.length });
  if (context) {
    const read: PayloadReader = PAYLOADS[type] ?? (() => PREFIX_PAYLOADS[type]?.(reader, context.sps));
    recorder.attempt(() => read(reader, context, (node) => fields.push(node)));
  }
  const rest = payload.subarray(Math.ceil(reader.position / 8));
  if (rest.length > 0) {
    const value = toHex(rest.subarray(0, MAX_SHOWN_BYTES), ' ') + (rest.length > MAX_SHOWN_BYTES ? ' …' : '');
    fields.push({ name: 'payload_bytes', value, bits: 8 * rest.length });
  }
  const { problem } = recorder;
  return { name: NAMES[type] ?? 'sei_message', bits: 8 * payload.length, problem, children: withMeanings(fields) };
}

/** Encoders leave their name and settings here. */
function readUserData(reader: BitReader, _: SeiContext, add: (node: SyntaxNode) => void): void {
  add({ name: 'uuid_iso_iec_11578', value: toHex(reader.bytes('uuid_iso_iec_11578', 16)), bits: 128 });
  const start = reader.position;
  const bytes = reader.bytes('user_data_payload_byte', Math.min(reader.bitsLeft / 8, MAX_TEXT_BYTES));
  const text = new TextDecoder().decode(bytes).replace(/\0$/, '');
  if (!/^[ -~\s]+$/.test(text)) return void (reader.position = start);
  const [title, options] = text.split(' - options: ');
  const children = options?.split(' ').map((option) => {
    const [name, ...value] = option.split('=');
    return value.length > 0 ? { name, value: value.join('=') } : { name };
  });
  add({ name: 'user_data_payload', value: title, bits: 8 * bytes.length, children });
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
