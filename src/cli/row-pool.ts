// Uses the memory of block data again. Left to the garbage collector, it piles up and is paid for in page faults.

import type { BlockTables } from '../blocks/block-tables.js';
import { rowMemory } from '../engine/wasm/block-rows.js';

/** Of each size. More are seldom under way at once. */
const MAX_SPARES = 16;

/** By the logarithm of their length. */
const spares: ArrayBuffer[][] = [];

/** From now on, this thread's tables are views of larger buffers. Pages that they do not reach take no memory. */
export function poolRows(): void {
  rowMemory.allocate = (words) => {
    const order = 32 - Math.clz32(4 * words);
    return new Int32Array(spares[order]?.pop() ?? new ArrayBuffer(2 ** order), 0, words);
  };
}

/** The tables may not be read afterwards. */
export function recycleRows({ blocks, parts, transforms }: BlockTables): void {
  for (const { buffer } of [blocks, parts, transforms]) {
    const ofItsSize = (spares[31 - Math.clz32(buffer.byteLength)] ??= []);
    if (ofItsSize.length < MAX_SPARES) ofItsSize.push(buffer);
  }
}
