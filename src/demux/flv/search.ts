// Finds a time in a large FLV file by the time stamps of tags here and there. That works where they rise throughout.

import { KIB, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import type { VideoSample } from '../../codecs/samples.js';
import { ByteCursor } from '../sources/byte-cursor.js';
import type { ByteSource } from '../sources/byte-source.js';
import type { Placed } from '../track/interleaved.js';
import { NEW_CLOCK } from './clock.js';
import { videoPackets } from './packets.js';
import { FlvReader } from './samples.js';
import type { FlvPlace } from './samples.js';
import { findTag, readTags, TagType } from './tags.js';

/** If no more than this is left, reading on is quick enough, and it cannot miss a new sequence header or a restart. */
const LOCAL_READ_ON = 256 * MIB;
const REMOTE_READ_ON = 4 * MIB;
/** A search ends when it is this close. */
const CLOSE_BYTES = 256 * KIB;
const MAX_PROBE_BYTES = 32 * MIB;
/** The number of evenly spread places at which the time stamps must rise. */
const CHECKS = 6;
/** Sound is stored at most this far from its pictures, in milliseconds. */
const MAX_SOUND_SKEW = 2000;

/** A picture's tag, with the time at which it is decoded, in milliseconds. */
interface Mark {
  position: number;
  time: number;
}

export class FlvSearch {
  readonly #source: ByteSource;
  /** By position, with their time stamps as they are. */
  readonly #probed = new Map<number, Mark | undefined>();

  constructor(source: ByteSource) {
    this.#source = source;
  }

  async findEnd(known: FlvPlace): Promise<number | undefined> {
    const { size, remote } = this.#source;
    if (remote?.servesRanges === false) {
      const { duration } = known.metadata;
      return duration && Math.round(1000 * ((known.origin ?? 0) + 1000 * duration));
    }
    if (!remote && !(await this.#risingMarks(known))) return undefined;
    for (let length = CLOSE_BYTES; length <= MAX_PROBE_BYTES; length *= 4) {
      const mark = await this.#probe(Math.max(known.position, size - length), known);
      if (mark && mark.time < known.clock.decoded) break;
      let end: number | undefined;
      for await (const { timestamp, duration } of mark ? this.#picturesFrom(mark, known) : []) {
        end = Math.max(end ?? -Infinity, timestamp + duration);
      }
      if (end !== undefined) return end;
    }
    return undefined;
  }

  async findSound(time: number, known: FlvPlace): Promise<FlvPlace | undefined> {
    const mark = await this.#markUpTo(time / 1000 - MAX_SOUND_SKEW, known);
    return mark && placeAt(mark, known);
  }

  async findKey(time: number, known: FlvPlace): Promise<FlvPlace | undefined> {
    const near = await this.#markUpTo(time / 1000, known);
    if (!near) return undefined;
    let mark: Mark | undefined = near;
    let end = Infinity;
    for (let back = CLOSE_BYTES; mark && mark.position > known.position; back *= 2) {
      let key: FlvPlace | undefined;
      for await (const { type, timestamp, place } of this.#picturesFrom(mark, known)) {
        if (place.position >= end || timestamp > time) break;
        if (type === 'key') key = place;
      }
      if (key) return key;
      end = mark.position;
      mark = await this.#probe(Math.max(known.position, near.position - back), known);
    }
    return undefined;
  }

  async #markUpTo(time: number, known: FlvPlace): Promise<Mark | undefined> {
    const { size, remote } = this.#source;
    const readOn = remote ? REMOTE_READ_ON : LOCAL_READ_ON;
    if (!known.coding || size - known.position <= readOn || remote?.servesRanges === false) return undefined;
    const marks = await this.#risingMarks(known);
    if (!marks) return undefined;
    let low = marks.findLast((mark) => mark.time <= time) ?? marks[0];
    let high = marks.find((mark) => mark.time > time) ?? { position: size, time: Infinity };
    for (let round = 0; high.position - low.position > CLOSE_BYTES; round++) {
      // The bit rate is seldom even, so guesses keep away from the ends, and every third one halves.
      const guess = high.time === Infinity || round % 3 === 2 ? 0.5 : (time - low.time) / (high.time - low.time);
      const span = high.position - low.position;
      const offset = Math.max(CLOSE_BYTES / 2, Math.min(span * guess, span - CLOSE_BYTES / 2));
      const position = low.position + Math.floor(offset);
      const mark = await this.#probe(position, known);
      if (mark && (mark.time < low.time || (mark.time > high.time && mark.position < high.position))) return undefined;
      if (mark && mark.time <= time) low = mark;
      else high = { position, time: mark?.time ?? high.time };
    }
    return low.position - known.position > readOn ? low : undefined;
  }

  /** From `known` to the end of the file; nothing if their times do not rise. */
  async #risingMarks(known: FlvPlace): Promise<Mark[] | undefined> {
    const { size } = this.#source;
    const marks: Mark[] = [{ position: known.position, time: Math.max(known.clock.decoded, -(2 ** 31)) }];
    for (let check = 1; check <= CHECKS; check++) {
      const position = Math.min(Math.floor((size * check) / CHECKS), size - CLOSE_BYTES);
      const mark = position > known.position ? await this.#probe(position, known) : undefined;
      if (mark) marks.push(mark);
    }
    return marks.every(({ time }, at) => at === 0 || time >= marks[at - 1].time) ? marks : undefined;
  }

  /** The first picture from a position on. */
  async #probe(position: number, { clock }: FlvPlace): Promise<Mark | undefined> {
    if (!this.#probed.has(position)) this.#probed.set(position, await this.#firstFrame(position));
    const mark = this.#probed.get(position);
    return mark && { position: mark.position, time: mark.time + clock.offset };
  }

  async #firstFrame(position: number): Promise<Mark | undefined> {
    const source = this.#source;
    const size = Math.min(source.size, position + MAX_PROBE_BYTES);
    const part: ByteSource = { size, remote: source.remote, read: (start, end) => source.read(start, end), close() {} };
    const cursor = new ByteCursor(part, position);
    await findTag(cursor);
    for await (const tag of readTags(cursor)) {
      const isVideo = tag.type === TagType.Video && !tag.isDamaged;
      if (isVideo && videoPackets(tag.body)?.some(({ content }) => content === 'frame')) {
        return { position: tag.position, time: tag.time };
      }
    }
    return undefined;
  }

  async *#picturesFrom(mark: Mark, known: FlvPlace): AsyncGenerator<Placed<FlvPlace, VideoSample>, void> {
    try {
      const reader = new FlvReader(this.#source, placeAt(mark, known), { kind: 'video', warn: () => {} });
      for await (const sample of reader.samples()) if (sample.kind === 'video') yield sample;
    } catch (error) {
      if (!(error instanceof MvVideoError && error.code === 'truncated-file')) throw error;
    }
  }
}

/** Takes it that nothing but the time has changed since `known`. */
function placeAt({ position }: Mark, known: FlvPlace): FlvPlace {
  const { offset, step } = known.clock;
  return { ...known, position, isEstimated: true, clock: { ...NEW_CLOCK, offset, step } };
}
