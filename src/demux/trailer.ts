import { KIB } from './sources/byte-source.js';
import type { ByteWindow } from './sources/byte-window.js';

const LOOKED_AT = 4 * KIB;
const SHORTEST_HEADER = 8;

/**
 * What the bytes look like where a header should be and is not. Zeros, filler and text are `padding`, which recorders
 * leave after their files. A `scrap` is too short for a header. `data` may have held pictures.
 */
export async function whatTrails(
  bytes: ByteWindow,
  position: number,
): Promise<'nothing' | 'padding' | 'scrap' | 'data'> {
  const rest = position < Infinity ? await bytes.read(position, position + LOOKED_AT) : [];
  if (rest.length === 0) return 'nothing';
  if (rest.every((byte) => byte === 0)) {
    const before = await bytes.read(position - SHORTEST_HEADER, position);
    // Zeros that begin inside what comes before them are no padding.
    return before.length > 0 && before.every((byte) => byte === 0) ? 'data' : 'padding';
  }
  if (rest.every((byte) => byte === 0xff || (byte >= 9 && byte < 0x7f))) return 'padding';
  return rest.length < SHORTEST_HEADER ? 'scrap' : 'data';
}
