// The samples that a `stbl` box lists (ISO/IEC 14496-12, 8.5 to 8.7).

import { viewOf } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { timeToNext } from '../durations.js';
import { lostToDamage } from '../../codecs/errors.js';
import { findBox, optional } from './boxes.js';
import { sampleCountOf } from './movie.js';
import type { SoundTrack, VideoTrack } from './movie.js';
import { entryOf, MAX_SAMPLE_BYTES, PCM_PACKET_FRAMES, randomAccessSpans } from './samples.js';
import type { ListedSample } from './samples.js';
import type { Track } from './track.js';

/** A muxer marks a skipped picture with an empty sample, but this many in a row are a zeroed part of the table. */
const MAX_EMPTY_RUN = 64;
const FIRST_CAPACITY = 1024;

export interface TableLimits {
  fileSize: number;
  samples: number;
}

/** Reads a table of counts and values, sample by sample. The last value goes on if the table is too short. */
class Runs {
  /** Whether the table ran out. */
  isShort = false;
  readonly #view: DataView;
  readonly #end: number;
  #at = 8;
  #left = 0;
  #value = 0;

  constructor(body: Uint8Array = new Uint8Array(0)) {
    this.#view = viewOf(body);
    this.#end = 8 + 8 * (optional(body, (box) => box.count(8)) ?? 0);
  }

  /** The sum of the next `count` values. */
  take(count: number): number {
    let sum = 0;
    while (count > this.#left && this.#at < this.#end) {
      sum += this.#left * this.#value;
      count -= this.#left;
      this.#left = this.#view.getUint32(this.#at);
      if (this.#left > 0) this.#value = this.#view.getInt32(this.#at + 4);
      this.#at += 8;
    }
    this.isShort ||= count > this.#left;
    this.#left = Math.max(0, this.#left - count);
    return sum + count * this.#value;
  }
}

/** Columns, since a long film has millions of samples. Empty samples are left out. */
export class SampleTable {
  length = 0;
  /** Samples that the table counts, but does not say where to find. */
  lost = 0;
  /** Samples at its end that lie beyond the end of the file. */
  cut = 0;
  /** Whether the samples' times are incomplete. */
  lacksTimes = false;
  /** Where the last of the samples' data ends. */
  dataEnd = 0;
  /** In ticks: where a fragment would go on. */
  decodeEnd = 0;
  timestamps = new Float64Array(FIRST_CAPACITY);
  durations = new Float64Array(FIRST_CAPACITY);
  #positions = new Float64Array(FIRST_CAPACITY);
  #sizes = new Uint32Array(FIRST_CAPACITY);
  /** Twice the entry, and 1 for a key sample. */
  #kinds = new Uint32Array(FIRST_CAPACITY);

  at(index: number): ListedSample {
    return {
      position: this.#positions[index],
      size: this.#sizes[index],
      timestamp: this.timestamps[index],
      duration: this.durations[index],
      isKey: this.isKey(index),
      entry: this.#kinds[index] >> 1,
    };
  }

