import { BANDWIDTH_RULES, PROMISE_METHODS } from '../../codecs/hevc/syntax/bandwidth-promise.js';
import type { BandwidthPromise } from '../../codecs/hevc/syntax/bandwidth-promise.js';
import { NalType } from '../../codecs/hevc/syntax/nal-unit.js';
import { BANDWIDTH_PROMISE_UUID, HashType, USER_DATA_UNREGISTERED } from '../../codecs/hevc/syntax/sei.js';
import type { FieldOrder } from '../settings.js';
import { BitWriter } from './bit-writer.js';
import { writeNalUnit } from './nal-writer.js';

const PICTURE_TIMING = 1;
const DECODED_PICTURE_HASH = 132;

/** Table D.2, for the field shown first and second: each is paired with the other. */
const PIC_STRUCT: Record<FieldOrder, [number, number]> = { 'top-first': [11, 10], 'bottom-first': [12, 9] };

/** 7.3.5, for a type and a size below 255. */
function writeSei(nalType: NalType, payloadType: number, payload: number[]): Uint8Array {
  return writeNalUnit(nalType, (writer) => writer.bytes([payloadType, payload.length, ...payload]));
}

/** D.2.3. `field` is 0 for the one that is shown first. */
export function writeFieldTiming(order: FieldOrder, field: number): Uint8Array {
  const writer = new BitWriter();
  writer.u(PIC_STRUCT[order][field], 4);
  writer.u(0, 2); // source_scan_type: interlaced
  writer.flag(false); // duplicate_flag
  return writeSei(NalType.PREFIX_SEI_NUT, PICTURE_TIMING, [...writer.finish()]);
}

/** D.2.7 */
export function writeBandwidthPromise({ method, rule, biSize, uniSize }: BandwidthPromise): Uint8Array {
  const uuid = Array.from(BANDWIDTH_PROMISE_UUID.matchAll(/../g), ([digits]) => parseInt(digits, 16));
  const sizes = [biSize.width, biSize.height, uniSize?.width ?? 0, uniSize?.height ?? 0];
  const payload = [...uuid, PROMISE_METHODS.indexOf(method), BANDWIDTH_RULES.indexOf(rule), ...sizes];
  return writeSei(NalType.PREFIX_SEI_NUT, USER_DATA_UNREGISTERED, payload);
}

/** D.2.20 */
export function writePictureHash(md5s: Uint8Array[]): Uint8Array {
  return writeSei(NalType.SUFFIX_SEI_NUT, DECODED_PICTURE_HASH, [HashType.Md5, ...md5s.flatMap((md5) => [...md5])]);
}
