import { fractionOf, rateAsFraction } from '../base/fractions.js';
import { packedPlanes } from '../picture/picture-format.js';
import type { PictureFormat } from '../picture/picture-format.js';
import { CHROMA_SITINGS } from '../clips/y4m-clip.js';
import { tell } from './report.js';

/** The depths that Y4M has names for. */
const COLOR_DEPTHS = [8, 9, 10, 12, 14, 16];
const MONO_DEPTHS = [8, 9, 10, 12, 16];

interface Scan {
  isField?: boolean;
  /** Of a picture that holds two fields. */
  firstField?: 'top' | 'bottom';
}

export function rateAsRatio(rate: number): string {
  return rateAsFraction(rate).join(':');
}

/** Makes the text around the pictures of a YUV4MPEG2 file. */
export class Y4mFraming {
  readonly #shape: string;
  #fileHeader: string;

  /** Field pictures are written one by one, as raw output has them, with samples that are twice as high. */
  constructor(format: PictureFormat, frameRate: number, pixelAspectRatio: number, { isField, firstField }: Scan = {}) {
    const aspect = fractionOf(pixelAspectRatio / (isField ? 2 : 1)).join(':');
    const { width, height } = format.visibleRect;
    const range = format.colorSpace.fullRange ? 'FULL' : 'LIMITED';
    this.#shape = shapeOf(format);
    this.#fileHeader =
      `YUV4MPEG2 W${width} H${height} F${rateAsRatio(frameRate)} I${firstField?.[0] ?? 'p'} A${aspect} ` +
      `C${colorTag(format)} XCOLORRANGE=${range}\n`;
  }

  /** Gives what precedes a picture's samples. Y4M has one depth for all planes, so shallower ones are scaled. */
  frame(format: PictureFormat, samples: Uint8Array<ArrayBuffer>): string {
    if (shapeOf(format) !== this.#shape) {
      throw new Error(
        `write-failed: The pictures change from ${this.#shape} to ${shapeOf(format)}, which Y4M cannot hold. ` +
          'Write a .yuv file instead.',
      );
    }
    for (const [index, { data }] of packedPlanes(format, samples.buffer).entries()) {
      const shift = depthOf(format) - (index === 0 ? format.bitDepth : format.chromaBitDepth);
      if (shift > 0) for (let at = 0; at < data.length; at++) data[at] <<= shift;
    }
    const header = `${this.#fileHeader}FRAME\n`;
    this.#fileHeader = '';
    return header;
  }
}

function shapeOf(format: PictureFormat): string {
  return `${format.visibleRect.width}x${format.visibleRect.height} ${format.chromaFormat} ${depthOf(format)}-bit`;
}

function depthOf({ chromaFormat, bitDepth, chromaBitDepth }: PictureFormat): number {
  if (chromaFormat === '4:0:0') return MONO_DEPTHS.find((depth) => depth >= bitDepth)!;
  return COLOR_DEPTHS.find((depth) => depth >= Math.max(bitDepth, chromaBitDepth))!;
}

function colorTag(format: PictureFormat): string {
  const depth = depthOf(format);
  if (format.chromaFormat === '4:0:0') return depth > 8 ? `mono${depth}` : 'mono';
  const sampling = format.chromaFormat.replaceAll(':', '');
  if (depth > 8) return `${sampling}p${depth}`;
  return sampling === '420' ? sampling + sitingName(format.chromaLocation) : sampling;
}

/** Even locations lie at the left and odd ones between two columns, which the nearest name keeps. */
function sitingName(location: number): string {
  if (location < CHROMA_SITINGS.length) return CHROMA_SITINGS[location];
  const nearest = CHROMA_SITINGS[location % 2];
  tell(`warning: Y4M has no name for chroma location ${location}, so the file states the nearest, C420${nearest}.`);
  return nearest;
}
