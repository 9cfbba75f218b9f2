import { toHex } from '../../../base/bytes.js';
import { BitReader, repeat } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';
import { readSei } from '../../nal/sei-framing.js';
import { NalType, payloadReader } from './nal-unit.js';
import type { NalUnit } from './nal-unit.js';
import type { Sps } from './sps.js';

/** hash_type */
export enum HashType {
  Md5,
  Crc,
  Checksum,
}

export interface PictureHash {
  hash_type: HashType;
  /** One for each colour component, big-endian as in the stream: 16, 2 or 4 bytes. */
  digests: Uint8Array[];
}

/** The SEI messages that we understand. */
export interface Sei {
  decoded_picture_hash?: PictureHash;
  pic_struct?: number;
  /** What follows the UUID, for `readPromise`. */
  bandwidthPromise?: Uint8Array;
  preferred_transfer_characteristics?: number;
}

type PayloadReader = (reader: BitReader, sps: Sps) => Sei;

export const DIGEST_BYTES = [16, 2, 4];
export const USER_DATA_UNREGISTERED = 5;
export const BANDWIDTH_PROMISE_UUID = 'ab217fa3432c4894b030928b07834310';

/** By payloadType (D.2.1). */
export const PREFIX_PAYLOADS: Record<number, PayloadReader> = {
  1: (reader, sps) => (sps.vui.frame_field_info_present_flag ? { pic_struct: reader.u('pic_struct', 4) } : {}),
  [USER_DATA_UNREGISTERED]: (reader) =>
    toHex(reader.bytes('uuid', 16)) === BANDWIDTH_PROMISE_UUID
      ? { bandwidthPromise: reader.bytes('promise', reader.bitsLeft / 8).slice() }
      : {},
  147: (reader) => ({ preferred_transfer_characteristics: reader.u('preferred_transfer_characteristics', 8) }),
};

const SUFFIX_PAYLOADS: Record<number, PayloadReader> = {
  132: (reader, sps) => {
    const hash_type = reader.u('hash_type', 8, HashType.Checksum);
    const components = sps.chroma_format_idc === 0 ? 1 : 3;
    const digests = repeat(components, () => new Uint8Array(reader.bytes('picture_hash', DIGEST_BYTES[hash_type])));
    return { decoded_picture_hash: { hash_type, digests } };
  },
};

/** 7.3.5. `sps` is that of the picture which the unit belongs to. */
export function parseSei(nal: NalUnit, sps: Sps, trace?: SyntaxTrace): Sei {
  const payloads = nal.nal_unit_type === NalType.PREFIX_SEI_NUT ? PREFIX_PAYLOADS : SUFFIX_PAYLOADS;
  return readSei(payloadReader(nal, trace), (type, payload) => payloads[type]?.(new BitReader(payload, trace), sps));
}

/** Which field a picture with this pic_struct is (Table D.2). */
export function fieldOf(pic_struct: number | undefined): 'top' | 'bottom' | null {
  if (pic_struct === 1 || pic_struct === 9 || pic_struct === 11) return 'top';
  if (pic_struct === 2 || pic_struct === 10 || pic_struct === 12) return 'bottom';
  return null;
}

/**
 * Which field of an interlaced frame is shown first (Table D.2). A frame that repeats a field is film, and whole.
 * source_scan_type is no guide: x265 calls all frames progressive, whatever their pic_struct.
 */
export function firstFieldOf(pic_struct: number | undefined): 'top' | 'bottom' | undefined {
  return pic_struct === 3 ? 'top' : pic_struct === 4 ? 'bottom' : undefined;
}
