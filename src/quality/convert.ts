// Brings a picture to the size, sampling, depth and range of another.

import { planeRects } from '../picture/picture-format.js';
import type { PictureFormat, Plane } from '../picture/picture-format.js';

/** How `format` differs from `target`, as what is done about it: "scaled from 640x360 to 1280x720". */
export function conversionsFor(format: PictureFormat, target: PictureFormat): string[] {
  const hasChroma = target.chromaFormat !== '4:0:0';
  const aspects: [verb: string, of: (format: PictureFormat) => string][] = [
    ['scaled', ({ visibleRect: { width, height } }) => `${width}x${height}`],
    ['resampled', ({ chromaFormat }) => chromaFormat],
    [
      'converted',
      ({ bitDepth, chromaBitDepth }) =>
        hasChroma && bitDepth !== chromaBitDepth ? `${bitDepth} and ${chromaBitDepth} bits` : `${bitDepth} bits`,
    ],
    ['converted', ({ colorSpace }) => (colorSpace.fullRange ? 'full range' : 'limited range')],
  ];
  return aspects
    .filter(([, of]) => of(format) !== of(target))
    .map(([verb, of]) => `${verb} from ${of(format)} to ${of(target)}`);
}

/** The values of black and white, or of the two ends of chroma. */
function rangeOf(
  { bitDepth, chromaBitDepth, colorSpace }: PictureFormat,
  isChroma: boolean,
): { zero: number; span: number } {
  const scale = 2 ** ((isChroma ? chromaBitDepth : bitDepth) - 8);
  if (colorSpace.fullRange) return { zero: isChroma ? 128 * scale : 0, span: 256 * scale - 1 };
  return { zero: (isChroma ? 128 : 16) * scale, span: (isChroma ? 224 : 219) * scale };
}

/** For each sample of a line: the first of the source's that it is made of, and their weights. */
interface Filter {
  taps: number;
  starts: Int32Array;
  weights: Float32Array;
}

/** Keys's cubic, with the parameter that ffmpeg's bicubic scaling has. */
function cubic(distance: number): number {
  const [a, x] = [-0.6, Math.abs(distance)];
  if (x >= 2) return 0;
  return x < 1 ? ((a + 2) * x - (a + 3)) * x * x + 1 : a * (((x - 5) * x + 8) * x - 4);
}

/** It widens where it shrinks the picture. Samples past the ends repeat the last. */
function filterFor(from: number, to: number): Filter {
  const stretch = Math.max(1, from / to);
  const reach = from === to ? 1 : Math.ceil(4 * stretch);
  const taps = Math.min(from, reach);
  const [starts, weights] = [new Int32Array(to), new Float32Array(to * taps)];
  for (let at = 0; at < to; at++) {
    const centre = ((at + 0.5) * from) / to - 0.5;
    const first = from === to ? at : Math.floor(centre - 2 * stretch) + 1;
    const raw = Array.from({ length: reach }, (_, tap) => cubic((first + tap - centre) / stretch));
    const total = raw.reduce((sum, weight) => sum + weight);
    starts[at] = Math.max(0, Math.min(first, from - taps));
    for (const [tap, weight] of raw.entries()) {
      weights[at * taps + Math.max(0, Math.min(first + tap, from - 1)) - starts[at]] += weight / total;
    }
  }
  return { taps, starts, weights };
}

export type Converter = (source: Plane[], destination: Plane[]) => void;

export function converterFor(format: PictureFormat, target: PictureFormat): Converter {
  const sources = planeRects(format);
  const steps = planeRects(target).map(({ width, height }, cIdx) => {
    const [from, to] = [rangeOf(format, cIdx > 0), rangeOf(target, cIdx > 0)];
    const [across, down] = [filterFor(sources[cIdx].width, width), filterFor(sources[cIdx].height, height)];
    const gain = to.span / from.span;
    const levels = { gain, offset: to.zero - gain * from.zero + 0.5, peak: 2 ** target.bitDepth - 1 };
    return (source: Plane, destination: Plane): void => resample(source, destination, across, down, levels);
  });
  return (source, destination) => steps.forEach((step, cIdx) => step(source[cIdx], destination[cIdx]));
}

function resample(
  { data: samples, width: sourceWidth }: Plane,
  { data, width, height }: Plane,
  { taps, starts, weights }: Filter,
  down: Filter,
  { gain, offset, peak }: Record<'gain' | 'offset' | 'peak', number>,
): void {
  const line = new Float32Array(sourceWidth);
  for (let y = 0; y < height; y++) {
    line.fill(0);
    for (let tap = 0; tap < down.taps; tap++) {
      const weight = gain * down.weights[y * down.taps + tap];
      const row = (down.starts[y] + tap) * sourceWidth;
      for (let x = 0; x < sourceWidth; x++) line[x] += weight * samples[row + x];
    }
    for (let x = 0; x < width; x++) {
      let value = offset;
      for (let tap = 0; tap < taps; tap++) value += weights[x * taps + tap] * line[starts[x] + tap];
      data[y * width + x] = Math.max(0, Math.min(peak, value));
    }
  }
}
