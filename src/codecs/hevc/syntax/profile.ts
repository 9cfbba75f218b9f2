import { MvVideoError } from '../../../base/errors.js';
import { EXTENSION_PROFILE_IDC, isDecodedProfile } from '../codec-string.js';
import { repeat } from '../../../engine/bit-reader.js';
import type { BitReader } from '../../../engine/bit-reader.js';

export interface ProfileTierLevel {
  general_profile_space: number;
  general_tier_flag: boolean;
  general_profile_idc: number;
  /** Bit j is general_profile_compatibility_flag[j]. */
  general_profile_compatibility_flags: number;
  /** The six bytes from general_progressive_source_flag on. */
  general_constraint_bytes: number[];
  general_level_idc: number;
}

/** By general_profile_idc (Annexes A, G, H and I). */
const PROFILE_NAMES: Record<number, string> = {
  1: 'Main',
  2: 'Main 10',
  3: 'Main Still Picture',
  4: 'Format Range Extensions',
  5: 'High Throughput',
  6: 'Multiview Main',
  7: 'Scalable Main',
  8: '3D Main',
  9: 'Screen Content Coding',
  10: 'Scalable Range Extensions',
  11: 'High Throughput Screen Content Coding',
  [EXTENSION_PROFILE_IDC]: 'mv-video Experimental',
};

/** The general part of 7.3.3, which the decoder configuration record repeats. */
export function readGeneralProfile(reader: BitReader): ProfileTierLevel {
  return {
    general_profile_space: reader.u('general_profile_space', 2),
    general_tier_flag: reader.flag('general_tier_flag'),
    general_profile_idc: reader.u('general_profile_idc', 5),
    general_profile_compatibility_flags: repeat(32, () => reader.u('general_profile_compatibility_flag', 1)).reduce(
      (flags, flag, j) => flags + flag * 2 ** j,
    ),
    general_constraint_bytes: repeat(6, () => reader.u('general_constraint_flags', 8)),
    general_level_idc: reader.u('general_level_idc', 8),
  };
}

/** 7.3.3 */
export function readProfileTierLevel(reader: BitReader, maxNumSubLayersMinus1: number): ProfileTierLevel {
  const general = readGeneralProfile(reader);
  const subLayers = repeat(maxNumSubLayersMinus1, () => ({
    hasProfile: reader.flag('sub_layer_profile_present_flag'),
    hasLevel: reader.flag('sub_layer_level_present_flag'),
  }));
  if (maxNumSubLayersMinus1 > 0) reader.skip('reserved_zero_2bits', 2 * (8 - maxNumSubLayersMinus1));
  for (const { hasProfile, hasLevel } of subLayers) {
    if (hasProfile) reader.skip('sub_layer_profile_idc', 88);
    if (hasLevel) reader.u('sub_layer_level_idc', 8);
  }
  return general;
}

export function profileName({ general_profile_idc }: Pick<ProfileTierLevel, 'general_profile_idc'>): string {
  return PROFILE_NAMES[general_profile_idc] ?? `number ${general_profile_idc}`;
}

export function unsupportedProfile(feature: string): MvVideoError {
  return new MvVideoError(
    'unsupported-profile',
    `The HEVC stream uses ${feature}, which mv-video does not decode. ` +
      'Encode it again as Main, Main 10 or a range extensions profile.',
  );
}

/** Throws `unsupported-profile` unless we decode the profile. */
export function checkProfile(profile: ProfileTierLevel): void {
  if (isDecodedProfile(profile)) return;
  const space = profile.general_profile_space;
  throw unsupportedProfile(space === 0 ? `the profile "${profileName(profile)}"` : `profile space ${space}`);
}

/** Such as `hvc1.1.6.L93.B0` (ISO/IEC 14496-15 E.3). */
export function codecString(profile: ProfileTierLevel, sampleEntry: 'hvc1' | 'hev1' = 'hvc1'): string {
  const constraints = profile.general_constraint_bytes;
  return [
    sampleEntry,
    ['', 'A', 'B', 'C'][profile.general_profile_space] + profile.general_profile_idc,
    hex(profile.general_profile_compatibility_flags),
    (profile.general_tier_flag ? 'H' : 'L') + profile.general_level_idc,
    ...constraints.slice(0, constraints.findLastIndex((byte) => byte !== 0) + 1).map(hex),
  ].join('.');
}

function hex(value: number): string {
  return value.toString(16).toUpperCase();
}
