import { MIB } from '../base/bytes.js';
import { FrameIndex } from './frame-index.js';
import type { AudioStream, Edit, ReaderContext, Streams } from './streams.js';
import { findTimeline, HIDDEN, readAudio, readVideo, shiftEdits } from './timeline.js';
import type { AudioChunk, AudioTrack, Media, ReadOptions, VideoChunk, VideoTrack } from './types.js';
import { abortable, Changes } from '../base/waiting.js';

/** Reading runs this far ahead of playing at most; then the source has to wait. */
const MAX_UNREAD_BYTES = 16 * MIB;
const MAX_UNREAD_CHUNKS = 4096;
/** A group of pictures is kept so that it can be played again, but a stream may never start another. */
const MAX_KEPT_CHUNKS = 2 * MAX_UNREAD_CHUNKS;
const KEPT_FRAME_TIMES = 65_536;
/** How far sound is read ahead of the pictures, and kept behind them. */
const AUDIO_MARGIN = 2_000_000;

/** The chunks of one live track that have arrived and are still of use. Positions count from the first ever. */
class Backlog<Item> {
  readonly items: Item[] = [];
  dropped = 0;
  outcome: { error?: unknown } | undefined;
  readonly #changes: Changes;
  readonly #closed: AbortSignal;

  constructor(changes: Changes, closed: AbortSignal) {
    this.#changes = changes;
    this.#closed = closed;
  }

  async fill(source: AsyncIterable<Item>, isFull: () => boolean, arrived: (item: Item) => void): Promise<void> {
    try {
      for await (const item of source) {
        this.items.push(item);
        arrived(item);
        this.#changes.announce();
        while (isFull()) await abortable(this.#changes.next(), this.#closed);
      }
      this.outcome = {};
    } catch (error) {
      this.outcome = { error };
    }
    this.#changes.announce();
  }

  dropBefore(index: number): void {
    if (index > 0) this.dropped += this.items.splice(0, index).length;
  }

  /** Waits for the item at a position, or the oldest one after it; `undefined` at the end. */
  async at(position: number, signal: AbortSignal | undefined): Promise<{ item: Item; position: number } | undefined> {
    for (let wait = Promise.resolve(); ; wait = this.#changes.next()) {
      await abortable(wait, this.#closed, signal);
      const index = Math.max(0, position - this.dropped);
      if (index < this.items.length) return { item: this.items[index], position: this.dropped + index };
      if (this.outcome?.error) throw this.outcome.error;
      if (this.outcome) return undefined;
    }
  }
}

/** The video of a live source. It is read as it arrives, so that `end` is the live edge. */
class LiveTrack implements Omit<VideoTrack, keyof Streams['video']['facts']> {
  readonly #index = new FrameIndex();
  readonly #backlog: Backlog<Required<VideoChunk>>;
  readonly #changes: Changes;
  readonly #delay: number;
  #hasStarted = false;
  /** The position of the first chunk that has not been read. */
  #unread = 0;
  #unreadBytes = 0;

  constructor(chunks: AsyncIterable<VideoChunk>, delay: number, changes: Changes, context: ReaderContext) {
    this.#backlog = new Backlog(changes, context.closed);
    this.#changes = changes;
    this.#delay = delay;
    const isFull = (): boolean =>
      this.#unreadBytes > MAX_UNREAD_BYTES ||
      this.#backlog.dropped + this.#backlog.items.length - this.#unread > MAX_UNREAD_CHUNKS;
    const arrived = ({ timestamp, duration, data }: VideoChunk): void => {
      this.#unreadBytes += data.length;
      if (timestamp !== HIDDEN) this.#index.add(timestamp, duration, 0);
      this.#index.keepAbout(KEPT_FRAME_TIMES);
      context.progress();
    };
    this.filled = this.#backlog.fill(withConfigs(chunks), isFull, arrived).then(() => {
      this.#index.complete = true;
      if (!context.closed.aborted) context.progress();
      changes.announce();
    });
  }

  /** Resolves when the source has ended. */
  readonly filled: Promise<void>;

  get indexed(): boolean {
    return this.#index.complete;
  }

  get duration(): number {
    return this.indexed ? this.end : Infinity;
  }

