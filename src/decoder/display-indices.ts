// Gives block data the display index of its picture, and of each picture that it refers to.
//
// A decoder names a reference by its timestamp. One that is shown later has an index only once all pictures between
// the two are known, and those may be decoded later still. So chunks are read ahead of the decoder.

import type { BlockTables } from '../blocks/block-tables.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import { FrameIndex } from '../demux/frame-index.js';
import type { VideoChunk } from '../demux/types.js';

const NOT_SHOWN = -1;
/** Bounds the memory where timestamps make no sense. */
const MAX_HELD_CHUNKS = 256;
const KEPT_CHUNK_TIMES = 4096;

/** For one reading of a track. */
export class DisplayIndices {
  readonly #firstIndex: number;
  /** The times of the chunks that have been read. */
  readonly #read = new FrameIndex();
  /** The times of the pictures that have been numbered. A long-term reference may be any of them. */
  readonly #shown: number[] = [];

  constructor(firstIndex: number) {
    this.#firstIndex = firstIndex;
  }

  /** Gives the same chunks. One that comes in display order refers to no later picture, and so need not wait. */
  async *readAhead(chunks: AsyncIterable<VideoChunk>): AsyncGenerator<VideoChunk, void> {
    const read = this.#read;
    /** Each with the latest time that it may refer to, if that is after its own. */
    const held: { chunk: VideoChunk; awaited: number | undefined }[] = [];
    const isSettled = (time: number | undefined): boolean =>
      time === undefined || read.count - read.indexAt(time) > MAX_REORDERING || held.length > MAX_HELD_CHUNKS;
    try {
      for await (const chunk of chunks) {
        const { timestamp, duration } = chunk;
        held.push({ chunk, awaited: timestamp >= 0 && timestamp < read.last ? read.last : undefined });
        if (timestamp >= 0) read.add(timestamp, duration, 0);
        read.keepAbout(KEPT_CHUNK_TIMES);
        while (held.length > 0 && isSettled(held[0].awaited)) yield held.splice(0, 1)[0].chunk;
      }
    } catch (error) {
      for (const { chunk } of held) yield chunk;
      throw error;
    }
    for (const { chunk } of held) yield chunk;
  }

  /** Call for each picture, in display order. */
  number(tables: BlockTables): void {
    tables.index = this.#firstIndex + this.#shown.push(tables.timestamp) - 1;
    for (const reference of tables.references ?? []) reference.index = this.#indexOf(reference.timestamp, tables);
  }

  #indexOf(time: number, { index, timestamp }: BlockTables): number {
    if (time < 0) return NOT_SHOWN;
    const [firstTime] = this.#shown;
    if (time > timestamp) return index + this.#distance(timestamp, time);
    if (time < firstTime) return this.#firstIndex + this.#distance(firstTime, time);
    const place = this.#shown.lastIndexOf(time);
    return place < 0 ? NOT_SHOWN : this.#firstIndex + place;
  }

  #distance(from: number, to: number): number {
    return this.#read.indexAt(to) - this.#read.indexAt(from);
  }
}
