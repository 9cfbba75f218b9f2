import { queueTask } from '../worker/scheduling.js';

/** Fires events as `<video>` does: in order, each in a task of its own, and not at all once the source has changed. */
export class EventQueue {
  readonly #target: EventTarget;
  #generation = 0;

  constructor(target: EventTarget) {
    this.#target = target;
  }

  fire(...events: (string | Event)[]): void {
    for (const event of events) {
      const generation = this.#generation;
      queueTask(() => {
        if (generation === this.#generation)
          this.#target.dispatchEvent(typeof event === 'string' ? new Event(event) : event);
      });
    }
  }

  /** Drops the events that have not been fired yet. */
  clear(): void {
    this.#generation++;
  }
}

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
