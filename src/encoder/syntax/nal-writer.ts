import type { NalType } from '../../codecs/hevc/syntax/nal-unit.js';
import { BitWriter } from './bit-writer.js';

/** A NAL unit of the base layer and the lowest sub-layer (7.3.1), escaped. */
export function writeNalUnit(type: NalType, writePayload: (writer: BitWriter) => void): Uint8Array {
  const writer = new BitWriter();
  writer.u(type, 7); // with forbidden_zero_bit
  writer.u(0, 6); // nuh_layer_id
  writer.u(1, 3); // nuh_temporal_id_plus1
  writePayload(writer);
  return escapeBytes(writer.finish());
}

/** Inserts each emulation_prevention_three_byte. Pieces that do not end in 0 can be escaped one by one. */
export function escapeBytes(data: Uint8Array): Uint8Array {
  const escaped = new Uint8Array(data.length + (data.length >> 1));
  let length = 0;
  let zeros = 0;
  for (const byte of data) {
    if (zeros === 2 && byte <= 3) {
      escaped[length++] = 3;
      zeros = 0;
    }
    escaped[length++] = byte;
    zeros = byte === 0 ? zeros + 1 : 0;
  }
  return escaped.subarray(0, length);
}

export const PREFIX_BYTES = 4;

/** Puts a start code (Annex B) or a length (ISO/IEC 14496-15) before each unit. */
export function frameNalUnits(units: Uint8Array[], prefix: 'start-code' | 'length'): Uint8Array<ArrayBuffer> {
  const data = new Uint8Array(units.reduce((sum, unit) => sum + PREFIX_BYTES + unit.length, 0));
  const view = new DataView(data.buffer);
  let at = 0;
  for (const unit of units) {
    view.setUint32(at, prefix === 'length' ? unit.length : 1);
    data.set(unit, at + PREFIX_BYTES);
    at += PREFIX_BYTES + unit.length;
  }
  return data;
}
