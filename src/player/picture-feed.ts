import type { VideoCodecName } from '../demux/types.js';
import { choiceFor } from '../worker/protocol.js';
import type { MvVideoError } from '../base/errors.js';
import { fromPosted } from '../worker/protocol.js';
import type { DecodedPicture, DecoderChoice, RunReport, Target } from '../worker/protocol.js';
import type { Connection } from './connection.js';

/** Playing gets to where reading failed within this time, unless it pauses on the way. */
const FRESH_FAILURE_MS = 5000;

let lastRun = 0;

/** The pictures of one run, from the worker's messages to their turn on the screen. */
export class PictureFeed {
  readonly run = ++lastRun;
  readonly #connection: Connection;
  readonly #queue: DecodedPicture[] = [];
  #ended = false;
  #starved = false;
  #failedAt = Infinity;
  /** Why the run ended early, if it did. */
  failure: MvVideoError | undefined;

  constructor(
    connection: Connection,
    target: Target,
    readonly decoder: DecoderChoice,
    readonly tracesTarget: boolean,
  ) {
    this.#connection = connection;
    connection.send({ type: 'run', run: this.run, target, decoder, trace: tracesTarget });
  }

  get next(): DecodedPicture | undefined {
    return this.#queue[0];
  }

  get queueLength(): number {
    return this.#queue.length;
  }

  /** Whether the worker has sent all it has. */
  get ended(): boolean {
    return this.#ended;
  }

  get exhausted(): boolean {
    return this.#ended && !this.next;
  }

  /** Whether the next picture waits for the source, rather than for the decoder. */
  get starved(): boolean {
    return this.#starved && !this.next;
  }

  /** Whether the network failed so long ago that it may well be back. */
  get isFailureStale(): boolean {
    return Date.now() - this.#failedAt > FRESH_FAILURE_MS;
  }

  /** A run that traces has our decoder whatever was chosen, and keeps it only while the picture stands still. */
  suits(wanted: DecoderChoice, codec: VideoCodecName, isPlaying: boolean): boolean {
    const { preferBrowser, parseBeside, threads } = choiceFor(wanted, codec);
    const decoder = choiceFor(this.decoder, codec);
    if (threads !== decoder.threads) return false;
    if (this.tracesTarget) return !preferBrowser || !isPlaying;
    return preferBrowser === decoder.preferBrowser && parseBeside === decoder.parseBeside;
  }

  receive(report: Extract<RunReport, { type: 'picture' | 'starved' | 'end' }>): void {
    if (report.type === 'picture') this.#queue.push(report.picture);
    else if (report.type === 'starved') this.#starved = report.starved;
    else {
      this.#ended = true;
      this.failure = report.error && fromPosted(report.error);
      this.#failedAt = report.failedAt ?? Infinity;
    }
  }

  take(): DecodedPicture | undefined {
    if (this.next) this.#connection.send({ type: 'taken', run: this.run });
    return this.#queue.shift();
  }

  /** The latest picture that is due. Those before it are discarded. */
  takeDue(time: number): DecodedPicture | undefined {
    let due: DecodedPicture | undefined;
    while (this.next && this.next.timestamp <= time) {
      if (due) this.#connection.discard(due);
      due = this.take();
    }
    return due;
  }

  discardBefore(index: number): void {
    for (let picture = this.next; picture && picture.index < index; picture = this.next) {
      this.take();
      this.#connection.discard(picture);
    }
  }

  close(): void {
    for (const picture of this.#queue.splice(0)) this.#connection.discard(picture);
  }
}
