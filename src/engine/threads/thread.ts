import type { Worker as NodeWorker } from 'node:worker_threads';
import { nodeModule } from '../../base/platform.js';
import { startWorker } from '../../base/workers.js';
import type { RunningWorker, WorkerListener } from '../../base/workers.js';
import { runThread } from './thread-loop.js';
import type { ThreadSetup } from './thread-loop.js';

/** A pool thread, seen from outside. It begins once it is posted its setup, and sends a message after each picture. */
export type Thread = RunningWorker<ThreadSetup>;

export function startThread(listener: WorkerListener<null>): Thread {
  const remedy = "Serve all scripts of mv-video, with the page's isolation headers, or decode on one thread.";
  return startWorker({ name: 'decoding thread', create: createThread, remedy }, listener);
}

function createThread(): Worker | NodeWorker {
  if (!nodeModule) return new Worker(new URL('./decoding-thread.js', import.meta.url), { type: 'module' });
  // From source text: that starts sooner than a module does, and works however this file was built or bundled.
  const source = `const { parentPort } = process.getBuiltinModule('node:worker_threads');
    parentPort.once('message', (setup) => (${runThread.toString()})(setup, () => parentPort.postMessage(null)));`;
  return new (nodeModule('node:worker_threads').Worker)(source, { eval: true, execArgv: [] });
}
