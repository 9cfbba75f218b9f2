import { equalBytes } from '../../base/bytes.js';
import { damaged } from '../../engine/bit-reader.js';

interface Unit {
  bytes: Uint8Array;
}

/** Parameter sets of one kind by id. */
export class StoredSets<Nal extends Unit, Parsed> {
  readonly #sets = new Map<number, { nal: Nal; parsed?: Parsed }>();
  readonly #kind: string;

  /** `kind` names the sets in errors. */
  constructor(kind: string) {
    this.#kind = kind;
  }

  has(id: number): boolean {
    return this.#sets.has(id);
  }

  /** Keeps a copy of the unit, unless it only repeats the set. Returns whether it was news. */
  add(id: number, nal: Nal): boolean {
    const known = this.#sets.get(id);
    if (known && equalBytes(known.nal.bytes, nal.bytes)) return false;
    this.#sets.set(id, { nal: { ...nal, bytes: new Uint8Array(nal.bytes) } });
    return true;
  }

  /** `parse` also gets what it last made of these bytes, to return again if that still holds. */
  get(id: number, parse: (nal: Nal, last: Parsed | undefined) => Parsed): Parsed {
    const stored = this.#sets.get(id);
    if (!stored) throw damaged(`${this.#kind} parameter set ${id} is missing`);
    return (stored.parsed = parse(stored.nal, stored.parsed));
  }

  nalUnits(): Uint8Array[] {
    return Array.from(this.#sets.values(), ({ nal }) => nal.bytes);
  }
}
