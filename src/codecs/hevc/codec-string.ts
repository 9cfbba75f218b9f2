// What a codec string says, and whether we decode that.
// The descriptor brings this into every page, so it imports no code.

import type { ProfileTierLevel } from './syntax/profile.js';

/** The general_profile_idc of our experimental extension. No standard assigns it. */
export const EXTENSION_PROFILE_IDC = 31;
const LAST_STANDARD_PROFILE = 11;
const LAST_DECODED_PROFILE = 5;
const DECODED_PROFILE_FLAGS = 0b111110;

/** The profile that a codec string states; `undefined` if it is not one of HEVC. */
export function parseCodecString(codec: string): ProfileTierLevel | undefined {
  const match = /^(?:hvc1|hev1)\.([ABC]?)(\d{1,2})\.([\da-f]{1,8})\.([LH])(\d{1,3})((?:\.[\da-f]{1,2}){0,6})$/i.exec(
    codec,
  );
  if (!match) return undefined;
  const [, space, idc, flags, tier, level, constraints] = match;
  return {
    general_profile_space: ['', 'A', 'B', 'C'].indexOf(space.toUpperCase()),
    general_tier_flag: tier.toUpperCase() === 'H',
    general_profile_idc: Number(idc),
    general_profile_compatibility_flags: parseInt(flags, 16),
    general_constraint_bytes: Array.from({ length: 6 }, (_, at) => parseInt(constraints.split('.')[at + 1] ?? '0', 16)),
    general_level_idc: Number(level),
  };
}

/** Profile 0 counts as decoded: some cameras leave the field empty. */
export function isDecodedProfile(profile: ProfileTierLevel): boolean {
  if (profile.general_profile_space !== 0) return false;
  if (profile.general_profile_idc <= LAST_DECODED_PROFILE || profile.general_profile_idc === EXTENSION_PROFILE_IDC)
    return true;
  const isFutureProfile = profile.general_profile_idc > LAST_STANDARD_PROFILE;
  return isFutureProfile && (profile.general_profile_compatibility_flags & DECODED_PROFILE_FLAGS) !== 0;
}
