// Compares each entry of a list with one anchor, over several clips, and puts the entries in order.

import { draftSettingsOf } from './clip-encoder.js';
import type { Clip } from '../clips/clip.js';
import { comparisonOf, contendersOf } from './comparison.js';
import type { Comparison, Structure } from './comparison.js';
import { changeOf, COMPARED_QPS, FOLDS, percentChange } from './measurement.js';
import { SIDES } from './plan.js';
import type { Plan } from './plan.js';
import { measureCurves } from './trial-pool.js';
import type { Contender, Curves, Workers } from './trial-pool.js';

/** A clip that can be read more than once. */
export interface ClipSource {
  name: string;
  open(): Promise<Clip>;
}

/** Changes are in percent of the anchor, as means over the clips; `null` where there is nothing to compare. */
export interface RankedEntry {
  tools: readonly string[];
  structure: Structure;
  /** Of luma, for each clip. */
  bdRates: (number | null)[];
  bdRate: number | null;
  motionBits: number | null;
  work: number | null;
  parallelism: number | null;
  trafficBound: number | null;
}

/** It survives JSON. */
export interface Ranking {
  clips: (Comparison['clip'] & { name: string })[];
  anchor: readonly string[];
  /** The greatest gain comes first. */
  ranking: RankedEntry[];
}

/** One reading of a clip, for some of the encodes. */
export interface Pass {
  name: string;
  clip: Clip;
  /** From 0, over all clips. */
  index: number;
  count: number;
}

/** `progressOf` gives what is told how many frames of a pass have been coded. */
export async function rankTools(
  sources: ClipSource[],
  plans: Plan[],
  workers: Workers,
  progressOf?: (pass: Pass) => (frames: number) => void,
): Promise<Ranking> {
  // Enough to keep the workers busy. More at once would only take more memory.
  const perPass = Math.max(2, Math.ceil(workers.count / COMPARED_QPS.length));
  // A clip that cannot be used is found before any other is encoded.
  const jobs = [];
  for (const source of sources) {
    const clip = await source.open();
    clip.close();
    const pairs = plans.map((plan) => contendersOf(clip, plan));
    const contenders = pairs.flatMap((pair) => SIDES.map((side) => pair[side]));
    for (const { config } of contenders) draftSettingsOf(config);
    // Entries with the same picture structure share their anchor.
    const distinct = [...new Map(contenders.map((contender) => [keyOf(contender), contender])).values()];
    jobs.push({ source, clip, pairs, batches: inBatches(distinct, perPass) });
  }

  const count = jobs.reduce((sum, { batches }) => sum + batches.length, 0);
  let index = 0;
  const byClip: Comparison[][] = [];
  for (const { source, clip: shape, pairs, batches } of jobs) {
    const measured: Record<string, Curves['results'][number]> = {};
    let frames = 0;
    for (const batch of batches) {
      const clip = await source.open();
      const progress = progressOf?.({ name: source.name, clip, index: index++, count });
      const curves = await measureCurves(clip, batch, workers, progress).finally(() => clip.close());
      for (const [at, contender] of batch.entries()) measured[keyOf(contender)] = curves.results[at];
      frames = curves.frames;
    }
    const curvesOf = (at: number): Curves => ({
      frames,
      results: SIDES.map((side) => measured[keyOf(pairs[at][side])]),
    });
    byClip.push(plans.map((plan, at) => comparisonOf(shape, plan, curvesOf(at))));
  }
  return {
    clips: sources.map(({ name }, at) => ({ name, ...byClip[at][0].clip })),
    anchor: plans[0].sides.anchor.tools,
    ranking: plans
      .map((_, at) => entryOf(byClip.map((comparisons) => comparisons[at])))
      .toSorted((a, b) => (a.bdRate ?? Number.MAX_VALUE) - (b.bdRate ?? Number.MAX_VALUE)),
  };
}

function keyOf({ config }: Contender): string {
  return JSON.stringify(config);
}

function inBatches<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

/** From one entry's comparison on each clip. */
function entryOf(comparisons: Comparison[]): RankedEntry {
  const mean = (valueOf: (comparison: Comparison) => number | null): number | null => {
    const values = comparisons.map(valueOf).filter((value) => value !== null);
    return values.length < comparisons.length ? null : values.reduce((sum, value) => sum + value) / values.length;
  };
  const [{ tools, structure }] = comparisons;
  return {
    tools,
    structure,
    bdRates: comparisons.map(({ bdRate }) => bdRate.y),
    bdRate: mean(({ bdRate }) => bdRate.y),
    motionBits: mean((comparison) => changeOf(FOLDS.motionKilobits, comparison)),
    work: mean((comparison) => changeOf(FOLDS.megaWork, comparison)),
    parallelism: mean((comparison) => changeOf(FOLDS.parallelism, comparison)),
    trafficBound: mean(({ sides }) => percentChange(sides.anchor.trafficBound, sides.test.trafficBound)),
  };
}
