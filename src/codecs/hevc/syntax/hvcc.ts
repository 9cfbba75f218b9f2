import { BitReader, repeat } from '../../../engine/bit-reader.js';
import { readGeneralProfile } from './profile.js';
import type { ProfileTierLevel } from './profile.js';

export interface DecoderConfigurationRecord {
  profile: ProfileTierLevel;
  /** The bytes of the length before each NAL unit of a sample. */
  lengthSize: number;
  /** Parameter sets and SEI, as views of the record. */
  nalUnits: Uint8Array[];
}

/** The contents of an `hvcC` box (ISO/IEC 14496-15 8.3.3.1). */
export function parseHvcc(record: Uint8Array): DecoderConfigurationRecord {
  const reader = new BitReader(record);
  reader.u('configurationVersion', 8);
  const profile = readGeneralProfile(reader);
  // From min_spatial_segmentation_idc to temporalIdNested, the record only repeats the parameter sets.
  reader.skip('lengthSizeMinusOne', 70);
  const lengthSize = reader.u('lengthSizeMinusOne', 2) + 1;
  const arrays = repeat(reader.u('numOfArrays', 8), () => {
    reader.skip('NAL_unit_type', 8);
    return repeat(reader.u('numNalus', 16), () => reader.bytes('nalUnit', reader.u('nalUnitLength', 16)));
  });
  return { profile, lengthSize, nalUnits: arrays.flat().filter((unit) => unit.length > 0) };
}
