// Reads the samples of a playlist's segments, with the times that their media states.

import { MvVideoError } from '../../base/errors.js';
import type { Sample } from '../container.js';
import { unknownFormat } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { ByteStream } from '../sources/byte-stream.js';
import type { ReaderContext } from '../streams.js';
import { shortName } from './addresses.js';
import type { Playlist, Segment } from './model.js';
import { findContent, Joint, piecesFrom, readerOf, withoutPrefix } from './segment-bytes.js';
import type { Content } from './segment-bytes.js';
import { identityOf, SegmentStore } from './segment-store.js';

export interface OpenSegment extends Content {
  index: number;
  stream: ByteStream;
  init?: Uint8Array;
}

export interface Reading {
  context: ReaderContext;
  /** Asked when a segment has been used up. Gives the next, if the same reader is to go on with it. */
  next?(joint: Joint): Promise<OpenSegment | undefined>;
}

/** A segment that is there, but holds no media. */
export class NoMediaError extends MvVideoError {
  constructor(segment: Segment) {
    const subject = `The segment ${shortName(segment)}`;
    const { code, message } = segment.key
      ? new MvVideoError('unsupported-codec', `${subject} is encrypted, and its key does not fit. Get the right key.`)
      : unknownFormat(`${subject} is not a video in a known format`);
    super(code, message);
  }
}

export class SegmentReader {
  readonly #store: SegmentStore;

  constructor(
    private readonly playlist: Playlist,
    context: ReaderContext,
  ) {
    this.#store = new SegmentStore(context);
  }

  /** `before` is what it may continue. The caller closes its stream, or has it read. */
  async open(index: number, before?: Joint): Promise<OpenSegment> {
    const segment = this.playlist.segments[index];
    const init = segment.init && (await this.#store.readSmall(segment.init));
    const stream = await this.#store.open(segment);
    try {
      const content = await findContent(stream, before);
      if (!content) throw new NoMediaError(segment);
      return { ...content, index, stream, init };
    } catch (error) {
      stream.close();
      throw error;
    }
  }

  /** Whether a segment is of a piece with the one before it, for all that the playlist says. */
  follows(index: number): boolean {
    const [previous, segment] = this.playlist.segments.slice(index - 1, index + 1);
    const hasSameInit = previous.init === segment.init || identityOf(previous.init) === identityOf(segment.init);
    return previous.run === segment.run && hasSameInit && !segment.isGap;
  }

  /** The samples of `first`, and of the segments that are joined to it. */
  async *samples(first: OpenSegment, { context, next }: Reading): AsyncGenerator<Sample, void> {
    const { segments } = this.playlist;
    const joint = new Joint(first.format, first.stride);
    let current: OpenSegment | undefined = first;
    let latest = first;
    /** Is thrown when the samples before it have been given. */
    let failure: unknown;
    async function* joined(): AsyncGenerator<Uint8Array, void> {
      if (first.init) yield withoutPrefix(first.init);
      while (current) {
        latest = current;
        if (current.isDamaged) context.warn(lostToDamage(`the start of ${nameOf(segments[current.index])} is lost`));
        for await (const piece of piecesFrom(current.stream, current.offset)) {
          joint.add(piece);
          yield piece;
        }
        current.stream.close();
        if (first.format === 'packed-audio') return;
        // Only the end of its bytes makes a reader give the last picture.
        current = await next?.(joint).catch((error: unknown) => void (failure = error));
      }
    }
    const pieces = joined();
    const reader = { next: async () => (await pieces.next()).value ?? undefined, close: () => {} };
    // That the bytes end early is no news then.
    const warn: ReaderContext['warn'] = (warning) => void (failure || context.warn(warning));
    try {
      yield* (await readerOf(first.format))(reader, { ...context, warn });
      // What hides behind an image may end with the rest of that image.
      if (joint.endsInPacket && latest.offset === 0) warn(endsEarly(segments[latest.index]));
    } catch (error) {
      const isCut = error instanceof MvVideoError && error.code === 'truncated-file';
      if (!isCut) throw failure ?? error;
      warn(endsEarly(segments[latest.index]));
    } finally {
      latest.stream.close();
    }
    if (failure) throw failure;
  }
}

function nameOf(segment: Segment): string {
  return `the segment ${shortName(segment)}`;
}

function endsEarly(segment: Segment): MvVideoError {
  return truncatedFile(`${nameOf(segment)} ends early`);
}
