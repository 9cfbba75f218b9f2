// Checks the frames that callers hand to the encoder, and copies them: they may close or reuse theirs at once.

import { packedPlanes } from '../picture/picture-format.js';
import type { ChromaFormat, Plane } from '../picture/picture-format.js';
import type { Picture } from '../picture/picture.js';
import { copyVideoFrame } from './copy-video-frame.js';
import type { PlanarFrame } from './encoder-types.js';
import { completeColorSpace, planeSizes } from './raw-frame.js';
import type { RawFrame } from './raw-frame.js';

const SUBSAMPLED: ChromaFormat[] = ['4:2:0', '4:2:2', '4:4:4', '4:4:0'];

/** Throws a `TypeError` for what is closed or no frame. */
export function copyFrame(frame: VideoFrame | Picture | PlanarFrame): RawFrame | Promise<RawFrame> {
  if (typeof VideoFrame !== 'undefined' && frame instanceof VideoFrame) {
    if (frame.codedWidth === 0) throw new TypeError('The frame is closed.');
    return copyVideoFrame(frame.clone());
  }
  if (typeof frame !== 'object' || frame === null || !('planes' in frame)) {
    throw new TypeError('A frame is a VideoFrame, a Picture, or { planes, timestamp }.');
  }
  return 'info' in frame ? copyPicture(frame) : copyPlanarFrame(frame);
}

function copyPicture(picture: Picture): RawFrame {
  const { format, timestamp, duration } = picture;
  const samples = new Uint8Array(picture.allocationSize());
  try {
    picture.copyTo(samples);
  } catch (cause) {
    throw new TypeError('The picture is closed.', { cause });
  }
  return { ...format, planes: packedPlanes(format, samples.buffer), timestamp, duration };
}

function copyPlanarFrame(frame: PlanarFrame): RawFrame {
  const { timestamp, colorSpace, chromaLocation = 0, pixelAspectRatio = 1 } = frame;
  if (!Number.isFinite(timestamp)) throw new TypeError("A frame's timestamp must be a number of microseconds.");
  if (frame.planes?.length !== 1 && frame.planes?.length !== 3) throw new TypeError('A frame has 1 or 3 planes.');
  const planes = frame.planes.map(copyPlane);
  const bits = 8 * Math.min(...planes.map(({ data }) => data.BYTES_PER_ELEMENT));
  const { bitDepth = Math.min(bits, 10) } = frame;
  if (!(Number.isInteger(bitDepth) && bitDepth >= 8 && bitDepth <= bits)) {
    throw new TypeError(`Planes of ${bits}-bit numbers cannot have a bitDepth of ${bitDepth}.`);
  }
  if (![0, 1, 2, 3, 4, 5].includes(chromaLocation) || !(pixelAspectRatio > 0 && pixelAspectRatio < Infinity)) {
    throw new TypeError("A frame's chromaLocation is from 0 to 5, and its pixelAspectRatio is a positive number.");
  }
  return {
    planes,
    chromaFormat: chromaFormatOf(planes),
    bitDepth,
    chromaBitDepth: bitDepth,
    colorSpace: completeColorSpace(colorSpace),
    chromaLocation,
    pixelAspectRatio,
    timestamp,
    duration: frame.duration ?? null,
  };
}

function copyPlane({ data, width, height, stride = width }: PlanarFrame['planes'][number]): Plane {
  const Samples = [Uint8Array, Uint16Array].find((type) => data instanceof type);
  if (!Samples) throw new TypeError("A plane's data is a Uint8Array or a Uint16Array.");
  const isSized = [width, height, stride].every((size) => Number.isInteger(size) && size > 0) && stride >= width;
  if (!isSized || data.length < (height - 1) * stride + width) {
    throw new TypeError(`${data.length} samples are no plane of ${width}x${height} with a stride of ${stride}.`);
  }
  const copy = new Samples(width * height);
  for (let y = 0; y < height; y++) copy.set(data.subarray(y * stride, y * stride + width), y * width);
  return { data: copy, width, height, stride: width };
}

function chromaFormatOf(planes: Plane[]): ChromaFormat {
  if (planes.length === 1) return '4:0:0';
  const found = SUBSAMPLED.find((format) =>
    planeSizes(planes[0].width, planes[0].height, format).every(
      ({ width, height }, cIdx) => planes[cIdx].width === width && planes[cIdx].height === height,
    ),
  );
  if (found) return found;
  const sizes = planes.map(({ width, height }) => `${width}x${height}`).join(', ');
  throw new TypeError(`Planes of ${sizes} are not 4:2:0, 4:2:2, 4:4:0 or 4:4:4.`);
}
