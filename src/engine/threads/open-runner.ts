import type { CoreName } from '../wasm/binaries.js';
import { Core } from '../wasm/core.js';
import { canShareMemory, coreCount } from '../../base/platform.js';
import { joinPool } from './pool.js';
import type { Runner, RunnerEvents } from './runner.js';

/** More threads than this are only used when asked for: each takes memory, and keeps a picture in flight. */
const MAX_AUTOMATIC_THREADS = 8;
const MAX_THREADS = 64;

/** How many threads a decoder gets that asks for `wanted`. */
export function threadCount(wanted: number | undefined): number {
  return canShareMemory() ? Math.min(wanted ?? Math.min(coreCount(), MAX_AUTOMATIC_THREADS), MAX_THREADS) : 1;
}

export async function openRunner(name: CoreName, threads: number, events: RunnerEvents): Promise<Runner> {
  if (threads > 1) return joinPool(name, threads, events);
  const core = await Core.create(name, false);
  return {
    core,
    threads,
    run(tasks) {
      core.addTasks(tasks);
      core.runTasks();
    },
    setBusy() {},
    close() {},
  };
}
