/** A picture with its place in display order. */
export interface Placed<Item> {
  item: Item;
  /** Among the pictures that are shown; `undefined` for one that is not. */
  rank?: number;
  /** Among all pictures. */
  slot: number;
}

const UNPLACED = -1;
/** Bounds what a stream can make us hold by never letting a picture out. */
const MAX_HELD = 256;

/** Finds the display order of pictures from their headers alone. */
export abstract class DisplayOrder<Item, Header> {
  /** In decoding order. */
  readonly #held: Placed<Item>[] = [];
  #ranks = 0;
  #slots = 0;

  /** Takes the next picture in decoding order; `header` is missing if it cannot be read. */
  add(item: Item, units: Uint8Array[], header: Header | undefined, isCutOut = false): void {
    const placed: Placed<Item> = { item, slot: UNPLACED };
    this.#held.push(placed);
    this.follow(placed, units, header, isCutOut);
    while (this.#held.length > MAX_HELD && this.#held[0].slot === UNPLACED) this.bump();
  }

  /** Call at the end of the stream. */
  abstract finish(): void;

  /** Removes, in decoding order, the pictures whose place is known. */
  take(): Placed<Item>[] {
    const unplaced = this.#held.findIndex(({ slot }) => slot === UNPLACED);
    return this.#held.splice(0, unplaced < 0 ? this.#held.length : unplaced);
  }

  /** Sees to it that the picture is shown or hidden, now or later. */
  protected abstract follow(
    placed: Placed<Item>,
    units: Uint8Array[],
    header: Header | undefined,
    isCutOut: boolean,
  ): void;

  /** Shows the waiting picture that comes first. */
  protected abstract bump(): void;

  protected show(placed: Placed<Item>): void {
    placed.rank = this.#ranks++;
    placed.slot = this.#slots++;
  }

  protected hide(placed: Placed<Item>): void {
    placed.slot = this.#slots++;
  }
}
