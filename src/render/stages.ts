import { chromaShifts, packedPlanes } from '../picture/picture-format.js';
import type { ColorSpace, PictureFormat, Plane } from '../picture/picture-format.js';
import type { PlanarPicture } from './drawable.js';
import { contains } from './geometry.js';
import type { Point } from './geometry.js';
import type { View } from './view.js';

/** Most residuals are too small to see at their true size. */
const RESIDUAL_GAIN = 4;

/** Shows numbers as they are, without the stream's range or tone mapping. */
const RAW: ColorSpace = { primaries: null, transfer: null, matrix: 'bt709', fullRange: true };

const TRACED_SAMPLES = {
  prediction: 'prediction',
  residual: 'unfiltered',
  unfiltered: 'unfiltered',
  'before-grain': 'beforeGrain',
} as const;

export const PLANE_INDEXES = { y: 0, u: 1, v: 2 };

/** A picture at one stage of decoding, with all planes or one. */
export class StagedPicture {
  /** What to draw. */
  readonly picture: PlanarPicture;
  /** The stage that shows: the output where the wanted one has not been traced. */
  readonly stage: View['stage'];
  readonly #planes: Plane[];
  readonly #subtracted: Plane[] | undefined;

  constructor(
    readonly source: PlanarPicture,
    readonly wanted: Pick<View, 'stage' | 'plane'>,
  ) {
    const { trace } = source;
    let { format } = source.info;
    this.stage = trace ? wanted.stage : 'output';
    let planes = source.planes;
    // A picture without grain is the same before it.
    const samples = this.stage === 'output' ? undefined : trace?.[TRACED_SAMPLES[this.stage]];
    if (samples) planes = packedPlanes(format, samples.buffer);
    this.#planes = planes;
    if (trace && this.stage === 'residual') {
      const prediction = (this.#subtracted = packedPlanes(format, trace.prediction.buffer));
      planes = planes.map((plane, index) => difference(plane, prediction[index], depthOf(format, index)));
      format = { ...format, colorSpace: RAW };
    }
    if (wanted.plane !== 'all') {
      const index = PLANE_INDEXES[wanted.plane];
      const bitDepth = planes[index] ? depthOf(format, index) : 8;
      planes = [planes[index] ?? { data: Uint8Array.of(128), width: 1, height: 1, stride: 1 }];
      format = { ...format, chromaFormat: '4:0:0', bitDepth, chromaBitDepth: bitDepth, colorSpace: RAW };
    }
    this.picture = planes === source.planes ? source : { ...source, info: { ...source.info, format }, planes };
  }

  /** The value of every plane at a luma position of the uncropped picture; `null` outside the visible part. */
  samplesAt(position: Point): number[] | null {
    const { visibleRect, chromaFormat } = this.source.info.format;
    if (!contains(visibleRect, position)) return null;
    return this.#planes.map(({ data, stride }, index) => {
      const shift = index === 0 ? { x: 0, y: 0 } : chromaShifts(chromaFormat);
      const at = ((position.y - visibleRect.y) >> shift.y) * stride + ((position.x - visibleRect.x) >> shift.x);
      return data[at] - (this.#subtracted?.[index].data[at] ?? 0);
    });
  }
}

function depthOf(format: PictureFormat, plane: number): number {
  return plane === 0 ? format.bitDepth : format.chromaBitDepth;
}

/** Around middle grey. */
function difference(plane: Plane, subtracted: Plane, depth: number): Plane {
  const data = plane.data.slice();
  const [middle, highest] = [1 << (depth - 1), (1 << depth) - 1];
  for (let at = 0; at < data.length; at++) {
    data[at] = Math.max(0, Math.min(highest, middle + RESIDUAL_GAIN * (data[at] - subtracted.data[at])));
  }
  return { ...plane, data };
}
