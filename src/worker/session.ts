import { openMedia } from '../demux/open-media.js';
import type { Media } from '../demux/types.js';
import type { MvVideoError } from '../errors.js';
import { ByteInlet } from './byte-inlet.js';
import { capabilitiesOf } from './capabilities.js';
import { DecoderShelf } from './decoder-shelf.js';
import { PictureRun } from './picture-run.js';
import { toPosted } from './protocol.js';
import type { Command, MediaFacts, Report, SourceOptions } from './protocol.js';
import { RunContext } from './run-context.js';
import { decodeSound, findSoundProblem } from './sound-run.js';

const FACTS_INTERVAL_MS = 100;

interface Opened {
  media: Media;
  decoders: DecoderShelf;
  playsSound: boolean;
}

interface Run {
  id: number;
  controller: AbortController;
  context: RunContext;
  pictures?: PictureRun;
}

/** The worker's side of one player with one source. */
export class Session {
  readonly #port: MessagePort;
  readonly #lifetime = new AbortController();
  #opening!: Promise<Opened>;
  #opened: Opened | undefined;
  #inlet: ByteInlet | undefined;
  #run: Run | undefined;
  #wantsBlocks = false;
  #factsTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(port: MessagePort) {
    this.#port = port;
  }

  obey(command: Command): void {
    switch (command.type) {
      case 'open':
        this.#opening = this.#open(command.source, command.options);
        return void this.#opening.catch((error: unknown) => this.#report({ type: 'error', error: toPosted(error) }));
      case 'bytes':
        return this.#inlet?.receive(command.bytes, command.failure);
      case 'run':
        return void this.#startRun(command);
      case 'blocks':
        return void (this.#wantsBlocks = command.wanted);
      case 'clock':
        return this.#run?.context.setClock(command.reading);
      case 'taken':
        return command.run === this.#run?.id ? this.#run.pictures?.taken() : undefined;
      case 'recycle':
        return this.#opened?.decoders.buffers.give(command.buffer);
      case 'close':
        return this.#close();
    }
  }

  async #open(source: string | Blob | null, options: SourceOptions): Promise<Opened> {
    const media = await openMedia(
      source ?? (this.#inlet = new ByteInlet(() => this.#report({ type: 'pull' }))).stream,
      {
        ...options,
        signal: this.#lifetime.signal,
        warning: (warning) => this.#warn(warning),
        progress: () => (this.#factsTimer ??= setTimeout(() => this.#reportFacts(), FACTS_INTERVAL_MS)),
      },
    );
    const decoders = await DecoderShelf.for(media.video.config, (warning) => this.#warn(warning));
    const soundProblem = media.audio && (await findSoundProblem(media.audio));
    if (soundProblem) this.#warn(soundProblem);
    this.#opened = { media, decoders, playsSound: media.audio !== null && !soundProblem };
    this.#reportFacts();
    return this.#opened;
  }

  async #startRun({ run: id, target, decoder, trace }: Extract<Command, { type: 'run' }>): Promise<void> {
    const run = this.#replaceRun(id);
    const { context } = run;
    try {
      const { media, decoders, playsSound } = await this.#opening;
      context.signal.throwIfAborted();
      const from = capabilitiesOf(media).canSeek ? (await media.video.findFrame(target, context.signal)).timestamp : 0;
      context.signal.throwIfAborted();
      context.setClock({ time: from, at: 0, rate: 0 });
      if (playsSound && media.audio) void decodeSound(media.audio, from, context);
      this.#reportFacts();
      run.pictures = new PictureRun(media.video, from, decoders.pick(decoder), context, (failure) => {
        if (!decoders.fallBack(failure)) return undefined;
        this.#reportFacts();
        return decoders.pick(decoder);
      });
      await run.pictures.decodeAll(() => this.#wantsBlocks, trace);
    } catch (error) {
      context.report({ type: 'end', error: toPosted(error) });
    }
  }

  #replaceRun(id: number): Run {
    this.#run?.controller.abort();
    const controller = new AbortController();
    const report: RunContext['report'] = (message, transfer) => {
      if (controller.signal.aborted) return;
      // The player ends where the duration says, so that must be up to date.
      if (message.type === 'end') this.#reportFacts();
      this.#report({ ...message, run: id }, transfer);
    };
    const context = new RunContext(controller.signal, report, (warning) => this.#warn(warning));
    return (this.#run = { id, controller, context });
  }

  #reportFacts(): void {
    clearTimeout(this.#factsTimer);
    this.#factsTimer = undefined;
    if (this.#opened) this.#report({ type: 'facts', facts: factsOf(this.#opened) });
  }

  #warn(warning: MvVideoError): void {
    this.#report({ type: 'warning', warning: toPosted(warning) });
  }

  #report(report: Report, transfer: Transferable[] = []): void {
    this.#port.postMessage(report, transfer);
  }

  #close(): void {
    clearTimeout(this.#factsTimer);
    this.#run?.controller.abort();
    this.#lifetime.abort();
    this.#opened?.decoders.close();
    this.#opened = undefined;
    this.#port.close();
  }
}

function factsOf({ media, decoders, playsSound }: Opened): MediaFacts {
  const { codec, rotation, flip, pixelAspectRatio, duration, frameCount, indexed } = media.video;
  return {
    codec,
    rotation,
    flip,
    pixelAspectRatio,
    duration,
    frameCount,
    indexed,
    ...capabilitiesOf(media),
    buffered: media.buffered(),
    hasSound: playsSound,
    hasBlocks: decoders.hasOwnDecoder,
  };
}
