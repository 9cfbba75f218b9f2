import type { MvVideoError } from '../../base/errors.js';
import { canShareMemory, coreCount } from '../../base/platform.js';
import type { CoreBinary } from '../wasm/core-module.js';
import { Core } from '../wasm/core.js';
import { joinPool } from './pool.js';

export interface RunnerEvents {
  /** Some picture has been finished by another thread. */
  progress(): void;
  /** The threads are gone, and no more pictures will be finished. */
  failure(error: MvVideoError): void;
}

/** Gets one decoder's tasks done, on the calling thread or in the pool. */
export interface Runner {
  readonly core: Core;
  readonly threads: number;
  run(tasks: number[]): void;
  /** Whether the decoder waits for pictures. Node exits only while none does. */
  setBusy(isBusy: boolean): void;
  close(): void;
}

/** More threads than this are only used when asked for: each takes memory, and keeps a picture in flight. */
const MAX_AUTOMATIC_THREADS = 8;
const MAX_THREADS = 64;

/** By binary. Until it is collected, a core whose decoder has ended spares the next one its tables and page faults. */
const idleCores = new Map<string, WeakRef<Core>>();

/** How many threads a decoder gets that asks for `wanted`. */
export function threadCount(wanted: number | undefined): number {
  return canShareMemory() ? Math.min(wanted ?? Math.min(coreCount(), MAX_AUTOMATIC_THREADS), MAX_THREADS) : 1;
}

export async function openRunner(binary: CoreBinary, threads: number, events: RunnerEvents): Promise<Runner> {
  if (threads > 1) return joinPool(binary, threads, events);
  const idle = idleCores.get(binary.name)?.deref();
  idleCores.delete(binary.name);
  const core = idle ?? (await Core.create(binary, false));
  /** False for good if a task throws. */
  let isSound = true;
  return {
    core,
    threads,
    run(tasks) {
      isSound = false;
      core.addTasks(tasks);
      core.runTasks();
      isSound = true;
    },
    setBusy() {},
    close() {
      if (isSound) idleCores.set(binary.name, new WeakRef(core));
    },
  };
}
