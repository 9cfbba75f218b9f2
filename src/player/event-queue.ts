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
