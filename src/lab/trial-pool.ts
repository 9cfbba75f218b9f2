// Runs the encodes of a clip side by side. The clip is read once and all move through it together, so the memory that
// they take does not grow with its length.

import { WorkerClient } from '../base/workers.js';
import type { WorkerRecipe } from '../base/workers.js';
import type { EncoderOutput } from '../encoder/backend.js';
import { copyFrame } from '../encoder/copy-frame.js';
import { settingsFor } from '../encoder/encoder-config.js';
import type { RawFrame } from '../encoder/raw-frame.js';
import { picturesPerFrame } from '../encoder/settings.js';
import type { EncoderSettings } from '../encoder/settings.js';
import type { Clip } from '../clips/clip.js';
import { COMPARED_QPS } from './measurement.js';
import type { Measurement } from './measurement.js';
import type { TrialJob } from './trial.js';

export interface TrialService {
  start(jobs: TrialJob[]): void;
  encode(frame: RawFrame): Promise<unknown>;
  finish(): Promise<Measurement[]>;
}

/** A chunk of the worker's job number `index`. */
interface TrialNews {
  index: number;
  output: EncoderOutput;
}

/** Where the encodes run. */
export interface Workers {
  /** Starts trial-worker.ts, which each kind of program finds in its own way. */
  create: WorkerRecipe['create'];
  /** The most that run at once. */
  count: number;
}

/** A way to encode, which is tried at each of `COMPARED_QPS`. */
export interface Contender extends Omit<TrialJob, 'config'> {
  config: Omit<TrialJob['config'], 'qp'>;
  receive?(qp: number, output: EncoderOutput): void;
}

export interface Curves {
  frames: number;
  /** For each contender. */
  results: { settings: EncoderSettings; curve: Measurement[] }[];
}

/** By how many frames a worker may lead the slowest. */
const MOST_FRAMES_AHEAD = 8;

/** `progress` is told how many frames have been coded, as a mean over the encodes. */
export async function measureCurves(
  clip: Clip,
  contenders: Contender[],
  workers: Workers,
  progress?: (frames: number) => void,
): Promise<Curves> {
  const jobs = COMPARED_QPS.flatMap((qp) => contenders.map((contender) => ({ qp, contender })));
  let coded = 0;
  const lanes = dealt(jobs, workers.count).map((own) => ({
    own,
    worker: new WorkerClient<TrialService, TrialNews>({ ...workers, name: 'encoding worker' }, ({ index, output }) => {
      const { qp, contender } = own[index];
      contender.receive?.(qp, output);
      progress?.((coded += 1 / picturesPerFrame(contender.config)) / jobs.length);
    }),
  }));
  const onAll = <Result>(act: (lane: (typeof lanes)[number]) => Promise<Result>): Promise<Result[]> => {
    const all = Promise.all(lanes.map(act));
    // A failure is reported when its turn comes.
    all.catch(() => {});
    return all;
  };
  const jobOf = ({ qp, contender: { config, comparedTools } }: (typeof jobs)[number]): TrialJob => ({
    config: { ...config, qp },
    comparedTools,
  });
  try {
    const pending: Promise<unknown>[] = [onAll(({ worker, own }) => worker.call('start', [own.map(jobOf)]))];
    let settings: EncoderSettings[] = [];
    let frames = 0;
    for await (const frame of clip.frames) {
      const raw = await copyFrame(frame);
      if (frames++ === 0) settings = contenders.map(({ config }) => settingsFor(config, raw));
      pending.push(onAll(({ worker }) => worker.call('encode', [raw])));
      if (pending.length > MOST_FRAMES_AHEAD) await pending.shift();
    }
    const finished = await onAll(async ({ worker, own }) =>
      (await worker.call('finish', [])).map((measurement, index) => ({ ...own[index], measurement })),
    );
    const inOrder = finished.flat().toSorted((a, b) => a.qp - b.qp);
    const results = contenders.map((contender, index) => ({
      settings: settings[index],
      curve: inOrder.filter((job) => job.contender === contender).map(({ measurement }) => measurement),
    }));
    return { frames, results };
  } finally {
    for (const { worker } of lanes) worker.close();
  }
}

/** The first jobs take longest, so they are dealt out to and fro. */
function dealt<Job>(jobs: Job[], most: number): Job[][] {
  const count = Math.min(most, jobs.length);
  const laneOf = (index: number): number => Math.min(index % (2 * count), 2 * count - 1 - (index % (2 * count)));
  return Array.from({ length: count }, (_, lane) => jobs.filter((_job, index) => laneOf(index) === lane));
}
