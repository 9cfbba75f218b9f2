import { MvVideoError } from '../base/errors.js';
import { queueTask } from '../base/tasks.js';
import type { Explainer } from '../blocks/explainer.js';
import type { Codec } from '../codecs/codec.js';
import { codecOfString } from '../codecs/registry.js';
import { findDecoder } from './find-decoder.js';
import type { Picture } from '../picture/picture.js';
import type { DecoderFactory, OwnedChunk, OwnedConfig, StreamDecoder, Warn } from '../engine/stream-decoder.js';
import { openRunner, threadCount } from '../engine/threads/open-runner.js';
import type { Runner, RunnerEvents } from '../engine/threads/runner.js';
import type { CoreName } from '../engine/wasm/binaries.js';

export type Command =
  | { kind: 'configure'; config: OwnedConfig }
  | { kind: 'decode'; chunk: OwnedChunk }
  | { kind: 'flush'; resolve(): void; reject(reason: unknown): void };

export interface SessionEvents {
  output(picture: Picture): void;
  warning: Warn;
  dequeue(): void;
  failure(error: MvVideoError): void;
}

/** Pictures in flight beyond one for each thread, so that no thread waits for the host. */
const SPARE_PICTURES = 2;
/** Large pictures overlap less, so that more threads do not exhaust the memory. */
const MAX_BYTES_IN_FLIGHT = 400e6;

/** Works through a decoder's commands in order, as fast as its threads take pictures. */
export class DecoderSession {
  queuedChunks = 0;
  readonly #events: SessionEvents;
  readonly #commands: Command[] = [];
  /** Held back until the codec is between steps: a callback may reset or close the decoder. */
  readonly #warnings: MvVideoError[] = [];
  #factory: DecoderFactory | undefined;
  /** The core that the configuration asked for. */
  #firstCore: CoreName | undefined;
  #runner: Runner | undefined;
  #stream: StreamDecoder | undefined;
  #tracesAll = false;
  #codec: Codec | undefined;
  /** Loaded before the first picture is traced, since `Picture.explain` cannot wait. */
  #explainer: Explainer | undefined;
  #isScheduled = false;
  #isPaused = false;
  #isClosed = false;
  #aborts = 0;

  constructor(events: SessionEvents) {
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
    this.#warnings.length = 0;
    this.#stream?.discard();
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
        if (this.#runner?.threads !== 1) continue;
        this.#schedule();
        break;
      }
    } catch (error) {
      this.#fail(error);
    }
    const isBusy = Boolean(this.#stream?.picturesInFlight);
    this.#runner?.setBusy(isBusy && !this.#isClosed);
    if (this.#isClosed && !isBusy) this.#closeRunner();
  }

  #deliver(): void {
    this.#stream?.collect();
    while (this.#warnings.length > 0) this.#events.warning(this.#warnings.shift()!);
    for (let picture; (picture = this.#stream?.nextPicture());) {
      picture.explainWith(this.#explainer);
      this.#events.output(picture);
    }
  }

  /** Returns false if there is no command, or if it has to wait for pictures. */
  #runCommand(): boolean {
    const neededCore = this.#stream?.neededCore;
    if (neededCore) {
      if (this.#stream!.picturesInFlight) return false;
      void this.#pauseFor(this.#changeCore(neededCore));
      return true;
    }
    const command = this.#commands.at(0);
    if (!command) return false;
    if (command.kind === 'decode') {
      const { picturesInFlight, bytesInFlight } = this.#stream!;
      if (picturesInFlight >= this.#runner!.threads + SPARE_PICTURES || bytesInFlight > MAX_BYTES_IN_FLIGHT)
        return false;
      if ((command.chunk.trace ?? this.#tracesAll) && !this.#explainer && this.#codec?.explainer) {
        void this.#pauseFor(this.#codec.explainer().then((explainer) => (this.#explainer = explainer)));
        return true;
      }
      this.#commands.shift();
      this.queuedChunks--;
      this.#events.dequeue();
      this.#stream!.decode(command.chunk);
      return true;
    }
    this.#stream?.drain();
    this.#deliver();
    // A callback may have aborted the command.
    if (this.#stream?.picturesInFlight || command !== this.#commands[0]) return false;
    this.#commands.shift();
    if (command.kind === 'flush') command.resolve();
    else void this.#pauseFor(this.#configure(command.config));
    return true;
  }

  async #configure(config: OwnedConfig): Promise<void> {
    const aborts = this.#aborts;
    this.#tracesAll = config.trace ?? false;
    const factory = await findDecoder(config);
    const codec = codecOfString(config.codec);
    if (codec !== this.#codec) this.#explainer = undefined;
    this.#codec = codec;
    const threads = threadCount(config.threads);
    const core = factory.coreFor(config);
    const fits = this.#runner?.threads === threads && this.#factory === factory && this.#firstCore === core;
    if (!fits) await this.#openRunner(factory, core, threads);
    if (aborts === this.#aborts) await this.#stream?.configure(config);
  }

  async #changeCore(name: CoreName): Promise<void> {
    const runner = await openRunner(name, this.#runner!.threads, this.#runnerEvents());
    this.#runner?.close();
    this.#runner = runner;
    this.#stream?.moveTo!(runner);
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

  #runnerEvents(): RunnerEvents {
    return {
      progress: () => this.#advance(),
      failure: (error) => {
        this.#closeRunner();
        this.#fail(error);
      },
    };
  }

  async #openRunner(factory: DecoderFactory, core: CoreName, threads: number): Promise<void> {
    this.#closeRunner();
    this.#runner = await openRunner(core, threads, this.#runnerEvents());
    this.#factory = factory;
    this.#firstCore = core;
    this.#stream = factory.createDecoder(this.#runner, (warning) => this.#warnings.push(warning));
  }

  #closeRunner(): void {
    this.#runner?.close();
    this.#runner = this.#stream = undefined;
  }

  #fail(cause: unknown): void {
    if (this.#isClosed) return;
    const message = `Decoding failed unexpectedly (${String(cause)}). Please report this, with the file.`;
    this.#events.failure(
      cause instanceof MvVideoError ? cause : new MvVideoError('damaged-stream', message, { cause }),
    );
  }
}
