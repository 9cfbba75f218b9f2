import { MvVideoError } from '../../errors.js';
import { splitNalUnits } from '../../codec/bitstream/nal-framing.js';
import { isIrap, isParameterSet, isSlice, NalType, startsPicture } from '../../codec/hevc/syntax/nal-unit.js';
import type { NalUnit } from '../../codec/hevc/syntax/nal-unit.js';
import { ParameterSets } from '../../codec/hevc/syntax/parameter-sets.js';
import { parseSliceStart } from '../../codec/hevc/syntax/slice-header.js';
import type { PictureHeader } from '../../codec/hevc/syntax/slice-header.js';
import type { Sps } from '../../codec/hevc/syntax/sps.js';
import { noRandomAccessPoint } from '../errors.js';
import { joinBytes } from '../sources/byte-source.js';
import type { VideoConfig } from '../types.js';
import { baseLayer } from './access-units.js';

/** Damage is the decoder's to report. Returns the error if it is damage, and throws any other. */
function asDamage(error: unknown): MvVideoError {
  if (error instanceof MvVideoError && error.code === 'damaged-stream') return error;
  throw error;
}

/** The bytes of the length before each NAL unit; 0 for Annex B. */
export function lengthSizeOf({ description }: Pick<VideoConfig, 'description'>): number {
  return description ? (description[21] & 3) + 1 : 0;
}

/** The base layer of a sample; nothing if its framing is damaged. A `lengthSize` of 0 means Annex B. */
export function nalUnitsOf(data: Uint8Array, lengthSize: number): NalUnit[] {
  try {
    return baseLayer(splitNalUnits(data, lengthSize));
  } catch (error) {
    asDamage(error);
    return [];
  }
}

export function firstSlice(nalUnits: NalUnit[]): NalUnit | undefined {
  return nalUnits.find((nal) => isSlice(nal.nal_unit_type));
}

export function isRandomAccessPoint(nalUnits: NalUnit[]): boolean {
  const slice = firstSlice(nalUnits);
  return slice !== undefined && isIrap(slice.nal_unit_type) && startsPicture(slice);
}

/** Puts NAL units in front of a sample, framed as it is. */
export function prependNalUnits(units: Uint8Array[], data: Uint8Array, lengthSize: number): Uint8Array {
  const prefix = ({ length }: Uint8Array): Uint8Array =>
    lengthSize === 0
      ? Uint8Array.of(0, 0, 0, 1)
      : Uint8Array.of(length >>> 24, length >>> 16, length >>> 8, length).subarray(4 - lengthSize);
  return joinBytes([...units.flatMap((unit) => [prefix(unit), unit]), data]);
}

/** Follows a stream's parameter sets, to read the start of each picture's header. */
export class HeaderReader {
  readonly sets = new ParameterSets();
  #snapshot: Uint8Array[] | undefined;
  #hasSeenSps = false;
  /** Why a key picture could not be read, though it had a sequence parameter set. */
  keyDamage: MvVideoError | undefined;

  constructor(parameterSets: Uint8Array[] = []) {
    this.read(baseLayer(parameterSets));
  }

  /** The parameter sets so far; the same array until they change. */
  snapshot(): Uint8Array[] {
    return (this.#snapshot ??= this.sets.nalUnits());
  }

  /** Takes in one access unit. Returns nothing if its header is damaged or its parameter sets are missing. */
  read(nalUnits: NalUnit[]): PictureHeader | undefined {
    let start: PictureHeader | undefined;
    for (const nal of nalUnits) {
      const type = nal.nal_unit_type;
      this.#hasSeenSps ||= type === NalType.SPS_NUT;
      try {
        if (isParameterSet(type) && this.sets.add(nal)) this.#snapshot = undefined;
        if (isSlice(type)) start ??= parseSliceStart(nal, this.sets);
      } catch (error) {
        const damage = asDamage(error);
        if (isIrap(type) && this.#hasSeenSps) this.keyDamage ??= damage;
      }
    }
    return start;
  }

  /** The error for a stream in which no picture could be read. */
  failure(): MvVideoError {
    return this.keyDamage ?? noRandomAccessPoint();
  }

  /** Pictures a second as the stream states it, if that is believable. */
  frameRate({ vui, sps_video_parameter_set_id }: Sps): number | undefined {
    const rates = [vui.vui_time_scale / vui.vui_num_units_in_tick];
    try {
      const vps = this.sets.vps(sps_video_parameter_set_id);
      if (vps) rates.push(vps.vps_time_scale / vps.vps_num_units_in_tick);
    } catch (error) {
      asDamage(error);
    }
    // Streams of variable rate state the tick of their clock instead, such as 1000 or 90000.
    return rates.find((rate) => rate >= 0.01 && rate < 1000);
  }
}
