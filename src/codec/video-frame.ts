import { chromaShifts, displaySize } from './picture-format.js';
import type { PictureFormat, Plane } from './picture-format.js';
import type { PictureInfo } from './picture.js';

const PIXEL_FORMATS = { '4:0:0': 'I420', '4:2:0': 'I420', '4:2:2': 'I422', '4:4:4': 'I444' };

/** WebCodecs has planes of 8, 10 and 12 bits, all alike, and no 4:0:0. Other pictures are converted to the nearest. */
export function createVideoFrame(info: PictureInfo, planes: Plane[]): VideoFrame {
  const { format, timestamp, duration } = info;
  if (typeof VideoFrame === 'undefined') {
    throw new DOMException('There is no VideoFrame here. Use the planes of the picture.', 'NotSupportedError');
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

  return new VideoFrame(samples, {
    format: (PIXEL_FORMATS[format.chromaFormat] + (depth === 8 ? '' : `P${depth}`)) as VideoPixelFormat,
    codedWidth: width,
    codedHeight: height,
    ...displayOf(info),
    timestamp,
    duration: duration ?? undefined,
    colorSpace: completeColorSpace(format),
  });
}

/** The display size is that after turning. A browser whose frames cannot be turned gets the picture as it is coded. */
function displayOf({
  format,
  field,
  rotation,
  flip,
}: PictureInfo): Partial<VideoFrameBufferInit & Pick<PictureInfo, 'rotation' | 'flip'>> {
  const { width, height } = displaySize(format.visibleRect, format.pixelAspectRatio, field !== null);
  const isSideways = rotation % 180 !== 0 && 'rotation' in VideoFrame.prototype;
  return { rotation, flip, displayWidth: isSideways ? height : width, displayHeight: isSideways ? width : height };
}

/** Browsers ignore a colour space that has gaps. */
function completeColorSpace({ colorSpace, visibleRect }: PictureFormat): VideoColorSpaceInit {
  const usual = visibleRect.height > 576 ? 'bt709' : 'smpte170m';
  const { primaries, transfer, matrix, fullRange } = colorSpace;
  return {
    primaries: primaries ?? usual,
    transfer: transfer ?? usual,
    matrix: matrix ?? usual,
    fullRange,
  } as VideoColorSpaceInit;
}
