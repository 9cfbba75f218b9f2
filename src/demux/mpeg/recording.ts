// A transport stream or a program stream in a file. It has no index, so key pictures are remembered as they are met,
// and a time that is far ahead is found by its stamps.

import { KIB, MIB } from '../../base/bytes.js';
import type { AudioSample, SampleTrack } from '../container.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from '../sources/byte-source.js';
import { MAX_REORDERING } from '../../codecs/samples.js';
import type { Place, PlacedSample } from './demultiplexer.js';
import { TICKS_PER_SECOND } from './packets.js';

const SECOND = 1_000_000;
/** Up to this far past what has been read, reading on is as quick as searching. */
const NEAR = 10 * SECOND;
/** Sound lies at most this far before its pictures in a file. */
const SOUND_LEAD = SECOND;
/** How much is read at most to learn the time at a position, or at the end. */
const MAX_PROBE_BYTES = 16 * MIB;
const MAX_PROBES = 32;
/** After each so many key pictures, those that are remembered lie a second further apart. */
const CLOSE_KEYS = 32_768;
/** A local file is looked at in this many places for jumps of its clock. */
const SURVEY_POINTS = 32;
/** A clock that runs this many times faster in one part of a file than in most has jumped. */
const MAX_UNEVENNESS = 20;
/** The clock wraps after 26 hours, and a probe is taken to lie after the start. */
const PROBE_BIAS = 12 * 3600 * TICKS_PER_SECOND;

/** Reads from a place, or else from the start, up to `end`. A probe warns of nothing. */
export type Reading = (
  from: Place | undefined,
  probe?: { end: number },
) => AsyncGenerator<PlacedSample | AudioSample, void>;

interface Key extends PlacedSample {
  run?: Run;
}

/** The key pictures of a stretch that was read without a break. They are kept without their data. */
class Run {
  readonly keys: Key[] = [];
  /** The latest time that was read. */
  until = -Infinity;
  hasEnded = false;
  hasDerivedTimes = false;

  get start(): number {
    return this.keys[0]?.timestamp ?? Infinity;
  }

  add(sample: PlacedSample): void {
    this.until = Math.max(this.until, sample.timestamp);
    this.hasDerivedTimes ||= !sample.isStamped;
    const spacing = Math.floor(this.keys.length / CLOSE_KEYS) * SECOND;
    const isNew = sample.type === 'key' && sample.timestamp > (this.keys.at(-1)?.timestamp ?? -Infinity) + spacing;
    if (isNew) this.keys.push({ ...sample, data: new Uint8Array(0), run: this });
  }

  keyUpTo(time: number): Key | undefined {
    return this.keys[countUpTo(this.keys, time, ({ timestamp }) => timestamp) - 1];
  }

  reaches(time: number): boolean {
    return time >= this.start && (this.hasEnded || time <= this.until + NEAR);
  }
}

interface Point {
  position: number;
  time: number;
}

export class Recording implements SampleTrack<Key> {
  readonly #source: ByteSource;
  readonly #read: Reading;
  readonly #fromStart = new Run();
  /** From the latest search. */
  #island: Run | undefined;
  #guessedShift = 0;
  #end: Promise<number | undefined> | undefined;

  constructor(source: ByteSource, read: Reading) {
    this.#source = source;
    this.#read = read;
  }

  async *samples(first?: Key): AsyncGenerator<Key, void> {
    const run = first?.run ?? this.#fromStart;
    // The times of leading pictures are derived from those before their key picture.
    const isDerived = first && run.hasDerivedTimes && first.timestamp > run.start;
    const start = isDerived ? run.keyUpTo(first.timestamp - 1) : first;
    const isFileStart = run === this.#fromStart && (!start || start.timestamp <= run.start);
    let isThere = !first;
    for await (const sample of this.#follow(run, isFileStart ? undefined : start?.place)) {
      if (sample.kind !== 'video') continue;
      isThere ||= first !== undefined && !isBefore(sample.place, first.place);
      if (isThere) yield sample.type === 'key' ? { ...sample, run } : sample;
    }
  }

  async *sound(from: number): AsyncGenerator<AudioSample, void> {
    const key = await this.keyUpTo(from - SOUND_LEAD);
    const run = key?.run ?? this.#fromStart;
    for await (const sample of this.#follow(run, key === this.#fromStart.keys[0] ? undefined : key?.place)) {
      if (sample.kind === 'audio' && sample.timestamp + sample.duration > from) yield sample;
    }
  }

  async keyUpTo(time: number): Promise<Key | undefined> {
    if (time < this.#fromStart.start) return undefined;
    const known = [this.#fromStart, this.#island].find((run) => run?.reaches(time));
    const run = known ?? (await this.#search(time)) ?? this.#fromStart;
    await this.#extend(run, run.keys.at(-1)?.place, time);
    return run.keyUpTo(time);
  }

  /** Nothing if the clock is seen to jump. */
  findEnd(): Promise<number | undefined> {
    this.#end ??= this.#findEnd().catch((error: unknown) => {
      this.#end = undefined;
      throw error;
    });
    return this.#end;
  }

  async *#follow(run: Run, from: Place | undefined): AsyncGenerator<PlacedSample | AudioSample, void> {
    for await (const sample of this.#read(from)) {
      if (sample.kind === 'video') run.add(sample);
      yield sample;
    }
    run.hasEnded = true;
  }

