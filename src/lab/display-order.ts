/** More than the encoder ever codes ahead. */
const MAX_HELD = 10;

/** Puts what belongs to the encoder's chunks into the order in which a decoder outputs their pictures. */
export class DisplayOrder<Item> {
  #held: { poc: number; item: Item }[] = [];

  /** Gives the items whose turn has come. */
  add(isKey: boolean, poc: number, item: Item): Item[] {
    const due = isKey ? this.flush() : [];
    this.#held = [...this.#held, { poc, item }].toSorted((a, b) => a.poc - b.poc);
    return this.#held.length > MAX_HELD ? [this.#held.shift()!.item] : due;
  }

  flush(): Item[] {
    return this.#held.splice(0).map(({ item }) => item);
  }
}
