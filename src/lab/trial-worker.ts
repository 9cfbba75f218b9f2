// A worker that runs some of the encodes of a comparison, in a page or in Node.

import { nodeModule } from '../base/platform.js';
import { postNews, serve } from '../base/workers.js';
import { asEncodingError } from '../encoder/backend.js';
import type { TrialService } from './trial-pool.js';
import { Trial } from './trial.js';

const port = (nodeModule?.('node:worker_threads').parentPort as MessagePort | undefined) ?? globalThis;

let trials: Trial[] = [];
let latest: Promise<unknown> = Promise.resolve();

/** Calls may overlap, and a trial takes one frame at a time. */
function forEachTrial<Result>(act: (trial: Trial) => Promise<Result>): Promise<Result[]> {
  const turn = latest.then(async () => {
    const results: Result[] = [];
    try {
      for (const trial of trials) results.push(await act(trial));
    } catch (cause) {
      throw asEncodingError(cause);
    }
    return results;
  });
  latest = turn;
  return turn;
}

serve<TrialService>(
  {
    start(jobs) {
      trials = jobs.map((job, index) => new Trial(job, (output) => postNews({ index, output }, [], port)));
    },
    encode: (frame) => forEachTrial((trial) => trial.encode(frame)),
    finish: () => forEachTrial((trial) => trial.finish()),
  },
  port,
);
