import { MvVideoError } from '../base/errors.js';
import { byteStreamType } from '../demux/appended/byte-stream-types.js';
import type { ByteStreamType } from '../demux/appended/byte-stream-types.js';
import { SegmentBuffer } from '../demux/appended/segment-buffer.js';
import type { CodedFrame, Parsed, SegmentParser, TrackKind } from '../demux/appended/segments.js';
import { microseconds } from '../demux/streams.js';
import type { TimeRange } from '../demux/types.js';
import type { BufferEvent, RecordedAppend } from './recorded-events.js';

/** The browser's ranges are those that sound and pictures have in common, so pictures may reach this far beyond. */
const EVICTION_MARGIN = 10_000_000;

/** Does to a buffer of ours what a page has done to one of the browser's. */
export class ReplayedBuffer {
  readonly segments = new SegmentBuffer({
    initialized: () => (this.problem = undefined),
    lost: (span) => this.#lost.push(span),
  });
  /** Why the latest appends could not be read. */
  problem: unknown;
  #type: ByteStreamType | undefined;
  #isSequence = false;
  #lost: TimeRange[] = [];

  /** Returns the spans whose pictures have been removed or replaced. */
  async replay(event: BufferEvent): Promise<TimeRange[]> {
    this.#lost = [];
    try {
      if (event.type === 'type') await this.#setType(event.mimeType);
      else if (event.type === 'append') this.#append(event);
      else if (event.type === 'remove') this.segments.remove(microseconds(event.start), microseconds(event.end));
      else if (event.type === 'abort') this.segments.reset();
    } catch (error) {
      // The browser may have replaced any picture with what we could not read.
      this.problem ??= error;
      this.segments.remove(0, Infinity);
      await this.#startParser().catch(() => {});
    }
    return this.#lost;
  }

  async #setType(mimeType: string): Promise<void> {
    const type = byteStreamType(mimeType);
    this.segments.reset();
    // The browser has checked the codecs.
    this.#type = type && { ...type, videoCodecs: [], otherCodecs: [] };
    if (!type) throw new MvVideoError('unknown-format', `mv-video cannot read appended data of the type ${mimeType}.`);
    await this.#startParser();
  }

  async #startParser(): Promise<void> {
    if (!this.#type) return;
    const parser = await this.#type.openParser();
    const placing: SegmentParser = {
      get isInMediaSegment() {
        return parser.isInMediaSegment;
      },
      push: (bytes) => (this.#isSequence ? endToEnd([...parser.push(bytes)]) : parser.push(bytes)),
      reset: () => parser.reset(),
    };
    this.segments.setFormat(this.#type, placing);
  }

  /** Sequence mode goes by where the browser has put the pictures, since that depends on appends that may be forgotten. */
  #append({ bytes, mode, timestampOffset, finalOffset, appendWindow, isCut, buffered }: RecordedAppend): void {
    if (!this.#type) return;
    const { segments } = this;
    const [start, end] = appendWindow.map(microseconds);
    this.#isSequence = mode === 'sequence';
    segments.timestampOffset = microseconds(this.#isSequence ? finalOffset : timestampOffset);
    segments.appendWindow = { start, end };
    segments.append(bytes);
    if (isCut && this.#lost.length > 0)
      segments.remove(this.#lost[0].start, segments.appendedUntil('video') ?? Infinity);
    if (buffered.length > 0) this.#evictAround(buffered);
  }

  /** The browser tells nobody when it makes room. Following it bounds our memory by its own. */
  #evictAround(buffered: RecordedAppend['buffered']): void {
    const edges = [-Infinity, ...buffered.flat().map(microseconds), Infinity];
    for (let at = 0; at < edges.length; at += 2) {
      this.segments.remove(edges[at] + EVICTION_MARGIN, edges[at + 1] - EVICTION_MARGIN);
    }
  }
}

/** Where the times of one append jump, moves the earlier frames to end where the later ones begin. */
function endToEnd(parsed: Parsed[]): Parsed[] {
  const runs: CodedFrame[][] = [[]];
  let latest: Partial<Record<TrackKind, CodedFrame>> = {};
  for (const frame of parsed.filter((each) => each.kind !== 'initialization')) {
    const previous = latest[frame.kind];
    const step = frame.decodeTime - (previous ?? frame).decodeTime;
    if (previous && (step < 0 || step > 2 * previous.duration)) {
      runs.unshift([]);
      latest = {};
    }
    runs[0].push((latest[frame.kind] = frame));
  }
  for (let at = 1; at < runs.length; at++) {
    const end = runs[at].reduce((last, { timestamp, duration }) => Math.max(last, timestamp + duration), -Infinity);
    const shift = runs[at - 1][0].timestamp - end;
    for (const frame of runs[at]) {
      frame.timestamp += shift;
      frame.decodeTime += shift;
    }
  }
  return parsed;
}
