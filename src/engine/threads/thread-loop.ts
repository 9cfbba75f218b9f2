import type { CoreExports } from '../wasm/core-module.js';

export interface ThreadSetup {
  module: WebAssembly.Module;
  memory: WebAssembly.Memory;
  scratch: number;
  queue: number;
  taskCountWord: number;
}

/**
 * A pool thread's whole life. Node gets this function as source text, so it may use nothing from outside itself.
 * `runTask` answers 0 for an empty queue and 2 for a finished picture (`TaskResult`).
 */
export function runThread(setup: ThreadSetup, reportPicture: () => void): never {
  const instance = new WebAssembly.Instance(setup.module, { env: { memory: setup.memory } });
  const core = instance.exports as unknown as CoreExports;
  const words = new Int32Array(setup.memory.buffer);
  core.initThread(setup.scratch);
  for (;;) {
    const taskCount = Atomics.load(words, setup.taskCountWord);
    const result = core.runTask(setup.queue);
    if (result === 0) Atomics.wait(words, setup.taskCountWord, taskCount);
    else if (result === 2) reportPicture();
  }
}
