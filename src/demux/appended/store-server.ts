// Lets a reader on any thread reach a store, through a message port. `openAppended` is the other end.

import type { AudioCoding } from '../container.js';
import type { Frame, TimeRange } from '../types.js';
import type { PacketStore } from './packet-store.js';
import type { TrackKind } from './segments.js';
import { TrackCursor } from './track-cursor.js';
import type { Batch } from './track-cursor.js';

/** With `waits`, what is not there is waited for. */
export type Question =
  | { type: 'open' }
  /** Answered once the store has changed since the last time. */
  | { type: 'survey' }
  | { type: 'find'; target: { time: number } | { index: number }; waits: boolean }
  /** Asked again with the same `id` for each further batch. */
  | { type: 'read'; kind: TrackKind; from: number; waits: boolean };

/** A key picture and those that depend on it. */
export interface GroupOutline {
  /** The same for as long as the group holds the same pictures. */
  identity: string;
  keyTime: number;
  /** In display order. */
  times: number[];
  firstIndex: number;
  /** Whether it follows the group before it without a gap. */
  isJoined: boolean;
}

export interface Answers {
  open: { first: Batch; sound: AudioCoding | undefined };
  survey: GroupOutline[];
  find: Frame | null;
  /** `null` at the end. */
  read: Batch | null;
}

export type Request = { id: number } & (Question | { type: 'forget' });

export interface StoreState {
  /** `Infinity` until the stream has ended. */
  duration: number;
  frameCount: number;
  buffered: TimeRange[];
}

export interface Reply {
  id: number;
  answer: Answers[keyof Answers];
  state: StoreState;
}

export function stateOf({ hasEnded, end, frameCount, ranges }: PacketStore): StoreState {
  return { duration: hasEnded ? end : Infinity, frameCount, buffered: ranges };
}

export class StoreServer {
  /** The reader's end, which can be transferred. */
  readonly port: MessagePort;
  /** Set whenever a reader that waits is told that the stream has ended. */
  hasToldEnd = false;
  readonly #ownPort: MessagePort;
  readonly #store: PacketStore;
  readonly #cursors = new Map<number, TrackCursor>();
  /** The questions that have no answer yet. */
  readonly #waiting = new Map<number, Question>();
  readonly #unwatch: () => void;
  #isSurveyed = false;

  constructor(store: PacketStore) {
    this.#store = store;
    ({ port1: this.#ownPort, port2: this.port } = new MessageChannel());
    this.#ownPort.addEventListener('message', ({ data }: MessageEvent<Request>) => this.#receive(data));
    this.#ownPort.start();
    this.#unwatch = store.watch(() => {
      this.#isSurveyed = false;
      this.#answerAll();
    });
  }

  /** Has each decoder that waits for packets give up the pictures that it holds back. */
  drain(): void {
    for (const [id, question] of this.#waiting) {
      const batch = question.type === 'read' && question.kind === 'video' ? this.#cursors.get(id)?.drain() : undefined;
      if (batch) this.#reply(id, batch);
    }
  }

  close(): void {
    this.#unwatch();
    this.#ownPort.close();
    this.#cursors.clear();
    this.#waiting.clear();
  }

  #receive(request: Request): void {
    if (request.type === 'forget') for (const map of [this.#waiting, this.#cursors]) map.delete(request.id);
    else this.#waiting.set(request.id, request);
    this.#answerAll();
  }

  #answerAll(): void {
    for (const [id, question] of this.#waiting) {
      const answer = this.#answer(id, question);
      if (answer !== undefined) this.#reply(id, answer);
    }
  }

  #reply(id: number, answer: Reply['answer']): void {
    this.#waiting.delete(id);
    this.#ownPort.postMessage({ id, answer, state: stateOf(this.#store) } satisfies Reply, []);
  }

  #survey(): GroupOutline[] | undefined {
    const track = this.#store.track('video');
    if (!track || this.#isSurveyed) return undefined;
    this.#isSurveyed = true;
    return track.groups.map((group) => ({
      identity: `${group.serial}:${group.times.length}`,
      keyTime: group.keyTime,
      times: group.times,
      firstIndex: track.frameIn(group, -Infinity).index,
      isJoined: track.predecessorOf(group) !== undefined,
    }));
  }

  /** Gives nothing while the answer has to wait. */
  #answer(id: number, question: Question): Reply['answer'] | undefined {
    const store = this.#store;
    if (question.type === 'open') {
      const first = store.isInitialized ? new TrackCursor(store, 'video', 0, true).next() : undefined;
      return first && { first, sound: store.bufferOf('audio')?.initialization?.audio };
    }
    if (question.type === 'find') {
      const { target, waits } = question;
      // Playing starts only once the sound is there too.
      if (waits && 'time' in target && store.playableUntil(target.time) === undefined) return undefined;
      return store.findFrame(target) ?? (waits ? undefined : null);
    }
    if (question.type === 'survey') return this.#survey();
    const { kind, from, waits } = question;
    const cursor = this.#cursors.get(id) ?? new TrackCursor(store, kind, from, !waits);
    this.#cursors.set(id, cursor);
    const batch = cursor.next();
    if (batch || !waits) return batch ?? null;
    if (!store.hasEnded || !cursor.isPastLast) return undefined;
    this.hasToldEnd = true;
    return null;
  }
}
