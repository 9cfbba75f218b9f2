// Data beside the pictures, as SEI messages and AV1's metadata carry it.

import { asciiAt, toHex } from '../../base/bytes.js';
import { BitReader } from '../../engine/bit-reader.js';
import type { SyntaxNode } from '../syntax-node.js';
import { readCaptions } from './captions.js';
import { FieldRecorder } from './field-recorder.js';
import { readHdr10Plus } from './hdr10-plus.js';

/** Numbers are recorded as they are read; `add` records anything else that has just been read. */
export type PayloadReader = (reader: BitReader, add: (node: SyntaxNode) => void, recorder: FieldRecorder) => void;

const UNITED_STATES = 0xb5;
const ATSC = 0x31;
const SAMSUNG = 0x3c;
const CAPTION_DATA = 3;
const ST_2094_40 = 4;
const MAX_SHOWN_BYTES = 64;

/** What `read` leaves is shown as bytes. */
export function readPayload(payload: Uint8Array, read: PayloadReader | undefined): FieldRecorder {
  const recorder = new FieldRecorder();
  const reader = new BitReader(payload, recorder.trace);
  const add = (node: SyntaxNode): void =>
    void recorder.fields.push({ ...node, start: reader.position - (node.bits ?? 0) });
  recorder.attempt(() => read?.(reader, add, recorder));
  const restAt = Math.ceil(reader.position / 8);
  const rest = payload.subarray(restAt);
  if (rest.length > 0) {
    const value = toHex(rest.subarray(0, MAX_SHOWN_BYTES), ' ') + (rest.length > MAX_SHOWN_BYTES ? ' …' : '');
    recorder.fields.push({ name: 'payload_bytes', value, bits: 8 * rest.length, start: 8 * restAt });
  }
  return recorder;
}

/** ITU-T T.35: the codes of a country and a provider tell what follows. */
export function readRegisteredData(reader: BitReader, add: (node: SyntaxNode) => void, recorder: FieldRecorder): void {
  if (reader.u('itu_t_t35_country_code', 8) !== UNITED_STATES) return;
  const provider = reader.u('itu_t_t35_terminal_provider_code', 16);
  if (provider === ATSC) {
    const value = asciiAt(reader.bytes('user_identifier', 4), 0, 4);
    add({ name: 'user_identifier', value, bits: 32 });
    if (value === 'GA94' && reader.u('user_data_type_code', 8) === CAPTION_DATA) readCaptions(reader, recorder);
  } else if (provider === SAMSUNG) {
    const code = reader.u('itu_t_t35_terminal_provider_oriented_code', 16);
    if (code === 1 && reader.u('application_identifier', 8) === ST_2094_40) readHdr10Plus(reader, recorder);
  }
}
