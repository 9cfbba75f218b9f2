// Encodes a clip with and without tools, and says what they gain or cost.

import { canShareMemory } from '../base/platform.js';
import type { EncoderOutput } from '../encoder/backend.js';
import type { MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { trafficBound } from '../encoder/traffic-bound.js';
import { configFor } from './clip-encoder.js';
import type { Clip } from '../clips/clip.js';
import { elapsedClock, processClock } from './clocks.js';
import { bdRatesOf, FOLDS } from './measurement.js';
import type { Measurement } from './measurement.js';
import { SIDES } from './plan.js';
import type { Plan, Side } from './plan.js';
import type { Psnr } from './quality.js';
import { timeDecoding } from './timing.js';
import type { Timing } from './timing.js';
import { measureCurves } from './trial-pool.js';
import type { Contender, Curves, Workers } from './trial-pool.js';

export type Structure = Pick<MvVideoEncoderConfig, 'bFrames' | 'references' | 'keyInterval' | 'fields'>;

/** It survives JSON. */
export interface Comparison extends Record<Side, Measurement[]> {
  clip: { width: number; height: number; frames: number; frameRate: number };
  family?: string;
  /** What sets the test side apart. */
  tools: readonly string[];
  /** Of the test side. */
  structure: Structure;
  /** All that each side was encoded with, and the most that such a stream can read for each luma sample. */
  sides: Record<Side, { tools: readonly string[]; structure: Structure; trafficBound: number }>;
  /** In percent; below 0 the tools save bits. `null` where the curves cannot be compared. */
  bdRate: Record<keyof Psnr, number | null>;
  /** Processor time on one thread, where that can be read. */
  decodingTime?: Timing;
  /** Elapsed time with one picture in flight, where a side has parts that can decode side by side. */
  timeOnThreads?: Timing & { threads: number };
}

export interface ComparisonHooks {
  /** Told how many frames have been coded, as a mean over the encodes. */
  progress?(frames: number): void;
  /** Takes the chunks of each encode. */
  receive?(side: Side, qp: number, output: EncoderOutput): void;
}

/** The start of one stream of each side is kept, to time its decoding. */
export const TIMED_QP = 27;
const MOST_TIMED_PICTURES = 32;
const MOST_DECODING_THREADS = 8;

export function contendersOf(clip: Clip, { sides }: Plan): Record<Side, Contender> {
  // A tool may ask for fields, and the other side must then have them too.
  const fields = configFor(clip, sides.test).fields ?? configFor(clip, sides.anchor).fields;
  const [anchor, test] = SIDES.map((side) => ({
    config: { ...configFor(clip, { ...sides[side], fields }), tools: sides[side].tools },
    comparedTools: sides.test.tools,
  }));
  return { anchor, test };
}

export async function compareTools(
  clip: Clip,
  plan: Plan,
  workers: Workers,
  { progress, receive }: ComparisonHooks = {},
): Promise<Comparison> {
  const timed: Record<Side, EncoderOutput[]> = { anchor: [], test: [] };
  const contenders = SIDES.map((side): Contender => ({
    ...contendersOf(clip, plan)[side],
    receive(qp, output) {
      if (qp === TIMED_QP && timed[side].length < MOST_TIMED_PICTURES) timed[side].push(output);
      receive?.(side, qp, output);
    },
  }));
  const comparison = comparisonOf(clip, plan, await measureCurves(clip, contenders, workers, progress));

  // The workers have ended, so that nothing of ours runs beside the decoders.
  if (processClock) comparison.decodingTime = await timeDecoding(timed, { threads: 1 }, processClock);
  const threads = canShareMemory() ? Math.min(workers.count, MOST_DECODING_THREADS) : 1;
  if (threads > 1 && hasParallelParts(comparison)) {
    const timing = await timeDecoding(timed, { threads, onePictureInFlight: true }, elapsedClock);
    comparison.timeOnThreads = { threads, ...timing };
  }
  return comparison;
}

export function hasParallelParts(comparison: Comparison): boolean {
  return SIDES.some((side) => FOLDS.parallelism(comparison[side]) > 1);
}

/** Without the times. The results are the anchor's and then the test side's. */
export function comparisonOf({ width, height, frameRate }: Clip, plan: Plan, { frames, results }: Curves): Comparison {
  const [anchor, test] = SIDES.map((side, index) => {
    const { tools, chromaFormat, bFrames, references, keyInterval, fields } = results[index].settings;
    return {
      tools: plan.sides[side].tools,
      structure: { bFrames, references, keyInterval, fields: fields ?? undefined },
      trafficBound: trafficBound(tools, chromaFormat, bFrames > 0),
    };
  });
  return {
    clip: { width, height, frames, frameRate },
    family: plan.family,
    tools: plan.tools,
    structure: test.structure,
    sides: { anchor, test },
    bdRate: bdRatesOf(results[0].curve, results[1].curve),
    anchor: results[0].curve,
    test: results[1].curve,
  };
}
