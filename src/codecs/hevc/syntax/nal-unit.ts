import { BitReader, damaged } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { unescapeNal } from '../../nal/nal-framing.js';

/** Table 7-1 */
export enum NalType {
  TRAIL_N = 0,
  TRAIL_R = 1,
  TSA_N = 2,
  TSA_R = 3,
  STSA_N = 4,
  STSA_R = 5,
  RADL_N = 6,
  RADL_R = 7,
  RASL_N = 8,
  RASL_R = 9,
  RSV_VCL_N14 = 14,
  BLA_W_LP = 16,
  BLA_W_RADL = 17,
  BLA_N_LP = 18,
  IDR_W_RADL = 19,
  IDR_N_LP = 20,
  CRA_NUT = 21,
  VPS_NUT = 32,
  SPS_NUT = 33,
  PPS_NUT = 34,
  AUD_NUT = 35,
  EOS_NUT = 36,
  EOB_NUT = 37,
  FD_NUT = 38,
  PREFIX_SEI_NUT = 39,
  SUFFIX_SEI_NUT = 40,
}

export const NAL_HEADER_BYTES = 2;

export interface NalUnit {
  nal_unit_type: NalType;
  nuh_layer_id: number;
  TemporalId: number;
  /** The whole unit as it is in the stream: with its header, still escaped. */
  bytes: Uint8Array;
}

/** 7.3.1.2 */
export function parseNalUnit(bytes: Uint8Array): NalUnit {
  if (!hasValidNalHeader(bytes)) throw damaged('a NAL unit has an invalid header');
  return {
    nal_unit_type: bytes[0] >> 1,
    nuh_layer_id: ((bytes[0] & 1) << 5) | (bytes[1] >> 3),
    TemporalId: (bytes[1] & 7) - 1,
    bytes,
  };
}

/** Whether forbidden_zero_bit is 0 and nuh_temporal_id_plus1 is not. */
export function hasValidNalHeader(bytes: Uint8Array): boolean {
  return bytes.length >= NAL_HEADER_BYTES && bytes[0] < 0x80 && (bytes[1] & 7) !== 0;
}

/** A reader at the start of the unit's payload. */
export function payloadReader(nal: NalUnit, trace?: SyntaxTrace): BitReader {
  const reader = new BitReader(unescapeNal(nal.bytes).data, trace);
  reader.skip('nal_unit_header', NAL_HEADER_BYTES * 8);
  return reader;
}

/** A slice segment of a type that is not reserved. */
export function isSlice(type: NalType): boolean {
  return type <= NalType.RASL_R || isIrap(type);
}

export function isIrap(type: NalType): boolean {
  return type >= NalType.BLA_W_LP && type <= NalType.CRA_NUT;
}

export function isIdr(type: NalType): boolean {
  return type === NalType.IDR_W_RADL || type === NalType.IDR_N_LP;
}

export function isRadl(type: NalType): boolean {
  return type === NalType.RADL_N || type === NalType.RADL_R;
}

export function isRasl(type: NalType): boolean {
  return type === NalType.RASL_N || type === NalType.RASL_R;
}

/** No picture of the same sub-layer refers to it. */
export function isSubLayerNonReference(type: NalType): boolean {
  return type <= NalType.RSV_VCL_N14 && type % 2 === 0;
}

export function isParameterSet(type: NalType): boolean {
  return type >= NalType.VPS_NUT && type <= NalType.PPS_NUT;
}

export function endsSequence(type: NalType): boolean {
  return type === NalType.EOS_NUT || type === NalType.EOB_NUT;
}

/** first_slice_segment_in_pic_flag, which is the first bit of a slice segment's payload. */
export function startsPicture(nal: NalUnit): boolean {
  return isSlice(nal.nal_unit_type) && nal.bytes[NAL_HEADER_BYTES] >= 0x80;
}
