import { coreCount } from '../../base/platform.js';
import { postNews, serve } from '../../base/workers.js';
import { runExperiment } from '../../lab/experiment.js';
import type { Experiment, Outcome } from '../../lab/experiment.js';

/** Its news is the share of the work that is done. */
export interface Experimenter {
  run(experiment: Experiment): Promise<Outcome>;
}

serve<Experimenter>({ run: (experiment) => runExperiment(experiment, coreCount(), postNews) });
