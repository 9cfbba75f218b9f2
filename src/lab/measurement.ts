// What one encode of a clip came to, and what several come to together.

import { bdRate } from './bd-rate.js';
import type { RatePoint } from './bd-rate.js';
import type { Grid } from './grid.js';
import type { Psnr } from './quality.js';
import type { ReferenceTraffic } from './traffic-tally.js';
import type { Usage } from './usage-tally.js';
import type { Waits } from './wavefront.js';

export const COMPARED_QPS = [22, 27, 32, 37];

/** `headers` is the rest: slice headers, entry points and alignment. */
export const BIT_KINDS = ['partition', 'mode', 'motion', 'residual', 'filters', 'headers'] as const;

export interface Measurement {
  qp: number;
  /** Of the slices: without parameter sets and SEI. */
  bits: number;
  kilobitsPerSecond: number;
  psnr: Psnr;
  motionBits: number;
  /** They add up to `bits`. */
  bitsByKind: Record<(typeof BIT_KINDS)[number], number>;
  /** Where the bits of slice data lie, over all pictures. */
  bitMap: Grid;
  usage: Usage[];
  traffic: ReferenceTraffic;
  waits: Waits;
  /** The encoder's counted work. */
  work: number;
  /** Of a single run, and so noisy. Decoding includes the block data and the check. */
  encodeSeconds: number;
  decodeSeconds: number;
  /** How those two were taken. It is `elapsed` only where a thread cannot read its processor time. */
  clock: 'processor' | 'elapsed';
}

/** One quantity over several encodes. */
export type Fold = (side: Measurement[]) => number;

export function sumOf(value: (measurement: Measurement) => number): Fold {
  return (side) => side.reduce((sum, measurement) => sum + value(measurement), 0);
}

function meanOf(value: (measurement: Measurement) => number): Fold {
  return (side) => sumOf(value)(side) / side.length;
}

function mostOf(value: (measurement: Measurement) => number): Fold {
  return (side) => Math.max(...side.map(value));
}

const smallSamples = sumOf(({ traffic }) => traffic.smallParts?.samples ?? 0);
const smallArea = sumOf(({ traffic }) => traffic.smallParts?.area ?? 0);
const longestChain = meanOf(({ waits }) => waits.longestChain);

export const FOLDS = {
  kilobits: sumOf(({ bits }) => bits / 1000),
  motionKilobits: sumOf(({ motionBits }) => motionBits / 1000),
  meanTraffic: meanOf(({ traffic }) => traffic.mean),
  worstTraffic: mostOf(({ traffic }) => traffic.worst),
  worstBlockTraffic: mostOf(({ traffic }) => traffic.worstBlock),
  smallPartTraffic: (side) => smallSamples(side) / (smallArea(side) || 1),
  smallPartKilosamples: (side) => smallSamples(side) / 1000,
  fractionalParts: sumOf(({ traffic }) => traffic.smallParts?.fractional ?? 0),
  longestChain,
  parallelism: (side) => meanOf(({ waits }) => waits.units)(side) / longestChain(side),
  megaWork: sumOf(({ work }) => work / 1e6),
} satisfies Record<string, Fold>;

/** In percent; `null` from 0 to something else. */
export function percentChange(from: number, to: number): number | null {
  if (from === to) return 0;
  return from === 0 ? null : 100 * (to / from - 1);
}

export function changeOf(fold: Fold, { anchor, test }: Record<'anchor' | 'test', Measurement[]>): number | null {
  return percentChange(fold(anchor), fold(test));
}

type CurvePoint = Pick<Measurement, 'bits' | 'psnr'>;

export function ratePointsOf(side: CurvePoint[], plane: keyof Psnr = 'y'): RatePoint[] {
  return side.map(({ bits, psnr }) => ({ rate: bits, psnr: psnr[plane] }));
}

/** In percent; below 0 the test side saves bits. `null` where the curves cannot be compared. */
export function bdRatesOf(anchor: CurvePoint[], test: CurvePoint[]): Record<keyof Psnr, number | null> {
  const of = (plane: keyof Psnr): number | null => bdRate(ratePointsOf(anchor, plane), ratePointsOf(test, plane));
  return { y: of('y'), u: of('u'), v: of('v'), yuv: of('yuv') };
}

/** Summed over encodes with the same tools. */
export function usageOf(side: Measurement[]): Usage[] {
  return side[0].usage.map((first, index) => ({
    ...first,
    count: sumOf(({ usage }) => usage[index].count)(side),
    total: sumOf(({ usage }) => usage[index].total)(side),
  }));
}
