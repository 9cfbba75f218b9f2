import type { PictureFormat, Rect } from '../../picture/picture-format.js';
import type { VideoConfig } from '../samples.js';

const MACROBLOCK = 16;

/**
 * What shows of an H.264 picture. Some encoders code whole macroblocks and leave the true size to the container. As in
 * ffmpeg, that size counts only if the stream crops nothing itself, and less than a macroblock goes from each edge.
 */
export function containerCrop(
  { codedWidth, codedHeight, visibleRect }: Pick<PictureFormat, 'codedWidth' | 'codedHeight' | 'visibleRect'>,
  containerSize: VideoConfig['containerSize'],
): Rect {
  if (!containerSize || visibleRect.width !== codedWidth || visibleRect.height !== codedHeight) return visibleRect;
  const { width, height } = containerSize;
  const fits = [codedWidth - width, codedHeight - height].every((excess) => excess >= 0 && excess < MACROBLOCK);
  return fits ? { x: 0, y: 0, width, height } : visibleRect;
}

/** The coded size of a browser's frame has padding, so whole macroblocks stand in for it. */
export function cropFrame(visibleRect: Rect, containerSize: VideoConfig['containerSize']): Rect {
  const [codedWidth, codedHeight] = [visibleRect.x + visibleRect.width, visibleRect.y + visibleRect.height].map(
    (side) => Math.ceil(side / MACROBLOCK) * MACROBLOCK,
  );
  return containerCrop({ codedWidth, codedHeight, visibleRect }, containerSize);
}
