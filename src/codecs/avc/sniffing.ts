// Knows H.264 by the first bytes of its NAL units.
// The descriptor brings this into every page, so it imports no code.

// nal_unit_type (Table 7-1)
const SPS = 7;
const DELIMITER = 9;
const LAST_TYPE = 21;
/** profile_idc (Annex A) */
const PROFILES = [44, 66, 77, 88, 100, 110, 122, 144, 244];
const HIGHEST_LEVEL = 62;

function isSps(data: Uint8Array, at: number): boolean {
  const hasReservedZeros = (data[at + 2] & 3) === 0;
  return (data[at] & 0x9f) === SPS && data[at] >= 0x20 && PROFILES.includes(data[at + 1]) && hasReservedZeros;
}

export { isSps as isFirstUnit };

export function isTelltaleUnit(data: Uint8Array, at: number): boolean {
  if (data[at] === DELIMITER) return (data[at + 1] & 0x1f) === 0x10 && data[at + 2] === 0 && data[at + 3] === 0;
  return isSps(data, at) && data[at + 3] <= HIGHEST_LEVEL;
}

export function areItsUnits(data: Uint8Array, starts: number[]): boolean {
  const fitting = starts.filter((at) => data[at] < 0x80 && (data[at] & 31) >= 1 && (data[at] & 31) <= LAST_TYPE).length;
  return starts.length >= 3 && fitting >= 0.9 * starts.length && starts.some((at) => isSps(data, at));
}
