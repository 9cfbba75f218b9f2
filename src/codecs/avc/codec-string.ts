// What a codec string says, and whether we decode that.
// The descriptor brings this into every page, so it imports no code.

import type { ProfileLevel } from './syntax/profile.js';

const HIGH_444 = 144;

/** The profile that a codec string states; `undefined` if it is not one of H.264. */
export function parseCodecString(codec: string): ProfileLevel | undefined {
  const match = /^avc[13]\.([\da-f]{2})([\da-f]{2})([\da-f]{2})$/i.exec(codec);
  if (!match) return undefined;
  const [profile_idc, constraintFlags, level_idc] = match.slice(1).map((byte) => parseInt(byte, 16));
  return { profile_idc, constraintFlags, level_idc };
}

/** High 4:4:4 is the one profile that we refuse by its name. */
export function isWithdrawnProfile({ profile_idc }: ProfileLevel): boolean {
  return profile_idc === HIGH_444;
}
