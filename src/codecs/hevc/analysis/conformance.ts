// What an HEVC stream promises: its level (Annex A) and its HRD (Annexes C and E).

import { excessesAmong } from '../../conformance.js';
import type { Demand, HrdBuffer, Level, OpenConformanceReader } from '../../conformance.js';
import { buffersIn, NalConformanceReader } from '../../nal/analysis/conformance.js';
import type { UnitKind } from '../../nal/analysis/conformance.js';
import type { FieldRecorder } from '../../analysis/field-recorder.js';
import { parseCodecString } from '../codec-string.js';
import { AccessUnitParser } from '../decoding/access-units.js';
import type { CodedPicture } from '../decoding/access-units.js';
import { parseHvcc } from '../syntax/hvcc.js';
import { demandsOn, LEVELS } from '../syntax/levels.js';
import type { HevcLevel } from '../syntax/levels.js';
import { isSlice, NalType, parseNalUnit, payloadReader } from '../syntax/nal-unit.js';
import { codecString } from '../syntax/profile.js';
import type { ProfileTierLevel } from '../syntax/profile.js';
import { readSps } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';
import { seiDialectOf } from './sei-messages.js';

const DOLBY_VISION_RPU = 62;
const [MAIN, MAIN_10, RANGE_EXTENSIONS, HIGH_THROUGHPUT] = [1, 2, 4, 5];
/** fR of A.4.2 */
const SHORTEST_INTERVAL = 1 / 300;

const KINDS: Partial<Record<number, UnitKind>> = {
  [NalType.VPS_NUT]: 'pps',
  [NalType.SPS_NUT]: 'sps',
  [NalType.PPS_NUT]: 'pps',
  [NalType.AUD_NUT]: 'prefix',
  [NalType.FD_NUT]: 'filler',
  [NalType.PREFIX_SEI_NUT]: 'sei',
  [DOLBY_VISION_RPU]: 'dolby-vision',
};

export const openConformanceReader: OpenConformanceReader = ({ description }) => {
  const record = description && parseHvcc(description);
  const parser = new AccessUnitParser(() => {}, description, { describesOnly: true });
  return new NalConformanceReader<Sps>({
    lengthSize: parser.lengthSize,
    firstUnits: record?.nalUnits ?? [],
    recordString: record && codecString(record.profile),
    understates,
    kindOf([first, second]) {
      const type = (first >> 1) & 63;
      if (first & 1 || second >> 3) return 'foreign';
      return isSlice(type) ? 'slice' : (KINDS[type] ?? 'suffix');
    },
    payloadOf: (unit, fields) => payloadReader(parseNalUnit(unit), fields?.trace),
    readSps: (reader) => readSps(reader).sps_seq_parameter_set_id,
    picturesIn: (units) =>
      Array.from(parser.parse(units), (picture) => {
        const { sps } = picture.segments[0].pps;
        return { sps, spsId: sps.sps_seq_parameter_set_id, samples: sizeOf(sps), excesses: excessesOf(picture) };
      }),
    sequenceOf: (sps, fields) => ({
      codecString: codecString(sps.profile_tier_level),
      level: levelOf(sps),
      buffers: buffersOf(sps, fields),
    }),
    seiDialectOf: (sps, spsFields) => seiDialectOf({ sps, spsFields }),
    removalOf(timing, { vui }, fields) {
      const ticks = timing('au_cpb_removal_delay_minus1');
      const tick = vui.vui_num_units_in_tick / vui.vui_time_scale;
      const range = 2 ** (fields.value('au_cpb_removal_delay_length_minus1') + 1);
      return ticks === undefined || !(tick < Infinity)
        ? undefined
        : { delay: (ticks + 1) * tick, delayRange: range * tick };
    },
  });
};

function sizeOf(sps: Sps): number {
  return sps.pic_width_in_luma_samples * sps.pic_height_in_luma_samples;
}

function limitsOf({ profile_tier_level: { general_level_idc } }: Sps): HevcLevel | undefined {
  return LEVELS.find((level) => level.general_level_idc === general_level_idc);
}

function excessesOf({ segments }: CodedPicture): Demand[] {
  const [{ pps }] = segments;
  const limits = limitsOf(pps.sps);
  if (!limits) return [];
  return excessesAmong(
    demandsOn(limits, {
      width: pps.sps.pic_width_in_luma_samples,
      height: pps.sps.pic_height_in_luma_samples,
      CtbLog2SizeY: pps.sps.CtbLog2SizeY,
      sliceSegments: segments.length,
      tileColumns: pps.colWidth.length,
      tileRows: pps.rowHeight.length,
      bufferedPictures: pps.sps.sps_max_dec_pic_buffering_minus1 + 1,
    }),
  );
}

