// Gives a picture the order count that it has when its track is decoded from the start.
//
// Headers hold only the low bits of a count. A decoder that starts at an open GOP takes the high bits for 0, so all its
// counts are off by one amount until the stream resets them. That amount takes reading every header back to a reset.

import { withShiftedCounts } from '../blocks/shifted-counts.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import type { VideoTrack } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { codecOfString } from '../codecs/registry.js';
import type { Picture } from '../picture/picture.js';
import { mainPictureOf } from '../codecs/header-stream.js';
import type { HeaderStream } from '../codecs/header-stream.js';
import { shiftAtKey } from './key-counts.js';

/** How far the first reading goes back, in microseconds. Each further one goes twice as far. */
const FIRST_STEP = 4_000_000;

interface Counted {
  timestamp: number;
  poc: number;
}

/** What one reading has found. The counts agree with each other, and are the true ones if `isTrue`. */
interface Stretch {
  /** The picture that the reading was to reach. */
  goal: Counted;
  /** The key pictures on the way, and the first picture of any kind. */
  marks: Counted[];
  isTrue: boolean;
}

/** The true order counts of one track that can be read again. It remembers what it has read. */
export class OrderCounts {
  readonly #track: VideoTrack;
  /** By timestamp. */
  readonly #known = new Map<number, number>();
  #turn: Promise<unknown> = Promise.resolve();

  constructor(track: VideoTrack) {
    this.#track = track;
  }

  /** Gives a function that corrects the pictures of one decoder, which it is to be given one after another. */
  corrector(signal?: AbortSignal): (picture: Picture) => Promise<void> {
    const shifts = new Map<number, number>();
    const countOf = (timestamp: number): Promise<number | undefined> => this.countOf(timestamp, signal);
    return async ({ info, blocks }) => {
      const { countedFrom, timestamp, poc } = info;
      if (countedFrom === undefined) return;
      const shift =
        shifts.get(countedFrom) ??
        (await shiftAtKey(this.#track, countedFrom, countOf, signal).catch(unlessSourceFails)) ??
        ((await countOf(timestamp)) ?? poc) - poc;
      shifts.set(countedFrom, shift);
      delete info.countedFrom;
      info.poc += shift;
      if (blocks) Object.assign(blocks.tables, withShiftedCounts(blocks.tables, shift));
    };
  }

  /** Gives nothing if damage is in the way. Calls take turns, so that each can use what those before it have read. */
  countOf(timestamp: number, signal?: AbortSignal): Promise<number | undefined> {
    const count = this.#turn.then(() => this.#find(timestamp, signal));
    this.#turn = count.catch(() => {});
    return count;
  }

  /** Reads backwards in stretches, each up to the start of the one after it. */
  async #find(timestamp: number, signal: AbortSignal | undefined): Promise<number | undefined> {
    /** In the counts of the latest stretch. The wanted picture comes first. */
    let found: Counted[] = [{ timestamp, poc: 0 }];
    let [goal] = found;
    for (let from = timestamp, step = FIRST_STEP; !this.#known.has(timestamp); step *= 2) {
      const end = Math.min(from, goal.timestamp);
      from = this.#latestKnownIn(Math.max(0, end - step), end);
      const stretch = await this.#read(from, goal.timestamp, signal);
      if (!stretch) return undefined;
      const shift = stretch.goal.poc - goal.poc;
      found = [...found.map((mark) => ({ ...mark, poc: mark.poc + shift })), ...stretch.marks];
      [goal] = stretch.marks;
      if (stretch.isTrue) for (const mark of found) this.#known.set(mark.timestamp, mark.poc);
    }
    return this.#known.get(timestamp);
  }

  /** `start` if none is known. */
  #latestKnownIn(start: number, end: number): number {
    return [...this.#known.keys()].reduce((latest, time) => (time > latest && time < end ? time : latest), start);
  }

  async #read(from: number, goalTime: number, signal: AbortSignal | undefined): Promise<Stretch | undefined> {
    let headers: HeaderStream | undefined;
    let marks: Counted[] = [];
    let isTrue = from === 0;
    let shift = 0;
    let hasStarted = false;
    let laterPictures = 0;
    /** The counts from here on are the true ones, once `by` is added. Earlier marks go if they count otherwise. */
    const trustCounts = (by: number, keepsMarks: boolean): void => {
      if (!keepsMarks) marks = [];
      isTrue = true;
      shift = by;
    };
    try {
      for await (const { config, data, timestamp, type } of this.#track.chunks({ from, signal, isAside: true })) {
        // Every decoder starts afresh where the track changes or jumps.
        if (config && hasStarted) trustCounts(0, false);
        if (config) {
          const open = await codecOfString(config.codec)?.headers?.();
          headers = open?.(config);
          hasStarted = true;
        }
        const order = headers && mainPictureOf(headers.read(data))?.order;
        if (timestamp > goalTime && ++laterPictures > 2 * MAX_REORDERING) break;
        if (!order) continue;
        const known = this.#known.get(timestamp);
        if (!order.countsFromEntry) trustCounts(0, isTrue);
        else if (!isTrue && known !== undefined) trustCounts(known - order.poc, false);
        const counted = { timestamp, poc: order.poc + shift };
        if (timestamp >= 0 && (type === 'key' || marks.length === 0)) marks.push(counted);
        if (timestamp === goalTime) return { goal: counted, marks, isTrue };
      }
    } catch (error) {
      unlessSourceFails(error);
    }
    return undefined;
  }
}

/** The picture itself is sound, so only a source that fails is worth an error. */
function unlessSourceFails(error: unknown): undefined {
  if (!(error instanceof MvVideoError) || ['network', 'not-found', 'load-failed'].includes(error.code)) throw error;
}
