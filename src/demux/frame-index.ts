import { MAX_REORDERING } from '../codecs/samples.js';
import type { Frame } from './types.js';

/** How many of the sorted items have a value of at most `limit`. */
export function countUpTo<Item>(items: ArrayLike<Item>, limit: number, valueOf: (item: Item) => number): number {
  let low = 0;
  for (let high = items.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (valueOf(items[middle]) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The times of a run of pictures in display order. They arrive in decoding order. */
export class FrameIndex {
  readonly #times: number[] = [];
  #forgotten = 0;
  #lastDuration = 0;
  /** The size of the pictures' data. */
  bytes = 0;
  /** Whether the run has reached the end of the track. */
  complete = false;

  get count(): number {
    return this.#forgotten + this.#times.length;
  }

  /** The latest time; 0 while there is none. */
  get last(): number {
    return this.#times.at(-1) ?? 0;
  }

  /** Where the latest picture ends. */
  get end(): number {
    return this.last + this.#lastDuration;
  }

  /** How many pictures have their final index and duration: no picture still to come is shown before they end. */
  get settled(): number {
    return this.complete ? this.count : Math.max(0, this.count - MAX_REORDERING - 1);
  }

  /** A time that is known already is ignored. */
  add(timestamp: number, duration: number, byteLength: number): void {
    const at = this.#countUpTo(timestamp);
    if (this.#times[at - 1] === timestamp) return;
    if (at === this.#times.length) this.#lastDuration = duration;
    this.#times.splice(at, 0, timestamp);
    this.bytes += byteLength;
  }

  /** The index of the picture that is shown at a time; of the first, before that. */
  indexAt(time: number): number {
    return this.#forgotten + Math.max(0, this.#countUpTo(time) - 1);
  }

  /** Past either end, the first or the last. */
  frame(index: number): Frame {
    const at = Math.max(0, Math.min(index - this.#forgotten, this.#times.length - 1));
    const timestamp = this.#times[at] ?? 0;
    return { index: this.#forgotten + at, timestamp, duration: (this.#times[at + 1] ?? this.end) - timestamp };
  }

  /** Bounds the memory of a run that never ends. */
  keepAbout(count: number): void {
    if (this.#times.length > 2 * count) this.#forgotten += this.#times.splice(0, count).length;
  }

  #countUpTo(time: number): number {
    return countUpTo(this.#times, time, (value) => value);
  }
}
