// Puts the media's times on one timeline, across discontinuities. The outcome depends on the playlist and its segments
// alone, never on what has been read, so a picture has one time whether it is reached by playing or by seeking.

import { MvVideoError } from '../../errors.js';
import type { Sample } from '../container.js';
import { countUpTo } from '../frame-index.js';
import { MAX_REORDERING, NEVER_SHOWN } from '../streams.js';
import type { ReaderContext } from '../streams.js';
import { isLocal } from './addresses.js';
import { endOf } from './model.js';
import type { Playlist, Segment } from './model.js';
import type { Reading, SegmentReader } from './segment-reader.js';

/** Up to this many joints are measured. A seek reads two segments for each; with more, stated durations are trusted. */
const MEASURED_JOINTS = { local: 256, remote: 8 };
/** How many segments without a time are passed over in search of one. */
const MAX_UNTIMED = 6;
/** A transport stream's clock has 33 bits, and 90 ticks in a millisecond. */
const WRAP_TICKS = 2 ** 33;
const TICKS = 0.09;
/** Sound that would start further than this from its pictures is not on their clock. */
const MAX_SOUND_OFFSET = 1_000_000;
/** Pictures that start further than this from their stated time are moved there. */
const MAX_START_ERROR = 1_000_000;
/** Pictures that outlast their stated time are moved into this much of it. */
const SQUEEZE = { room: 2000, ratio: 5000 };

/** How a segment begins. */
interface Probe {
  index: number;
  /** The earliest time of its media. */
  time: number;
  /** Whether it can be read without the segment before it. */
  standsAlone: boolean;
}

/** Where a stretch of segments with one clock is put. */
export interface Placement {
  start: number;
  /** What to add to the media's times. */
  offset: number;
  /** How much of that the playlist does not state, if it states any. */
  correction?: number;
}

/** A placement to share, if that puts the start of one's own stretch near its start. */
export type Lead = (clock: Clock, index: number) => Promise<(Placement & { tolerance: number }) | undefined>;

/** `time` or, if the clock has wrapped, its like near `expected`. */
export function unwrapped(time: number, expected: number): number {
  const turns = Math.round(((expected - time) * TICKS) / WRAP_TICKS);
  return turns === 0 || time === NEVER_SHOWN
    ? time
    : Math.round((Math.round(time * TICKS) + turns * WRAP_TICKS) / TICKS);
}

/** Failures are not remembered. */
function remembered<Value>(
  known: Map<number, Promise<Value>>,
  key: number,
  find: () => Promise<Value>,
): Promise<Value> {
  const value = known.get(key) ?? find();
  if (!known.has(key)) value.catch(() => known.delete(key));
  known.set(key, value);
  return value;
}

/** Reading in order meets these faults too, and tells of them. */
function passOver(error: unknown): void {
  if (!(error instanceof MvVideoError) || error.code === 'network' || error.code === 'load-failed') throw error;
}

export class Clock {
  readonly #segments: Segment[];
  readonly #probes = new Map<number, Promise<Probe | undefined>>();
  readonly #placements = new Map<number, Promise<Placement>>();
  readonly #quiet: ReaderContext;
  readonly #measuresRuns: boolean;
  readonly #measuresJumps: boolean;

  constructor(
    readonly playlist: Playlist,
    private readonly reader: SegmentReader,
    private readonly kind: Sample['kind'],
    context: ReaderContext,
    private readonly lead?: Lead,
  ) {
    const { segments, live } = playlist;
    this.#segments = segments;
    this.#quiet = { ...context, warn: () => {} };
    const limit = live ? Infinity : MEASURED_JOINTS[segments.length > 0 && isLocal(segments[0]) ? 'local' : 'remote'];
    this.#measuresRuns = new Set(segments.map(({ run }) => run)).size - 1 <= limit;
    this.#measuresJumps = segments.length - 1 <= limit;
  }