  async #extend(run: Run, from: Place | undefined, time: number): Promise<void> {
    if (run.hasEnded || run.until >= time) return;
    for await (const sample of this.#probe(from, Infinity)) {
      run.add(sample);
      if (run.until >= time) return;
    }
    run.hasEnded = true;
  }

  async *#probe(from: Place | undefined, length: number): AsyncGenerator<PlacedSample, void> {
    for await (const sample of this.#read(from, { end: (from?.position ?? 0) + length })) {
      if (sample.kind === 'video') yield sample;
    }
  }

  /** Takes the stream to be there as it was where reading stopped. */
  #placeAt(position: number): Place {
    const { place } = this.#fromStart.keys.at(-1) as Key;
    return { ...place, position: Math.floor(position), near: place.near + PROBE_BIAS, picture: undefined };
  }

  async #timeAt(position: number): Promise<number | undefined> {
    for await (const { isStamped, timestamp } of this.#probe(this.#placeAt(position), MAX_PROBE_BYTES)) {
      if (isStamped) return timestamp;
    }
    return undefined;
  }

  get #frontier(): Point {
    const { place, timestamp } = this.#fromStart.keys.at(-1) as Key;
    return { position: place.position, time: timestamp };
  }

  async #findEnd(): Promise<number | undefined> {
    const { size, remote } = this.#source;
    if (remote?.servesRanges === false || this.#fromStart.keys.length === 0) return undefined;
    for (let length = 256 * KIB; length <= MAX_PROBE_BYTES; length *= 4) {
      let end = -Infinity;
      let stamped = 0;
      let hasKey = false;
      let isDerived = false;
      for await (const sample of this.#probe(this.#placeAt(Math.max(0, size - length)), length)) {
        end = Math.max(end, sample.timestamp + sample.duration);
        stamped += sample.isStamped ? 1 : 0;
        hasKey ||= sample.type === 'key';
        isDerived ||= !sample.isStamped;
      }
      // Pictures without stamps get their times only from a key picture on.
      const needsKey = isDerived || this.#fromStart.hasDerivedTimes;
      const isSure = needsKey ? hasKey && stamped > 0 : stamped > MAX_REORDERING / 4;
      if (isSure || (length >= size && stamped > 0)) return (await this.#runsSteadily(end)) ? end : undefined;
      if (length >= size) break;
    }
    return undefined;
  }

  async #runsSteadily(end: number): Promise<boolean> {
    const start = this.#frontier;
    const { size, remote } = this.#source;
    if (end < this.#fromStart.until) return false;
    const parts = remote ? 1 : Math.min(SURVEY_POINTS, Math.ceil((size - start.position) / MIB));
    const times = [start.time];
    for (let part = 1; part < parts; part++) {
      times.push((await this.#timeAt(start.position + ((size - start.position) * part) / parts)) ?? times[part - 1]);
    }
    const steps = [...times.slice(1), end].map((time, at) => time - times[at]).toSorted((a, b) => a - b);
    return steps[0] > -SECOND && steps[steps.length - 1] <= NEAR + MAX_UNEVENNESS * steps[steps.length >> 1];
  }

  /** A run that starts before the time; nothing if the file has to be read up to there. */
  async #search(time: number): Promise<Run | undefined> {
    const end = await this.findEnd();
    const { remote } = this.#source;
    for (let lead = 2 * SECOND; Math.min(time, end ?? time) - lead > this.#fromStart.until; lead *= 4) {
      const position = end === undefined ? undefined : await this.#locate(Math.min(time, end) - lead, end);
      const place =
        position === undefined ? remote?.servesRanges && (await this.#guess(time - lead)) : this.#placeAt(position);
      if (!place) return undefined;
      const run = new Run();
      await this.#extend(run, place, time);
      if (run.keyUpTo(time)) return (this.#island = run);
    }
    return undefined;
  }

  /** A position a little before the time; nothing if the clock turns out to jump. */
  async #locate(time: number, end: number): Promise<number | undefined> {
    let low = this.#frontier;
    let high = { position: this.#source.size, time: end };
    for (let probes = 0; probes < MAX_PROBES && time - low.time > 2 * SECOND; probes++) {
      const span = high.position - low.position;
      if (span < 64 * KIB) break;
      // An even bit rate is the best guess, and halving bounds the search where it is wrong.
      const share = probes % 3 === 2 ? 0.5 : (time - SECOND - low.time) / (high.time - low.time);
      const position = low.position + span * share;
      const found = (await this.#timeAt(position)) ?? high.time;
      if (found < low.time - SECOND || found > high.time + SECOND) return undefined;
      if (found <= time) low = { position, time: found };
      else high = { position, time: found };
    }
    return low.position;
  }

  /** Downloading all before a time takes too long, so behind a jump of the clock it is told by the bit rate. */
  async #guess(time: number): Promise<Place | undefined> {
    const [first] = this.#fromStart.keys;
    const known = this.#frontier;
    const rate = (known.position - first.place.position) / (known.time - first.timestamp);
    const distance = Math.min((time - known.time) * rate, this.#source.size - known.position - NEAR * rate);
    if (!(distance > MAX_PROBE_BYTES)) return undefined;
    const place = this.#placeAt(known.position + distance);
    const found = await this.#timeAt(place.position);
    if (found === undefined) return undefined;
    const error = known.time + distance / rate - found;
    // Pictures and sound are sought apart, and must come to the same timeline.
    if (Math.abs(error - this.#guessedShift) > 6 * NEAR) this.#guessedShift = error;
    return { ...place, offset: place.offset + Math.round((this.#guessedShift / SECOND) * TICKS_PER_SECOND) };
  }
}

function isBefore(place: Place, other: Place): boolean {
  return (place.position - other.position || (place.picture?.skip ?? 0) - (other.picture?.skip ?? 0)) < 0;
}
