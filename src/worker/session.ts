import { codecNamed } from '../codecs/registry.js';
import type { LaterShowings } from '../decoder/later-showings.js';
import type { OrderCounts } from '../decoder/order-counts.js';
import { openMedia } from '../demux/open-media.js';
import type { Media, MediaInput, OpenOptions } from '../demux/types.js';
import { loadCode } from '../base/errors.js';
import type { MvVideoError } from '../base/errors.js';
import { ByteInlet } from './byte-inlet.js';
import { capabilitiesOf } from '../demux/capabilities.js';
import { DecoderShelf } from './decoder-shelf.js';
import { PictureFinder } from './picture-finder.js';
import { PictureRun } from './picture-run.js';
import { choiceFor, toPosted } from './protocol.js';
import type { Coding, Command, DecoderChoice, MediaFacts, Report } from './protocol.js';
import { RunContext } from './run-context.js';
import { decodeSound, findSoundProblem } from './sound-run.js';

const FACTS_INTERVAL_MS = 100;
/** A request that is repeated and answered within this time is no stall. */
const STALL_GRACE_MS = 700;

type OpenCommand = Extract<Command, { type: 'open' }>;

interface Opened {
  media: Media;
  coding: Coding;
  finder: PictureFinder;
  counts?: OrderCounts;
  playsSound: boolean;
}

