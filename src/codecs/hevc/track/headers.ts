import { hasValidNalHeader, isIrap, isParameterSet, isSlice, NalType, parseNalUnit } from '../syntax/nal-unit.js';
import type { NalUnit } from '../syntax/nal-unit.js';
import { ParameterSets } from '../syntax/parameter-sets.js';
import { codecString } from '../syntax/profile.js';
import { parseSliceStart } from '../syntax/slice-header.js';
import type { PictureHeader } from '../syntax/slice-header.js';
import { pictureFormatOf } from '../syntax/sps-format.js';
import type { Sps } from '../syntax/sps.js';
import { dolbyVisionWarning } from '../../errors.js';
import { asDamage, HeaderReader } from '../../nal/track/header-reader.js';
import type { SequenceFacts } from '../../nal/track/nal-codec.js';

const DOLBY_VISION_RPU = 62;
/** matrix_coeffs of Dolby Vision profile 5: unspecified, or IPT. */
const DOLBY_VISION_MATRICES = [2, 15];

/** Leaves out other layers, and damaged headers, which the decoder reports. */
export function baseLayer(units: Uint8Array[]): NalUnit[] {
  return units
    .filter(hasValidNalHeader)
    .map(parseNalUnit)
    .filter((nal) => nal.nuh_layer_id === 0);
}

export function firstSlice(nalUnits: NalUnit[]): NalUnit | undefined {
  return nalUnits.find((nal) => isSlice(nal.nal_unit_type));
}

/** A picture's header is the start of its first slice header. */
export class HevcHeaderReader extends HeaderReader<PictureHeader> {
  readonly sets = new ParameterSets();
  #hasSeenSps = false;

  read(units: Uint8Array[]): PictureHeader | undefined {
    let start: PictureHeader | undefined;
    for (const nal of baseLayer(units)) {
      const type = nal.nal_unit_type;
      this.#hasSeenSps ||= type === NalType.SPS_NUT;
      try {
        if (isParameterSet(type) && this.sets.add(nal)) this.setsChanged();
        if (isSlice(type)) start ??= parseSliceStart(nal, this.sets);
      } catch (error) {
        const damage = asDamage(error);
        if (isIrap(type) && this.#hasSeenSps) this.keyDamage ??= damage;
      }
    }
    return start;
  }

  describe({ pps: { sps } }: PictureHeader, units: Uint8Array[]): SequenceFacts {
    const frameRates = [sps.vui.vui_time_scale / sps.vui.vui_num_units_in_tick];
    try {
      const vps = this.sets.vps(sps.sps_video_parameter_set_id);
      if (vps) frameRates.push(vps.vps_time_scale / vps.vps_num_units_in_tick);
    } catch (error) {
      asDamage(error);
    }
    return {
      format: pictureFormatOf(sps),
      codecString: (hasSetsInStream) => codecString(sps.profile_tier_level, hasSetsInStream ? 'hev1' : 'hvc1'),
      frameRates,
      mayReorder: sps.sps_max_num_reorder_pics > 0,
      mayPairFields: false,
      warning: needsDolbyVision(baseLayer(units), sps) ? dolbyVisionWarning() : undefined,
    };
  }
}

function needsDolbyVision(nalUnits: NalUnit[], { vui }: Sps): boolean {
  const hasRpu = nalUnits.some((nal) => (nal.nal_unit_type as number) === DOLBY_VISION_RPU);
  return hasRpu && vui.video_full_range_flag && DOLBY_VISION_MATRICES.includes(vui.matrix_coeffs);
}
