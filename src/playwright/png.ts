import { crc32, deflateSync } from 'node:zlib';
import { packedByteLength, packedPlanes } from '../picture/picture-format.js';
import type { PictureFormat } from '../picture/picture-format.js';
import { shownColorSpace } from '../picture/shown-color.js';
import { converterFor } from '../quality/convert.js';
import type { Frame } from '../quality/frames.js';

const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
/** Eight bits, RGB, and the only compression, filtering and order that every reader knows. */
const PIXEL_FORMAT = [8, 2, 0, 0, 0];

/** The shares of red and blue in luma, by matrix. Others are BT.601's. */
const WEIGHTS: Record<string, [number, number]> = { bt709: [0.2126, 0.0722], 'bt2020-ncl': [0.2627, 0.0593] };

/** The picture at this size, in 8 bits. HDR is not tone-mapped. */
export function pngOf(frame: Frame, width: number, height: number): Buffer {
  const colorSpace = shownColorSpace(frame.format, frame.isField);
  const format = { ...frame.format, colorSpace };
  const target: PictureFormat = {
    ...format,
    visibleRect: { x: 0, y: 0, width, height },
    chromaFormat: format.chromaFormat === '4:0:0' ? '4:0:0' : '4:4:4',
    bitDepth: 8,
    chromaBitDepth: 8,
    colorSpace: { ...colorSpace, fullRange: true },
  };
  const samples = new Uint8Array(packedByteLength(format));
  frame.copyTo(samples);
  const planes = packedPlanes(target, new ArrayBuffer(packedByteLength(target)));
  converterFor(format, target)(packedPlanes(format, samples.buffer), planes);

  const [luma, cb, cr] = planes.map(({ data }) => data);
  const [kr, kb] = WEIGHTS[colorSpace.matrix] ?? [0.299, 0.114];
  const rgbAt = (at: number): number[] => {
    const y = luma[at];
    if (!cb) return [y, y, y];
    if (colorSpace.matrix === 'rgb') return [cr[at], y, cb[at]];
    const [red, blue] = [y + 2 * (1 - kr) * (cr[at] - 128), y + 2 * (1 - kb) * (cb[at] - 128)];
    return [red, (y - kr * red - kb * blue) / (1 - kr - kb), blue];
  };
  // Each row starts with its filter, 0 for none.
  const rows = new Uint8ClampedArray(height * (1 + 3 * width));
  for (let at = 0; at < width * height; at++) rows.set(rgbAt(at), 3 * at + Math.floor(at / width) + 1);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(width), uint32(height), Buffer.from(PIXEL_FORMAT)])),
    chunk('IDAT', deflateSync(Buffer.from(rows.buffer))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
