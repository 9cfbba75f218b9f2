import { BitReader, repeat } from '../../../engine/bit-reader.js';
import { readProfileLevel } from './profile.js';
import type { ProfileLevel } from './profile.js';

export interface DecoderConfigurationRecord {
  profile: ProfileLevel;
  /** The bytes of the length before each NAL unit of a sample. */
  lengthSize: number;
  /** The parameter sets, as views of the record. */
  nalUnits: Uint8Array[];
}

/** The contents of an `avcC` box (ISO/IEC 14496-15 5.3.3.1). What follows the parameter sets only repeats them. */
export function parseAvcc(record: Uint8Array): DecoderConfigurationRecord {
  const reader = new BitReader(record);
  const readSets = (count: number): Uint8Array[] =>
    repeat(count, () => reader.bytes('parameterSetNALUnit', reader.u('parameterSetLength', 16)));
  reader.u('configurationVersion', 8);
  const profile = readProfileLevel(reader);
  reader.skip('reserved', 6);
  const lengthSize = reader.u('lengthSizeMinusOne', 2) + 1;
  reader.skip('reserved', 3);
  const sequenceSets = readSets(reader.u('numOfSequenceParameterSets', 5));
  const pictureSets = readSets(reader.u('numOfPictureParameterSets', 8));
  return { profile, lengthSize, nalUnits: [...sequenceSets, ...pictureSets].filter((unit) => unit.length > 0) };
}
