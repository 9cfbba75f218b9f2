// Apart from nal-framing.ts because the descriptors need it at once, and so every page has it.

import { viewOf } from '../../base/bytes.js';
import type { VideoConfig } from '../samples.js';

/** A chunk that is framed the other way would give no picture, and be taken for damage. */
export function checkFraming(data: Uint8Array, { description }: VideoConfig): void {
  if (framingOf(data) !== (description ? 'annex-b' : 'length-prefixed')) return;
  const message = description
    ? 'The chunk has Annex B start codes. Configure the decoder without a description.'
    : 'The chunk is length-prefixed. Configure the decoder with its hvcC or avcC record as the description.';
  throw new DOMException(message, 'DataError');
}

/** How a chunk is framed, if it fits only one way. Lengths are taken to have four bytes, as nearly all do. */
export function framingOf(data: Uint8Array): 'annex-b' | 'length-prefixed' | undefined {
  const view = viewOf(data);
  let at = 0;
  while (at + 4 < data.length) at += 4 + view.getUint32(at);
  const zeros = data.findIndex((byte) => byte !== 0);
  const hasStartCode = zeros >= 2 && data[zeros] === 1;
  if (at === data.length) return zeros >= 0 && !hasStartCode ? 'length-prefixed' : undefined;
  // A start code of three bytes may be the length in a damaged sample.
  return hasStartCode && zeros > 2 ? 'annex-b' : undefined;
}
