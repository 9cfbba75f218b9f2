import { canShareMemory } from '../base/platform.js';
import type { MvVideoError } from '../base/errors.js';
import { startWorker } from '../base/workers.js';
import type { RunningWorker, WorkerRecipe } from '../base/workers.js';
import { PortConnection } from './connection.js';
import type { Connect, WorkerLease } from './connection.js';

const LOAD_TIMEOUT_MS = 30_000;
/** A change of source finds the worker still warm. */
const LINGER_MS = 200;
const MAX_WORKERS = 8;

const PLAYER_WORKER: WorkerRecipe = {
  name: 'decoding worker',
  create: () => new Worker(new URL('../worker/player-worker.js', import.meta.url), { type: 'module' }),
};

type FailureListener = (error: MvVideoError) => void;

const workers = new Set<PooledWorker>();

/** Opens a session in the least busy worker. */
export const connectToWorker: Connect = (source, options, listener) =>
  new PortConnection(leaseWorker(listener.error), source, options, listener);

function leaseWorker(onFailure: FailureListener): WorkerLease {
  const [idlest] = [...workers].toSorted((a, b) => a.load - b.load);
  const reuse = idlest && (idlest.load === 0 || workers.size >= workerLimit());
  return (reuse ? idlest : new PooledWorker()).lease(onFailure);
}

/** With shared memory one worker serves all players, so that they share its decoder threads. */
function workerLimit(): number {
  return canShareMemory() ? 1 : Math.min(MAX_WORKERS, navigator.hardwareConcurrency || 1);
}

class PooledWorker {
  readonly #worker: RunningWorker<null> = startWorker(PLAYER_WORKER, {
    message: () => clearTimeout(this.#loadTimer),
    failure: (error) => this.#fail(error),
  });
  readonly #leases = new Map<MessagePort, FailureListener>();
  readonly #loadTimer = setTimeout(() => this.#worker.fail('it did not arrive in time'), LOAD_TIMEOUT_MS);
  #lingerTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    workers.add(this);
  }

  get load(): number {
    return this.#leases.size;
  }

  lease(onFailure: FailureListener): WorkerLease {
    const { port1: port, port2: workerPort } = new MessageChannel();
    clearTimeout(this.#lingerTimer);
    this.#leases.set(port, onFailure);
    this.#worker.post(null, [workerPort]);
    const release = (): void => {
      this.#leases.delete(port);
      if (this.load === 0) this.#lingerTimer = setTimeout(() => this.#terminate(), LINGER_MS);
    };
    return { port, release };
  }

  #fail(error: MvVideoError): void {
    this.#terminate();
    for (const onFailure of this.#leases.values()) onFailure(error);
  }

  #terminate(): void {
    clearTimeout(this.#loadTimer);
    workers.delete(this);
    this.#worker.terminate();
  }
}
