// Brings a frame to the size, chroma format and depth of the stream.

import { chromaShifts } from '../picture/picture-format.js';
import type { ChromaFormat, ColorSpace, Plane } from '../picture/picture-format.js';
import { planeSizes } from './raw-frame.js';
import type { RawFrame } from './raw-frame.js';
import type { FrameFormat } from './settings.js';

/** Samples of any precision, without padding. */
interface Grid {
  data: Uint8Array | Uint16Array | Float32Array;
  width: number;
  height: number;
}

/** The weights of red and blue in luma (H.273 Table 4). */
const LUMA_WEIGHTS: Record<string, [number, number]> = {
  bt709: [0.2126, 0.0722],
  bt470bg: [0.299, 0.114],
  smpte170m: [0.299, 0.114],
  'bt2020-ncl': [0.2627, 0.0593],
};

/** The format nearest to a frame's own, given what has been decided. */
export function formatFor(
  frame: RawFrame,
  wanted: Partial<Pick<FrameFormat, 'chromaFormat' | 'bitDepth'>>,
): Omit<FrameFormat, 'width' | 'height' | 'frameRate'> {
  const own = frame.chromaFormat === '4:0:0' || frame.isFromScreen ? '4:2:0' : frame.chromaFormat;
  // HEVC has no 4:4:0.
  const chromaFormat = wanted.chromaFormat ?? (own === '4:4:0' ? '4:4:4' : own);
  const leavesRgb = frame.colorSpace.matrix === 'rgb' && (frame.isFromScreen || chromaFormat !== '4:4:4');
  return {
    chromaFormat,
    bitDepth: wanted.bitDepth ?? (Math.max(frame.bitDepth, frame.chromaBitDepth) > 8 ? 10 : 8),
    colorSpace: leavesRgb ? { ...frame.colorSpace, matrix: 'bt709', fullRange: false } : frame.colorSpace,
    chromaLocation: frame.chromaFormat === '4:2:0' && chromaFormat === '4:2:0' ? frame.chromaLocation : 0,
    pixelAspectRatio: frame.pixelAspectRatio,
  };
}

/** RGB is converted to the stream's matrix and range; other colours stay as they are. */
export function convertFrame(frame: RawFrame, format: FrameFormat): Plane[] {
  const isRgb = frame.colorSpace.matrix === 'rgb' && frame.chromaFormat === '4:4:4';
  const isConverted = isRgb && format.colorSpace.matrix !== 'rgb';
  const grids: Grid[] = isConverted ? fromRgb(frame, format.colorSpace) : frame.planes;
  return planeSizes(format.width, format.height, format.chromaFormat).map((size, cIdx) => {
    const grid = grids.at(cIdx);
    const length = size.width * size.height;
    if (!grid) return { ...size, data: newSamples(length, format.bitDepth).fill(1 << (format.bitDepth - 1)) };
    const depth = isConverted ? 8 : cIdx === 0 ? frame.bitDepth : frame.chromaBitDepth;
    const [from, to] = cIdx === 0 ? [0, 0] : [chromaPhase(frame), chromaPhase(format)];
    const isSized = grid.width === size.width && grid.height === size.height;
    const { data } = isSized ? grid : resampleRows(resampleRows(grid, size.width, from, to), size.height, 0, 0);
    return { ...size, data: atDepth(data, depth, format.bitDepth) };
  });
}

function newSamples(length: number, bitDepth: number): Uint8Array | Uint16Array {
  return bitDepth > 8 ? new Uint16Array(length) : new Uint8Array(length);
}

/** Also clips what a careless source has above its stated depth. */
function atDepth(data: Grid['data'], from: number, to: number): Uint8Array | Uint16Array {
  if (data instanceof Uint8Array && to === 8) return data;
  const samples = newSamples(data.length, to);
  const [scale, max] = [2 ** (to - from), 2 ** to - 1];
  for (let at = 0; at < data.length; at++) samples[at] = Math.max(0, Math.min(max, data[at] * scale + 0.5));
  return samples;
}

/** Y, Cb and Cr on the scale of 8 bits, unrounded. */
function fromRgb({ planes, bitDepth, colorSpace }: RawFrame, { matrix, fullRange }: ColorSpace): Grid[] {
  const [Kr, Kb] = LUMA_WEIGHTS[matrix ?? 'bt709'] ?? LUMA_WEIGHTS.bt709;
  const step = 2 ** (bitDepth - 8);
  const [black, span] = colorSpace.fullRange ? [0, 2 ** bitDepth - 1] : [16 * step, 219 * step];
  const [lumaBlack, lumaSpan, chromaSpan] = fullRange ? [0, 255, 255] : [16, 219, 224];
  const [green, blue, red] = planes.map(({ data }) => data);
  const [Y, Cb, Cr] = planes.map(() => new Float32Array(green.length));
  for (let at = 0; at < green.length; at++) {
    const luma = Kr * red[at] + (1 - Kr - Kb) * green[at] + Kb * blue[at];
    Y[at] = lumaBlack + (lumaSpan * (luma - black)) / span;
    Cb[at] = 128 + (chromaSpan * (blue[at] - luma)) / (2 * (1 - Kb) * span);
    Cr[at] = 128 + (chromaSpan * (red[at] - luma)) / (2 * (1 - Kr) * span);
  }
  return [Y, Cb, Cr].map((data) => ({ ...planes[0], data }));
}

/** How far right of the middle of its luma samples a chroma sample lies, in chroma samples. */
function chromaPhase({ chromaFormat, chromaLocation }: { chromaFormat: ChromaFormat; chromaLocation: number }): number {
  const isCentred = chromaShifts(chromaFormat).x === 0 || (chromaFormat === '4:2:0' && chromaLocation % 2 === 1);
  return isCentred ? 0 : -0.25;
}

/** Scales each row with a triangle filter and writes it as a column, so that two passes scale a plane. */
function resampleRows({ data, width, height }: Grid, length: number, fromPhase: number, toPhase: number): Grid {
  const ratio = width / length;
  const radius = Math.max(1, ratio);
  const scaled = new Float32Array(length * height);
  for (let x = 0; x < length; x++) {
    const centre = (x + 0.5 + toPhase) * ratio - 0.5 - fromPhase;
    const first = Math.max(0, Math.floor(centre - radius) + 1);
    const count = Math.min(width, Math.ceil(centre + radius)) - first;
    const weights = Float32Array.from({ length: count }, (_, tap) => radius - Math.abs(first + tap - centre));
    const total = weights.reduce((sum, weight) => sum + weight);
    for (let y = 0; y < height; y++) {
      let sum = 0;
      for (let tap = 0; tap < count; tap++) sum += weights[tap] * data[y * width + first + tap];
      scaled[x * height + y] = sum / total;
    }
  }
  return { data: scaled, width: height, height: length };
}
