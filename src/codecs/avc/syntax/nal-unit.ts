import { BitReader, damaged } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { unescapeNal } from '../../nal/nal-framing.js';

/** Table 7-1 */
export enum NalType {
  NON_IDR = 1,
  PARTITION_A = 2,
  PARTITION_B = 3,
  PARTITION_C = 4,
  IDR = 5,
  SEI = 6,
  SPS = 7,
  PPS = 8,
  AUD = 9,
  END_OF_SEQUENCE = 10,
  END_OF_STREAM = 11,
  FILLER = 12,
  SPS_EXTENSION = 13,
  PREFIX = 14,
  SUBSET_SPS = 15,
  DEPTH_PARAMETER_SET = 16,
  AUXILIARY_SLICE = 19,
  SLICE_EXTENSION = 20,
  DEPTH_SLICE_EXTENSION = 21,
}

export const NAL_HEADER_BYTES = 1;

export interface NalUnit {
  nal_unit_type: NalType;
  nal_ref_idc: number;
  /** The whole unit as it is in the stream: with its header, still escaped. */
  bytes: Uint8Array;
}

/** 7.3.1 */
export function parseNalUnit(bytes: Uint8Array): NalUnit {
  if (!hasValidNalHeader(bytes)) throw damaged('a NAL unit has an invalid header');
  return { nal_unit_type: bytes[0] & 31, nal_ref_idc: bytes[0] >> 5, bytes };
}

/** Whether forbidden_zero_bit is 0. */
export function hasValidNalHeader(bytes: Uint8Array): boolean {
  return bytes.length >= NAL_HEADER_BYTES && bytes[0] < 0x80;
}

/** A reader at the start of the payload of a unit that is already unescaped. */
export function readerAfterHeader(data: Uint8Array, trace?: SyntaxTrace): BitReader {
  const reader = new BitReader(data, trace);
  reader.skip('nal_unit_header', NAL_HEADER_BYTES * 8);
  return reader;
}

/** A reader at the start of the unit's payload. */
export function payloadReader(nal: NalUnit, trace?: SyntaxTrace): BitReader {
  return readerAfterHeader(unescapeNal(nal.bytes).data, trace);
}

/** The position in bits of rbsp_stop_one_bit in an unescaped unit. Only cabac_zero_words can follow it. */
export function stopBitOf(data: Uint8Array): number {
  let last = data.length - 1;
  while (last > 0 && data[last] === 0) last--;
  return 8 * last + Math.clz32(data[last] & -data[last]) - 24;
}

/** A unit of the base view that starts with a slice header. */
export function isSlice(type: NalType): boolean {
  return type === NalType.NON_IDR || type === NalType.IDR || type === NalType.PARTITION_A;
}

export function isParameterSet(type: NalType): boolean {
  return type === NalType.SPS || type === NalType.PPS;
}

export function endsSequence(type: NalType): boolean {
  return type === NalType.END_OF_SEQUENCE || type === NalType.END_OF_STREAM;
}
