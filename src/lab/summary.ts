// A comparison in words and figures, for the command line and the lab page alike.

import { counted } from '../base/wording.js';
import type { Comparison } from './comparison.js';
import type { Measurement } from './trial.js';
import type { Usage } from './usage-tally.js';

/** One quantity over all four QPs. */
export interface Figure {
  name: string;
  unit: string;
  anchor: string;
  test: string;
  change: string;
}

type Fold = (side: Measurement[]) => number;

export function sumOf(value: (measurement: Measurement) => number): Fold {
  return (side) => side.reduce((sum, measurement) => sum + value(measurement), 0);
}

export function signedPercent(percent: number | null, digits = 1): string {
  if (percent === null || !Number.isFinite(percent)) return 'n/a';
  const size = Math.abs(percent).toFixed(digits);
  return `${Number(size) === 0 ? '' : percent < 0 ? '-' : '+'}${size}%`;
}

export function verdictOf({ bdRate: { y } }: Comparison): string {
  if (y === null) return 'The curves cannot be compared: their qualities do not overlap, or do not vary.';
  if (Math.abs(y) < 0.005) return 'The same bits for the same luma quality.';
  return `${y < 0 ? 'A gain' : 'A loss'}: ${Math.abs(y).toFixed(2)}% ${y < 0 ? 'fewer' : 'more'} bits for the same luma quality.`;
}

export function conditionsOf({ clip, structure: { bFrames, references, keyInterval, fields } }: Comparison): string {
  const predicted = [bFrames ? counted(bFrames, 'B frame') : 'low-delay P', counted(references!, 'reference')];
  const structure = keyInterval === 1 ? ['only key frames'] : predicted;
  const parts = [`${clip.width}x${clip.height}`, counted(clip.frames, 'frame'), ...structure];
  return [...parts, ...(fields ? [`fields, ${fields}`] : [])].join(', ');
}

const smallSamples = sumOf(({ traffic }) => traffic.smallParts?.samples ?? 0);
const smallArea = sumOf(({ traffic }) => traffic.smallParts?.area ?? 0);

export const FOLDS = {
  motionKilobits: sumOf(({ motionBits }) => motionBits / 1000),
  meanTraffic: (side) => sumOf(({ traffic }) => traffic.mean)(side) / side.length,
  worstTraffic: (side) => Math.max(...side.map(({ traffic }) => traffic.worst)),
  smallPartTraffic: (side) => smallSamples(side) / (smallArea(side) || 1),
  smallPartKilosamples: (side) => smallSamples(side) / 1000,
  fractionalParts: sumOf(({ traffic }) => traffic.smallParts?.fractional ?? 0),
  encodeSeconds: sumOf(({ encodeSeconds }) => encodeSeconds),
  decodeSeconds: sumOf(({ decodeSeconds }) => decodeSeconds),
} satisfies Record<string, Fold>;

export function figuresOf({ anchor, test }: Comparison): Figure[] {
  const figure = (name: string, unit: string, fold: Fold, digits: number): Figure => ({
    name,
    unit,
    anchor: fold(anchor).toFixed(digits),
    test: fold(test).toFixed(digits),
    change: signedPercent(100 * (fold(test) / fold(anchor) - 1)),
  });
  const perSample = 'samples per luma sample';
  const smallParts = [
    figure('Reference traffic, small parts', perSample, FOLDS.smallPartTraffic, 2),
    figure('Read by small parts', 'thousand samples', FOLDS.smallPartKilosamples, 1),
    figure('Small parts with only fractional vectors', 'count', FOLDS.fractionalParts, 0),
  ];
  return [
    figure('Bits spent on motion', 'kbit', FOLDS.motionKilobits, 1),
    figure('Reference traffic, mean', perSample, FOLDS.meanTraffic, 2),
    figure('Reference traffic, worst case', perSample, FOLDS.worstTraffic, 2),
    ...(test[0].traffic.smallParts ? smallParts : []),
    figure('Encoding time', 's', FOLDS.encodeSeconds, 2),
    figure('Decoding time', 's', FOLDS.decodeSeconds, 2),
  ];
}

/** Summed over encodes with the same tools. */
export function usageOf(side: Measurement[]): Usage[] {
  return side[0].usage.map((first, index) => ({
    ...first,
    count: sumOf(({ usage }) => usage[index].count)(side),
    total: sumOf(({ usage }) => usage[index].total)(side),
  }));
}

export function shareOf({ count, total, of }: Usage): string {
  return `${(total && (100 * count) / total).toFixed(1)}% of ${of}`;
}
