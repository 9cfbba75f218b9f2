// Makes samples of the chunks of an AVI file. Chunks state no times: each takes some ticks of its stream.

import { counted } from '../../base/wording.js';
import type { AudioSample } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { Place, Placed, Reading } from '../track/interleaved.js';
import { FrameSplitter } from '../track/sound-frames.js';
import { partPositions } from './chunk-index.js';
import type { AviIndex } from './chunk-index.js';
import { streamOf } from './chunks.js';
import type { Chunk, Gap } from './chunks.js';
import { endOf } from './header.js';
import type { AviHeader, SoundHeader, Stream } from './header.js';

/** Some encoders fill a dropped frame with one byte. */
const MAX_EMPTY_FRAME_BYTES = 1;
const SECTOR = 512;

export interface AviPlace extends Place {
  /** How many ticks of each stream come before. */
  frames: number;
  soundTicks: number;
  /** Where the current list of samples should end; 0 if unknown. */
  listEnd: number;
}

export interface AviFile {
  header: AviHeader;
  /** Of a stream, once it has ended. */
  size(): number | undefined;
  /** Set once it has been loaded. */
  index?: AviIndex;
  loadIndex(): Promise<AviIndex | undefined>;
  /** Whether decoding can start with a chunk's data. */
  isKey(data: Uint8Array): boolean;
}

export function timeOf({ start, tick }: Stream, ticks: number): number {
  return Math.round((start + ticks) * tick);
}

export function placeOf({ sound }: AviHeader, place: Omit<AviPlace, 'soundTime'>): AviPlace {
  return { ...place, soundTime: sound ? timeOf(sound, place.soundTicks) : 0 };
}

/** The least size that the header promises. */
export function statedSizeOf({ riffEnd, video }: AviHeader): number {
  return Math.max(riffEnd, partPositions(video).at(-1) ?? 0);
}

/** One run through the chunks, from a place on. */
export class AviReader {
  readonly #file: AviFile;
  readonly #reading: Reading;
  #frames: number;
  #soundTicks: number;
  #listEnd: number;
  /** A picture lasts until the next, so empty chunks after it make it longer. */
  #held: Placed<AviPlace, VideoSample> | undefined;
  #splitter = new FrameSplitter();
  #isFramed: boolean | undefined;
  /** Where damage starts that has not been told yet. */
  #damage: { position: number; frames: number } | undefined;
  /** How far the latest list of samples ended from where it should. */
  #slip = 0;
  #hasWarned = false;
  #hasPassedSamples = false;

