import type { Sps } from '../../codecs/hevc/syntax/sps.js';
import { BitWriter } from './bit-writer.js';
import { PREFIX_BYTES } from './nal-writer.js';
import { writeProfileTierLevel } from './profile-writer.js';

/** The contents of an `hvcC` box (ISO/IEC 14496-15 8.3.3.1). */
export function writeHvcc(sps: Sps, parameterSets: Uint8Array[]): Uint8Array {
  const writer = new BitWriter();
  const afterReservedOnes = (value: number, bits: number): void => writer.u(((0xff << bits) & 0xff) | value, 8);
  writer.u(1, 8); // configurationVersion
  writeProfileTierLevel(writer, sps.profile_tier_level);
  writer.u(0xf000, 16); // min_spatial_segmentation_idc
  afterReservedOnes(0, 2); // parallelismType
  afterReservedOnes(sps.chroma_format_idc, 2);
  afterReservedOnes(sps.BitDepthY - 8, 3);
  afterReservedOnes(sps.BitDepthC - 8, 3);
  writer.u(0, 16); // avgFrameRate
  writer.u(0, 2); // constantFrameRate
  writer.u(1, 3); // numTemporalLayers
  writer.flag(true); // temporalIdNested
  writer.u(PREFIX_BYTES - 1, 2); // lengthSizeMinusOne
  const types = new Set(parameterSets.map((unit) => unit[0] >> 1));
  writer.u(types.size, 8); // numOfArrays
  for (const type of types) {
    const units = parameterSets.filter((unit) => unit[0] >> 1 === type);
    writer.u(0x80 | type, 8); // array_completeness, NAL_unit_type
    writer.u(units.length, 16); // numNalus
    for (const unit of units) {
      writer.u(unit.length, 16);
      writer.bytes(unit);
    }
  }
  // A record has no trailing bits.
  return writer.finish().slice(0, -1);
}
