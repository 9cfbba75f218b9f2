// What an H.264 stream promises: its level (Annex A) and its HRD (Annexes C and E).

import { excessesAmong } from '../../conformance.js';
import type { Demand, Level, OpenConformanceReader } from '../../conformance.js';
import { buffersIn, NalConformanceReader } from '../../nal/analysis/conformance.js';
import type { UnitKind } from '../../nal/analysis/conformance.js';
import { parseCodecString } from '../codec-string.js';
import { AccessUnitParser } from '../decoding/access-units.js';
import { parseAvcc } from '../syntax/avcc.js';
import { isSlice, NalType, parseNalUnit, payloadReader } from '../syntax/nal-unit.js';
import { codecString, hasConstraintSet, levelOf, maxDpbFrames, Profile } from '../syntax/profile.js';
import type { ProfileLevel } from '../syntax/profile.js';
import { Structure } from '../syntax/slice-header.js';
import { MB_SIZE, readSps } from '../syntax/sps.js';
import type { Sps } from '../syntax/sps.js';
import { seiDialectOf } from './sei-messages.js';

/** Table A-1, by level. 1b is 0.9. */
// prettier-ignore
const LEVELS: Partial<Record<number, [MaxMBPS: number, MaxFS: number, MaxBR: number, MaxCPB: number, MinCR: number]>> = {
  0.9: [1485, 99, 128, 350, 2],
  1: [1485, 99, 64, 175, 2],
  1.1: [3000, 396, 192, 500, 2],
  1.2: [6000, 396, 384, 1000, 2],
  1.3: [11_880, 396, 768, 2000, 2],
  2: [11_880, 396, 2000, 2000, 2],
  2.1: [19_800, 792, 4000, 4000, 2],
  2.2: [20_250, 1620, 4000, 4000, 2],
  3: [40_500, 1620, 10_000, 10_000, 2],
  3.1: [108_000, 3600, 14_000, 14_000, 4],
  3.2: [216_000, 5120, 20_000, 20_000, 4],
  4: [245_760, 8192, 20_000, 25_000, 4],
  4.1: [245_760, 8192, 50_000, 62_500, 2],
  4.2: [522_240, 8704, 50_000, 62_500, 2],
  5: [589_824, 22_080, 135_000, 135_000, 2],
  5.1: [983_040, 36_864, 240_000, 240_000, 2],
  5.2: [2_073_600, 36_864, 240_000, 240_000, 2],
  6: [4_177_920, 139_264, 240_000, 240_000, 2],
  6.1: [8_355_840, 139_264, 480_000, 480_000, 2],
  6.2: [16_711_680, 139_264, 800_000, 800_000, 2],
};
/** cpbBrVclFactor of Table A-2, for the profiles in which MinCR binds. */
const BIT_FACTORS: Partial<Record<number, number>> = {
  [Profile.Baseline]: 1000,
  [Profile.Main]: 1000,
  [Profile.Extended]: 1000,
  [Profile.High]: 1250,
};
const MB_SAMPLES = MB_SIZE * MB_SIZE;
const RAW_MB_BYTES = 384;
/** fR of A.3.1 */
const SHORTEST_INTERVAL = 1 / 172;

const KINDS: Partial<Record<number, UnitKind>> = {
  [NalType.SEI]: 'sei',
  [NalType.SPS]: 'sps',
  [NalType.PPS]: 'pps',
  [NalType.AUD]: 'prefix',
  [NalType.FILLER]: 'filler',
  [NalType.SUBSET_SPS]: 'foreign',
  [NalType.SLICE_EXTENSION]: 'foreign',
  [NalType.DEPTH_SLICE_EXTENSION]: 'foreign',
};

