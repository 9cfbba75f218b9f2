// D.3.19: the decoded picture hash. Loaded only by the encoder, and by decoders that verify.

import { md5 } from '@noble/hashes/legacy.js';
import { equalBytes } from '../../../base/bytes.js';
import { nodeModule } from '../../../base/platform.js';
import type { PictureSamples } from './picture-samples.js';
import { HashType } from '../syntax/sei.js';
import type { PictureHash } from '../syntax/sei.js';

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte << 8;
  for (let bit = 0; bit < 8; bit++) crc = (crc << 1) ^ (crc & 0x8000 ? 0x1021 : 0);
  return crc;
});

export function matchesHash(samples: PictureSamples, { hash_type, digests }: PictureHash): boolean {
  const digestOf = { [HashType.Md5]: md5Of, [HashType.Crc]: crcOf, [HashType.Checksum]: checksumOf }[hash_type];
  return samples.layout.planes.every(({ depth }, cIdx) =>
    equalBytes(digestOf(linesOf(samples, cIdx), depth), digests[cIdx]),
  );
}

export function md5Digests(samples: PictureSamples): Uint8Array[] {
  return samples.layout.planes.map((_, cIdx) => md5Of(linesOf(samples, cIdx)));
}

/** Uncropped, with one byte a sample at 8 bits and two above, whatever the other planes have. */
function* linesOf(samples: PictureSamples, cIdx: number): Iterable<Uint8Array> {
  const { width, height, depth } = samples.layout.planes[cIdx];
  for (let y = 0; y < height; y++) {
    const line = samples.line(cIdx, 0, y, width);
    yield depth === 8 && line.length > width
      ? new Uint8Array(new Uint16Array(line.buffer, line.byteOffset, width))
      : line;
  }
}

function md5Of(lines: Iterable<Uint8Array>): Uint8Array {
  const hash = nodeModule?.('node:crypto').createHash('md5') ?? md5.create();
  for (const line of lines) hash.update(line);
  return hash.digest();
}

function crcOf(lines: Iterable<Uint8Array>): Uint8Array {
  let crc = 0xffff;
  const shiftIn = (bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; at++) crc = (((crc << 8) | bytes[at]) & 0xffff) ^ CRC_TABLE[crc >> 8];
  };
  for (const line of lines) shiftIn(line);
  shiftIn(new Uint8Array(2));
  return Uint8Array.of(crc >> 8, crc);
}

function checksumOf(lines: Iterable<Uint8Array>, depth: number): Uint8Array {
  const shift = Number(depth > 8);
  let sum = 0;
  let y = 0;
  for (const line of lines) {
    for (let at = 0; at < line.length; at++) {
      const x = at >> shift;
      sum = (sum + (line[at] ^ (x & 0xff) ^ (y & 0xff) ^ (x >> 8) ^ (y >> 8))) | 0;
    }
    y++;
  }
  return Uint8Array.of(sum >> 24, sum >> 16, sum >> 8, sum);
}
