import { colorSpaceOf } from './video-signal.js';
import type { ColorSpace } from '../picture/picture-format.js';

/** The code points of primaries, transfer and matrix that say nothing. */
export const UNSPECIFIED_COLORS = [2, 2, 2];

/** From a container's code points (ITU-T H.273). What it leaves open is left out. */
export function statedColorSpace(
  primaries: number,
  transfer: number,
  matrix: number,
  fullRange: boolean | undefined,
): VideoColorSpaceInit {
  return definedColors({ ...colorSpaceOf(primaries, transfer, matrix, false), fullRange });
}

export function definedColors(colorSpace: Partial<ColorSpace>): VideoColorSpaceInit {
  return Object.fromEntries(Object.entries(colorSpace).filter(([, value]) => value !== null && value !== undefined));
}
