import { asciiAt, KIB, MIB } from '../base/bytes.js';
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

/**
 * Whether what trails at the end may be another program's: no bad sector lies over its start, and it has none of the
 * container's own `marks`.
 */
export async function mayBeForeign(bytes: ByteWindow, position: number, marks: string[]): Promise<boolean> {
  const near = await bytes.read(position - SHORTEST_HEADER, position + MAX_TEXT_BYTES);
  const text = asciiAt(near, 0, near.length);
  const isZeroed = text.slice(0, 4 * SHORTEST_HEADER).includes('\0'.repeat(SHORTEST_HEADER));
  return text !== '' && !isZeroed && !marks.some((mark) => text.includes(mark, SHORTEST_HEADER));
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
