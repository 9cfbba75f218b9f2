// 5.3

import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { ObuReader } from './obu-reader.js';

export enum ObuType {
  SEQUENCE_HEADER = 1,
  TEMPORAL_DELIMITER,
  FRAME_HEADER,
  TILE_GROUP,
  METADATA,
  FRAME,
  REDUNDANT_FRAME_HEADER,
  TILE_LIST,
  PADDING = 15,
}

export interface Obu {
  obu_type: ObuType;
  obu_extension_flag: boolean;
  temporal_id: number;
  spatial_id: number;
  /** All of it, with its header. */
  bytes: Uint8Array;
  /** It is shorter than stated if `isCut`. */
  payload: Uint8Array;
  isCut: boolean;
}

/** The OBU at the start of `data`. Throws if its header is damaged. */
export function readObu(data: Uint8Array, trace?: SyntaxTrace): Obu {
  const reader = new ObuReader(data, trace);
  reader.u('obu_forbidden_bit', 1, 0);
  const obu_type = reader.u('obu_type', 4);
  const obu_extension_flag = reader.flag('obu_extension_flag');
  const obu_has_size_field = reader.flag('obu_has_size_field');
  reader.flag('obu_reserved_1bit');
  const temporal_id = obu_extension_flag ? reader.u('temporal_id', 3) : 0;
  const spatial_id = obu_extension_flag ? reader.u('spatial_id', 2) : 0;
  if (obu_extension_flag) reader.u('extension_header_reserved_3bits', 3);
  const obu_size = obu_has_size_field ? reader.leb128('obu_size') : reader.bitsLeft / 8;
  const start = reader.position / 8;
  const bytes = data.subarray(0, start + obu_size);
  const payload = bytes.subarray(start);
  return { obu_type, obu_extension_flag, temporal_id, spatial_id, bytes, payload, isCut: payload.length < obu_size };
}

/** The OBUs of a temporal unit in the low-overhead format. Throws on reaching a damaged header. */
export function* obusOf(data: Uint8Array): Generator<Obu, void> {
  for (let at = 0; at < data.length;) {
    // Some writers pad a sample with zeros.
    if (data[at] === 0 && data.subarray(at).every((byte) => byte === 0)) return;
    const obu = readObu(data.subarray(at));
    yield obu;
    at += obu.bytes.length;
  }
}

/** What follows the four fixed bytes of an AV1CodecConfigurationRecord. */
export function configObusOf(record: Uint8Array | undefined): Uint8Array {
  return record?.subarray(4) ?? new Uint8Array(0);
}
