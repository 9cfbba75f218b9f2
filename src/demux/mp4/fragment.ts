// The samples that a `moof` box lists (ISO/IEC 14496-12, 8.8).

import { timeToNext } from '../durations.js';
import { MAX_REORDERING } from '../../codecs/samples.js';
import { findBox, findBoxes, FullBox, isFilledWithBoxes, optional } from './boxes.js';
import type { Movie, SampleDefaults } from './movie.js';
import { entryOf, MAX_SAMPLE_BYTES, PCM_PACKET_FRAMES, randomAccessSpans } from './samples.js';
import type { ListedSample } from './samples.js';
import type { Track } from './track.js';

/** A track's part of a fragment. Decoding times are in ticks. */
export interface TrackRun {
  samples: ListedSample[];
  firstDecodeTime: number;
  lastDecodeTime: number;
  decodeEnd: number;
}

export interface FragmentTable {
  sequenceNumber: number;
  video: TrackRun;
  sound: TrackRun;
  /** Where the data of all tracks lies, and how much of that span is data. */
  dataStart: number;
  dataEnd: number;
  dataBytes: number;
  /** Whether positions count from the start of the file, which cutting and joining make wrong. */
  hasFilePositions: boolean;
  hasEmptySamples: boolean;
  hasUnknownTrack: boolean;
  /** Whether its times hold without the fragments before it. */
  statesTimes: boolean;
}

const HEADER = { baseOffset: 1, entry: 2, duration: 8, size: 0x10, flags: 0x20, isEmpty: 0x10000, baseIsMoof: 0x20000 };
const RUN = { dataOffset: 1, firstFlags: 4, duration: 0x100, size: 0x200, flags: 0x400, timeOffset: 0x800 };
const RUN_FIELDS = RUN.duration | RUN.size | RUN.flags | RUN.timeOffset;
const NOT_SYNC = 0x10000;
const NO_DEFAULTS: SampleDefaults = { entry: 1, duration: 0, size: 0, flags: 0 };
/** Samples that state nothing take no room in the box, so its size does not bound them. */
const MAX_UNIFORM_SAMPLES = 2 ** 16;

export function emptyRun(decodeTime: number): TrackRun {
  return { samples: [], firstDecodeTime: decodeTime, lastDecodeTime: decodeTime, decodeEnd: decodeTime };
}

/** Like `listFragment`, but each picture lasts until the next one is shown. */
export function readFragmentTable(...fragment: Parameters<typeof listFragment>): FragmentTable | undefined {
  const table = listFragment(...fragment);
  const samples = table?.video.samples ?? [];
  const times = samples.map(({ timestamp }) => timestamp);
  for (const [index, sample] of samples.entries()) sample.duration = timeToNext(times, index) ?? sample.duration;
  return table;
}

/**
 * `moof` is the body of the box at `position`. A track without a `tfdt` box goes on from `decodeTimes`.
 * Gives nothing if the box is damaged.
 */
