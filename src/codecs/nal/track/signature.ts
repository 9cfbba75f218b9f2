// Tells raw HEVC and H.264 by their first bytes.

import { findNalStart } from '../nal-framing.js';
import type { VideoCodecName } from '../../codec.js';
import { hasValidNalHeader, isSlice, NalType, parseNalUnit } from '../../hevc/syntax/nal-unit.js';

/** For a stream that starts as it should. */
export function codecByStart(head: Uint8Array): VideoCodecName | undefined {
  const first = findNalStart(head.subarray(0, 32), 0);
  const startsWithCode = first >= 0 && head.subarray(0, first - 1).every((byte) => byte === 0);
  if (!startsWithCode) return undefined;
  const type = hevcTypeAt(head, first);
  if (type === NalType.VPS_NUT || type === NalType.SPS_NUT || type === NalType.AUD_NUT) return 'hevc';
  return isAvcSpsAt(head, first) ? 'avc' : undefined;
}

/** For a stream that starts anywhere. */
export function codecByPattern(head: Uint8Array): VideoCodecName | undefined {
  let units = 0;
  let hevcUnits = 0;
  let hasVps = false;
  let avcUnits = 0;
  let hasAvcSps = false;
  for (let at = findNalStart(head, 0); at >= 0; at = findNalStart(head, at)) {
    const type = hevcTypeAt(head, at);
    units++;
    if (type !== undefined) hevcUnits++;
    // vps_reserved_0xffff_16bits
    hasVps ||= type === NalType.VPS_NUT && head[at + 4] === 0xff && head[at + 5] === 0xff;
    if (head[at] < 0x80 && (head[at] & 31) >= 1 && (head[at] & 31) <= LAST_AVC_TYPE) avcUnits++;
    hasAvcSps ||= isAvcSpsAt(head, at);
  }
  if (hasVps ? hevcUnits * 3 >= units : hevcUnits >= 4 && hevcUnits >= 0.9 * units) return 'hevc';
  return hasAvcSps && units >= 3 && avcUnits >= 0.9 * units ? 'avc' : undefined;
}

const LAST_AVC_TYPE = 21;
/** profile_idc of H.264 Annex A. */
const AVC_PROFILES = [44, 66, 77, 88, 100, 110, 122, 144, 244];

export function isAvcSpsAt(head: Uint8Array, at: number): boolean {
  const hasReservedZeros = (head[at + 2] & 3) === 0;
  return (head[at] & 0x9f) === 7 && head[at] >= 0x20 && AVC_PROFILES.includes(head[at + 1]) && hasReservedZeros;
}

/** The type of a base-layer HEVC NAL unit, if the bytes can be the header of one. */
function hevcTypeAt(head: Uint8Array, at: number): NalType | undefined {
  const bytes = head.subarray(at, at + 2);
  if (!hasValidNalHeader(bytes)) return undefined;
  const { nal_unit_type: type, nuh_layer_id } = parseNalUnit(bytes);
  const isDefined = isSlice(type) || (type >= NalType.VPS_NUT && type <= NalType.SUFFIX_SEI_NUT);
  return nuh_layer_id === 0 && isDefined ? type : undefined;
}
