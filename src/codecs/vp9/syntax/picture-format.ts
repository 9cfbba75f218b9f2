import type { ChromaFormat, PictureFormat } from '../../../picture/picture-format.js';
import { colorSpaceOf } from '../../video-signal.js';
import { UNSPECIFIED_COLORS } from '../../stated-color.js';
import type { FrameHeader } from './frame-header.js';

/** The primaries, transfer and matrix of ITU-T H.273, by color_space. The first two are only the usual ones. */
const COLOR_SPACES: Partial<Record<number, number[]>> = {
  1: [5, 6, 5],
  2: [1, 1, 1],
  3: [6, 6, 6],
  4: [7, 7, 7],
  5: [9, 14, 9],
  7: [1, 13, 0],
};
/** By subsampling_x and subsampling_y. */
const CHROMA_FORMATS: ChromaFormat[][] = [
  ['4:4:4', '4:4:0'],
  ['4:2:2', '4:2:0'],
];

export function colorCodesOf(color_space: number): number[] {
  return COLOR_SPACES[color_space] ?? UNSPECIFIED_COLORS;
}

/** The render size is only a hint, and no decoder crops or scales to it. */
export function pictureFormatOf({
  color,
  size: { FrameWidth: width, FrameHeight: height },
}: FrameHeader): PictureFormat {
  // The stream states only its matrix. The rest is left to the container, which alone can tell HDR.
  const [primaries, transfer] = UNSPECIFIED_COLORS;
  const [, , matrix] = colorCodesOf(color.color_space);
  return {
    codedWidth: width,
    codedHeight: height,
    visibleRect: { x: 0, y: 0, width, height },
    chromaFormat: CHROMA_FORMATS[color.subsampling_x][color.subsampling_y],
    bitDepth: color.BitDepth,
    chromaBitDepth: color.BitDepth,
    colorSpace: colorSpaceOf(primaries, transfer, matrix, color.color_range),
    chromaLocation: 0,
    pixelAspectRatio: 1,
  };
}
