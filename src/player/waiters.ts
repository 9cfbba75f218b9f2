import { queueTask } from '../worker/scheduling.js';

/** Promises that wait for the same thing. They settle after the events that are queued by then. */
export class Waiters {
  readonly #waiting: { resolve(): void; reject(error: Error): void }[] = [];

  add(): Promise<void> {
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  resolve(): void {
    for (const { resolve } of this.#waiting.splice(0)) queueTask(resolve);
  }

  reject(error: Error): void {
    for (const { reject } of this.#waiting.splice(0)) queueTask(() => reject(error));
  }
}
