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
export class Struct<Shape extends object, Zero extends keyof Shape = never> {
  readonly bytes: number;
  readonly #title: string;
  readonly #fields: { name: keyof Shape; startsAsZero: boolean }[];

  /** `write` takes no value for the fields in `startAsZero`, such as those that the core fills in. */
  constructor(shape: new () => Shape, startAsZero: readonly Zero[] = []) {
    const names = Object.keys(new shape()) as (keyof Shape)[];
    this.bytes = names.length * 4;
    this.#title = shape.name;
    this.#fields = names.map((name) => ({ name, startsAsZero: startAsZero.includes(name as Zero) }));
  }

  /** Some source must have each field. A later one overrides an earlier one, and other properties are ignored. */
  write<Sources extends Fields<Shape>[]>(
    heap: Heap,
    address: number,
    ...sources: Sources & Lacking<Exclude<keyof Shape, Zero | Given<Sources[number]>>>
  ): void {
    const { words } = heap;
    let index = address >>> 2;
    for (const { name, startsAsZero } of this.#fields) {
      let value: number | boolean | undefined = startsAsZero ? 0 : undefined;
      for (let source = sources.length - 1; value === undefined && source >= 0; source--) value = sources[source][name];
      if (value === undefined) throw new TypeError(`${this.#title}.${String(name)} has no value.`);
      words[index++] = Number(value);
    }
  }

  /** The field's index in `Heap.words`. */
  wordOf(address: number, name: keyof Shape): number {
    const index = this.#fields.findIndex((field) => field.name === name);
    if (index < 0) throw new TypeError(`${this.#title} has no field ${String(name)}.`);
    return (address >>> 2) + index;
  }

  /** Atomic, so that all that a thread wrote before this field can be seen after it. */
  read(heap: Heap, address: number, name: keyof Shape): number {
    return Atomics.load(heap.words, this.wordOf(address, name));
  }
}
