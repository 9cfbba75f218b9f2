import '../../../components/lab/mv-lab-families.js';
import '../../../components/lab/mv-lab-results.js';
import '../../../components/lab/mv-lab-setup.js';
import { messageOf } from '../../base/errors.js';
import { isAbort } from '../../base/waiting.js';
import { WorkerClient } from '../../base/workers.js';
import type { WorkerRecipe } from '../../base/workers.js';
import type { Experiment } from '../../lab/experiment.js';
import { acceptDrops } from '../file-drop.js';
import type { Experimenter } from './experiment-worker.js';

const EXPERIMENT_WORKER: WorkerRecipe = {
  name: "lab's worker",
  create: () => new Worker(new URL('./experiment-worker.js', import.meta.url), { type: 'module' }),
};

const families = document.querySelector('mv-lab-families')!;
const setup = document.querySelector('mv-lab-setup')!;
const results = document.querySelector('mv-lab-results')!;

/** Each experiment has a worker of its own, so that ending it frees everything. */
let worker: WorkerClient<Experimenter, number> | undefined;

function showProgress(share: number | null): void {
  setup.progress = families.progress = share;
}

function stop(status: string, problem = ''): void {
  worker?.close();
  worker = undefined;
  Object.assign(setup, { status, problem });
  showProgress(null);
  families.current = undefined;
}

async function start(experiment: Experiment): Promise<void> {
  stop('Comparing…');
  const [{ family }] = experiment.plans;
  families.current = family;
  showProgress(0);
  results.putAside();
  worker = new WorkerClient(EXPERIMENT_WORKER, showProgress);
  try {
    const { result, warnings } = await worker.call('run', [experiment]);
    stop(['Done.', ...warnings].join(' '));
    families.current = family;
    void results.show(result);
  } catch (error) {
    if (!isAbort(error)) stop('', messageOf(error));
  }
}

families.addEventListener('choose', (event) => setup.startFamily((event as CustomEvent<string>).detail));
setup.addEventListener('start', (event) => void start((event as CustomEvent<Experiment>).detail));
setup.addEventListener('stop', () => stop('Cancelled.'));
setup.addEventListener('edit', () => {
  stop(worker ? 'Stopped, since the input has changed.' : '');
  results.putAside();
});
acceptDrops(document.getElementById('drop-hint')!, (...files) => setup.choose(files));
