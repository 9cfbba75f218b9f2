// A job exports one file after another. All but the first have a thread of their own, and share no memory.

import type { Worker } from 'node:worker_threads';
import type { Call } from './arguments.js';
import { exportBlocks } from './export-blocks.js';
import type { ExportTask } from './export-blocks.js';
import type { Watcher } from './pictures.js';

export interface Job {
  run(task: ExportTask, watcher: Watcher): Promise<void>;
  /** Resolves once no other thread of it can write. A task that is cut short never settles. */
  end(): Promise<unknown>;
}

/** What the thread of a job posts. */
export type JobNews = { told: string } | { pictures: number } | { isDone: true; failure?: string };

export function startJob(call: Call): Job {
  return { run: (task, watcher) => exportBlocks(call, task, watcher), end: async () => {} };
}

/** A thread that crashes, as for lack of memory, fails its file. The next file gets a new one. */
export function startJobThread(call: Call): Job {
  let worker: Worker | undefined;
  let hasEnded = false;
  return {
    run: (task, { tell, counter }) =>
      new Promise((resolve, reject) => {
        if (hasEnded) return;
        const script = new URL('./job-thread.js', import.meta.url);
        worker ??= new (process.getBuiltinModule('node:worker_threads').Worker)(script, { workerData: call });
        worker.removeAllListeners('message').removeAllListeners('error');
        worker.on('error', (error) => {
          worker = undefined;
          reject(error);
        });
        worker.on('message', (news: JobNews) => {
          if ('told' in news) tell(news.told);
          else if ('pictures' in news) counter(news.pictures);
          else if (news.failure === undefined) resolve();
          else reject(new Error(news.failure));
        });
        worker.postMessage(task, []);
      }),
    async end() {
      hasEnded = true;
      await worker?.terminate();
    },
  };
}
