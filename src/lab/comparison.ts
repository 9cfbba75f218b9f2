// Encodes a clip with and without tools, and says what they gain or cost.

import type { MvVideoEncoderConfig } from '../encoder/encoder-types.js';
import { picturesPerFrame } from '../encoder/settings.js';
import { bdRate } from './bd-rate.js';
import type { Clip } from './clip.js';
import type { Psnr } from './quality.js';
import { Trial } from './trial.js';
import type { ChunkReceiver, Measurement } from './trial.js';

export const COMPARED_QPS = [22, 27, 32, 37];

/** The anchor is the same encoder with the same picture structure, and no tools. */
export type Side = 'anchor' | 'test';

/** It survives JSON. */
export interface Comparison extends Record<Side, Measurement[]> {
  clip: { width: number; height: number; frames: number; frameRate: number };
  tools: readonly string[];
  structure: Pick<MvVideoEncoderConfig, 'bFrames' | 'references' | 'keyInterval' | 'fields'>;
  /** In percent; below 0 the tools save bits. `null` where the curves cannot be compared. */
  bdRate: Record<keyof Psnr, number | null>;
}

export interface ComparisonHooks {
  /** How many encodes may work at once; 1 by default. */
  lanes?: number;
  /** Told how many frames have been coded, as a mean over the encodes. */
  progress?(frames: number): void;
  /** Gives what takes the chunks of one encode. */
  receiverFor?(side: Side, qp: number): ChunkReceiver;
}

/** `config` is from `configFor`. The clip is read once, and all encodes move through it together. */
export async function compareTools(
  clip: Clip,
  config: MvVideoEncoderConfig,
  { lanes = 1, progress, receiverFor }: ComparisonHooks = {},
): Promise<Comparison> {
  const { width, height, tools = [], bFrames, references, keyInterval, fields } = config;
  const picturesOfAllEncodes = 2 * COMPARED_QPS.length * picturesPerFrame(config);
  let [pictures, frames] = [0, 0];
  const trials = COMPARED_QPS.flatMap((qp) =>
    (['anchor', 'test'] as const).map((side) => {
      const receive = receiverFor?.(side, qp);
      return new Trial({ ...config, qp, tools: side === 'test' ? tools : [] }, tools, (chunk, metadata) => {
        pictures++;
        progress?.(pictures / picturesOfAllEncodes);
        return receive?.(chunk, metadata);
      });
    }),
  );
  try {
    for await (const frame of clip.frames) {
      await inLanes(trials, lanes, (trial) => trial.encode(frame));
      frames++;
    }
    const results = await inLanes(trials, lanes, (trial) => trial.finish());
    const [anchor, test] = [0, 1].map((side) => results.filter((_, index) => index % 2 === side));
    return {
      clip: { width, height, frames, frameRate: clip.frameRate },
      tools,
      structure: { bFrames, references, keyInterval, fields },
      bdRate: bdRatesOf(anchor, test),
      anchor,
      test,
    };
  } finally {
    for (const trial of trials) trial.close();
  }
}

type CurvePoint = Pick<Measurement, 'bits' | 'psnr'>;

export function bdRatesOf(anchor: CurvePoint[], test: CurvePoint[]): Comparison['bdRate'] {
  const of = (plane: keyof Psnr): number | null => {
    const [first, second] = [anchor, test].map((side) =>
      side.map(({ bits, psnr }) => ({ rate: bits, psnr: psnr[plane] })),
    );
    return bdRate(first, second);
  };
  return { y: of('y'), u: of('u'), v: of('v'), yuv: of('yuv') };
}

async function inLanes<Item, Result>(
  items: Item[],
  lanes: number,
  work: (item: Item) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  const queue = items.entries();
  const runLane = async (): Promise<void> => {
    for (const [index, item] of queue) results[index] = await work(item);
  };
  await Promise.all(Array.from({ length: lanes }, runLane));
  return results;
}
