// Makes tracks of a container whose samples are found by reading on from a known place, as in FLV and AVI.

import { MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import type { AudioCoding, AudioSample, Sample, SampleTrack } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from '../sources/byte-source.js';
import { ByteStream } from '../sources/byte-stream.js';
import { untilFault } from '../stops.js';
import { UNEDITED } from '../streams.js';
import type { AudioPacket, AudioStream, Bytes, ReaderContext } from '../streams.js';
import { tracksOfStream } from './stream-tracks.js';
import type { StreamTracks } from './stream-tracks.js';

/** Up to this far past what has been read, reading on is better than a jump. */
const NEAR = 5_000_000;
/** Sound is looked for in this much of the start of a file that announces it. */
const LOCAL_SOUND_SEARCH = 32 * MIB;
const REMOTE_SOUND_SEARCH = 2 * MIB;
/** It is also looked for among this many samples where it is not announced. */
const UNANNOUNCED_SOUND_SAMPLES = 16;
const MAX_REMEMBERED_WARNINGS = 1000;

/** All that it takes to read on from a position. */
export interface Place {
  position: number;
  /** The sound before the position ends by this time. */
  soundTime: number;
  /** Set if reading from the start might arrive here in another state. */
  isEstimated?: boolean;
}

/** A sample, with a place from which reading gives it first among its kind. */
export type Placed<At, Item extends Sample = Sample> = Item & { place: At };

export interface Reading {
  /** The other kind may be left out. */
  kind?: Sample['kind'];
  warn(warning: MvVideoError): void;
}

export interface InterleavedFile<At extends Place> {
  start: At;
  /** The samples' data may be views of larger buffers. */
  read(from: At, reading: Reading): AsyncGenerator<Placed<At>, void>;
  /**
   * The place of the last key picture up to a time, or one shortly before the sound of that time; nothing if only
   * reading on finds it. `known` is the furthest that reading from the start has come.
   */
  jump(kind: Sample['kind'], time: number, known: At): Promise<At | undefined>;
  findEnd(known: At): Promise<number | undefined>;
  announcesSound(): boolean;
}

export async function interleavedTracks<At extends Place>(
  file: InterleavedFile<At>,
  source: Bytes,
  context: ReaderContext,
): Promise<StreamTracks> {
  const told = new Set<string>();
  const warn = (warning: MvVideoError): void => {
    if (told.has(warning.message)) return;
    if (told.size < MAX_REMEMBERED_WARNINGS) told.add(warning.message);
    context.warn(warning);
  };
  if (source instanceof ByteStream) {
    let count = 0;
    const expectsSound = (): boolean =>
      context.isForPlayback && (file.announcesSound() || count++ < UNANNOUNCED_SOUND_SAMPLES);
    const samples = file.read(file.start, { kind: context.isForPlayback ? undefined : 'video', warn });
    return tracksOfStream(copied(samples, warn), expectsSound);
  }
  const stored = new StoredTracks(file, warn);
  const video: SampleTrack<Placed<At, VideoSample>> = {
    samples: (first, timesOnly) => stored.pictures(first?.place ?? file.start, timesOnly),
    keyUpTo: (time) => stored.keyUpTo(time),
    findEnd: () => file.findEnd(stored.known),
  };
  return { video, audio: context.isForPlayback ? await stored.openSound(source) : null };
}

/** A track has one coding of sound, and a decoder would make noise of another. */
function isSameSound(first: AudioCoding, coding: AudioCoding, warn: Reading['warn']): boolean {
  if (coding === first || JSON.stringify(coding) === JSON.stringify(first)) return true;
  const message = 'The sound changes its format, and is silent from there. Convert the sound to one format.';
  warn(new MvVideoError('unsupported-codec', message));
  return false;
}

async function* copied<At>(samples: AsyncIterable<Placed<At>>, warn: Reading['warn']): AsyncGenerator<Sample, void> {
  let sound: AudioCoding | undefined;
  for await (const { place: _, ...sample } of samples) {
    if (sample.kind === 'video' || isSameSound((sound ??= sample.coding), sample.coding, warn)) {
      yield { ...sample, data: sample.data.slice() };
    }
  }
}

async function firstOf<Item>(items: AsyncIterable<Item>): Promise<Item | undefined> {
  for await (const item of items) return item;
  return undefined;
}

/** Remembers the key pictures that reading has passed. */
class StoredTracks<At extends Place> {
  /** The furthest place that reading from the start has reached. */
  known: At;
  /** The latest time of a picture up to there. */
  #knownTime = -Infinity;
  readonly #keys: { timestamp: number; place: At }[] = [];

  constructor(
    private readonly file: InterleavedFile<At>,
    private readonly warn: Reading['warn'],
  ) {
    this.known = file.start;
  }

  async *pictures(from: At, timesOnly = false): AsyncGenerator<Placed<At, VideoSample>, void> {
    const isExact = !from.isEstimated && from.position <= this.known.position;
    for await (const sample of this.file.read(from, { kind: 'video', warn: this.warn })) {
      if (sample.kind !== 'video') continue;
      const { place, timestamp } = sample;
      if (isExact && (place.position > this.known.position || this.#knownTime === -Infinity)) {
        const isLatestKey = sample.type === 'key' && timestamp > (this.#keys.at(-1)?.timestamp ?? -Infinity);
        if (isLatestKey) this.#keys.push({ timestamp, place });
        this.known = place;
        this.#knownTime = Math.max(this.#knownTime, timestamp);
      }
      yield timesOnly ? sample : { ...sample, data: sample.data.slice() };
    }
  }

  async keyUpTo(time: number): Promise<Placed<At, VideoSample> | undefined> {
    let place = await this.#jump('video', time);
    if (!place && time > this.#knownTime) {
      // A key picture is shown after all that come before it.
      for await (const { timestamp } of untilFault(this.pictures(this.known, true))) if (timestamp > time) break;
    }
    place ??= this.#keys[countUpTo(this.#keys, time, (key) => key.timestamp) - 1]?.place;
    return place && firstOf(untilFault(this.pictures(place)));
  }

  async #jump(kind: Sample['kind'], time: number): Promise<At | undefined> {
    return time > Math.max(0, this.#knownTime) + NEAR ? this.file.jump(kind, time, this.known) : undefined;
  }

  async openSound(source: ByteSource): Promise<AudioStream | null> {
    const { file } = this;
    let first = await this.#soundNear(file.start, source);
    // Some files hold all their sound after their pictures.
    const later = !first && file.announcesSound() ? await file.jump('audio', 0, file.start) : undefined;
    if (later) first = await this.#soundNear(later, source);
    if (!first) return null;
    const start = first;
    return { ...first.coding, edits: UNEDITED, packets: (from) => this.#sound(start, from) };
  }

  async #soundNear(from: At, { remote }: ByteSource): Promise<Placed<At, AudioSample> | undefined> {
    const end = from.position + (remote ? REMOTE_SOUND_SEARCH : LOCAL_SOUND_SEARCH);
    let count = 0;
    for await (const sample of untilFault(this.file.read(from, { warn: () => {} }))) {
      if (sample.kind === 'audio') return sample;
      if (sample.place.position > end || (!this.file.announcesSound() && ++count > UNANNOUNCED_SOUND_SAMPLES)) break;
    }
    return undefined;
  }

  async *#sound(first: Placed<At, AudioSample>, from: number): AsyncGenerator<AudioPacket, void> {
    let place = await this.#jump('audio', from);
    if (!place) {
      if (from > this.#knownTime) await this.keyUpTo(from);
      place = this.#keys[countUpTo(this.#keys, from, (key) => key.place.soundTime) - 1]?.place;
    }
    if (!place || place.position < first.place.position) ({ place } = first);
    for await (const sample of untilFault(this.file.read(place, { kind: 'audio', warn: () => {} }))) {
      if (sample.kind !== 'audio' || !isSameSound(first.coding, sample.coding, this.warn)) continue;
      const { type, timestamp, duration, data } = sample;
      if (timestamp + duration >= from) yield { type, timestamp, duration, data: data.slice() };
    }
  }
}