/** One opening of the source. */
interface Opening {
  done: Promise<Opened>;
  lifetime: AbortController;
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
  readonly #decoders = new DecoderShelf((warning) => this.#warn(warning));
  #opening: Opening | undefined;
  #opened: Opened | undefined;
  /** Has the next run open the source afresh. */
  #reopening: OpenCommand | undefined;
  #inlet: ByteInlet | undefined;
  #run: Run | undefined;
  #wantsBlocks = false;
  #factsTimer: ReturnType<typeof setTimeout> | undefined;
  #stallTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(port: MessagePort) {
    this.#port = port;
  }

  obey(command: Command): void {
    switch (command.type) {
      case 'open':
        return this.#opening ? void (this.#reopening = command) : this.#openFirst(command);
      case 'bytes':
        return this.#inlet?.receive(command.bytes, command.failure);
      case 'run':
        return void this.#startRun(command);
      case 'blocks':
        return void (this.#wantsBlocks = command.wanted);
      case 'order-count':
        return void this.#reportOrderCount(command);
      case 'clock':
        return this.#run?.context.setClock(command.reading);
      case 'taken':
        return command.run === this.#run?.id ? this.#run.pictures?.taken() : undefined;
      case 'recycle':
        return this.#decoders.buffers.give(command.buffer);
      case 'close':
        return this.#close();
    }
  }

  #openFirst(command: OpenCommand): void {
    const { done, lifetime } = (this.#opening = this.#open(command));
    done.catch((error: unknown) => lifetime.signal.aborted || this.#report({ type: 'error', error: toPosted(error) }));
  }

  /** What has been loaded is given up only once the source is open again. */
  async #reopen(command: OpenCommand, signal: AbortSignal): Promise<void> {
    const opening = this.#open(command);
    const cancel = (): void => opening.lifetime.abort();
    signal.addEventListener('abort', cancel);
    await opening.done;
    signal.throwIfAborted();
    signal.removeEventListener('abort', cancel);
    this.#opening?.lifetime.abort();
    this.#opening = opening;
  }

  #open({ source, options }: OpenCommand): Opening {
    const lifetime = new AbortController();
    const stalled = (isStalled: boolean): void => this.#noteStall(isStalled);
    lifetime.signal.addEventListener('abort', () => stalled(false));
    const input = source ?? (this.#inlet = new ByteInlet(() => this.#report({ type: 'pull' }), stalled)).stream;
    const opening = openForPlaying(input, {
      ...options,
      signal: lifetime.signal,
      warning: (warning) => this.#warn(warning, true),
      progress: () => (this.#factsTimer ??= setTimeout(() => this.#reportFacts(), FACTS_INTERVAL_MS)),
      stalled,
    });
    return { done: opening.then((media) => this.#prepare(media)), lifetime };
  }

  async #prepare(media: Media): Promise<Opened> {
    const coding = await this.#decoders.codingOf(media.video.config);
    const soundProblem = media.audio && (await findSoundProblem(media.audio));
    if (soundProblem) this.#warn(soundProblem);
    return { media, coding, finder: new PictureFinder(media.video), playsSound: media.audio !== null && !soundProblem };
  }

  async #startRun({ run: id, target, decoder, trace }: Extract<Command, { type: 'run' }>): Promise<void> {
    const run = this.#replaceRun(id);
    const { context } = run;
    const { signal } = context;
    const reopening = this.#reopening;
    this.#reopening = undefined;
    try {
      if (reopening) await this.#reopen(reopening, signal);
      const opened = await this.#opening?.done;
      if (!opened || signal.aborted) return;
      const { media, finder, playsSound } = (this.#opened = opened);
      const from = capabilitiesOf(media).canSeek ? (await finder.find(target, signal)).timestamp : 0;
      signal.throwIfAborted();
      context.setClock({ time: from, at: 0, rate: 0 });
      if (playsSound && media.audio) void decodeSound(media.audio, from, context);
      this.#reportFacts();
      const choice = trace ? { ...decoder, preferBrowser: false } : decoder;
      const showings = await this.#showingsFor(media, choice);
      signal.throwIfAborted();
      run.pictures = new PictureRun(media.video, from, this.#decoders.supply(choice, signal), context, showings);
      await run.pictures.decodeAll(() => this.#wantsBlocks, trace);
    } catch (error) {
      context.end(error);
    }
  }

  /** Reading ahead would delay a live source, and is of no use to the browser's decoder alone. */
  async #showingsFor({ video }: Media, choice: DecoderChoice): Promise<LaterShowings | undefined> {
    const { preferBrowser, parseBeside } = choiceFor(choice, video.codec);
    const isOfUse = codecNamed(video.codec).showsFramesLater && (parseBeside || !preferBrowser);
    if (!isOfUse || video.duration === Infinity) return undefined;
    return new (await loadCode(import('../decoder/later-showings.js'), 'overlays')).LaterShowings();
  }

  async #reportOrderCount({ type, countedFrom, timestamp }: Extract<Command, { type: 'order-count' }>): Promise<void> {
    const opened = this.#opened;
    if (!opened || !capabilitiesOf(opened.media).canReadAgain) return this.#report({ type, countedFrom });
    try {
      const code = await loadCode(import('../decoder/order-counts.js'), 'order counts');
      opened.counts ??= new code.OrderCounts(opened.media.video);
      this.#report({ type, countedFrom, poc: await opened.counts.countOf(timestamp) });
    } catch (error) {
      this.#report({ type, countedFrom, error: toPosted(error) });
    }
  }

  #replaceRun(id: number): Run {
    this.#run?.controller.abort();
    const controller = new AbortController();
    const report: RunContext['report'] = (message, transfer) => {
      if (controller.signal.aborted) return;
      // The player ends where the duration says, so that must be up to date.
      if (message.type === 'end') this.#reportFacts();
      if (message.type === 'picture') this.#opened?.finder.note(message.picture);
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

  #noteStall(isStalled: boolean): void {
    clearTimeout(this.#stallTimer);
    const report = (): void => this.#report({ type: 'stalled', isStalled });
    if (isStalled) this.#stallTimer = setTimeout(report, STALL_GRACE_MS);
    else report();
  }

  #warn(warning: MvVideoError, isFromDemuxer = false): void {
    this.#report({ type: 'warning', warning: toPosted(warning), isFromDemuxer });
  }

  #report(report: Report, transfer: Transferable[] = []): void {
    this.#port.postMessage(report, transfer);
  }

  #close(): void {
    clearTimeout(this.#factsTimer);
    this.#run?.controller.abort();
    this.#opening?.lifetime.abort();
    this.#decoders.close();
    this.#opened = undefined;
    this.#port.close();
  }
}

async function openForPlaying(input: MediaInput | MessagePort, options: OpenOptions): Promise<Media> {
  if (!(input instanceof MessagePort)) return openMedia(input, options);
  const { openAppended } = await loadCode(import('../demux/appended/open.js'), 'Media Source');
  return openAppended(input, { ...options, waits: true });
}

function factsOf({ media, coding, playsSound }: Opened): MediaFacts {
  const { rotation, flip, duration, frameCount, indexed } = media.video;
  return {
    ...capabilitiesOf(media),
    ...coding,
    rotation,
    flip,
    duration,
    frameCount,
    indexed,
    buffered: media.buffered(),
    hasSound: playsSound,
    variants: media.variants,
    audioTracks: media.audioTracks,
  };
}
