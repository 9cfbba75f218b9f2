import { runExperiment } from '../../lab/experiment.js';
import type { Experiment, Outcome } from '../../lab/experiment.js';

export type ExperimentReport =
  { kind: 'progress'; share: number } | { kind: 'done'; outcome: Outcome } | { kind: 'failure'; message: string };

function report(message: ExperimentReport): void {
  postMessage(message, {});
}

addEventListener('message', async ({ data }: MessageEvent<Experiment>) => {
  try {
    const lanes = navigator.hardwareConcurrency || 1;
    report({ kind: 'done', outcome: await runExperiment(data, lanes, (share) => report({ kind: 'progress', share })) });
  } catch (error) {
    report({ kind: 'failure', message: (error as Error).message });
  }
});
