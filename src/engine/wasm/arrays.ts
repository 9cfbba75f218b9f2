import { alignUp } from './heap.js';

/** The sizes in bytes, or the addresses, of arrays that the fields of a structure point at. */
export type Arrays<Shape> = { [Name in keyof Shape]?: number };

export function totalBytes(arrays: Record<string, number>): number {
  return Object.values(arrays).reduce((sum, bytes) => sum + alignUp(bytes), 0);
}

/** Lays arrays end to end from `start`, and returns their addresses; 0 for an empty one. */
export function placeArrays<Sizes extends Record<string, number>>(arrays: Sizes, start: number): Sizes {
  const addresses: Record<string, number> = {};
  for (const [name, bytes] of Object.entries(arrays)) {
    addresses[name] = bytes && start;
    start += alignUp(bytes);
  }
  return addresses as Sizes;
}
