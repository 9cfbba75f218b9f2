import { MvVideoError } from '../base/errors.js';
import { queueTask } from '../base/tasks.js';
import type { Codec } from '../codecs/codec.js';
import { codecOfString } from '../codecs/registry.js';
import { PicturePipeline } from '../engine/picture-pipeline.js';
import type { Picture } from '../picture/picture.js';
import type { DecoderFactory, OwnedChunk, OwnedConfig, StreamDecoder, Warn } from '../engine/stream-decoder.js';
import { threadCount } from '../engine/threads/runner.js';
import { findDecoder } from './find-decoder.js';

export type Command =
  | { kind: 'configure'; config: OwnedConfig }
  | { kind: 'decode'; chunk: OwnedChunk }
  | { kind: 'flush'; resolve(): void; reject(reason: unknown): void };

export interface QueueEvents {
  output(picture: Picture): void;
  warning: Warn;
  dequeue(): void;
  failure(error: MvVideoError): void;
}

/** A codec's decoder with its pipeline. They last until a configuration asks for another codec or other threads. */
interface Decoding {
  factory: DecoderFactory;
  pipeline: PicturePipeline;
  decoder: StreamDecoder;
  loadExplainer: Codec['explainer'];
}

/** Works through a decoder's commands in order, as fast as its threads take pictures. */
export class CommandQueue {
  queuedChunks = 0;
  readonly #events: QueueEvents;
  readonly #commands: Command[] = [];
  #decoding: Decoding | undefined;
  #isScheduled = false;
  #isPaused = false;
  #isClosed = false;
  #aborts = 0;

  constructor(events: QueueEvents) {
    this.#events = events;
  }

  enqueue(command: Command): void {
    this.#commands.push(command);
    if (command.kind === 'decode') this.queuedChunks++;
    this.#schedule();
  }

  /** Drops all commands and pictures. */
  abort(reason: unknown): void {
    for (const command of this.#commands.splice(0)) if (command.kind === 'flush') command.reject(reason);
    this.#aborts++;
    this.queuedChunks = 0;
    this.#decoding?.decoder.discard?.();
    this.#decoding?.pipeline.discard();
  }

  /** After `abort`. The memory is shared with other decoders, so pictures in flight are waited for. */
  close(): void {
    this.#isClosed = true;
    this.#advance();
  }

  #schedule(): void {
    if (this.#isScheduled) return;
    this.#isScheduled = true;
    queueTask(() => {
      this.#isScheduled = false;
      this.#advance();
    });
  }

  #advance(): void {
    if (this.#isPaused) return;
    try {
      this.#deliver();
      while (!this.#isPaused && this.#runCommand()) {
        this.#deliver();
        // The picture was decoded on this thread: others get their turn before the next.
        if (this.#decoding?.pipeline.isThreaded) continue;
        this.#schedule();
        break;
      }
    } catch (error) {
      this.#fail(error);
    }
    const isBusy = this.#hasPicturesInFlight;
    this.#decoding?.pipeline.setBusy(isBusy && !this.#isClosed);
    if (this.#isClosed && !isBusy) this.#endDecoding();
  }

  get #hasPicturesInFlight(): boolean {
    return this.#decoding !== undefined && this.#decoding.pipeline.picturesInFlight > 0;
  }

  /** A callback may end the decoding, so each step looks for it anew. */
  #deliver(): void {
    this.#decoding?.pipeline.collect();
    for (let warning; (warning = this.#decoding?.pipeline.nextWarning());) this.#events.warning(warning);
    for (let picture; (picture = this.#decoding?.pipeline.nextPicture());) this.#events.output(picture);
  }

  /** Returns false if there is no command, or if it has to wait for pictures. */
  #runCommand(): boolean {
    const pendingChange = this.#decoding?.decoder.pendingChange;
    if (pendingChange) {
      if (this.#hasPicturesInFlight) return false;
      void this.#pauseFor(pendingChange());
      return true;
    }
    const command = this.#commands.at(0);
    if (!command) return false;
    if (command.kind === 'decode') return this.#decode(command.chunk);
    this.#decoding?.decoder.drain?.();
    this.#deliver();
    // A callback may have aborted the command.
    if (this.#hasPicturesInFlight || command !== this.#commands[0]) return false;
    this.#commands.shift();
    if (command.kind === 'flush') command.resolve();
    else void this.#pauseFor(this.#configure(command.config));
    return true;
  }

  #decode(chunk: OwnedChunk): boolean {
    if (!this.#decoding) throw new Error('a chunk came before a configuration');
    const { pipeline, decoder, loadExplainer } = this.#decoding;
    if (pipeline.isFull) return false;
    if (pipeline.wantedFor(chunk).trace && loadExplainer && !pipeline.explainer) {
      void this.#pauseFor(loadExplainer().then((explainer) => (pipeline.explainer = explainer)));
      return true;
    }
    this.#commands.shift();
    this.queuedChunks--;
    this.#events.dequeue();
    decoder.decode(chunk);
    return true;
  }

  async #configure(config: OwnedConfig): Promise<void> {
    const aborts = this.#aborts;
    const factory = await findDecoder(config);
    const threads = threadCount(config.threads);
    if (this.#decoding?.factory !== factory || this.#decoding.pipeline.threads !== threads) {
      this.#endDecoding();
      this.#decoding = await this.#startDecoding(factory, config, threads);
    }
    if (aborts !== this.#aborts) return;
    this.#decoding.pipeline.configure(config);
    await this.#decoding.decoder.configure?.(config);
  }

  /** Runs no command until `work` is done. If it fails after an abort, nobody wants it any more. */
  async #pauseFor(work: Promise<unknown>): Promise<void> {
    const aborts = this.#aborts;
    this.#isPaused = true;
    try {
      await work;
    } catch (error) {
      if (aborts === this.#aborts) this.#fail(error);
    }
    this.#isPaused = false;
    this.#schedule();
  }

  async #startDecoding(factory: DecoderFactory, config: OwnedConfig, threads: number): Promise<Decoding> {
    const pipeline = new PicturePipeline(config, threads, {
      progress: () => this.#advance(),
      failure: (error) => {
        this.#endDecoding();
        this.#fail(error);
      },
    });
    const decoder = await factory.createDecoder(pipeline, config);
    return { factory, pipeline, decoder, loadExplainer: codecOfString(config.codec)?.explainer };
  }

  #endDecoding(): void {
    this.#decoding?.pipeline.close();
    this.#decoding = undefined;
  }

  #fail(cause: unknown): void {
    if (this.#isClosed) return;
    const message = `Decoding failed unexpectedly (${String(cause)}). Please report this, with the file.`;
    this.#events.failure(
      cause instanceof MvVideoError ? cause : new MvVideoError('damaged-stream', message, { cause }),
    );
  }
}
