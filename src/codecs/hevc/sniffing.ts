// Knows HEVC by the first bytes of its NAL units.
// The descriptor brings this into every page, so it imports no code.

// nal_unit_type (Table 7-1)
const VPS = 32;
const SPS = 33;
const DELIMITER = 35;

/** The type of a unit of the base layer, if the bytes can be the header of one whose type is not reserved. */
function typeAt(data: Uint8Array, at: number): number | undefined {
  const type = data[at] >> 1;
  const isBaseLayer = (data[at] & 1) === 0 && data[at + 1] >= 1 && data[at + 1] <= 7;
  const isDefined = type <= 9 || (type >= 16 && type <= 21) || (type >= VPS && type <= 40);
  return isBaseLayer && isDefined ? type : undefined;
}

/** With its vps_reserved_0xffff_16bits. */
function isVps(data: Uint8Array, at: number): boolean {
  return typeAt(data, at) === VPS && data[at + 4] === 0xff && data[at + 5] === 0xff;
}

export function isFirstUnit(data: Uint8Array, at: number): boolean {
  const type = typeAt(data, at);
  return type === VPS || type === SPS || type === DELIMITER;
}

export function isTelltaleUnit(data: Uint8Array, at: number): boolean {
  if (data[at + 1] !== 1) return false;
  const type = typeAt(data, at);
  if (type === SPS) return data[at + 2] < 0x10 && (data[at + 3] & 0xdf) < 12;
  if (type === DELIMITER) return (data[at + 2] & 0x1f) === 0x10 && data[at + 3] === 0 && data[at + 4] === 0;
  return isVps(data, at);
}

export function areItsUnits(data: Uint8Array, starts: number[]): boolean {
  const fitting = starts.filter((at) => typeAt(data, at) !== undefined).length;
  if (starts.some((at) => isVps(data, at))) return fitting * 3 >= starts.length;
  return fitting >= 4 && fitting >= 0.9 * starts.length;
}
