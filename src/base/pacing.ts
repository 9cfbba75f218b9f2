// Keeping background work from taking all of a thread.

import { sleep } from './waiting.js';

const SHIFT_MS = 20;
const REST_PER_WORK = 4;
/** A rest is taken in steps, so that it ends soon after playback does. */
const REST_STEP_MS = 100;

/** Keeps a long job from starving playback. Waiting for the network counts as work, so bandwidth is shared too. */
export class Pacer {
  /** While set, the job runs a fifth of the time. */
  isYielding = false;
  #shiftStart = performance.now();

  /** Call between the job's steps. It also lets the thread's messages in. */
  async breathe(): Promise<void> {
    const worked = performance.now() - this.#shiftStart;
    if (worked < SHIFT_MS) return;
    let rest = worked * REST_PER_WORK;
    do {
      const step = this.isYielding ? Math.min(rest, REST_STEP_MS) : 0;
      await sleep(step);
      rest -= step;
    } while (this.isYielding && rest > 0);
    this.#shiftStart = performance.now();
  }
}

/** Runs a task soon after each request, but one at a time and with a rest after each. */
export class Throttle {
  readonly #task: () => unknown;
  readonly #restMs: number;
  #isBusy = false;
  #isWanted = false;

  constructor(restMs: number, task: () => unknown) {
    this.#restMs = restMs;
    this.#task = task;
  }

  request(): void {
    this.#isWanted = true;
    if (!this.#isBusy) void this.#work();
  }

  cancel(): void {
    this.#isWanted = false;
  }

  async #work(): Promise<void> {
    this.#isBusy = true;
    try {
      while (this.#isWanted) {
        this.#isWanted = false;
        await this.#task();
        await sleep(this.#restMs);
      }
    } finally {
      this.#isBusy = false;
    }
  }
}
