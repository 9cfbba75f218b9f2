// A Matroska file that can be read anywhere.

import type { SampleTrack } from '../container.js';
import { timeToNext } from '../durations.js';
import type { ByteSource } from '../sources/byte-source.js';
import { FileWindow } from '../sources/byte-window.js';
import { MAX_SOUND_DISTANCE, Stops, untilFault } from '../stops.js';
import type { Stop } from '../stops.js';
import { MAX_REORDERING } from '../../codecs/samples.js';
import type { AudioPacket, ReaderContext } from '../streams.js';
import { ClusterWalk, startOf } from './cluster-walk.js';
import type { Block, Place } from './cluster-walk.js';
import { elementAt, ID } from './ebml.js';
import { picturesOf, SoundTimer } from './samples.js';
import type { BlockSample } from './samples.js';
import { readCues } from './segment.js';
import type { Segment } from './segment.js';

export class StoredFile implements SampleTrack<BlockSample> {
  readonly #source: ByteSource;
  readonly #segment: Segment;
  readonly #context: ReaderContext;
  readonly #stops: Stops<Place>;
  #origin: number | undefined;

  constructor(source: ByteSource, segment: Segment, context: ReaderContext) {
    this.#source = source;
    this.#segment = segment;
    this.#context = context;
    this.#stops = new Stops(startOf(segment), {
      read: () => this.#readIndex(),
      check: async ({ place }) => (await elementAt(new FileWindow(source), place.position))?.id === ID.cluster,
    });
  }

  /** Each picture waits for those that may be shown next, which tell how long it lasts. */
  async *samples(first?: BlockSample, timesOnly = false): AsyncGenerator<BlockSample, void> {
    const waiting: Block[] = [];
    const times: number[] = [];
    const takeFirst = (): AsyncIterable<BlockSample> => {
      const length = timeToNext(times, times.length - waiting.length);
      const [block] = waiting.splice(0, 1);
      if (times.length > 3 * MAX_REORDERING) times.shift();
      return picturesOf(
        block,
        length ? Math.round(length / block.frames.length) : block.duration,
        timesOnly,
        this.#context,
      );
    };
    let failure: { error: unknown } | undefined;
    const blocks = this.#blocks('video', first?.block);
    for (;;) {
      const next = await blocks.next().catch((error: unknown) => void (failure = { error }));
      if (!next?.value) break;
      times.push(next.value.timestamp);
      if (waiting.push(next.value) > MAX_REORDERING) yield* takeFirst();
    }
    while (waiting.length > 0) yield* takeFirst();
    if (failure) throw failure.error;
  }

  async keyUpTo(time: number): Promise<BlockSample | undefined> {
    const block = await this.#lastKeyUpTo('video', time);
    return (block && (await picturesOf(block, block.duration, true, this.#context).next()).value) ?? undefined;
  }

  async *sound(from: number): AsyncGenerator<AudioPacket, void> {
    const timer = new SoundTimer();
    for await (const block of untilFault(this.#blocks('sound', await this.#lastKeyUpTo('sound', from)))) {
      yield* timer.push(block);
    }
    yield* timer.push();
  }

  /** The header says nothing of a file that was cut, or of one that was joined to it. */
  async findEnd(): Promise<number | undefined> {
    const { header, statedDuration } = this.#segment;
    const excess = this.#source.size - header.end;
    return header.end === Infinity || (excess >= 0 && excess < header.end / 100) ? statedDuration : undefined;
  }

  /** A muxer may have put the times of a track from an AVI file in order after all. */
  async hasAscendingTimes(): Promise<boolean> {
    let [count, previous] = [0, -Infinity];
    for await (const { timestamp } of untilFault(this.#blocks('video'))) {
      if (timestamp < previous) return false;
      if (++count > 2 * MAX_REORDERING) break;
      previous = timestamp;
    }
    return true;
  }

  async *#blocks(kind: Block['kind'], first?: BlockSample['block']): AsyncGenerator<Block, void> {
    for await (const block of this.#walk(first?.place ?? startOf(this.#segment))) {
      if (block.kind === kind && block.position >= (first?.position ?? 0)) yield block;
    }
  }

  async *#walk(start: Place): AsyncGenerator<Block, void> {
    let place: Place | undefined;
    for await (const block of new ClusterWalk(new FileWindow(this.#source), start, this.#context)) {
      if (block.kind === 'video' && block.place !== place) {
        this.#origin ??= block.timestamp;
        this.#stops.remember({ time: block.timestamp, place: (place = block.place) });
      }
      yield block;
    }
  }

  #lastKeyUpTo(kind: Block['kind'], time: number): Promise<Block | undefined> {
    return this.#stops.searchBack(time, async (start, end) => {
      let found: Block | undefined;
      // Where every picture is flagged as key, those after the first late one may still be in time.
      let late = 0;
      for await (const block of untilFault(this.#walk(start))) {
        const { timestamp, isKey, frames } = block;
        if (block.position >= end || timestamp > time + MAX_SOUND_DISTANCE) break;
        if (block.kind !== kind) continue;
        if (timestamp > time && ++late > (kind === 'video' ? MAX_REORDERING : 0)) break;
        const isStart = (isKey || kind === 'sound') && frames[0].length > 0;
        if (isStart && timestamp <= time && timestamp >= (found?.timestamp ?? -Infinity)) found = block;
      }
      return found;
    });
  }

  async #readIndex(): Promise<Stop<Place>[]> {
    if (this.#source.remote?.servesRanges === false) return [];
    const cues = await readCues(new FileWindow(this.#source), this.#segment);
    return cues.map(({ time, position }) => ({
      time,
      place: { ...startOf(this.#segment), position, origin: this.#origin },
    }));
  }
}
