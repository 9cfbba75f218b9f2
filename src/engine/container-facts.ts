// What a container knows of the pictures and their stream does not, as a decoder's configuration passes it on.

import type { MvVideoDecoderConfig } from './decoder-types.js';
import { withColorSpaceDefaults } from '../picture/picture-format.js';
import type { PictureFormat, Rect } from '../picture/picture-format.js';
import type { PictureInfo } from '../picture/picture.js';

const MACROBLOCK = 16;

/** The stream's format with the configuration's colour and shape, and the way to turn the picture. */
export function presentationOf(
  streamFormat: PictureFormat,
  config: Partial<MvVideoDecoderConfig> = {},
): Pick<PictureInfo, 'format' | 'rotation' | 'flip'> {
  const { colorSpace, displayAspectWidth, displayAspectHeight, rotation = 0, flip = false } = config;
  const format = { ...withColorSpaceDefaults(streamFormat, colorSpace) };
  if (displayAspectWidth && displayAspectHeight) {
    const { width, height } = format.visibleRect;
    format.pixelAspectRatio = (displayAspectWidth * height) / (displayAspectHeight * width);
  }
  // As in WebCodecs, any angle counts as the nearest quarter turn.
  const quarterTurns = Math.round(rotation / 90) & 3;
  return { format, rotation: ([0, 90, 180, 270] as const)[quarterTurns], flip: Boolean(flip) };
}

/**
 * What shows of an H.264 picture. Some encoders code whole macroblocks and leave the true size to the container. As in
 * ffmpeg, that size counts only if the stream crops nothing itself, and less than a macroblock goes from each edge.
 */
export function containerCrop(
  { codedWidth, codedHeight, visibleRect }: Pick<PictureFormat, 'codedWidth' | 'codedHeight' | 'visibleRect'>,
  containerSize: MvVideoDecoderConfig['containerSize'],
): Rect {
  if (!containerSize || visibleRect.width !== codedWidth || visibleRect.height !== codedHeight) return visibleRect;
  const { width, height } = containerSize;
  const fits = [codedWidth - width, codedHeight - height].every((excess) => excess >= 0 && excess < MACROBLOCK);
  return fits ? { x: 0, y: 0, width, height } : visibleRect;
}
