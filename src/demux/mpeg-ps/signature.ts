import { findNalStart } from '../../codecs/nal/nal-framing.js';

export const END_CODE = 0xb9;
export const PACK_START = 0xba;

/** The length of the pack header at `at`, if it has the marker bits of MPEG-2 or of MPEG-1. */
export function packHeaderLength(bytes: Uint8Array, at: number): number | undefined {
  if ((bytes[at + 4] & 0xc4) === 0x44 && bytes[at + 6] & bytes[at + 8] & 4) return 14 + (bytes[at + 13] & 7);
  return (bytes[at + 4] & 0xf1) === 0x21 && bytes[at + 6] & bytes[at + 8] & 1 ? 12 : undefined;
}

function startsPacket(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0 && bytes[at + 1] === 0 && bytes[at + 2] === 1 && bytes[at + 3] >= PACK_START;
}

/** Some cameras leave out the pack headers. */
export function startsProgramStream(head: Uint8Array): boolean {
  return startsPacket(head, 0) && (head[3] === PACK_START || (head[3] === 0xe0 && head[6] >> 6 === 2));
}

/** For a stream behind a vendor's header, or one that starts anywhere. */
export function holdsPack(head: Uint8Array): boolean {
  for (let at = findNalStart(head, 0); at >= 0; at = findNalStart(head, at)) {
    const length = head[at] === PACK_START ? packHeaderLength(head, at - 3) : undefined;
    if (length && startsPacket(head, at - 3 + length)) return true;
  }
  return false;
}
