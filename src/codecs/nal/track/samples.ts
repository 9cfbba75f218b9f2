import { joinBytes } from '../../../base/bytes.js';
import { splitNalUnits } from '../nal-framing.js';
import type { VideoConfig } from '../../samples.js';
import { asDamage } from './header-reader.js';
import type { NalCodec } from './nal-codec.js';

type Framing = Pick<VideoConfig, 'description'>;

/** The bytes of the length before each NAL unit; 0 for Annex B. */
export function lengthSizeOf(codec: NalCodec, { description }: Framing): number {
  return description ? codec.lengthSizeOf(description) : 0;
}

export function describedSets(codec: NalCodec, { description }: Framing): Uint8Array[] {
  return description ? codec.setsOf(description) : [];
}

/** The NAL units of a sample; nothing if its framing is damaged. */
export function unitsOf(data: Uint8Array, lengthSize: number): Uint8Array[] {
  try {
    return splitNalUnits(data, lengthSize);
  } catch (error) {
    asDamage(error);
    return [];
  }
}

/** Puts NAL units in front of a sample, framed as it is. */
export function prependNalUnits(units: Uint8Array[], data: Uint8Array, lengthSize: number): Uint8Array {
  const prefix = ({ length }: Uint8Array): Uint8Array =>
    lengthSize === 0
      ? Uint8Array.of(0, 0, 0, 1)
      : Uint8Array.of(length >>> 24, length >>> 16, length >>> 8, length).subarray(4 - lengthSize);
  return joinBytes([...units.flatMap((unit) => [prefix(unit), unit]), data]);
}
