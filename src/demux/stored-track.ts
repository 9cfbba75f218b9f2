import { MvVideoError } from '../base/errors.js';
import { isFaultOfFile } from './errors.js';
import { FrameIndex } from './frame-index.js';
import { DEFAULT_FRAME_RATE, microseconds } from './streams.js';
import type { Edit, ReaderContext, TimeTable, VideoStream } from './streams.js';
import { HIDDEN, readVideo } from './timeline.js';
import type { TimelineChunk } from './timeline.js';
import type { Frame, ReadOptions, TimeRange, VideoChunk } from './types.js';
import { abortError, untilAborted } from '../base/waiting.js';

/** To find a time up to this far past the indexed part, the index is extended, which keeps frame numbers exact. */
const NEAR = 5_000_000;
/** `progress` is called each time this many pictures have been indexed. */
const PROGRESS_STEP = 64;

/** The video track of a file. Its index grows with every read that starts within it. */
export class StoredTrack {
  /** What the latest reading of chunks has covered. */
  readRange: TimeRange = { start: 0, end: 0 };
  readonly #stream: VideoStream;
  readonly #edits: Edit[];
  readonly #context: ReaderContext;
  readonly #fileSize: number | undefined;
  readonly #index = new FrameIndex();
  #statedDuration: number | undefined;

  constructor(stream: VideoStream, edits: Edit[], fileSize: number | undefined, context: ReaderContext) {
    this.#stream = stream;
    this.#edits = edits;
    this.#fileSize = fileSize;
    this.#context = context;
  }

  get indexed(): boolean {
    return this.#index.complete;
  }

  get isUncut(): boolean {
    return this.#edits.length === 1;
  }

  get duration(): number {
    const { end, bytes, complete } = this.#index;
    if (complete) return end;
    const bySize = bytes > 0 && this.#fileSize ? Math.round((end * this.#fileSize) / bytes) : 0;
    return Math.max(end, this.#statedDuration ?? bySize, this.readRange.end);
  }

  get frameCount(): number {
    const { count, complete } = this.#index;
    return complete ? count : Math.max(count, this.#estimateIndex(this.duration));
  }

  /** Learns what estimates need, without reading the whole file. */
  async estimate(sampleBytes: number): Promise<void> {
    await this.#extend(() => this.#index.settled > 0);
    if (this.indexed) return;
    await this.#measure(sampleBytes).catch((error: unknown) => {
      // The pictures that have come can be played. Whoever reads on meets the same failure.
      if (!(error instanceof MvVideoError) || isFaultOfFile(error)) throw error;
    });
  }

  async #measure(sampleBytes: number): Promise<void> {
    const end = await this.#stream.findEnd();
    const { mediaEnd, shift } = this.#edits.at(-1)!;
    if (end !== undefined) this.#statedDuration = Math.min(end, mediaEnd) + shift;
    else await this.#extend(() => this.#index.bytes >= sampleBytes);
  }

  buildIndex(signal?: AbortSignal): Promise<void> {
    return this.#extend(() => false, signal);
  }

  async findFrame(target: { time: number } | { index: number }, signal?: AbortSignal): Promise<Frame> {
    const value = 'index' in target ? target.index : target.time;
    if (typeof value !== 'number' || Number.isNaN(value)) throw new TypeError('findFrame takes a time or an index.');
    const isFar = 'time' in target && !this.indexed && value > this.#index.last + NEAR;
    if (isFar && this.#stream.canSearch) return this.#search(value, signal);
    const wanted = (): number => ('index' in target ? Math.floor(value) : this.#index.indexAt(value));
    await this.#extend(() => Math.max(0, wanted()) < this.#index.settled, signal);
    return this.#index.frame(wanted());
  }

  frameIndexAt(timestamp: number): number {
    const isKnown = this.indexed || timestamp <= this.#index.last;
    return isKnown ? this.#index.indexAt(timestamp) : this.#estimateIndex(timestamp);
  }

  async *chunks({ from = 0, signal, isAside }: ReadOptions = {}): AsyncGenerator<VideoChunk, void> {
    // Between two edits, the picture on show belongs to the earlier one.
    const needsFrame = from > 0 && (this.indexed || this.#edits.length > 1);
    const start = needsFrame ? (await this.findFrame({ time: from }, signal)).timestamp : from;
    const range = { start: Infinity, end: 0 };
    if (!isAside) this.readRange = range;
    for await (const chunk of this.#read(start, false, signal)) {
      if (chunk.timestamp !== HIDDEN) {
        range.start = Math.min(range.start, chunk.timestamp);
        range.end = Math.max(range.end, chunk.timestamp + chunk.duration);
      }
      yield chunk;
    }
  }

  #estimateIndex(time: number): number {
    const settled = this.#index.frame(Math.max(1, this.#index.settled));
    return settled.timestamp > 0 ? Math.round((time * settled.index) / settled.timestamp) : 0;
  }

  async *#read(from: number, timesOnly: boolean, signal?: AbortSignal): AsyncGenerator<TimelineChunk, void> {
    const index = this.#index;
    const extendsIndex = !index.complete && from <= index.last;
    const chunks = readVideo(this.#stream, this.#edits, from, timesOnly);
    const finish = (): void => {
      if (!extendsIndex) return;
      index.complete = true;
      this.#context.progress();
    };
    try {
      for await (const chunk of untilAborted(chunks, this.#context.closed, signal)) {
        if (extendsIndex && chunk.timestamp !== HIDDEN) {
          index.add(chunk.timestamp, chunk.duration, chunk.byteLength);
          if (index.count % PROGRESS_STEP === 0) this.#context.progress();
        }
        yield chunk;
      }
    } catch (error) {
      // What comes before a fault in the file can be played. Whoever reads on to the fault is told.
      if (!isFaultOfFile(error) || index.count === 0) throw error;
      finish();
      if (timesOnly) return;
      throw error;
    }
    finish();
  }

  async #extend(isEnough: () => boolean, signal?: AbortSignal): Promise<void> {
    if (signal?.aborted || this.#context.closed.aborted) throw abortError();
    if (!this.indexed && this.#stream.times) this.#indexFrom(this.#stream.times);
    if (this.indexed || isEnough()) return;
    for await (const _ of this.#read(this.#index.last, true, signal)) if (this.indexed || isEnough()) return;
  }

  #indexFrom({ timestamps, durations }: TimeTable): void {
    for (const { mediaStart, mediaEnd, shift } of this.#edits) {
      timestamps.forEach((time, sample) => {
        if (time < mediaStart || time >= mediaEnd) return;
        const duration = durations[sample] || durations[sample - 1] || microseconds(1 / DEFAULT_FRAME_RATE);
        this.#index.add(time + shift, Math.min(duration, mediaEnd - time), 0);
      });
    }
    this.#index.complete = true;
  }

  async #search(time: number, signal?: AbortSignal): Promise<Frame> {
    const nearby = new FrameIndex();
    for await (const { timestamp, duration } of this.#read(Math.min(time, this.duration - 1), true, signal)) {
      if (timestamp !== HIDDEN) nearby.add(timestamp, duration, 0);
      if (nearby.indexAt(time) < nearby.settled) break;
    }
    const frame = nearby.frame(nearby.indexAt(time));
    return { ...frame, index: this.frameIndexAt(frame.timestamp) };
  }
}
