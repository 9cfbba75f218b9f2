// Reads the samples of a browser's `VideoFrame`, in any pixel format.

import type { ChromaFormat, ColorSpace, Plane } from '../picture/picture-format.js';
import { completeColorSpace, planeSizes } from './raw-frame.js';
import type { RawFrame } from './raw-frame.js';

/** Closes the frame. */
export async function copyVideoFrame(frame: VideoFrame): Promise<RawFrame> {
  try {
    const { width, height } = visibleRectOf(frame);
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
      colorSpace: isYuv ? completeColorSpace(frame.colorSpace) : rgbColorSpace(frame),
      chromaLocation: 0,
      pixelAspectRatio: unrotatedRatioOf(frame) / (width / height),
      isFromScreen: !isYuv,
      timestamp: frame.timestamp,
      duration: frame.duration,
    };
  } finally {
    frame.close();
  }
}

function visibleRectOf({ visibleRect }: VideoFrame): DOMRectReadOnly {
  if (!visibleRect) throw new TypeError('The frame is closed.');
  return visibleRect;
}

/** The display size is that after rotation, which the samples do not have. */
function unrotatedRatioOf({ displayWidth, displayHeight, rotation = 0 }: VideoFrame & { rotation?: number }): number {
  return rotation % 180 === 0 ? displayWidth / displayHeight : displayHeight / displayWidth;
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
  const visible = visibleRectOf(frame);
  const sizes = planeSizes(visible.width, visible.height, chromaFormat);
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
  const order = frame.format && isPackedRgb(frame) ? frame.format : 'RGBX';
  const { width, height } = visibleRectOf(frame);
  return [...'GBR'].map((name) => ({
    data: everyNth(bytes, order.indexOf(name), 4, width * height),
    width,
    height,
    stride: width,
  }));
}

function rgbColorSpace(frame: VideoFrame): ColorSpace {
  const { primaries, transfer } = completeColorSpace(isPackedRgb(frame) ? frame.colorSpace : {});
  return { primaries: primaries ?? 'bt709', transfer: transfer ?? 'iec61966-2-1', matrix: 'rgb', fullRange: true };
}

function everyNth(bytes: Uint8Array, start: number, step: number, count: number): Uint8Array {
  const picked = new Uint8Array(count);
  for (let at = 0; at < count; at++) picked[at] = bytes[start + at * step];
  return picked;
}
