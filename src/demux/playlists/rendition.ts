// One playlist of segments, read as samples on the timeline.

import type { MvVideoError } from '../../base/errors.js';
import type { Sample } from '../container.js';
import type { ReaderContext } from '../streams.js';
import { isMissing } from './addresses.js';
import { Clock, unwrapped } from './clock.js';
import type { Lead, Placement } from './clock.js';
import type { Playlist, Segment } from './model.js';
import type { Joint } from './segment-bytes.js';
import { NoMediaError, SegmentReader } from './segment-reader.js';
import type { OpenSegment } from './segment-reader.js';

/** A segment that gave no samples. */
export interface Loss {
  kind: 'loss';
  segment: Segment;
  /** Absent for a gap that the playlist states. */
  cause?: MvVideoError;
}

export class Rendition {
  readonly clock: Clock;
  /** Of the latest samples that were read. */
  placement: Placement | undefined;
  readonly #reader: SegmentReader;

  constructor(
    readonly playlist: Playlist,
    kind: Sample['kind'],
    context: ReaderContext,
    lead?: Lead,
  ) {
    this.#reader = new SegmentReader(playlist, context);
    this.clock = new Clock(playlist, this.#reader, kind, context, lead);
  }

  /** Fails if a segment cannot be had. */
  async check(index: number): Promise<void> {
    (await this.#reader.open(index)).stream.close();
  }

  /** From the segment `from` up to `end`, or else for as long as the playlist goes on. */
  async *read(from: number, context: ReaderContext, end = Infinity): AsyncGenerator<Sample | Loss, void> {
    const { segments, live } = this.playlist;
    const exists = async (index: number): Promise<boolean> =>
      index < end && (index < segments.length || (live !== undefined && (await live.grow())));
    let index = from;
    /** The segment after those of the latest reader, if that had to look at it. */
    let ahead: OpenSegment | Loss | undefined;
    // A reader goes on through segments that may begin in the middle of something. Others get a reader of their own,
    // since separately made segments do not number their packets in sequence.
    const next = async (joint: Joint): Promise<OpenSegment | undefined> => {
      if (!(await exists(index + 1)) || !this.#reader.follows(index + 1)) return undefined;
      const opened = (ahead = await this.#open(index + 1, joint));
      if ('kind' in opened || opened.format !== joint.format) return undefined;
      if (opened.isOpening && (joint.isOpen || (await this.clock.standsAlone(opened.index)))) return undefined;
      ahead = undefined;
      index++;
      return opened;
    };
    try {
      for (; await exists(index); index++) {
        const first = (ahead ??= await this.#open(index));
        if ('kind' in first) {
          ahead = undefined;
          if (!first.segment.isOptional) yield first;
          continue;
        }
        const { offset } = (this.placement = await this.clock.placementOf(index));
        ahead = undefined;
        for await (const sample of this.#reader.samples(first, { context, next })) {
          const mayWrap = first.format === 'ts' || first.format === 'packed-audio';
          const own = mayWrap ? unwrapped(sample.timestamp, segments[index].start - offset) : sample.timestamp;
          const time = own + offset;
          yield { ...sample, timestamp: sample.kind === 'video' ? await this.clock.withinRun(time, index) : time };
        }
      }
    } finally {
      if (ahead && 'stream' in ahead) ahead.stream.close();
    }
  }

  async #open(index: number, before?: Joint): Promise<OpenSegment | Loss> {
    const segment = this.playlist.segments[index];
    if (segment.isGap) return { kind: 'loss', segment };
    try {
      return await this.#reader.open(index, before);
    } catch (cause) {
      if (isMissing(cause) || cause instanceof NoMediaError) return { kind: 'loss', segment, cause };
      throw cause;
    }
  }
}