export const openConformanceReader: OpenConformanceReader = ({ description }) => {
  const record = description && parseAvcc(description);
  const parser = new AccessUnitParser(() => {}, description, { describesOnly: true });
  return new NalConformanceReader<Sps>({
    lengthSize: parser.lengthSize,
    firstUnits: record?.nalUnits ?? [],
    recordString: record && codecString(record.profile),
    understates,
    kindOf: ([header]) => (isSlice(header & 31) ? 'slice' : (KINDS[header & 31] ?? 'suffix')),
    payloadOf: (unit, fields) => payloadReader(parseNalUnit(unit), fields?.trace),
    readSps: (reader) => readSps(reader).seq_parameter_set_id,
    picturesIn: (units) =>
      Array.from(parser.parse(units), ({ sps, structure }) => ({
        sps,
        spsId: sps.seq_parameter_set_id,
        samples: (sizeOf(sps) * MB_SAMPLES) / (structure === Structure.Frame ? 1 : 2),
        excesses: excessesOf(sps),
      })),
    sequenceOf(sps, { fields }) {
      const vclStart = fields.findIndex(({ name }) => name === 'vcl_hrd_parameters_present_flag');
      const buffers = buffersIn(fields, (at) => (at > vclStart ? 'vcl' : 'nal'));
      return { codecString: codecString(sps), level: timedLimitsOf(sps), buffers };
    },
    seiDialectOf,
    removalOf(timing, { vui }) {
      const ticks = timing('cpb_removal_delay');
      const tick = vui.num_units_in_tick / vui.time_scale;
      const range = 2 ** (vui.hrds.at(0)?.cpbRemovalDelayLength ?? 0);
      return ticks === undefined || !(tick < Infinity) ? undefined : { delay: ticks * tick, delayRange: range * tick };
    },
  });
};

/** In macroblocks. */
function sizeOf(sps: Sps): number {
  return sps.PicWidthInMbs * sps.FrameHeightInMbs;
}

function excessesOf(sps: Sps): Demand[] {
  const MaxFS = LEVELS[levelOf(sps)]?.[1];
  if (!MaxFS) return [];
  return excessesAmong([
    ['macroblocks in a frame', sizeOf(sps), MaxFS],
    ['macroblocks on a side', Math.max(sps.PicWidthInMbs, sps.FrameHeightInMbs), Math.floor(Math.sqrt(8 * MaxFS))],
    ['reference frames', sps.max_num_ref_frames, maxDpbFrames(sps, sizeOf(sps))],
  ]);
}

function timedLimitsOf(sps: Sps): Level | undefined {
  const level = levelOf(sps);
  const limits = LEVELS[level];
  if (!limits) return undefined;
  const [MaxMBPS, , MaxBR, MaxCPB, MinCR] = limits;
  const factor = BIT_FACTORS[sps.profile_idc] ?? (sps.profile_idc === Profile.High10 ? 3000 : 4000);
  const bytesPerMacroblock = sps.profile_idc in BIT_FACTORS ? RAW_MB_BYTES / MinCR : Infinity;
  return {
    name: `level ${level === 0.9 ? '1b' : level}`,
    samplesPerSecond: MaxMBPS * MB_SAMPLES,
    buffers: {
      vcl: { bitRate: factor * MaxBR, size: factor * MaxCPB },
      nal: { bitRate: ((factor * 6) / 5) * MaxBR, size: ((factor * 6) / 5) * MaxCPB },
    },
    peakBytesPerSecond: bytesPerMacroblock * MaxMBPS,
    firstPictureBytes: bytesPerMacroblock * Math.max(sizeOf(sps), SHORTEST_INTERVAL * MaxMBPS),
  };
}

function understates(claimedString: string, actualString: string): boolean {
  const [claimed, actual] = [claimedString, actualString].map(parseCodecString);
  if (!claimed || !actual) return false;
  // Level 1b lies between 1 and 1.1.
  const rankOf = (profile: ProfileLevel): number => (levelOf(profile) === 0.9 ? 1.05 : levelOf(profile));
  return !coversProfile(claimed, actual) || rankOf(claimed) < rankOf(actual);
}

/** A decoder for one of these also takes those before it, and what keeps to the Main profile's constraints. */
const NESTED_PROFILES = [Profile.Main, Profile.High, Profile.High10, Profile.High422, Profile.High444Predictive];

function coversProfile({ profile_idc }: ProfileLevel, actual: ProfileLevel): boolean {
  if (profile_idc === actual.profile_idc || (profile_idc === Profile.Baseline && hasConstraintSet(actual, 0)))
    return true;
  const needed = hasConstraintSet(actual, 1) ? 0 : NESTED_PROFILES.indexOf(actual.profile_idc);
  return needed >= 0 && NESTED_PROFILES.indexOf(profile_idc) >= needed;
}
