// SEI for people to read, and the messages that HEVC and H.264 share.

import { toHex } from '../../../base/bytes.js';
import type { BitReader } from '../../../engine/bit-reader.js';
import { readByteSum } from '../sei-framing.js';
import { HDR10_PLUS_MEANINGS } from '../../analysis/hdr10-plus.js';
import { withMeanings } from '../../analysis/meanings.js';
import type { Meanings } from '../../analysis/meanings.js';
import { readPayload, readRegisteredData } from '../../analysis/payloads.js';
import type { PayloadReader } from '../../analysis/payloads.js';
import { shifted } from '../../analysis/places.js';
import type { SyntaxNode } from '../../syntax-node.js';

/** What a codec adds, by payloadType. */
export interface SeiDialect {
  names: Record<number, string>;
  meanings: Meanings;
  readerOf(payloadType: number): PayloadReader | undefined;
}

const MAX_MESSAGES = 64;
const MAX_TEXT_BYTES = 8192;

/** By payloadType. */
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
  137: 'mastering_display_colour_volume',
  142: 'colour_remapping_info',
  144: 'content_light_level_info',
  147: 'alternative_transfer_characteristics',
  148: 'ambient_viewing_environment',
};

const PAYLOADS: Record<number, PayloadReader> = {
  4: readRegisteredData,
  5: (reader, add) => readUserData(reader, add),
  47: (reader) => {
    if (reader.flag('display_orientation_cancel_flag')) return;
    reader.flag('hor_flip');
    reader.flag('ver_flip');
    reader.u('anticlockwise_rotation', 16);
  },
  137: (reader) => {
    for (const point of ['display_primaries', 'display_primaries', 'display_primaries', 'white_point']) {
      reader.u(`${point}_x`, 16);
      reader.u(`${point}_y`, 16);
    }
    reader.u('max_display_mastering_luminance', 32);
    reader.u('min_display_mastering_luminance', 32);
  },
  144: (reader) => {
    reader.u('max_content_light_level', 16);
    reader.u('max_pic_average_light_level', 16);
  },
  148: (reader) => {
    reader.u('ambient_illuminance', 32);
    reader.u('ambient_light_x', 16);
    reader.u('ambient_light_y', 16);
  },
};

/** Adds a node for each message. What is not understood is shown as bytes. */
export function readSeiMessages(reader: BitReader, dialect: SeiDialect, messages: SyntaxNode[]): void {
  const meanings = { ...HDR10_PLUS_MEANINGS, ...dialect.meanings };
  while (reader.bitsLeft > 16 && messages.length < MAX_MESSAGES) {
    const start = reader.position;
    const type = readByteSum(reader, 'payload_type_byte');
    const sizeStart = reader.position;
    const size = readByteSum(reader, 'payload_size_byte');
    const payloadStart = reader.position;
    const { fields, problem } = readPayload(
      reader.bytes('sei_payload', size),
      dialect.readerOf(type) ?? PAYLOADS[type],
    );
    messages.push({
      name: dialect.names[type] ?? NAMES[type] ?? 'sei_message',
      bits: reader.position - start,
      start,
      problem,
      children: [
        { name: 'payloadType', value: type, bits: sizeStart - start, start },
        { name: 'payloadSize', value: size, bits: payloadStart - sizeStart, start: sizeStart },
        ...shifted(withMeanings(fields, meanings), payloadStart),
      ],
    });
  }
}

/** Encoders leave their name and settings here. `known` has other kinds of data, by their UUID. */
export function readUserData(
  reader: BitReader,
  add: (node: SyntaxNode) => void,
  known: Partial<Record<string, { note: string; read(reader: BitReader): void }>> = {},
): void {
  const uuid = toHex(reader.bytes('uuid_iso_iec_11578', 16));
  const kind = known[uuid];
  add({ name: 'uuid_iso_iec_11578', value: uuid, bits: 128, ...(kind && { note: kind.note }) });
  if (kind) return kind.read(reader);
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
