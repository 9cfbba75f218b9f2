// The start of the VUI, which is the same in HEVC and H.264, and the code points of H.273 that it uses.

import type { ChromaFormat, ColorSpace, PictureFormat } from '../picture/picture-format.js';
import type { BitReader } from '../engine/bit-reader.js';

export interface VideoSignal {
  aspect_ratio_idc: number;
  sar_width: number;
  sar_height: number;
  video_full_range_flag: boolean;
  colour_primaries: number;
  transfer_characteristics: number;
  matrix_coeffs: number;
  chroma_sample_loc_type_top_field: number;
}

/** By chroma_format_idc. */
export const CHROMA_FORMATS: ChromaFormat[] = ['4:0:0', '4:2:0', '4:2:2', '4:4:4'];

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

export function defaultVideoSignal(): VideoSignal {
  return {
    aspect_ratio_idc: 0,
    sar_width: 0,
    sar_height: 0,
    video_full_range_flag: false,
    colour_primaries: UNSPECIFIED,
    transfer_characteristics: UNSPECIFIED,
    matrix_coeffs: UNSPECIFIED,
    chroma_sample_loc_type_top_field: 0,
  };
}

/** Fills `vui` as it goes, so that what came before a fault is kept. */
export function readVideoSignal(reader: BitReader, vui: VideoSignal): void {
  if (reader.flag('aspect_ratio_info_present_flag')) {
    vui.aspect_ratio_idc = reader.u('aspect_ratio_idc', 8);
    if (vui.aspect_ratio_idc === EXTENDED_SAR) {
      vui.sar_width = reader.u('sar_width', 16);
      vui.sar_height = reader.u('sar_height', 16);
    }
  }
  if (reader.flag('overscan_info_present_flag')) reader.flag('overscan_appropriate_flag');
  if (reader.flag('video_signal_type_present_flag')) {
    reader.u('video_format', 3);
    vui.video_full_range_flag = reader.flag('video_full_range_flag');
    if (reader.flag('colour_description_present_flag')) {
      vui.colour_primaries = reader.u('colour_primaries', 8);
      vui.transfer_characteristics = reader.u('transfer_characteristics', 8);
      vui.matrix_coeffs = reader.u('matrix_coeffs', 8);
    }
  }
  if (reader.flag('chroma_loc_info_present_flag')) {
    vui.chroma_sample_loc_type_top_field = reader.ue('chroma_sample_loc_type_top_field', 5);
    reader.ue('chroma_sample_loc_type_bottom_field', 5);
  }
}

/** How samples are to be shown. `preferredTransfer`, from SEI, overrides the VUI's if we know it. */
export function appearanceOf(
  vui: VideoSignal,
  preferredTransfer?: number,
): Pick<PictureFormat, 'colorSpace' | 'chromaLocation' | 'pixelAspectRatio'> {
  const transfer =
    preferredTransfer !== undefined && transferName(preferredTransfer)
      ? preferredTransfer
      : vui.transfer_characteristics;
  return {
    colorSpace: colorSpaceOf(vui.colour_primaries, transfer, vui.matrix_coeffs, vui.video_full_range_flag),
    chromaLocation: vui.chroma_sample_loc_type_top_field,
    pixelAspectRatio: sampleAspectRatio(vui.aspect_ratio_idc, vui.sar_width, vui.sar_height),
  };
}