  isKey(index: number): boolean {
    return (this.#kinds[index] & 1) === 1;
  }

  add({ position, size, timestamp, duration, isKey, entry }: ListedSample): void {
    if (this.length === this.#sizes.length) this.#grow();
    const index = this.length++;
    // The file goes on, so the samples before this one were only misplaced.
    this.lost += this.cut;
    this.cut = 0;
    this.#positions[index] = position;
    this.#sizes[index] = size;
    this.timestamps[index] = timestamp;
    this.durations[index] = duration;
    this.#kinds[index] = 2 * entry + Number(isKey);
    this.dataEnd = Math.max(this.dataEnd, position + size);
  }

  #grow(): void {
    const doubled = <Column extends Float64Array | Uint32Array>(
      old: Column,
      Kind: new (length: number) => Column,
    ): Column => {
      const column = new Kind(2 * old.length);
      column.set(old);
      return column;
    };
    this.timestamps = doubled(this.timestamps, Float64Array);
    this.durations = doubled(this.durations, Float64Array);
    this.#positions = doubled(this.#positions, Float64Array);
    this.#sizes = doubled(this.#sizes, Uint32Array);
    this.#kinds = doubled(this.#kinds, Uint32Array);
  }
}

export function readVideoTable(track: VideoTrack, limits: TableLimits): SampleTable {
  const table = readTable(track, limits, keyTest(track.sampleTable), () => undefined);
  const times = table.timestamps.subarray(0, table.length);
  for (let at = 0; at < times.length; at++) table.durations[at] = timeToNext(times, at) ?? table.durations[at];
  return table;
}

export function readSoundTable(track: SoundTrack, limits: TableLimits): SampleTable {
  return readTable(
    track,
    limits,
    () => true,
    (entry) => entryOf(track, entry).frameBytes,
  );
}

function readTable(
  { sampleTable: stbl, timeOf }: Track,
  { fileSize, samples: maxSamples }: TableLimits,
  isKey: (sample: number) => boolean,
  frameBytesOf: (entry: number) => number | undefined,
): SampleTable {
  const table = new SampleTable();
  const count = sampleCountOf(stbl);
  const { sizeOf, isUniform, known } = readSizes(stbl, count);
  const ctts = findBox(stbl, 'ctts');
  const [durations, offsets] = [new Runs(findBox(stbl, 'stts')), new Runs(ctts)];
  let [sample, emptyRun, steps] = [0, 0, 0];
  for (const chunk of chunksOf(stbl)) {
    const { entry } = chunk;
    // QuickTime gives each frame of uncompressed sound the size 1.
    const frameBytes = isUniform && sizeOf(0) <= (frameBytesOf(entry) ?? 0) ? frameBytesOf(entry) : undefined;
    const end = Math.min(known, sample + chunk.sampleCount);
    for (let { position } = chunk; sample < end;) {
      if (++steps > maxSamples) throw tooManySamples(maxSamples);
      if (steps > fileSize) throw lostToDamage('it lists more samples than it can hold');
      const frames = Math.min(end - sample, position >= fileSize ? Infinity : frameBytes ? PCM_PACKET_FRAMES : 1);
      const size = frames * (frameBytes ?? sizeOf(sample));
      const ticks = table.decodeEnd + offsets.take(frames);
      const length = durations.take(frames);
      const timestamp = timeOf(ticks);
      const duration = Math.max(0, timeOf(ticks + length) - timestamp);
      emptyRun = size === 0 ? emptyRun + 1 : 0;
      if (position >= fileSize ? size > 0 || frames > 1 : position + size > fileSize) table.cut += frames;
      else if (emptyRun >= MAX_EMPTY_RUN) table.lost += emptyRun === MAX_EMPTY_RUN ? MAX_EMPTY_RUN : 1;
      else if (chunk.position === 0 || size > MAX_SAMPLE_BYTES) table.lost++;
      else if (size > 0) table.add({ position, size, timestamp, duration, isKey: isKey(sample), entry });
      table.decodeEnd += length;
      position += size;
      sample += frames;
    }
  }
  if (table.cut === 0) table.lost += count - sample;
  table.lacksTimes = hasEmptyEntries(findBox(stbl, 'stts'), durations) || hasEmptyEntries(ctts, offsets);
  return table;
}

function tooManySamples(limit: number): MvVideoError {
  const message = `A track of the file lists more than ${limit} samples. Cut the video into shorter files.`;
  return new MvVideoError('limit-exceeded', message);
}

/** Some muxers leave a table short, but only damage leaves it short and partly zero. */
function hasEmptyEntries(body: Uint8Array | undefined, { isShort }: Runs): boolean {
  return isShort && (optional(body, (box) => box.table(8, () => box.u64()).includes(0)) ?? false);
}

function readSizes(
  stbl: Uint8Array,
  count: number,
): { sizeOf(sample: number): number; isUniform: boolean; known: number } {
  const stsz = findBox(stbl, 'stsz');
  const body = stsz ?? findBox(stbl, 'stz2');
  if (!body || count === 0) return { sizeOf: () => 0, isUniform: false, known: 0 };
  const view = viewOf(body);
  const uniform = stsz ? view.getUint32(4) : 0;
  if (uniform > 0) return { sizeOf: () => uniform, isUniform: true, known: count };
  const bits = stsz ? 32 : body[7];
  const readers: Partial<Record<number, (sample: number) => number>> = {
    4: (sample) => (body[12 + (sample >> 1)] >> (sample & 1 ? 0 : 4)) & 15,
    8: (sample) => body[12 + sample],
    16: (sample) => view.getUint16(12 + 2 * sample),
    32: (sample) => view.getUint32(12 + 4 * sample),
  };
  const known = readers[bits] ? Math.min(count, Math.floor(((body.length - 12) * 8) / bits)) : 0;
  return { sizeOf: readers[bits] ?? (() => 0), isUniform: false, known };
}

function* chunksOf(stbl: Uint8Array): Generator<{ position: number; sampleCount: number; entry: number }> {
  const runs = optional(findBox(stbl, 'stsc'), (stsc) =>
    stsc.table(12, () => ({ firstChunk: stsc.u32(), sampleCount: stsc.u32(), entry: stsc.u32() })),
  );
  const positions =
    optional(findBox(stbl, 'stco'), (stco) => stco.table(4, () => stco.u32())) ??
    optional(findBox(stbl, 'co64'), (co64) => co64.table(8, () => co64.u64()));
  if (!runs?.length || !positions) return;
  for (let chunk = 0, run = 0; chunk < positions.length; chunk++) {
    while (runs[run + 1]?.firstChunk <= chunk + 1) run++;
    yield { position: positions[chunk], sampleCount: runs[run].sampleCount, entry: runs[run].entry };
  }
}

/** The test is asked of samples in order. Without a table of sync samples, any may be one. */
function keyTest(stbl: Uint8Array): (sample: number) => boolean {
  const numbersIn = (type: string): number[] =>
    optional(findBox(stbl, type), (box) => box.table(4, () => box.u32())) ?? [];
  const sync = numbersIn('stss');
  if (sync.length === 0) return () => true;
  // QuickTime lists the key pictures of open GOPs apart.
  const keys = new Set([...sync, ...numbersIn('stps')]);
  const spans = randomAccessSpans(stbl);
  let span = 0;
  return (sample) => {
    while (spans[span]?.end <= sample) span++;
    return keys.has(sample + 1) || spans[span]?.start <= sample;
  };
}
