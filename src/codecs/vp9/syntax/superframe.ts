// Annex B

import { BitReader, damaged, repeat } from '../../../engine/bit-reader.js';
import type { SyntaxTrace } from '../../../engine/bit-reader.js';

/** How many bytes the superframe index at the end of a chunk takes, or 0 if there is none. */
export function indexBytesOf(chunk: Uint8Array): number {
  const last = chunk[chunk.length - 1];
  if ((last & 0xe0) !== 0xc0) return 0;
  const bytes = 2 + ((last & 7) + 1) * (((last >> 3) & 3) + 1);
  return chunk[chunk.length - bytes] === last ? bytes : 0;
}

/** The size of each frame. */
export function parseSuperframeIndex(index: Uint8Array, trace?: SyntaxTrace): number[] {
  const bits = new BitReader(index, trace);
  bits.u('superframe_marker', 3);
  const sizeBytes = bits.u('bytes_per_framesize_minus_1', 2) + 1;
  return repeat(bits.u('frames_in_superframe_minus_1', 3) + 1, () => {
    const start = bits.position;
    const size = bits.bytes('frame_sizes', sizeBytes).reduceRight((sum, byte) => sum * 256 + byte, 0);
    trace?.('frame_sizes', size, start, bits.position);
    return size;
  });
}

/** Views of the frames of a chunk. The last is cut short if the chunk is, and throws if there is nothing left of it. */
export function* framesOf(chunk: Uint8Array): Generator<Uint8Array> {
  const end = chunk.length - indexBytesOf(chunk);
  const sizes = end < chunk.length ? parseSuperframeIndex(chunk.subarray(end)) : [end];
  let start = 0;
  for (const size of sizes.filter((bytes) => bytes > 0)) {
    if (start >= end) throw damaged('a superframe lists more than it holds');
    // Encoders put a single byte in the place of a frame that they drop.
    const isDropped = size === 1 && chunk[start] >> 6 !== 2;
    if (!isDropped) yield chunk.subarray(start, Math.min(start + size, end));
    start += size;
  }
}
