// A store of appended packets as the `Media` that readers know. It may run on another thread than the store.

import type { MvVideoError } from '../../base/errors.js';
import { abortable } from '../../base/waiting.js';
import { codecNamed } from '../../codecs/registry.js';
import { SampleQueue } from '../../codecs/sample-queue.js';
import type { VideoSample } from '../../codecs/samples.js';
import type { VideoCoding as Inspected } from '../../codecs/video-coding.js';
import type { AudioCoding } from '../container.js';
import { named } from '../errors.js';
import { HIDDEN } from '../timeline.js';
import type { AudioChunk, AudioTrack, Frame, Media, OpenOptions, ReadOptions, VideoChunk } from '../types.js';
import type { TrackKind, VideoCoding } from './segments.js';
import type { Answers, GroupOutline, Question, Reply, Request, StoreState } from './store-server.js';
import type { Batch } from './track-cursor.js';

const REMEMBERED_INDEXES = 4096;

export interface AppendedOptions extends Pick<OpenOptions, 'signal' | 'warning'> {
  /**
   * Whether readers wait for what has not been appended, as playing does. Otherwise `chunks` passes over gaps and ends
   * with the last packet, and `findFrame` rejects with a `NotFoundError` for a picture that is not there.
   */
  waits?: boolean;
}

export interface AppendedMedia extends Media {
  /** The pictures that are there. From the second call on, it waits until the store has changed. */
  survey(): Promise<GroupOutline[]>;
}

/** Resolves once the store has a picture. `port` is that of a `StoreServer`. */
export async function openAppended(port: MessagePort, options: AppendedOptions = {}): Promise<AppendedMedia> {
  const { waits = false, signal, warning = () => {} } = options;
  const store = new StoreClient(port, signal);
  const { first, sound } = await store.askOnce({ type: 'open' });
  const { rotation = 0, flip = false } = first.packets[0].coding as VideoCoding;
  const { facts } = await inspect(first, warning);
  const read = (kind: TrackKind, reading: ReadOptions = {}): AsyncGenerator<Batch, void> =>
    store.read({ type: 'read', kind, from: reading.from ?? 0, waits: waits && !reading.isAside }, reading.signal);
  return {
    container: 'mp4',
    live: false,
    video: {
      ...facts,
      rotation,
      flip,
      get duration() {
        return store.state.duration;
      },
      get frameCount() {
        return store.state.frameCount;
      },
      get indexed() {
        return store.state.duration < Infinity;
      },
      buildIndex: async () => {},
      findFrame: (target, cancel) => store.find({ type: 'find', target, waits }, cancel),
      frameIndexAt: (timestamp) => store.indexes.get(timestamp) ?? 0,
      chunks: (reading) => videoChunks(read('video', reading), warning),
    },
    audio: sound ? { ...sound, chunks: (reading) => soundChunks(read('audio', reading), sound) } : null,
    survey: () => store.askOnce({ type: 'survey' }),
    buffered: () => store.state.buffered,
    close: () => store.close(),
  };
}

class StoreClient {
  /** As of the latest reply. */
  state: StoreState = { duration: Infinity, frameCount: 0, buffered: [] };
  /** Of the pictures that were read last, by timestamp. */
  readonly indexes = new Map<number, number>();
  readonly #port: MessagePort;
  readonly #closing = new AbortController();
  readonly #asked = new Map<number, (answer: Reply['answer']) => void>();
  #lastId = 0;

  constructor(port: MessagePort, signal: AbortSignal | undefined) {
    this.#port = port;
    port.addEventListener('message', ({ data }: MessageEvent<Reply>) => {
      this.state = data.state;
      this.#asked.get(data.id)?.(data.answer);
    });
    port.start();
    if (signal?.aborted) this.close();
    signal?.addEventListener('abort', () => this.close());
  }

  close(): void {
    this.#closing.abort();
    this.#port.close();
  }

  async askOnce<Asked extends Question>(question: Asked, signal?: AbortSignal): Promise<Answers[Asked['type']]> {
    const id = ++this.#lastId;
    return this.#ask(id, question, signal).finally(() => this.#forget(id));
  }

  async find(question: Question & { type: 'find' }, signal: AbortSignal | undefined): Promise<Frame> {
    const frame = await this.askOnce(question, signal);
    if (!frame) throw new DOMException('That picture is not buffered.', 'NotFoundError');
    this.#note(frame.timestamp, frame.index);
    return frame;
  }

