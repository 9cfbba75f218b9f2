// The script of a job's thread. See jobs.ts.

import { parentPort, workerData } from 'node:worker_threads';
import { exportBlocks } from './export-blocks.js';
import type { ExportTask } from './export-blocks.js';
import type { JobNews } from './jobs.js';
import { exportPart } from './later-parts.js';
import { describe } from './report.js';

const PICTURES_A_MESSAGE = 16;

const post = (news: JobNews): void => parentPort?.postMessage(news, []);

parentPort?.on('message', async (task: ExportTask) => {
  let pictures = 0;
  const counter = (count: number): void => {
    pictures += count;
    if (pictures < PICTURES_A_MESSAGE) return;
    post({ pictures });
    pictures = 0;
  };
  const watcher = { tell: (told: string) => post({ told }), counter };
  const exporting = task.part
    ? exportPart(workerData, task, task.part, watcher)
    : exportBlocks(workerData, task, watcher);
  const failure = await exporting.then(() => undefined, describe);
  post({ pictures });
  post({ isDone: true, failure });
});