function levelOf(sps: Sps): Level | undefined {
  const limits = limitsOf(sps);
  if (!limits) return undefined;
  const profile = sps.profile_tier_level;
  const tier = Number(profile.general_tier_flag);
  const { CpbVclFactor, FormatCapabilityFactor, MinCrScaleFactor, HbrFactor } = factorsOf(sps);
  const bufferFor = (factor: number): Level['buffers']['vcl'] => ({
    bitRate: factor * HbrFactor * limits.MaxBR[tier],
    size: factor * limits.MaxCPB[tier],
  });
  const bytesPerSample = FormatCapabilityFactor / Math.max(1, (limits.MinCrBase[tier] * MinCrScaleFactor) / HbrFactor);
  return {
    name: `level ${Math.round(profile.general_level_idc / 3) / 10}${tier ? ', High tier' : ''}`,
    samplesPerSecond: limits.MaxLumaSr,
    buffers: { vcl: bufferFor(CpbVclFactor), nal: bufferFor(Math.round(1.1 * CpbVclFactor)) },
    peakBytesPerSecond: bytesPerSample * limits.MaxLumaSr,
    firstPictureBytes: bytesPerSample * Math.max(sizeOf(sps), SHORTEST_INTERVAL * limits.MaxLumaSr),
  };
}

type Factors = Record<'CpbVclFactor' | 'FormatCapabilityFactor' | 'MinCrScaleFactor' | 'HbrFactor', number>;

/** Table A.10, for the profile that the constraint flags spell out (Table A.2). */
function factorsOf({ profile_tier_level: profile, BitDepthY }: Sps): Factors {
  const idc = profile.general_profile_idc;
  if (idc !== RANGE_EXTENSIONS && idc !== HIGH_THROUGHPUT) {
    const FormatCapabilityFactor = idc === MAIN_10 || BitDepthY > 8 ? 1.875 : 1.5;
    return { CpbVclFactor: 1000, FormatCapabilityFactor, MinCrScaleFactor: 1, HbrFactor: 1 };
  }
  const flags = (profile.general_constraint_bytes[0] << 8) | profile.general_constraint_bytes[1];
  const [max12, max10, max8, max422, max420, maxMonochrome, , , lowerBitRate] = [11, 10, 9, 8, 7, 6, 5, 4, 3].map(
    (bit) => (flags >> bit) & 1,
  );
  const depth = max8 ? 8 : max10 ? 10 : max12 ? 12 : 16;
  const planes = maxMonochrome ? 1 : max420 ? 1.5 : max422 ? 2 : 3;
  const FormatCapabilityFactor = (planes * depth) / 8;
  const isMain10Intra = planes === 1.5 && depth === 10;
  return {
    CpbVclFactor: isMain10Intra ? 1000 : Math.round((2000 * FormatCapabilityFactor) / 3),
    FormatCapabilityFactor,
    MinCrScaleFactor: planes < 2 ? 1 : 0.5,
    HbrFactor: idc === HIGH_THROUGHPUT ? 24 - 12 * lowerBitRate : 2 - lowerBitRate,
  };
}

/** Those of the highest sub-layer, which is the whole stream. */
function buffersOf({ sps_max_sub_layers_minus1 }: Sps, fields: FieldRecorder): HrdBuffer[] {
  const [hasNal, hasVcl] = ['nal', 'vcl'].map((type) => fields.value(`${type}_hrd_parameters_present_flag`));
  const subLayers = fields.fields.flatMap(({ name }, at) => (name === 'fixed_pic_rate_general_flag' ? [at] : []));
  if (subLayers.length <= sps_max_sub_layers_minus1) return [];
  const elements = fields.fields.toSpliced(subLayers[0], subLayers[sps_max_sub_layers_minus1] - subLayers[0]);
  return buffersIn(elements, (_, index, count) => (hasNal && (!hasVcl || index < count / 2) ? 'nal' : 'vcl'));
}

function understates(claimedString: string, actualString: string): boolean {
  const [claimed, actual] = [claimedString, actualString].map(parseCodecString);
  if (!claimed || !actual) return false;
  return (
    !coversProfile(claimed, actual) ||
    claimed.general_level_idc < actual.general_level_idc ||
    claimed.general_tier_flag < actual.general_tier_flag
  );
}

function coversProfile({ general_profile_idc: idc }: ProfileTierLevel, actual: ProfileTierLevel): boolean {
  const isSuperset = actual.general_profile_idc === MAIN && idc === MAIN_10;
  return (
    idc === actual.general_profile_idc || isSuperset || ((actual.general_profile_compatibility_flags >>> idc) & 1) === 1
  );
}