  async *read(question: Question & { type: 'read' }, signal: AbortSignal | undefined): AsyncGenerator<Batch, void> {
    const id = ++this.#lastId;
    const forget = (): void => this.#forget(id);
    // A reader that is cancelled may never come back to end the loop.
    signal?.addEventListener('abort', forget);
    try {
      for (let batch; (batch = await this.#ask(id, question, signal));) {
        for (const [timestamp, index] of batch.indexes) this.#note(timestamp, index);
        yield batch;
      }
    } finally {
      signal?.removeEventListener('abort', forget);
      forget();
    }
  }

  #ask<Asked extends Question>(id: number, question: Asked, signal?: AbortSignal): Promise<Answers[Asked['type']]> {
    const answer = new Promise<Reply['answer']>((resolve) => this.#asked.set(id, resolve));
    this.#port.postMessage({ id, ...question }, []);
    return abortable(answer as Promise<Answers[Asked['type']]>, this.#closing.signal, signal);
  }

  #forget(id: number): void {
    if (this.#asked.delete(id)) this.#port.postMessage({ id, type: 'forget' } satisfies Request, []);
  }

  #note(timestamp: number, index: number): void {
    this.indexes.delete(timestamp);
    this.indexes.set(timestamp, index);
    const [oldest] = this.indexes.keys();
    if (this.indexes.size > REMEMBERED_INDEXES) this.indexes.delete(oldest);
  }
}

/** Equal for codings that say the same. A message does not keep the identity of objects. */
function identityOf({ packets: [{ coding }] }: Batch): string {
  return JSON.stringify(coding);
}

async function* samplesOf({ packets }: Batch): AsyncGenerator<VideoSample, void> {
  for (const { isKey, timestamp, duration, data, coding } of packets) {
    const type = isKey ? 'key' : 'delta';
    yield { kind: 'video', type, timestamp, duration, data, byteLength: data.length, coding: coding as VideoCoding };
  }
}

/** Looks no further than the batch, since what follows may be long in coming. */
async function inspect(batch: Batch, warn: (warning: MvVideoError) => void): Promise<Inspected> {
  const stated = batch.packets[0].coding as VideoCoding;
  const reader = await codecNamed(stated.codec).track();
  const samples = new SampleQueue(samplesOf(batch));
  return reader
    .inspect({ stated, samples, belongs: () => true, skipped: () => {}, track: stated, isLive: true, warn })
    .catch((error: unknown) => Promise.reject(named(error)));
}

export async function* videoChunks(
  batches: AsyncGenerator<Batch, void>,
  warn: (warning: MvVideoError) => void,
): AsyncGenerator<VideoChunk, void> {
  let { value: batch } = await batches.next();
  /** Goes on for as long as one configuration of a decoder can. */
  async function* stretchFrom(first: Batch): AsyncGenerator<VideoSample, void> {
    const [identity, coding] = [identityOf(first), first.packets[0].coding as VideoCoding];
    for (let next: Batch | void = first; next;) {
      for await (const sample of samplesOf(next)) yield { ...sample, coding };
      ({ value: batch } = await batches.next());
      const goesOn =
        batch && batch.restartsAt === undefined && (!batch.packets[0].isKey || identityOf(batch) === identity);
      next = goesOn ? batch : undefined;
    }
  }
  try {
    for (let shownFrom = 0; batch;) {
      shownFrom = Math.max(0, batch.restartsAt ?? shownFrom);
      const coding = await inspect(batch, warn);
      let isFirst = true;
      for await (const { type, timestamp, duration, data, config } of coding.packets(stretchFrom(batch), -Infinity)) {
        const chunk = { type, timestamp: timestamp < shownFrom ? HIDDEN : timestamp, duration, data };
        yield isFirst ? { ...chunk, config } : chunk;
        isFirst = false;
      }
    }
  } finally {
    void batches.return();
  }
}

async function* soundChunks(batches: AsyncIterable<Batch>, first: AudioCoding): ReturnType<AudioTrack['chunks']> {
  let identity = JSON.stringify(first);
  let config: AudioChunk['config'];
  for await (const batch of batches) {
    if (identityOf(batch) !== identity) config = (batch.packets[0].coding as AudioCoding).config ?? undefined;
    identity = identityOf(batch);
    for (const { timestamp, duration, data, audible = { start: 0, end: Infinity } } of batch.packets) {
      yield { type: 'key', timestamp, duration, data, audible, ...(config && { config }) };
    }
  }
}
