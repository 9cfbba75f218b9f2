import { hasValidNalHeader, isParameterSet, isSlice, NalType, parseNalUnit } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { ParameterSets } from '../syntax/parameter-sets.js';
import { codecString } from '../syntax/profile.js';
import { parseSei } from '../syntax/sei.js';
import type { Sei } from '../syntax/sei.js';
import { parseSliceHeader, startsNewPicture } from '../syntax/slice-header.js';
import type { SliceHeader } from '../syntax/slice-header.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import { asDamage, HeaderReader } from '../../nal/track/header-reader.js';
import type { SequenceFacts } from '../../nal/track/nal-codec.js';

/** Leaves out units with damaged headers, which the decoder reports. */
export function nalUnitsOf(units: Uint8Array[]): NalUnit[] {
  return units.filter(hasValidNalHeader).map(parseNalUnit);
}

/** The messages before the first slice that need no parameter sets. */
export function leadingSeiOf(nalUnits: NalUnit[]): Sei {
  const firstSlice = nalUnits.findIndex((nal) => isSlice(nal.nal_unit_type));
  return parseSei(nalUnits.filter((nal, at) => at < firstSlice && nal.nal_unit_type === NalType.SEI));
}

/** A picture's header is the first slice header of its frame, or of each of its fields. */
export class AvcHeaderReader extends HeaderReader<SliceHeader[]> {
  readonly sets = new ParameterSets();
  #hasSeenSps = false;
  /** The SEI unit that says so. */
  #oldX264: Uint8Array | undefined;

  read(units: Uint8Array[]): SliceHeader[] | undefined {
    const firstSlices: SliceHeader[] = [];
    for (const nal of nalUnitsOf(units)) {
      if (nal.nal_unit_type === NalType.SEI) this.#noteEncoder(nal);
      const slice = this.readUnit(nal);
      if (!slice || slice.redundant_pic_cnt > 0) continue;
      if (firstSlices.length === 0 || startsNewPicture(slice, firstSlices.at(-1)!)) firstSlices.push(slice);
    }
    if (firstSlices.length === 0) return undefined;
    const { chroma_format_idc, qpprime_y_zero_transform_bypass_flag: isLossless } = firstSlices[0].pps.sps;
    this.preamble = this.#oldX264 && (chroma_format_idc === 3 || isLossless) ? [this.#oldX264] : [];
    return firstSlices;
  }

  #noteEncoder(nal: NalUnit): void {
    const { isFromOldX264 } = parseSei([nal]);
    if (isFromOldX264 !== undefined) this.#oldX264 = isFromOldX264 ? new Uint8Array(nal.bytes) : undefined;
  }

  /** Gives the header if the unit is an intact slice. */
  readUnit(nal: NalUnit): SliceHeader | undefined {
    const type = nal.nal_unit_type;
    this.#hasSeenSps ||= type === NalType.SPS;
    try {
      if (isParameterSet(type) && this.sets.add(nal)) this.setsChanged();
      return isSlice(type) ? parseSliceHeader(nal, this.sets) : undefined;
    } catch (error) {
      const damage = asDamage(error);
      if (type === NalType.IDR && this.#hasSeenSps) this.keyDamage ??= damage;
      return undefined;
    }
  }

  describe([{ pps }]: SliceHeader[]): SequenceFacts {
    const { sps } = pps;
    return {
      format: pictureFormatOf(sps),
      codecString: (hasSetsInStream) => codecString(sps, hasSetsInStream ? 'avc3' : 'avc1'),
      frameRates: [sps.vui.time_scale / (2 * sps.vui.num_units_in_tick)],
      mayReorder: sps.pic_order_cnt_type !== 2 && sps.vui.max_num_reorder_frames !== 0,
      mayPairFields: !sps.frame_mbs_only_flag,
    };
  }
}
