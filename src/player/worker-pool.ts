import { canShareMemory } from '../base/platform.js';
import { MvVideoError } from '../base/errors.js';
import { PortConnection } from './connection.js';
import type { Connect, WorkerLease } from './connection.js';

const LOAD_TIMEOUT_MS = 30_000;
/** A change of source finds the worker still warm. */
const LINGER_MS = 200;
const MAX_WORKERS = 8;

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
  readonly #worker = startWorker();
  readonly #sessions = new Map<MessagePort, FailureListener>();
  readonly #loadTimer = setTimeout(() => this.#fail('it did not arrive in time'), LOAD_TIMEOUT_MS);
  #lingerTimer: ReturnType<typeof setTimeout> | undefined;

  constructor() {
    workers.add(this);
    this.#worker.addEventListener('message', () => clearTimeout(this.#loadTimer));
    this.#worker.addEventListener('error', ({ message }) => this.#fail(message || 'its script did not load'));
  }

  get load(): number {
    return this.#sessions.size;
  }

  lease(onFailure: FailureListener): WorkerLease {
    const { port1: port, port2: workerPort } = new MessageChannel();
    clearTimeout(this.#lingerTimer);
    this.#sessions.set(port, onFailure);
    this.#worker.postMessage(null, [workerPort]);
    const release = (): void => {
      this.#sessions.delete(port);
      if (this.load === 0) this.#lingerTimer = setTimeout(() => this.#terminate(), LINGER_MS);
    };
    return { port, release };
  }

  #fail(cause: string): void {
    this.#terminate();
    for (const onFailure of this.#sessions.values()) onFailure(workerFailure(cause));
  }

  #terminate(): void {
    clearTimeout(this.#loadTimer);
    workers.delete(this);
    this.#worker.terminate();
  }
}

function startWorker(): Worker {
  try {
    // Bundlers find the worker by exactly this form.
    return new Worker(new URL('../worker/player-worker.js', import.meta.url), { type: 'module' });
  } catch (error) {
    throw workerFailure(String(error));
  }
}

function workerFailure(cause: string): MvVideoError {
  const remedy = "Check that all of mv-video's files are served, and that the page's CSP allows its worker.";
  return new MvVideoError('load-failed', `The decoding worker could not run: ${cause}. ${remedy}`);
}