  /** The segment that the playlist states for a time. */
  indexAt(time: number): number {
    return Math.max(0, countUpTo(this.#segments, time, ({ start }) => start) - 1);
  }

  async standsAlone(index: number): Promise<boolean> {
    return (await this.#probe(index))?.standsAlone ?? false;
  }

  async placementOf(index: number): Promise<Placement> {
    const { first, offset } = this.#segments[index].run;
    if (offset !== undefined) return this.#placeAsStated(first, offset);
    return this.#place(await this.#stretchOf(index));
  }

  /** Keeps a picture before those of the next run, where the playlist understates the duration of its own. */
  async withinRun(time: number, index: number): Promise<number> {
    const { next, offset } = this.#segments[index].run;
    if (!next || this.playlist.edits || (offset === undefined && this.#measuresRuns)) return time;
    let limit = this.#segments[next.first].start - SQUEEZE.room;
    if (time > limit && next.offset !== undefined) {
      const first = await this.#probe(next.first);
      if (first) limit = first.time + (await this.placementOf(next.first)).offset - SQUEEZE.room;
    }
    return time > limit ? limit + Math.ceil((time - limit) / SQUEEZE.ratio) : time;
  }

  /** For a playlist of sound that goes with this one. */
  readonly leadSound: Lead = async ({ playlist }, index) => {
    const { run, start, duration } = playlist.segments[index];
    const { live } = this.playlist;
    const lacksRun = (): boolean => (this.#segments.at(-1)?.run.id ?? Infinity) < run.id;
    // The two playlists are not reloaded together.
    for (let tries = index > 0 ? 2 : 0; tries > 0 && lacksRun(); tries--) await live?.grow();
    const same = this.#segments[countUpTo(this.#segments, run.id, (segment) => segment.run.id) - 1]?.run;
    const isMarked = run.first === index && same?.id === run.id;
    const own = isMarked ? same.first : index === 0 ? 0 : this.indexAt(start + duration / 2);
    const placement = await this.placementOf(own);
    const jumpsToo = async (): Promise<boolean> =>
      Math.abs(this.#segments[await this.#stretchOf(own)].start - start) <= duration / 2;
    if (!isMarked && index > 0 && !(await jumpsToo())) return undefined;
    return { ...placement, tolerance: live && index === 0 ? 6 * live.targetDuration : MAX_SOUND_OFFSET };
  };

  /** A manifest that was written for a recording may leave out the time at which its media begins. */
  #placeAsStated(index: number, stated: number): Promise<Placement> {
    return remembered(this.#placements, index, async () => {
      const { start } = this.#segments[index];
      const findCorrection = async (): Promise<number> => {
        if (this.lead) return (await this.lead(this, index))?.correction ?? 0;
        const probe = await this.#probe(index);
        const error = probe ? start - (probe.time + stated) : 0;
        return Math.abs(error) > MAX_START_ERROR ? error : 0;
      };
      const correction = await findCorrection();
      return { start, offset: stated + correction, correction };
    });
  }

  #place(index: number): Promise<Placement> {
    return remembered(this.#placements, index, async () => {
      const lead = await this.lead?.(this, index);
      const start = lead?.start ?? (await this.#startOf(index));
      const time = await this.#firstTime(index);
      const isNear = lead && Math.abs(unwrapped(time, start - lead.offset) + lead.offset - start) <= lead.tolerance;
      return { start, offset: isNear ? lead.offset : start - time };
    });
  }

  async #startOf(index: number): Promise<number> {
    const { start, run } = this.#segments[index];
    if (index === 0) return start;
    if (run.first === index) return this.#measuresRuns ? this.#endBefore(index) : start;
    if (this.#measuresJumps) return this.#endBefore(index);
    return (await this.#place(run.first)).start + start - this.#segments[run.first].start;
  }

  /** The media's time at the start of a stretch, also if its first segments are missing. */
  async #firstTime(index: number): Promise<number> {
    const { run, start } = this.#segments[index];
    let hasLost = false;
    for (let at = index; this.#segments[at]?.run === run; at++) {
      const probe = await this.#probe(at);
      if (probe) return probe.time - (hasLost ? this.#segments[at].start - start : 0);
      hasLost = true;
      if (at - index > MAX_UNTIMED && !this.#segments[at].isGap && !this.#segments[at - 1].isGap) break;
    }
    return 0;
  }

  /** Where the last sample before a segment ends, on the timeline. */
  async #endBefore(index: number): Promise<number> {
    const first = await this.#stretchOf(index - 1);
    const { start, offset } = await this.#place(first);
    const stated = (at: number): number => start + this.#segments[at].start - this.#segments[first].start;
    let from = index - 1;
    while (from > Math.max(first, index - MAX_UNTIMED) && !(await this.standsAlone(from))) from--;
    let last: Sample | undefined;
    let [latest, secondLatest, reached] = [-Infinity, -Infinity, from];
    for await (const { sample, at } of this.#samples(from, index)) {
      const time = unwrapped(sample.timestamp, stated(at) - offset);
      if (time > latest) [last, latest, secondLatest] = [sample, time, latest];
      else if (time < latest) secondLatest = Math.max(secondLatest, time);
      reached = at;
    }
    if (!last) return stated(index);
    const duration = last.duration || Math.min(latest - secondLatest, this.#segments[reached].duration);
    return latest + offset + duration + this.#segments[index].start - endOf(this.#segments[reached]);
  }

  /** The first segment of those that share a clock with this one. Playlists do not mark every jump. */
  async #stretchOf(index: number): Promise<number> {
    const { first } = this.#segments[index].run;
    return (await this.#lastJump(first, index, first)) ?? first;
  }

  /** Halves the span only where its ends disagree with the durations between them. */
  async #lastJump(from: number, to: number, floor: number): Promise<number | undefined> {
    const later = from < to ? await this.#timedUpTo(to, from + 1) : undefined;
    if (!later) return undefined;
    const earlier = await this.#timedUpTo(from, floor);
    const stated = earlier ? this.#segments[later.index].start - this.#segments[earlier.index].start : NaN;
    const step = earlier ? unwrapped(later.time, earlier.time + stated) - earlier.time : NaN;
    if (Math.abs(step - stated) <= this.#segments[later.index - 1].duration / 2) return undefined;
    if (later.index === from + 1) {
      const hasJumped = step < Math.min(stated / 4, 200_000) || step > 2 * stated + 2_000_000;
      return hasJumped && later.standsAlone ? later.index : undefined;
    }
    const middle = earlier ? (from + later.index) >>> 1 : from + 1;
    return (await this.#lastJump(middle, later.index, floor)) ?? this.#lastJump(from, middle, floor);
  }

  async #timedUpTo(index: number, floor: number): Promise<Probe | undefined> {
    for (let at = index; at >= Math.max(floor, index - MAX_UNTIMED); at--) {
      const probe = await this.#probe(at);
      if (probe) return probe;
    }
    return undefined;
  }

  #probe(index: number): Promise<Probe | undefined> {
    return remembered(this.#probes, index, async () => {
      const times: number[] = [];
      let standsAlone = false;
      for await (const { sample, isOpening } of this.#samples(index, index + 1)) {
        if (times.length === 0) standsAlone = isOpening && (sample.kind === 'audio' || sample.type === 'key');
        times.push(unwrapped(sample.timestamp, times[0] ?? sample.timestamp));
        if (sample.kind === 'audio' || times.length > MAX_REORDERING) break;
      }
      return times.length > 0 ? { index, time: Math.min(...times), standsAlone } : undefined;
    });
  }

  /** The samples of our kind that one reader gets from a span of segments, as far as they can be read. */
  async *#samples(from: number, end: number): AsyncGenerator<{ sample: Sample; at: number; isOpening: boolean }, void> {
    const { reader } = this;
    let at = from;
    const next: Reading['next'] = async (joint) => {
      const opened = at + 1 < end && reader.follows(at + 1) ? await reader.open(at + 1, joint) : undefined;
      at = opened?.index ?? at;
      return opened;
    };
    try {
      if (this.#segments[from].isGap) return;
      const first = await reader.open(from);
      for await (const sample of reader.samples(first, { context: this.#quiet, next })) {
        if (sample.kind === this.kind && sample.timestamp !== NEVER_SHOWN)
          yield { sample, at, isOpening: first.isOpening };
      }
    } catch (error) {
      passOver(error);
    }
  }
}
