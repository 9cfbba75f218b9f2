// AV1 Codec ISO Media File Format Binding, 5.

import { twoDigits } from '../../../base/wording.js';
import type { SequenceHeader } from './sequence-header.js';

function stringOf(profile: number, level: number, tier: number, bitDepth: number): string {
  return `av01.${profile}.${twoDigits(level)}${tier ? 'H' : 'M'}.${twoDigits(bitDepth)}`;
}

export function codecStringOf({ seq_profile, operatingPoints: [point], BitDepth }: SequenceHeader): string {
  return stringOf(seq_profile, point.seq_level_idx, point.seq_tier, BitDepth);
}

/** From the fixed fields of an AV1CodecConfigurationRecord. */
export function recordStringOf(record: Uint8Array | undefined): string | undefined {
  if (!record || record.length < 4) return undefined;
  const bitDepth = record[2] & 0x40 ? (record[2] & 0x20 ? 12 : 10) : 8;
  return stringOf(record[1] >> 5, record[1] & 31, record[2] >> 7, bitDepth);
}
