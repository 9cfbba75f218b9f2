import '../../../components/lab/mv-lab-results.js';
import '../../../components/lab/mv-lab-setup.js';
import type { Experiment } from '../../lab/experiment.js';
import { acceptDrops } from '../file-drop.js';
import type { ExperimentReport } from './experiment-worker.js';

const setup = document.querySelector('mv-lab-setup')!;
const results = document.querySelector('mv-lab-results')!;

/** Each experiment has a worker of its own, so that ending it frees everything. */
let worker: Worker | undefined;

function stop(status: string, problem = ''): void {
  worker?.terminate();
  worker = undefined;
  Object.assign(setup, { progress: null, status, problem });
}

function start(experiment: Experiment): void {
  stop('Comparing…');
  setup.progress = 0;
  results.putAside();
  const { clipName } = setup;
  const started = (worker = new Worker(new URL('./experiment-worker.js', import.meta.url), { type: 'module' }));
  started.addEventListener('error', () => stop('', 'The encoder could not be loaded. Reload the page.'));
  started.addEventListener('message', ({ data: report }: MessageEvent<ExperimentReport>) => {
    if (started !== worker) return;
    if (report.kind === 'progress') setup.progress = report.share;
    else if (report.kind === 'failure') stop('', report.message);
    else {
      stop(['Done.', ...report.outcome.warnings].join(' '));
      void results.show(clipName, report.outcome);
    }
  });
  started.postMessage(experiment, {});
}

setup.addEventListener('start', (event) => start((event as CustomEvent<Experiment>).detail));
setup.addEventListener('stop', () => stop('Cancelled.'));
setup.addEventListener('edit', () => {
  stop(worker ? 'Stopped, since the input has changed.' : '');
  results.putAside();
});
acceptDrops(document.getElementById('drop-hint')!, (file) => setup.choose(file));