export function listFragment(
  moof: Uint8Array,
  position: number,
  movie: Movie,
  decodeTimes: { video: number; sound: number },
): FragmentTable | undefined {
  const trafs = findBoxes(moof, 'traf');
  if (![moof, ...trafs].every(isFilledWithBoxes)) return undefined;
  const reader = new FragmentReader(position, movie, decodeTimes);
  const { table } = reader;
  try {
    for (const traf of trafs) reader.addTrackFragment(traf);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
  table.sequenceNumber = optional(findBox(moof, 'mfhd'), (mfhd) => mfhd.u32()) ?? 0;
  const { samples } = table.video;
  for (const [index, key] of samples.entries()) if (key.isKey) key.timestamp = timeShown(samples, index);
  return table;
}

/** Throws a `RangeError` at what cannot be. */
class FragmentReader {
  readonly table: FragmentTable;
  readonly #start: number;
  readonly #movie: Movie;
  /** Where the data of the latest run ends. */
  #position: number;
  #uniformSamples = 0;

  constructor(position: number, movie: Movie, decodeTimes: { video: number; sound: number }) {
    this.#start = this.#position = position;
    this.#movie = movie;
    this.table = {
      sequenceNumber: 0,
      video: emptyRun(decodeTimes.video),
      sound: emptyRun(decodeTimes.sound),
      dataStart: Infinity,
      dataEnd: -Infinity,
      dataBytes: 0,
      hasFilePositions: false,
      hasEmptySamples: false,
      hasUnknownTrack: false,
      statesTimes: true,
    };
  }

  addTrackFragment(traf: Uint8Array): void {
    const { table } = this;
    const { video, sound } = this.#movie;
    const tfhd = new FullBox(findBox(traf, 'tfhd') ?? new Uint8Array(0));
    const id = tfhd.u32();
    table.hasFilePositions ||= (tfhd.flags & HEADER.baseOffset) !== 0;
    if (tfhd.flags & HEADER.baseOffset) this.#position = tfhd.u64();
    else if (tfhd.flags & HEADER.baseIsMoof) this.#position = this.#start;
    const base = this.#position;
    const defaults = { ...(this.#movie.defaults.get(id) ?? NO_DEFAULTS) };
    for (const name of ['entry', 'duration', 'size', 'flags'] as const) {
      if (tfhd.flags & HEADER[name]) defaults[name] = tfhd.u32();
    }
    const track = [video, sound].find((candidate) => candidate?.id === id);
    table.hasUnknownTrack ||= !this.#movie.trackIds.has(id);
    const run = !track ? emptyRun(0) : track === video ? table.video : table.sound;
    const firstSample = run.samples.length;
    const statedTime = optional(findBox(traf, 'tfdt'), (tfdt) => (tfdt.version === 0 ? tfdt.u32() : tfdt.signedTime()));
    if (firstSample === 0) {
      run.firstDecodeTime = run.decodeEnd = statedTime ?? run.decodeEnd;
      if (track && statedTime === undefined) table.statesTimes = false;
    } else if (statedTime !== undefined && statedTime > run.lastDecodeTime) run.decodeEnd = statedTime;
    if (tfhd.flags & HEADER.isEmpty) run.decodeEnd += defaults.duration;

    const frameBytes = sound && track === sound ? entryOf(sound, defaults.entry).frameBytes : undefined;
    for (const trun of findBoxes(traf, 'trun')) this.#addRun(new FullBox(trun), base, defaults, run, track, frameBytes);
    for (const { start, end } of randomAccessSpans(traf)) {
      for (const sample of run.samples.slice(firstSample + start, firstSample + end)) sample.isKey = true;
    }
  }

  #addRun(
    trun: FullBox,
    base: number,
    defaults: SampleDefaults,
    run: TrackRun,
    track: Track | undefined,
    frameBytes: number | undefined,
  ): void {
    const { table } = this;
    const field = (flag: number, otherwise: number): number => (trun.flags & flag ? trun.u32() : otherwise);
    const count = trun.u32();
    if (trun.flags & RUN.dataOffset) this.#position = base + (trun.u32() | 0);
    const firstFlags = trun.flags & RUN.firstFlags ? trun.u32() : undefined;
    const isUniform = (trun.flags & RUN_FIELDS) === 0;
    const step = !isUniform
      ? 1
      : !track || defaults.size === 0
        ? count
        : defaults.size === frameBytes
          ? PCM_PACKET_FRAMES
          : 1;
    for (let index = 0; index < count; index += step) {
      if (isUniform && ++this.#uniformSamples > MAX_UNIFORM_SAMPLES) throw new RangeError('Too many samples');
      const frames = Math.min(step, count - index);
      const length = frames * field(RUN.duration, defaults.duration);
      const size = frames * field(RUN.size, defaults.size);
      const ownFlags = field(RUN.flags, defaults.flags);
      const flags = index === 0 ? (firstFlags ?? ownFlags) : ownFlags;
      // Muxers write negative offsets in version 0 too.
      const ticks = run.decodeEnd + (field(RUN.timeOffset, 0) | 0);
      const position = this.#position;
      run.lastDecodeTime = run.decodeEnd;
      run.decodeEnd += length;
      table.hasEmptySamples ||= size === 0;
      if (size === 0) continue;
      table.dataStart = Math.min(table.dataStart, position);
      table.dataEnd = Math.max(table.dataEnd, (this.#position += size));
      table.dataBytes += size;
      if (!track) continue;
      if (size > MAX_SAMPLE_BYTES) throw new RangeError('Too large a sample');
      const timestamp = track.timeOf(ticks);
      const duration = track.timeOf(ticks + length) - timestamp;
      const isKey = !(flags & NOT_SYNC);
      const decodeTicks = run.lastDecodeTime;
      run.samples.push({ position, size, timestamp, duration, decodeTicks, isKey, entry: defaults.entry });
    }
  }
}

/**
 * In segments for HLS and DASH, ffmpeg gives the key picture of an open GOP the time of its first leading picture.
 * Its own time is then the one that is missing among the pictures that follow.
 */
function timeShown(samples: ListedSample[], keyIndex: number): number {
  const stated = samples[keyIndex].timestamp;
  const times: number[] = [];
  for (let at = keyIndex + 1; at < samples.length && !samples[at].isKey && times.length <= MAX_REORDERING; at++) {
    times.push(samples[at].timestamp);
  }
  times.sort((a, b) => a - b);
  if (times[0] !== stated) return stated;
  const steps = times.slice(1).map((time, at) => time - times[at]);
  const step = Math.min(samples[keyIndex + 1].duration || Infinity, ...steps);
  if (!(step > 0 && step < Infinity)) return stated;
  const gap = steps.findIndex((length) => length > 1.5 * step);
  return times[gap < 0 ? steps.length : gap] + step;
}
