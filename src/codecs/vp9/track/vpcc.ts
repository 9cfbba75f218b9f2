// The VPCodecConfigurationRecord, which VP8 has too (VP Codec ISO Media File Format Binding, 2.3).

import { statedColorSpace } from '../../stated-color.js';

interface Vpcc {
  profile: number;
  /** 0 if it is not stated. */
  level: number;
  bitDepth: number;
  colorSpace: VideoColorSpaceInit;
}

/** The record starts with version 1 and no flags. Matroska has a list of features in its place. */
export function parseVpcc(record: Uint8Array): Vpcc | undefined {
  if (record.length < 10 || record[0] !== 1 || record[1] !== 0) return parseFeatures(record);
  const [profile, level, format, primaries, transfer, matrix] = record.subarray(4);
  const colorSpace = statedColorSpace(primaries, transfer, matrix, (format & 1) === 1);
  return { profile, level, bitDepth: format >> 4, colorSpace };
}

/** Each has an id, a length and a value. The first three ids are the profile, the level and the depth. */
function parseFeatures(record: Uint8Array): Vpcc | undefined {
  const values: (number | undefined)[] = [];
  for (let at = 0; record[at + 1] === 1; at += 3) values[record[at]] = record[at + 2];
  const [, profile, level, bitDepth] = values;
  return profile !== undefined && level && bitDepth ? { profile, level, bitDepth, colorSpace: {} } : undefined;
}
