// The code points of H.273, which the VUI of HEVC and of H.264 both use.

import type { ColorSpace } from '../picture-format.js';

export const UNSPECIFIED = 2;
export const EXTENDED_SAR = 255;

/** Width and height of a sample for aspect_ratio_idc 1 to 16 (H.265 Table E.1). */
const SAR_WIDTHS = [1, 12, 10, 16, 40, 24, 20, 32, 80, 18, 15, 64, 160, 4, 3, 2];
const SAR_HEIGHTS = [1, 11, 11, 11, 33, 11, 11, 11, 33, 11, 11, 33, 99, 3, 2, 1];

const PRIMARIES: Record<number, ColorSpace['primaries']> = {
  1: 'bt709',
  5: 'bt470bg',
  6: 'smpte170m',
  7: 'smpte170m',
  9: 'bt2020',
  12: 'smpte432',
};

// 14 and 15 are BT.2020's names for the curve of BT.709.
const TRANSFERS: Record<number, ColorSpace['transfer']> = {
  1: 'bt709',
  6: 'smpte170m',
  8: 'linear',
  13: 'iec61966-2-1',
  14: 'bt709',
  15: 'bt709',
  16: 'pq',
  18: 'hlg',
};

const MATRICES: Record<number, ColorSpace['matrix']> = {
  0: 'rgb',
  1: 'bt709',
  5: 'bt470bg',
  6: 'smpte170m',
  9: 'bt2020-ncl',
};

export function transferName(code: number): ColorSpace['transfer'] {
  return TRANSFERS[code] ?? null;
}

export function colorSpaceOf(primaries: number, transfer: number, matrix: number, fullRange: boolean): ColorSpace {
  return {
    primaries: PRIMARIES[primaries] ?? null,
    transfer: transferName(transfer),
    matrix: MATRICES[matrix] ?? null,
    fullRange,
  };
}

/** The reverse of `colorSpaceOf`: primaries, transfer and matrix. */
export function codePointsOf({ primaries, transfer, matrix }: ColorSpace): number[] {
  const codeOf = (names: Record<number, string | null>, name: string | null): number =>
    Number(Object.entries(names).find(([, known]) => known === name)?.[0] ?? UNSPECIFIED);
  return [codeOf(PRIMARIES, primaries), codeOf(TRANSFERS, transfer), codeOf(MATRICES, matrix)];
}

/** The width of a sample over its height; 1 where the stream does not say. */
export function sampleAspectRatio(aspect_ratio_idc: number, sar_width: number, sar_height: number): number {
  if (aspect_ratio_idc === EXTENDED_SAR) return sar_width > 0 && sar_height > 0 ? sar_width / sar_height : 1;
  return (SAR_WIDTHS[aspect_ratio_idc - 1] ?? 1) / (SAR_HEIGHTS[aspect_ratio_idc - 1] ?? 1);
}
