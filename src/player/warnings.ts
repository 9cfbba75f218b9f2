import type { MvVideoError } from '../base/errors.js';
import type { EventQueue } from './event-queue.js';

/** A badly damaged file would otherwise flood the page. */
const MAX_OF_A_KIND = 20;
/** The demuxer tells what is missing from the video, which the decoder's complaints must not crowd out. */
const MAX_FROM_DEMUXER = 1000;

/** Tells the page of each of a source's problems once. */
export class Warnings {
  readonly #events: EventQueue;
  /** The messages that have been told, by kind. */
  readonly #told = new Map<string, Set<string>>();

  constructor(events: EventQueue) {
    this.#events = events;
  }

  tell(warning: MvVideoError, isFromDemuxer = false): void {
    const [kind, limit] = isFromDemuxer ? ['demuxer', MAX_FROM_DEMUXER] : [warning.code, MAX_OF_A_KIND];
    const told = this.#told.get(kind) ?? new Set();
    if (told.size >= limit || told.has(warning.message)) return;
    this.#told.set(kind, told.add(warning.message));
    console.warn(`mv-video: ${warning.message}`);
    this.#events.fire(new CustomEvent('warning', { detail: warning }));
  }

  clear(): void {
    this.#told.clear();
  }
}
