import { chromaShifts } from '../picture/picture-format.js';
import type { ChromaFormat, ColorSpace, PictureFormat, Plane } from '../picture/picture-format.js';

/** A frame in any format, as plain values that can be posted between threads. */
export interface RawFrame extends Omit<PictureFormat, 'codedWidth' | 'codedHeight' | 'visibleRect'> {
  /** Without padding. With the matrix `rgb` they are G, B and R. */
  planes: Plane[];
  /** It is RGB because a canvas or a screen is, not because it should be coded so. */
  isFromScreen?: boolean;
  timestamp: number;
  duration: number | null;
}

/** The sizes of Y, Cb and Cr. */
export function planeSizes(width: number, height: number, format: ChromaFormat): Omit<Plane, 'data'>[] {
  const luma = { width, height, stride: width };
  if (format === '4:0:0') return [luma];
  const { x, y } = chromaShifts(format);
  const chroma = { width: (width + x) >> x, height: (height + y) >> y, stride: (width + x) >> x };
  return [luma, chroma, chroma];
}

export function completeColorSpace(colorSpace: Partial<ColorSpace> | VideoColorSpace = {}): ColorSpace {
  const { primaries = null, transfer = null, matrix = null, fullRange } = colorSpace;
  return { primaries, transfer, matrix, fullRange: fullRange ?? false };
}
