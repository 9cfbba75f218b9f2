import type { Heap } from './heap.js';

/** Fields may be given as booleans. */
export type Fields<Shape> = { [Name in keyof Shape]?: number | boolean };

/** Reads and writes, in the core's memory, a class that the core compiles too and whose fields are all 32 bits. */
export class Struct<Shape extends object> {
  readonly bytes: number;
  readonly #names: (keyof Shape)[];

  constructor(shape: new () => Shape) {
    this.#names = Object.keys(new shape()) as (keyof Shape)[];
    this.bytes = this.#names.length * 4;
  }

  /** A later source overrides an earlier one; what none has is 0. Their other properties are ignored. */
  write(heap: Heap, address: number, ...sources: Fields<Shape>[]): void {
    const { words } = heap;
    let index = address >>> 2;
    for (const name of this.#names) {
      let value: number | boolean | undefined;
      for (let source = sources.length - 1; value === undefined && source >= 0; source--) value = sources[source][name];
      words[index++] = Number(value ?? 0);
    }
  }

  /** The field's index in `Heap.words`. */
  wordOf(address: number, name: keyof Shape): number {
    return (address >>> 2) + this.#names.indexOf(name);
  }

  /** Atomic, so that all that a thread wrote before this field can be seen after it. */
  read(heap: Heap, address: number, name: keyof Shape): number {
    return Atomics.load(heap.words, this.wordOf(address, name));
  }
}