  get frameCount(): number {
    return this.#index.count;
  }

  get start(): number {
    return Math.max(0, this.#backlog.items[0]?.timestamp ?? this.end);
  }

  get end(): number {
    return this.#index.end;
  }

  buildIndex(signal?: AbortSignal): Promise<void> {
    return abortable(this.filled, signal);
  }

  async findFrame(
    target: { time: number } | { index: number },
    signal?: AbortSignal,
  ): ReturnType<VideoTrack['findFrame']> {
    await this.#backlog.at(0, signal);
    return this.#index.frame('index' in target ? target.index : this.#index.indexAt(target.time));
  }

  frameIndexAt(timestamp: number): number {
    return this.#index.indexAt(timestamp);
  }

  /** The first reading loses nothing; a later one catches up. */
  async *chunks({ signal }: ReadOptions = {}): AsyncGenerator<VideoChunk, void> {
    const backlog = this.#backlog;
    const newestKey = backlog.items.findLastIndex(
      ({ type, timestamp }) => type === 'key' && timestamp <= this.end - this.#delay,
    );
    let position = backlog.dropped + (this.#hasStarted ? Math.max(0, newestKey) : 0);
    this.#hasStarted = true;
    let config: VideoChunk['config'];
    for (let next = await backlog.at(position, signal); next; next = await backlog.at(++position, signal)) {
      position = next.position;
      const { config: itsConfig, ...chunk } = next.item;
      this.#markRead(position, chunk.type === 'key');
      if (!config && chunk.type !== 'key') continue;
      yield itsConfig === config ? chunk : { ...chunk, config: (config = itsConfig) };
    }
  }

  #markRead(position: number, isKey: boolean): void {
    const { items, dropped } = this.#backlog;
    for (; this.#unread <= position; this.#unread++) this.#unreadBytes -= items[this.#unread - dropped].data.length;
    this.#backlog.dropBefore(Math.min(position - dropped, isKey ? Infinity : items.length - MAX_KEPT_CHUNKS));
    this.#changes.announce();
  }
}

async function* withConfigs(chunks: AsyncIterable<VideoChunk>): AsyncGenerator<Required<VideoChunk>, void> {
  let config: VideoChunk['config'];
  for await (const chunk of chunks) yield { ...chunk, config: (config = chunk.config ?? config)! };
}

function liveAudio(
  stream: AudioStream,
  edits: Edit[],
  video: LiveTrack,
  changes: Changes,
  closed: AbortSignal,
): AudioTrack {
  const backlog = new Backlog<AudioChunk>(changes, closed);
  const firstAfter = (time: number): number => {
    const index = backlog.items.findIndex(({ timestamp, duration }) => timestamp + duration > time);
    return index < 0 ? backlog.items.length : index;
  };
  let newest = 0;
  void backlog.fill(
    readAudio(stream, edits, 0),
    () => !video.indexed && newest > video.end + AUDIO_MARGIN,
    ({ timestamp }) => {
      newest = timestamp;
      backlog.dropBefore(Math.max(firstAfter(video.start - AUDIO_MARGIN), backlog.items.length - 8 * MAX_KEPT_CHUNKS));
    },
  );
  return {
    codec: stream.codec,
    config: stream.config,
    async *chunks({ from = 0, signal } = {}) {
      let position = backlog.dropped + Math.max(0, firstAfter(Math.max(from, video.start)) - 2);
      for (let next = await backlog.at(position, signal); next; next = await backlog.at(++position, signal)) {
        position = next.position;
        yield next.item;
      }
    },
  };
}

export async function openLiveMedia(
  { container, video, audio, liveDelay = 0 }: Streams,
  context: ReaderContext,
): Promise<Omit<Media, 'close'>> {
  const { videoEdits, shift } = await findTimeline(video);
  const changes = new Changes();
  const track = new LiveTrack(readVideo(video, videoEdits, 0, false), liveDelay, changes, context);
  return {
    container,
    live: true,
    video: Object.assign(track, video.facts),
    audio: audio && liveAudio(audio, shiftEdits(audio.edits, shift), track, changes, context.closed),
    buffered: () => (track.start < track.end ? [{ start: track.start, end: track.end }] : []),
  };
}
