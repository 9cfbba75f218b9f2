// What a container knows of the pictures and their stream does not, as a decoder's configuration passes it on.

import type { MvVideoDecoderConfig } from './decoder-types.js';
import { withColorSpaceDefaults } from '../picture/picture-format.js';
import type { PictureFormat } from '../picture/picture-format.js';
import type { PictureInfo } from '../picture/picture.js';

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
