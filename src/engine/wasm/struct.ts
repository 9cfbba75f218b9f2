import type { Heap } from './heap.js';

/** Fields may be given as booleans. */
export type Fields<Shape> = { [Name in keyof Shape]?: number | boolean };

/** The names for which one of the sources is sure to have a value. */
type Given<Source> = Source extends unknown
  ? { [Name in keyof Source]-?: undefined extends Source[Name] ? never : Name }[keyof Source]
  : never;

/** Fits no arguments if a field is missing, so that the compiler's message names it. */
type Lacking<Missing> = [Missing] extends [never] ? unknown : { missingField: Missing };

/**
 * Reads and writes, in the core's memory, a class that the core compiles too and whose fields are all 32 bits.
 * test/engine/struct.test.ts compares the layouts.
 */
export class Struct<Shape extends object, Fixed extends keyof Shape = never> {
  readonly bytes: number;
  readonly #shape: new () => Shape;
  readonly #names: (keyof Shape)[];
  readonly #fixed: Int32Array;
  /** The indices of the fields that `write` takes. */
  #open: number[];

  /** `write` takes no value for the fields in `startAsZero`, such as those that the core fills in. */
  constructor(shape: new () => Shape, startAsZero: readonly Fixed[] = []) {
    const names = (this.#names = Object.keys(new shape()) as (keyof Shape)[]);
    this.bytes = names.length * 4;
    this.#shape = shape;
    this.#fixed = new Int32Array(names.length);
    this.#open = [...names.keys()].filter((index) => !startAsZero.includes(names[index] as Fixed));
  }

  /** The same structure with some fields settled, which spares `write` looking them up again and again. */
  with<Sources extends Fields<Shape>[]>(
    ...sources: Sources
  ): Struct<Shape, Fixed | (Given<Sources[number]> & keyof Shape)> {
    const struct = new Struct(this.#shape);
    struct.#fixed.set(this.#fixed);
    struct.#open = this.#fill(struct.#fixed, 0, sources);
    return struct;
  }

  /** Some source must have each field. A later one overrides an earlier one, and other properties are ignored. */
  write<Sources extends Fields<Shape>[]>(
    heap: Heap,
    address: number,
    ...sources: Sources & Lacking<Exclude<keyof Shape, Fixed | Given<Sources[number]>>>
  ): void {
    heap.words.set(this.#fixed, address >>> 2);
    const missing = this.#fill(heap.words, address >>> 2, sources);
    if (missing.length > 0) throw new TypeError(`${this.#shape.name}.${String(this.#names[missing[0]])} has no value.`);
  }

  /** Returns the fields that stay open. */
  #fill(words: Int32Array, start: number, sources: Fields<Shape>[]): number[] {
    return this.#open.filter((index) => {
      const name = this.#names[index];
      let value: number | boolean | undefined;
      for (let source = sources.length - 1; value === undefined && source >= 0; source--) value = sources[source][name];
      words[start + index] = Number(value ?? 0);
      return value === undefined;
    });
  }

  /** The field's index in `Heap.words`. */
  wordOf(address: number, name: keyof Shape): number {
    const index = this.#names.indexOf(name);
    if (index < 0) throw new TypeError(`${this.#shape.name} has no field ${String(name)}.`);
    return (address >>> 2) + index;
  }

  /** Atomic, so that all that a thread wrote before this field can be seen after it. */
  read(heap: Heap, address: number, name: keyof Shape): number {
    return Atomics.load(heap.words, this.wordOf(address, name));
  }
}
