import type { MvVideoError } from '../../base/errors.js';
import type { Core } from '../wasm/core.js';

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
