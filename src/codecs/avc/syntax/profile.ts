import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

export interface ProfileLevel {
  profile_idc: number;
  /** constraint_set0_flag is the highest of the eight bits. */
  constraintFlags: number;
  level_idc: number;
}

/** profile_idc (Annexes A, G and H) */
export enum Profile {
  Cavlc444Intra = 44,
  Baseline = 66,
  Main = 77,
  Extended = 88,
  High = 100,
  High10 = 110,
  High422 = 122,
  High444Predictive = 244,
}

const PROFILE_NAMES: Record<number, string> = {
  44: 'CAVLC 4:4:4 Intra',
  66: 'Baseline',
  77: 'Main',
  83: 'Scalable Baseline',
  86: 'Scalable High',
  88: 'Extended',
  100: 'High',
  110: 'High 10',
  118: 'Multiview High',
  122: 'High 4:2:2',
  128: 'Stereo High',
  134: 'MFC High',
  135: 'MFC Depth High',
  138: 'Multiview Depth High',
  139: 'Enhanced Multiview Depth High',
  144: 'High 4:4:4',
  244: 'High 4:4:4 Predictive',
};

/** MaxDpbMbs by level_idc (Table A-1). */
// prettier-ignore
const MAX_DPB_MBS: Record<number, number> = {
  9: 396, 10: 396, 11: 900, 12: 2376, 13: 2376, 20: 2376, 21: 4752, 22: 8100, 30: 8100, 31: 18_000, 32: 20_480,
  40: 32_768, 41: 32_768, 42: 34_816, 50: 110_400, 51: 184_320, 52: 184_320,
};
const HIGHEST_MAX_DPB_MBS = 696_320;
export const MAX_DPB_FRAMES = 16;

/** The three bytes that start an SPS, and that the decoder configuration record repeats. */
export function readProfileLevel(reader: BitReader): ProfileLevel {
  const profile_idc = reader.u('profile_idc', 8);
  const flags = repeat(6, (set) => reader.u(`constraint_set${set}_flag`, 1) << (7 - set));
  const constraintFlags = flags.reduce((all, flag) => all | flag, reader.u('reserved_zero_2bits', 2));
  return { profile_idc, constraintFlags, level_idc: reader.u('level_idc', 8) };
}

export function hasConstraintSet({ constraintFlags }: ProfileLevel, set: number): boolean {
  return (constraintFlags & (0x80 >> set)) !== 0;
}

/** Whether the parameter sets may hold what the High profiles added: formats, scaling matrices, the 8x8 transform. */
export function hasHighSyntax({ profile_idc }: ProfileLevel): boolean {
  return profile_idc in PROFILE_NAMES && ![Profile.Baseline, Profile.Main, Profile.Extended].includes(profile_idc);
}

export function isIntraProfile(profile: ProfileLevel): boolean {
  const mayBeIntra = [Profile.High10, Profile.High422, Profile.High444Predictive].includes(profile.profile_idc);
  return profile.profile_idc === Profile.Cavlc444Intra || (mayBeIntra && hasConstraintSet(profile, 3));
}

export function profileName(profile: ProfileLevel): string {
  const name = PROFILE_NAMES[profile.profile_idc] ?? `number ${profile.profile_idc}`;
  if (profile.profile_idc === Profile.Baseline && hasConstraintSet(profile, 1)) return `Constrained ${name}`;
  return isIntraProfile(profile) && !name.endsWith('Intra') ? `${name.replace(' Predictive', '')} Intra` : name;
}

/** Such as 3.1. Level 1b is 0.9, as the High profiles code it. */
export function levelOf(profile: ProfileLevel): number {
  return profile.level_idc === 11 && !hasHighSyntax(profile) && hasConstraintSet(profile, 3)
    ? 0.9
    : profile.level_idc / 10;
}

/** MaxDpbFrames of A.3.1 */
export function maxDpbFrames({ level_idc }: ProfileLevel, macroblocksPerFrame: number): number {
  return Math.min(Math.floor((MAX_DPB_MBS[level_idc] ?? HIGHEST_MAX_DPB_MBS) / macroblocksPerFrame), MAX_DPB_FRAMES);
}

/** Such as `avc1.64001f` (RFC 6381 3.3). */
export function codecString(profile: ProfileLevel, sampleEntry: 'avc1' | 'avc3' = 'avc1'): string {
  const bytes = [profile.profile_idc, profile.constraintFlags, profile.level_idc];
  return `${sampleEntry}.${bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('')}`;
}
