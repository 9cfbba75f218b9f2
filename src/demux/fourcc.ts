import type { Codec } from '../codecs/codec.js';
import { CODECS } from '../codecs/registry.js';

/** The size of a BITMAPINFOHEADER, which describes video in AVI and in tracks copied from it. A record may follow. */
export const BITMAP_HEADER_BYTES = 40;

export function codecOfFourCC(name: string): Codec | undefined {
  return CODECS.find(({ fourCCs }) => fourCCs?.test(name));
}
