import { KIB, MIB } from '../base/bytes.js';
import type { ByteWindow } from './sources/byte-window.js';

const MAX_TEXT_BYTES = 4 * KIB;
/** More zeros than this are taken to go on to the end. */
const MAX_ZEROED_BYTES = 16 * MIB;
const SHORTEST_HEADER = 8;

/**
 * What the bytes look like where a header should be and is not. Recorders leave `zeros`, or filler and `text`, after
 * their files. A `scrap` is too short for a header. `data` may have held pictures.
 */
export async function whatTrails(
  bytes: ByteWindow,
  position: number,
): Promise<'nothing' | 'zeros' | 'text' | 'scrap' | 'data'> {
  const rest = position < Infinity ? await bytes.read(position, position + MAX_TEXT_BYTES) : [];
  if (rest.length === 0) return 'nothing';
  if (rest.every((byte) => byte === 0)) return (await isZeroPadding(bytes, position)) ? 'zeros' : 'data';
  if (rest.every((byte) => byte === 0xff || (byte >= 9 && byte < 0x7f))) return 'text';
  return rest.length < SHORTEST_HEADER ? 'scrap' : 'data';
}

/** Zeros that begin inside what comes before them, or that have data after them, are bad sectors. */
async function isZeroPadding(bytes: ByteWindow, position: number): Promise<boolean> {
  const before = await bytes.read(position - SHORTEST_HEADER, position);
  if (before.length > 0 && before.every((byte) => byte === 0)) return false;
  for (let at = position, piece; at < position + MAX_ZEROED_BYTES; at += piece.length) {
    piece = (await bytes.peek(at, 1)).subarray(0, MAX_ZEROED_BYTES);
    if (piece.length === 0) break;
    if (piece.some((byte) => byte !== 0)) return false;
  }
  return true;
}
