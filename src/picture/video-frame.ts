import { chromaShifts, displaySize } from './picture-format.js';
import type { Plane } from './picture-format.js';
import type { PictureInfo } from './picture.js';
import { shownColorSpace } from './shown-color.js';

const PIXEL_FORMATS = { '4:0:0': 'I420', '4:2:0': 'I420', '4:2:2': 'I422', '4:4:4': 'I444' };

/** WebCodecs has planes of 8, 10 and 12 bits, all alike, and no 4:0:0 or 4:4:0. Other pictures are converted to the nearest. */
export function createVideoFrame(info: PictureInfo, planes: Plane[]): VideoFrame {
  const { format, field, rotation, flip, timestamp, duration } = info;
  if (typeof VideoFrame === 'undefined') {
    throw new DOMException('There is no VideoFrame here. Use the planes of the picture.', 'NotSupportedError');
  }
  if (format.chromaFormat === '4:4:0') {
    const full = planes.map((plane, index) => (index === 0 ? plane : withDoubledLines(plane, planes[0].height)));
    return createVideoFrame({ ...info, format: { ...format, chromaFormat: '4:4:4' } }, full);
  }
  const depths = planes.map((_, index) => (index === 0 ? format.bitDepth : format.chromaBitDepth));
  const depth = [8, 10].find((offered) => offered >= Math.max(...depths)) ?? 12;
  const { width, height } = planes[0];
  const shift = chromaShifts(planes.length === 1 ? '4:2:0' : format.chromaFormat);
  const length = width * height + 2 * ((width + shift.x) >> shift.x) * ((height + shift.y) >> shift.y);
  const samples = depth === 8 ? new Uint8Array(length) : new Uint16Array(length);

  let at = 0;
  for (const [index, { data }] of planes.entries()) {
    const scale = 2 ** (depth - depths[index]);
    samples.set(scale === 1 ? data : data.map((sample) => sample * scale), at);
    at += data.length;
  }
  samples.fill(1 << (depth - 1), at);

  const display = displaySize(format.visibleRect, format.pixelAspectRatio, field !== null);
  const frame = new VideoFrame(samples, {
    format: (PIXEL_FORMATS[format.chromaFormat] + (depth === 8 ? '' : `P${depth}`)) as VideoPixelFormat,
    codedWidth: width,
    codedHeight: height,
    displayWidth: display.width,
    displayHeight: display.height,
    timestamp,
    duration: duration ?? undefined,
    // Browsers ignore a colour space that has gaps.
    colorSpace: shownColorSpace(format, field !== null) as VideoColorSpaceInit,
  });
  if (rotation === 0 && !flip) return frame;
  // In a step of its own, since Chromium reads a display size beside a rotation as that before turning.
  const turned = new VideoFrame(frame, { rotation, flip } as VideoFrameInit);
  frame.close();
  return turned;
}

function withDoubledLines({ data, width, stride }: Plane, height: number): Plane {
  const doubled = data instanceof Uint8Array ? new Uint8Array(width * height) : new Uint16Array(width * height);
  for (let y = 0; y < height; y++) doubled.set(data.subarray((y >> 1) * stride, (y >> 1) * stride + width), y * width);
  return { data: doubled, width, height, stride: width };
}