  constructor(file: AviFile, from: AviPlace, reading: Reading) {
    this.#file = file;
    this.#reading = reading;
    ({ frames: this.#frames, soundTicks: this.#soundTicks, listEnd: this.#listEnd } = from);
  }

  async *samples(chunks: AsyncIterable<Chunk | Gap>): AsyncGenerator<Placed<AviPlace>, void> {
    let end: Gap | undefined;
    for await (const chunk of chunks) {
      if ('id' in chunk) yield* this.#samplesOf(chunk);
      else if (chunk.isAtEnd) end = chunk;
      else {
        this.#damage ??= { position: chunk.position, frames: this.#frames };
        this.#splitter = new FrameSplitter();
        await this.#file.loadIndex();
      }
    }
    yield* this.#release();
    this.#checkEnd(end);
  }

  *#samplesOf(chunk: Chunk): Generator<Placed<AviPlace>> {
    const { header, index } = this.#file;
    const { id, position, data } = chunk;
    const stream = streamOf(id);
    if (id === 'movi') [this.#listEnd, this.#hasPassedSamples] = [endOf(chunk), false];
    if ((id === 'idx1' || id === 'AVIX') && !this.#hasPassedSamples) {
      this.#hasPassedSamples = true;
      if (this.#listEnd > 0) this.#slip ||= position - this.#listEnd;
      this.#tellDamage();
    }
    if (stream === undefined) return;
    this.#hasPassedSamples = false;
    const entry = index?.video.entryFrom(position) ?? 0;
    const isListed = index?.video.positions[entry] === position;
    // The index also knows of frames that are lost, or were dropped without leaving a chunk.
    if (index && (isListed || (this.#damage && entry < index.video.positions.length))) {
      this.#frames = Math.max(this.#frames, index.video.ticksBefore(position));
      if (this.#damage) this.#soundTicks = index.sound?.ticksBefore(position) ?? this.#soundTicks;
    }
    this.#tellDamage();
    const place = placeOf(header, {
      position,
      frames: this.#frames,
      soundTicks: this.#soundTicks,
      listEnd: this.#listEnd,
    });
    if (stream === header.video.number) {
      if (data.length > MAX_EMPTY_FRAME_BYTES && this.#reading.kind !== 'audio') {
        yield* this.#release();
        const isKey = (isListed && index.video.keys[entry]) || this.#file.isKey(data);
        const timestamp = timeOf(header.video, this.#frames);
        const { coding } = header.video;
        const type = isKey ? 'key' : 'delta';
        this.#held = { kind: 'video', type, timestamp, duration: 0, data, byteLength: data.length, coding, place };
      }
      this.#frames++;
    } else if (stream === header.sound?.number) {
      this.#soundTicks += header.sound.ticksOf(data.length);
      if (this.#reading.kind === 'video' || data.length === 0 || chunk.isDamaged) return;
      for (const sample of this.#sound(header.sound, data, place.soundTime)) yield { ...sample, place };
    }
  }

  *#release(): Generator<Placed<AviPlace>> {
    const held = this.#held;
    this.#held = undefined;
    if (held) yield { ...held, duration: timeOf(this.#file.header.video, this.#frames) - held.timestamp };
  }

  *#sound(sound: SoundHeader, data: Uint8Array, timestamp: number): Generator<AudioSample> {
    const duration = timeOf(sound, this.#soundTicks) - timestamp;
    const { coding, frames } = sound;
    this.#isFramed ??= !coding || frames?.(data, 0) !== undefined;
    if (frames && this.#isFramed) yield* this.#splitter.push(frames, data, timestamp, duration);
    else if (coding) yield { kind: 'audio', type: 'key', timestamp, duration, data, coding };
  }

  #tellDamage(): void {
    if (!this.#damage) return;
    const { position, frames } = this.#damage;
    this.#damage = undefined;
    const lost = this.#frames > frames ? `, with ${counted(this.#frames - frames, 'frame')}` : '';
    this.#warn(`data is lost after byte ${position}, at ${this.#secondsAt(frames)} s${lost}`);
  }

  #secondsAt(frames: number): string {
    return ((frames * this.#file.header.video.tick) / 1e6).toFixed(1);
  }

  #warn(loss: string): void {
    this.#hasWarned = true;
    this.#reading.warn(lostToDamage(loss));
  }

  #checkEnd(gap: Gap | undefined): void {
    const { header } = this.#file;
    const { length } = header.video;
    const size = this.#file.size() ?? Infinity;
    const statedSize = Math.max(statedSizeOf(header), this.#listEnd);
    const isFinished = header.riffEnd > 0 && length > 0;
    const hasAll = isFinished && this.#frames === length;
    // What is wrong in the index or after it costs no picture.
    const isPastSamples =
      this.#hasPassedSamples || (hasAll && gap?.cutId === undefined && (gap?.position ?? 0) >= this.#listEnd);
    if (!this.#hasPassedSamples) this.#tellDamage();
    if (gap?.cutId !== undefined && !isPastSamples && !hasAll && gap.cutId !== 'idx1') {
      throw truncatedFile(`it ends inside the chunk at byte ${gap.position}`);
    }
    if (gap && gap.cutId === undefined && !isPastSamples && !hasAll) {
      this.#warn(`nothing can be read from byte ${gap.position} on, at ${this.#secondsAt(this.#frames)} s`);
    }
    if (this.#hasWarned) return;
    // Bytes that are missing or repeated may happen to end at the start of a chunk. Sizes are often a little wrong.
    if (this.#slip !== 0 && (this.#slip % SECTOR === 0 || (this.#frames < length && size < statedSize))) {
      this.#warn(`${Math.abs(this.#slip)} bytes are ${this.#slip < 0 ? 'missing' : 'too many'} among its pictures`);
    } else if (isFinished && this.#frames < length && size < statedSize) {
      throw truncatedFile(`it has ${this.#frames} of its ${counted(length, 'frame')}`);
    }
  }
}
