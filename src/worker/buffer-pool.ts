import { MIB } from '../base/bytes.js';

const MAX_SPARES = 8;
const QUEUE_BYTES = 80 * MIB;
const QUEUE_LIMITS = { min: 2, max: 6 };

/** The buffers that carry pictures to the player and come back empty. */
export class BufferPool {
  #spares: ArrayBuffer[] = [];

  take(byteLength: number): ArrayBuffer {
    this.#spares = this.#spares.filter((spare) => spare.byteLength === byteLength);
    return this.#spares.pop() ?? new ArrayBuffer(byteLength);
  }

  give(buffer: ArrayBuffer): void {
    if (this.#spares.length < MAX_SPARES) this.#spares.push(buffer);
  }
}

/** How many pictures of this size the player may queue. */
export function queueLimitFor(byteLength: number): number {
  return Math.min(Math.max(Math.floor(QUEUE_BYTES / byteLength), QUEUE_LIMITS.min), QUEUE_LIMITS.max);
}
