// The tables of a comparison and of a ranking, for the command line and the lab page alike.

import { hasParallelParts, TIMED_QP } from './comparison.js';
import type { Comparison } from './comparison.js';
import type { Purpose } from './families.js';
import { BIT_KINDS, FOLDS, percentChange, sumOf } from './measurement.js';
import type { Fold } from './measurement.js';
import type { RankedEntry, Ranking } from './ranking.js';
import type { Timing } from './timing.js';
import type { Usage } from './usage-tally.js';

type FigureKey = keyof typeof FOLDS | 'trafficBound' | 'decodingTime' | 'timeOnThreads';

/** One quantity of both sides. A time that is within its noise has neither side's figure. */
export interface Figure {
  key: FigureKey;
  name: string;
  unit: string;
  anchor: string;
  test: string;
  change: string;
}

/** Beside the BD-rate, these tell whether a tool serves its purpose. */
export const MEASURES = {
  bits: ['megaWork'],
  motion: ['motionKilobits'],
  direct: ['motionKilobits', 'megaWork'],
  work: ['megaWork'],
  waits: ['longestChain', 'parallelism', 'timeOnThreads'],
  traffic: ['trafficBound', 'worstBlockTraffic', 'meanTraffic'],
} as const satisfies Record<Purpose, FigureKey[]>;

/** Totals grow with the clip, and times depend on the machine, so their change says more than their values. */
export function briefOf({ key, anchor, test, change }: Figure): string {
  return ['motionKilobits', 'megaWork', 'timeOnThreads'].includes(key) ? change : `${anchor} → ${test}`;
}

export function signedPercent(percent: number | null, digits = 1): string {
  if (percent === null || !Number.isFinite(percent)) return 'n/a';
  const size = Math.abs(percent).toFixed(digits);
  return `${Number(size) === 0 ? '' : percent < 0 ? '-' : '+'}${size}%`;
}

/** How many percent a chart of these changes spans to each side of 0. A trifle should look like one. */
export function spanOf(changes: (number | null)[]): number {
  return Math.max(0.5, ...changes.map((change) => Math.abs(change ?? 0)));
}

export function shareOf({ count, total, of }: Usage): string {
  return `${(total && (100 * count) / total).toFixed(1)}% of ${of}`;
}

const PER_SAMPLE = 'samples per luma sample';

/** Over all four QPs, but for the times. */
export function figuresOf(comparison: Comparison): Figure[] {
  const { anchor, test, sides, decodingTime, timeOnThreads } = comparison;
  const figure = (key: keyof typeof FOLDS, name: string, unit: string, digits: number): Figure => ({
    key,
    name,
    unit,
    ...cellsOf(FOLDS[key](anchor), FOLDS[key](test), digits),
  });
  const bounds = cellsOf(sides.anchor.trafficBound, sides.test.trafficBound, 2);
  const figures: Figure[] = [
    figure('motionKilobits', 'Bits spent on motion', 'kbit', 1),
    figure('meanTraffic', 'Reference traffic, mean', PER_SAMPLE, 2),
    figure('worstTraffic', 'Reference traffic, worst case', `${PER_SAMPLE}, 64x64`, 2),
    figure('worstBlockTraffic', 'Reference traffic, worst block', PER_SAMPLE, 2),
    { key: 'trafficBound', name: 'Reference traffic, guaranteed bound', unit: PER_SAMPLE, ...bounds },
  ];
  if (test[0].traffic.smallParts) {
    figures.push(
      figure('smallPartTraffic', 'Reference traffic, small parts', PER_SAMPLE, 2),
      figure('smallPartKilosamples', 'Read by small parts', 'thousand samples', 1),
      figure('fractionalParts', 'Small parts with only fractional vectors', 'count', 0),
    );
  }
  if (hasParallelParts(comparison)) {
    figures.push(
      figure('longestChain', 'Longest chain of waits', 'tree units', 0),
      figure('parallelism', 'Parallelism', 'tree units over that chain', 2),
    );
  }
  if (timeOnThreads) {
    const name = `Time on ${timeOnThreads.threads} threads, one picture in flight`;
    figures.push({ key: 'timeOnThreads', name, unit: `ms a picture, QP ${TIMED_QP}`, ...timeCellsOf(timeOnThreads) });
  }
  figures.push(figure('megaWork', 'Encoding work', 'million weighted steps', 0));
  if (decodingTime) {
    const unit = `processor ms a picture, QP ${TIMED_QP}`;
    figures.push({ key: 'decodingTime', name: 'Decoding time', unit, ...timeCellsOf(decodingTime) });
  }
  return figures;
}

type Cells = Pick<Figure, 'anchor' | 'test' | 'change'>;

function cellsOf(anchor: number, test: number, digits: number): Cells {
  return {
    anchor: anchor.toFixed(digits),
    test: test.toFixed(digits),
    change: signedPercent(percentChange(anchor, test)),
  };
}

function timeCellsOf({ anchor, test, change, noise }: Timing): Cells {
  if (change === null) return { anchor: '', test: '', change: 'no measurable difference' };
  const [before, after] = [anchor, test].map((time) => String(Number(time.toPrecision(2))));
  return { anchor: before, test: after, change: `${signedPercent(change, 0)} ±${Math.ceil(noise)}` };
}

/** The bits of one kind of syntax, over all four QPs. */
export interface KindRow extends Cells {
  kind: (typeof BIT_KINDS)[number] | 'all';
  /** The change in percent of all the anchor's bits. Those of the kinds add up to that of all. */
  share: number;
}

export function kindRowsOf({ anchor, test }: Comparison): KindRow[] {
  const row = (kind: KindRow['kind'], fold: Fold): KindRow => ({
    kind,
    ...cellsOf(fold(anchor), fold(test), 1),
    share: (100 * (fold(test) - fold(anchor))) / FOLDS.kilobits(anchor),
  });
  const kilobitsOf = (kind: (typeof BIT_KINDS)[number]): Fold => sumOf(({ bitsByKind }) => bitsByKind[kind] / 1000);
  return [...BIT_KINDS.map((kind) => row(kind, kilobitsOf(kind))), row('all', FOLDS.kilobits)];
}

/** A column of a ranking, beside the mean BD-rate. */
export interface RankingColumn {
  head: string;
  cellOf(entry: RankedEntry): string;
}

/** Parallelism and the bound are left out where no entry changes them. */
export function rankingColumnsOf({ clips, ranking }: Ranking): RankingColumn[] {
  const byClip = clips.map(({ name }, at): RankingColumn => ({
    head: name,
    cellOf: ({ bdRates }) => signedPercent(bdRates[at], 2),
  }));
  const measures = [
    ['motionBits', 'Motion bits'],
    ['work', 'Encoding work'],
    ['parallelism', 'Parallelism'],
    ['trafficBound', 'Traffic bound'],
  ] as const;
  return [
    ...(clips.length > 1 ? byClip : []),
    ...measures
      .filter(([key]) => ranking.some((entry) => entry[key]))
      .map(([key, head]): RankingColumn => ({ head, cellOf: (entry) => signedPercent(entry[key], 0) })),
  ];
}
