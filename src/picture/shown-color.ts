// How a picture's samples are read for display. Drawing and `toVideoFrame()` both ask here, so they cannot disagree.

import { displaySize } from './picture-format.js';
import type { ColorSpace, PictureFormat } from './picture-format.js';

export type CompleteColorSpace = { [Part in keyof ColorSpace]: NonNullable<ColorSpace[Part]> };

/** Browsers take a picture that states no colours for high definition from this height on, whatever its width. */
export const HD_HEIGHT = 720;

export function isHdr({ transfer }: ColorSpace): boolean {
  return transfer === 'pq' || transfer === 'hlg';
}

/** The stream's colour space, with its gaps filled as browsers fill them. */
export function shownColorSpace(format: PictureFormat, isField: boolean): CompleteColorSpace {
  const { colorSpace: stated, chromaFormat, bitDepth } = format;
  const isHd = displaySize(format.visibleRect, format.pixelAspectRatio, isField).height >= HD_HEIGHT;
  const usual = isHd ? 'bt709' : 'smpte170m';
  const primaries = stated.primaries ?? (isHdr(stated) ? 'bt2020' : usual);
  // Full range with no matrix is JPEG's way, at any size.
  const usualMatrix = primaries === 'bt2020' || isHdr(stated) ? 'bt2020-ncl' : stated.fullRange ? 'smpte170m' : usual;
  const isUsable = stated.matrix !== 'rgb' || chromaFormat === '4:4:4';
  const matrix = (isUsable && stated.matrix) || usualMatrix;
  return {
    primaries,
    transfer: stated.transfer ?? usual,
    matrix,
    // ffmpeg writes and reads RGB and 8-bit grey as full range whatever the stream's flag says.
    fullRange: stated.fullRange || matrix === 'rgb' || (chromaFormat === '4:0:0' && bitDepth === 8),
  };
}
