import { nodeModule } from '../../base/platform.js';
import { runThread } from './thread-loop.js';
import type { ThreadSetup } from './thread-loop.js';

/** A pool thread, seen from outside. */
export interface Thread {
  begin(setup: ThreadSetup): void;
  keepProcessAlive(isNeeded: boolean): void;
  terminate(): void;
}

export function startThread(onPicture: () => void, onFailure: (reason: string) => void): Thread {
  return nodeModule
    ? startInNode(nodeModule('node:worker_threads'), onPicture, onFailure)
    : startInBrowser(onPicture, onFailure);
}

/** From source text: that starts sooner than a module does, and works however this file was built or bundled. */
function startInNode(
  threads: typeof import('node:worker_threads'),
  onPicture: () => void,
  onFailure: (reason: string) => void,
): Thread {
  const source = `const { parentPort } = process.getBuiltinModule('node:worker_threads');
    parentPort.once('message', (setup) => (${runThread.toString()})(setup, () => parentPort.postMessage(null)));`;
  const worker = new threads.Worker(source, { eval: true, execArgv: [] });
  worker.on('message', onPicture).on('error', (error) => onFailure(error.message));
  return {
    begin: (setup) => worker.postMessage(setup),
    keepProcessAlive: (isNeeded) => (isNeeded ? worker.ref() : worker.unref()),
    terminate: () => void worker.terminate(),
  };
}

function startInBrowser(onPicture: () => void, onFailure: (reason: string) => void): Thread {
  const worker = new Worker(new URL('./decoding-thread.js', import.meta.url), { type: 'module' });
  worker.addEventListener('message', onPicture);
  worker.addEventListener('error', (event) => {
    event.preventDefault();
    onFailure(event.message || 'its script could not be loaded');
  });
  return { begin: (setup) => worker.postMessage(setup), keepProcessAlive() {}, terminate: () => worker.terminate() };
}
