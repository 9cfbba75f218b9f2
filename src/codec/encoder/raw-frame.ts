// Checks the frames that callers hand to the encoder, and copies them: they may close or reuse theirs at once.

import { chromaShifts, packedPlanes } from '../picture-format.js';
import type { ChromaFormat, ColorSpace, Plane } from '../picture-format.js';
import type { Picture } from '../picture.js';
import type { PlanarFrame } from './encoder-types.js';

/** A frame in any format, as plain values that can be posted between threads. */
export interface RawFrame {
  /** Without padding. With the matrix `rgb` they are G, B and R. */
  planes: Plane[];
  chromaFormat: ChromaFormat;
  bitDepth: number;
  chromaBitDepth: number;
  colorSpace: ColorSpace;
  chromaLocation: number;
  pixelAspectRatio: number;
  /** It is RGB because a canvas or a screen is, not because it should be coded so. */
  isFromScreen?: boolean;
  timestamp: number;
  duration: number | null;
}

const SUBSAMPLED: ChromaFormat[] = ['4:2:0', '4:2:2', '4:4:4'];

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
    colorSpace: completed(colorSpace),
    chromaLocation,
    pixelAspectRatio,
    timestamp,
    duration: frame.duration ?? null,
  };
}

function completed(colorSpace: Partial<ColorSpace> | VideoColorSpace = {}): ColorSpace {
  const { primaries = null, transfer = null, matrix = null, fullRange } = colorSpace;
  return { primaries, transfer, matrix, fullRange: fullRange ?? false };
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

/** The sizes of Y, Cb and Cr. */
export function planeSizes(width: number, height: number, format: ChromaFormat): Omit<Plane, 'data'>[] {
  const luma = { width, height, stride: width };
  if (format === '4:0:0') return [luma];
  const { x, y } = chromaShifts(format);
  const chroma = { width: (width + x) >> x, height: (height + y) >> y, stride: (width + x) >> x };
  return [luma, chroma, chroma];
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
  throw new TypeError(`Planes of ${sizes} are not 4:2:0, 4:2:2 or 4:4:4.`);
}

/** Closes the frame. */
async function copyVideoFrame(frame: VideoFrame): Promise<RawFrame> {
  try {
    const { width, height } = frame.visibleRect!;
    const [, sampling, depth = '8'] = /^I(4\d\d)A?(?:P(\d+))?$/.exec(frame.format ?? '') ?? [];
    const isYuv = sampling !== undefined || frame.format === 'NV12';
    const chromaFormat = isYuv ? ([...(sampling ?? '420')].join(':') as ChromaFormat) : '4:4:4';
    const bitDepth = Number(depth);
    const planes = isYuv ? await yuvPlanes(frame, chromaFormat, bitDepth) : await rgbPlanes(frame);
    return {
      planes,
      chromaFormat,
      bitDepth,
      chromaBitDepth: bitDepth,
      colorSpace: isYuv ? completed(frame.colorSpace) : rgbColorSpace(frame),
      chromaLocation: 0,
      pixelAspectRatio: frame.displayWidth / frame.displayHeight / (width / height),
      isFromScreen: !isYuv,
      timestamp: frame.timestamp,
      duration: frame.duration,
    };
  } finally {
    frame.close();
  }
}

/** `copyTo` packs the visible part of each plane tightly. */
async function samplesOf(frame: VideoFrame, options?: VideoFrameCopyToOptions): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(frame.allocationSize(options));
  await frame.copyTo(bytes, options);
  return bytes;
}

async function yuvPlanes(frame: VideoFrame, chromaFormat: ChromaFormat, bitDepth: number): Promise<Plane[]> {
  const bytes = await samplesOf(frame);
  const samples = bitDepth > 8 ? new Uint16Array(bytes.buffer) : bytes;
  const sizes = planeSizes(frame.visibleRect!.width, frame.visibleRect!.height, chromaFormat);
  const [lumaLength, chromaLength] = sizes.map(({ width, height }) => width * height);
  return sizes.map((size, cIdx) => {
    if (cIdx === 0) return { ...size, data: samples.subarray(0, lumaLength) };
    if (frame.format === 'NV12') return { ...size, data: everyNth(bytes, lumaLength + cIdx - 1, 2, chromaLength) };
    const start = lumaLength + (cIdx - 1) * chromaLength;
    return { ...size, data: samples.subarray(start, start + chromaLength) };
  });
}

function isPackedRgb({ format }: VideoFrame): boolean {
  return /^(?:RGB|BGR)[AX]$/.test(format ?? '');
}

/** The browser converts any other format, and a frame that has none. */
async function rgbPlanes(frame: VideoFrame): Promise<Plane[]> {
  const bytes = await samplesOf(frame, isPackedRgb(frame) ? undefined : { format: 'RGBX' });
  const order = isPackedRgb(frame) ? frame.format! : 'RGBX';
  const { width, height } = frame.visibleRect!;
  return [...'GBR'].map((name) => ({
    data: everyNth(bytes, order.indexOf(name), 4, width * height),
    width,
    height,
    stride: width,
  }));
}

function rgbColorSpace(frame: VideoFrame): ColorSpace {
  const { primaries, transfer } = completed(isPackedRgb(frame) ? frame.colorSpace : {});
  return { primaries: primaries ?? 'bt709', transfer: transfer ?? 'iec61966-2-1', matrix: 'rgb', fullRange: true };
}

function everyNth(bytes: Uint8Array, start: number, step: number, count: number): Uint8Array {
  const picked = new Uint8Array(count);
  for (let at = 0; at < count; at++) picked[at] = bytes[start + at * step];
  return picked;
}
