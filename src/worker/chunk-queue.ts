import type { VideoChunk } from '../demux/types.js';
import type { RunContext } from './run-context.js';

const READ_AHEAD = { chunks: 8, time: 1_000_000 };
const MAX_BYTES = 32 << 20;
/** When the next chunk is this late, leaving out single pictures has not been enough. */
const HOPELESS_LATENESS = 300_000;

/** `followsJump` is set on a key chunk if those before it were left out. */
export type QueuedChunk = VideoChunk & { followsJump?: boolean };

/** Reads ahead of the decoder. Where that has fallen far behind the clock, skips to a random-access point. */
export class ChunkQueue {
  readonly #run: RunContext;
  readonly #chunks: VideoChunk[] = [];
  #bytes = 0;
  #ended = false;
  /** Why reading ended early, if it did. */
  failure: unknown;
  failedAt: number | undefined;

  constructor(source: AsyncIterable<VideoChunk>, run: RunContext) {
    this.#run = run;
    void this.#fill(source);
  }

  /** Whether `next()` would have to wait for the source. */
  get starved(): boolean {
    return this.#chunks.length === 0 && !this.#ended;
  }

  /** Resolves when no more is being read ahead. */
  filled(): Promise<void> {
    return this.#run.until(() => this.#ended || !this.#wantsMore());
  }

  /** The next chunk to decode, or `undefined` at the end. */
  async next(): Promise<QueuedChunk | undefined> {
    await this.#run.until(() => !this.starved);
    if (this.#chunks.length === 0) return undefined;
    const skipped = this.#skippableCount();
    const taken = this.#chunks.splice(0, skipped + 1);
    for (const { data } of taken) this.#bytes -= data.byteLength;
    this.#run.notify();
    return skipped > 0 ? { ...taken[skipped], followsJump: true } : taken[0];
  }

  #skippableCount(): number {
    const [first] = this.#chunks;
    if (first.timestamp < 0 || this.#run.lateness(first.timestamp) < HOPELESS_LATENESS) return 0;
    const isDueKey = ({ type, timestamp }: VideoChunk): boolean =>
      type === 'key' && timestamp >= 0 && this.#run.lateness(timestamp) >= 0;
    // A chunk with a configuration may hold parameter sets that later key chunks do not repeat.
    const change = this.#chunks.findIndex(({ config }) => config);
    return Math.max(0, Math.min(this.#chunks.findLastIndex(isDueKey), change < 0 ? Infinity : change));
  }

  async #fill(source: AsyncIterable<VideoChunk>): Promise<void> {
    try {
      for await (const chunk of source) {
        this.#chunks.push(chunk);
        this.#bytes += chunk.data.byteLength;
        this.#run.notify();
        await this.#run.until(() => this.#wantsMore());
      }
    } catch (error) {
      this.failure = error;
      this.failedAt = Date.now();
    }
    this.#ended = true;
    this.#run.notify();
  }

  #wantsMore(): boolean {
    if (this.#bytes >= MAX_BYTES) return false;
    if (this.#chunks.length < READ_AHEAD.chunks) return true;
    const [first, last] = [this.#chunks[0].timestamp, this.#chunks[this.#chunks.length - 1].timestamp];
    // Hidden pictures have no place on the timeline to measure from.
    if (first < 0 || last < 0) return false;
    return last - first < READ_AHEAD.time || this.#run.lateness(last) > 0;
  }
}
