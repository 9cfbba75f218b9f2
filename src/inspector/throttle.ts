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
        await new Promise((resolve) => setTimeout(resolve, this.#restMs));
      }
    } finally {
      this.#isBusy = false;
    }
  }
}
