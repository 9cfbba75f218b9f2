// Where reading can start in a file that has no table of its samples.

import { isFaultOfFile } from './errors.js';
import { countUpTo } from './frame-index.js';

/** A place to start reading, and when a picture there is shown. */
export interface Stop<Place> {
  time: number;
  place: Place;
}

/** What the file itself says of its stops. It is asked only for a jump. */
export interface StopIndex<Place> {
  read(): Promise<Stop<Place>[]>;
  /** Whether the file has there what the index promises. */
  check(stop: Stop<Place>): Promise<boolean>;
}

/** Stops are kept this far apart. */
const DISTANCE = 1_000_000;
/** Sound is taken to lie no further than this from its pictures. */
export const MAX_SOUND_DISTANCE = 30_000_000;

/** Knows the places that reading has passed, and those that the file's index names. */
export class Stops<Place extends { position: number }> {
  readonly #index: StopIndex<Place>;
  /** Ascending in time and in position. */
  #stops: (Stop<Place> & { isUnchecked?: boolean })[];
  #indexing: Promise<void> | undefined;

  constructor(start: Place, index: StopIndex<Place>) {
    this.#stops = [{ time: -Infinity, place: start }];
    this.#index = index;
  }

  remember(stop: Stop<Place> & { isUnchecked?: boolean }): void {
    const at = countUpTo(this.#stops, stop.place.position, ({ place }) => place.position);
    const [before, after] = [this.#stops[at - 1], this.#stops[at]];
    const isNew = before && stop.place.position > before.place.position && stop.time >= before.time + DISTANCE;
    if (isNew && !(after?.time <= stop.time)) this.#stops.splice(at, 0, stop);
  }

  /** The last stop up to a time. */
  async upTo(time: number): Promise<Stop<Place>> {
    const reached = Math.max(0, this.#stops[this.#stops.length - 1].time);
    if (time > reached + DISTANCE || this.#indexing) await (this.#indexing ??= this.#readIndex());
    for (;;) {
      const stop = this.#stops[countUpTo(this.#stops, time, (it) => it.time) - 1];
      if (stop.isUnchecked && (await this.#index.check(stop))) stop.isUnchecked = false;
      if (!stop.isUnchecked) return stop;
      // An index that is wrong once, as that of a joined or damaged file is, is not asked again.
      this.#stops = this.#stops.filter(({ isUnchecked }) => !isUnchecked);
    }
  }

  /** Searches from the last stop up to a time, and then from ever earlier ones up to the position already searched. */
  async searchBack<Found>(
    time: number,
    search: (start: Place, end: number) => Promise<Found | undefined>,
  ): Promise<Found | undefined> {
    for (let [before, end] = [time, Infinity]; ;) {
      const stop = await this.upTo(before);
      const found = await search(stop.place, end);
      if (found || stop.time === -Infinity) return found;
      [before, end] = [stop.time - DISTANCE / 2, stop.place.position];
    }
  }

  async #readIndex(): Promise<void> {
    try {
      for (const stop of await this.#index.read()) this.remember({ ...stop, isUnchecked: true });
    } catch (error) {
      this.#indexing = undefined;
      throw error;
    }
  }
}

/** Ends at a fault of the file, which is left for whoever reads the pictures to report. */
export async function* untilFault<Item>(items: AsyncIterable<Item>): AsyncGenerator<Item, void> {
  try {
    yield* items;
  } catch (error) {
    if (!isFaultOfFile(error)) throw error;
  }
}
