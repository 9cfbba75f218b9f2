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
  | { type: 'find'; target: { time: number } | { index: number }; waits: boolean }
  /** Asked again with the same `id` for each further batch. */
  | { type: 'read'; kind: TrackKind; from: number; waits: boolean };

export interface Answers {
  open: { first: Batch; sound: AudioCoding | undefined };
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
  readonly #ownPort: MessagePort;
  readonly #store: PacketStore;
  readonly #cursors = new Map<number, TrackCursor>();
  /** The questions that have no answer yet. */
  readonly #waiting = new Map<number, Question>();
  readonly #unwatch: () => void;

  constructor(store: PacketStore) {
    this.#store = store;
    ({ port1: this.#ownPort, port2: this.port } = new MessageChannel());
    this.#ownPort.addEventListener('message', ({ data }: MessageEvent<Request>) => this.#receive(data));
    this.#ownPort.start();
    this.#unwatch = store.watch(() => this.#answerAll());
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

  /** Gives nothing while the answer has to wait. */
  #answer(id: number, question: Question): Reply['answer'] | undefined {
    const store = this.#store;
    if (question.type === 'open') {
      const first = store.isInitialized ? new TrackCursor(store, 'video', 0, true).next() : undefined;
      return first && { first, sound: store.bufferOf('audio')?.initialization?.audio };
    }
    if (question.type === 'find') return store.findFrame(question.target) ?? (question.waits ? undefined : null);
    const { kind, from, waits } = question;
    const cursor = this.#cursors.get(id) ?? new TrackCursor(store, kind, from, !waits);
    this.#cursors.set(id, cursor);
    return cursor.next() ?? (waits && !(store.hasEnded && cursor.isPastLast) ? undefined : null);
  }
}
