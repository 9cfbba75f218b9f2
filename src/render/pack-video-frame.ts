import { packedByteLength, withColorSpaceDefaults } from '../picture/picture-format.js';
import type { ChromaFormat, ColorSpace, PictureFormat } from '../picture/picture-format.js';
import { HD_HEIGHT } from '../picture/shown-color.js';
import { shapeOf } from './drawable.js';

const CHROMA_FORMATS: Record<string, ChromaFormat> = { 420: '4:2:0', 422: '4:2:2', 444: '4:4:4' };

/**
 * Copies the planes of a frame that the browser decoded in software, so that they get the same colour conversion and
 * tone mapping as ours: each browser has its own, and some clip HDR on the way into WebGL. The frame stays open.
 *
 * Resolves to `null` for any other frame, which is best left on the GPU and drawn as it is.
 *
 * @param stated - The colour space in the decoder's configuration.
 */
export async function packVideoFrame(
  frame: VideoFrame,
  stated: VideoColorSpaceInit | undefined,
  allocate: (byteLength: number) => ArrayBuffer,
): Promise<{ format: PictureFormat; buffer: ArrayBuffer } | null> {
  const [, sampling, depth = '8'] = /^I(420|422|444)(?:P(\d+))?$/.exec(frame.format ?? '') ?? [];
  if (!sampling) return null;
  const { visibleRect, pixelAspectRatio } = shapeOf({ frame });
  const format: PictureFormat = {
    codedWidth: frame.codedWidth,
    codedHeight: frame.codedHeight,
    visibleRect,
    chromaFormat: CHROMA_FORMATS[sampling],
    bitDepth: Number(depth),
    chromaBitDepth: Number(depth),
    colorSpace: colorSpaceOf(frame, stated),
    chromaLocation: 0,
    pixelAspectRatio,
  };
  const buffer = allocate(packedByteLength(format));
  await frame.copyTo(buffer);
  // Chromium reports no matrix for RGB.
  return { format: withColorSpaceDefaults(format, stated), buffer };
}

function colorSpaceOf(frame: VideoFrame, stated: VideoColorSpaceInit | undefined): ColorSpace {
  const { primaries, transfer, matrix, fullRange } = frame.colorSpace;
  // WebCodecs also reports BT.709 where the stream says nothing, which for a small picture is the likelier case.
  const isGuess = matrix === 'bt709' && !stated?.matrix && frame.visibleRect!.height < HD_HEIGHT;
  return { primaries, transfer, matrix: isGuess ? null : matrix, fullRange: fullRange ?? false };
}
