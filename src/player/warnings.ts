import type { MvVideoError } from '../errors.js';
import type { EventQueue } from './event-queue.js';

/** A badly damaged file would otherwise flood the page. */
const MAX_OF_A_KIND = 20;

/** Tells the page of each of a source's problems once. */
export class Warnings {
  readonly #events: EventQueue;
  #told: MvVideoError[] = [];

  constructor(events: EventQueue) {
    this.#events = events;
  }

  tell(warning: MvVideoError): void {
    const alike = this.#told.filter(({ code }) => code === warning.code);
    if (alike.length >= MAX_OF_A_KIND || alike.some(({ message }) => message === warning.message)) return;
    this.#told.push(warning);
    console.warn(`mv-video: ${warning.message}`);
    this.#events.fire(new CustomEvent('warning', { detail: warning }));
  }

  clear(): void {
    this.#told = [];
  }
}
