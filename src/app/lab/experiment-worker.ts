import { coreCount } from '../../base/platform.js';
import { postNews, serve } from '../../base/workers.js';
import { runExperiment } from '../../lab/experiment.js';
import type { Experiment, Findings } from '../../lab/experiment.js';

/** Its news is the share of the work that is done. */
export interface Experimenter {
  run(experiment: Experiment): Promise<Findings>;
}

/** They end with this worker. */
const workers = {
  create: () => new Worker(new URL('../../lab/trial-worker.js', import.meta.url), { type: 'module' }),
  count: coreCount(),
};

serve<Experimenter>({ run: (experiment) => runExperiment(experiment, workers, postNews) });
