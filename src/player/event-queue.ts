import { queueTask } from '../base/tasks.js';

/** Fires events as `<video>` does: in order, each in a task of its own, and not at all once the source has changed. */
export class EventQueue {
  readonly #target: EventTarget;
  #generation = 0;

  constructor(target: EventTarget) {
    this.#target = target;
  }

  fire(...events: (string | Event)[]): void {
    for (const event of events) this.fireAt(this.#target, event);
  }

  fireAt(target: EventTarget, event: string | Event): void {
    const generation = this.#generation;
    queueTask(() => {
      if (generation === this.#generation) target.dispatchEvent(typeof event === 'string' ? new Event(event) : event);
    });
  }

  /** Drops the events that have not been fired yet. */
  clear(): void {
    this.#generation++;
  }
}
