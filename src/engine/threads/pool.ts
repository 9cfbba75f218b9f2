import type { MvVideoError } from '../../base/errors.js';
import type { CoreBinary } from '../wasm/core-module.js';
import { Core } from '../wasm/core.js';
import type { Runner, RunnerEvents } from './runner.js';
import { startThread } from './thread.js';
import type { Thread } from './thread.js';

const pools = new Map<string, Pool>();

/** All decoders of a page or process that run one core on threads share these, with one memory and one queue. */
class Pool {
  readonly #members = new Set<RunnerEvents>();
  readonly #busy = new Set<RunnerEvents>();
  readonly #threads: Thread[] = [];
  readonly #name: string;
  readonly #core: Promise<Core>;

  constructor(binary: CoreBinary) {
    this.#name = binary.name;
    this.#core = Core.create(binary, true);
  }

  async join(threads: number, member: RunnerEvents): Promise<Runner> {
    this.#members.add(member);
    try {
      // The threads boot while the core compiles.
      const newcomers = Array.from({ length: threads - this.#threads.length }, () => this.#startThread());
      const core = await this.#core;
      const { module, heap, queue, taskCountWord } = core;
      for (const thread of newcomers) {
        thread.post({ module, memory: heap.memory, queue, taskCountWord, scratch: core.allocateScratch() });
      }
      return {
        core,
        threads,
        run: (tasks) => core.addTasks(tasks),
        setBusy: (isBusy) => this.#setBusy(member, isBusy),
        close: () => this.#leave(member),
      };
    } catch (error) {
      this.#leave(member);
      throw error;
    }
  }

  #startThread(): Thread {
    const thread = startThread({
      message: () => this.#members.forEach((member) => member.progress()),
      failure: (error) => this.#fail(error),
    });
    thread.keepProcessAlive(this.#busy.size > 0);
    this.#threads.push(thread);
    return thread;
  }

  #setBusy(member: RunnerEvents, isBusy: boolean): void {
    if (isBusy === this.#busy.has(member)) return;
    if (isBusy) this.#busy.add(member);
    else this.#busy.delete(member);
    for (const thread of this.#threads) thread.keepProcessAlive(this.#busy.size > 0);
  }

  #leave(member: RunnerEvents): void {
    this.#setBusy(member, false);
    this.#members.delete(member);
    if (this.#members.size === 0) this.#stop();
  }

  #fail(error: MvVideoError): void {
    this.#stop();
    for (const member of this.#members) member.failure(error);
  }

  #stop(): void {
    if (pools.get(this.#name) === this) pools.delete(this.#name);
    for (const thread of this.#threads.splice(0)) thread.terminate();
  }
}

/** The pool has as many threads as its most demanding member asks for, and ends when the last one leaves. */
export function joinPool(binary: CoreBinary, threads: number, events: RunnerEvents): Promise<Runner> {
  const pool = pools.get(binary.name) ?? new Pool(binary);
  pools.set(binary.name, pool);
  return pool.join(threads, events);
}
