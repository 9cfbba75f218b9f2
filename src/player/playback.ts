import { MvVideoError } from '../errors.js';
import { blocksOf, fromPosted, traceOf } from '../worker/protocol.js';
import type { DecodedPicture, DecoderChoice, MediaFacts, SourceOptions, Target } from '../worker/protocol.js';
import { queueTask } from '../worker/scheduling.js';
import { Clock } from './clock.js';
import { Connection } from './connection.js';
import type { ConnectionListener, Source } from './connection.js';
import { PictureFeed } from './picture-feed.js';
import { Ticker } from './ticker.js';

/** A picture drawn now reaches the eye about this much later. */
const DISPLAY_LEAD = 12_000;
/** Up to this many pictures ahead, decoding on is quicker than starting again. */
const NEAR_PICTURES = 16;
/** What a live source must have in hand before it plays, so that uneven arrival does not show. */
const LIVE_CUSHION = 300_000;
const CLOCK_REPORT_INTERVAL_MS = 100;

export interface DecodingNeeds extends DecoderChoice {
  /** `required`: the shown picture is decoded again if it has none. `welcome`: for the pictures to come. */
  blocks: 'required' | 'welcome' | 'none';
  /** Whether a still picture is decoded again if it has no trace. */
  trace: boolean;
}

export interface PlaybackListener {
  facts(facts: MediaFacts): void;
  /** The picture is the listener's to use until the next call. `again` is set if it has been shown before. */
  show(picture: DecodedPicture, again: boolean): void;
  /** The picture that was sought, or the first, is shown. */
  landed(): void;
  /** `stalled` has changed. */
  supply(): void;
  tick(): void;
  ended(): void;
  warning(warning: MvVideoError): void;
  error(error: MvVideoError): void;
}

/** Where playback is heading. The clock stands still until that picture is shown. */
interface Destination {
  target: Target;
  /** Whether the current run is decoding on towards it. */
  near: boolean;
  /** Whether it is the picture that is shown already. */
  again: boolean;
  /** Those who wait for its trace. */
  tracers?: ((picture: DecodedPicture) => void)[];
}

/** Plays one source: keeps the worker decoding, and shows each picture at its time. Times are microseconds. */
export class Playback {
  facts: MediaFacts | undefined;
  shown: DecodedPicture | undefined;
  /** Whether the clock waits for the source. */
  stalled = false;
  droppedCount = 0;
  readonly #connect: () => Connection;
  readonly #listener: PlaybackListener;
  readonly #clock = new Clock();
  readonly #ticker = new Ticker(() => this.#tick());
  #needs: DecodingNeeds;
  #connection: Connection | undefined;
  #feed: PictureFeed | undefined;
  #destination: Destination | undefined;
  /** The picture that was last decoded again for its trace. Should that be missing, another try would not help. */
  #traced: DecodedPicture | undefined;
  #rate = 0;
  #clockReportedAt = 0;

  constructor(source: Source, options: SourceOptions, needs: DecodingNeeds, listener: PlaybackListener) {
    this.#needs = needs;
    this.#listener = listener;
    this.#connect = () =>
      new Connection(source, options, { report: (report) => this.#receive(report), error: listener.error });
  }

  get time(): number {
    return Math.min(this.#clock.time, this.facts?.duration ?? Infinity);
  }

  /** The picture that is on its way to the screen, if any. */
  get target(): Target | undefined {
    return this.#destination?.target;
  }

  /** How many decoded pictures wait for their turn. */
  get queueLength(): number {
    return this.#feed?.queueLength ?? 0;
  }

  set gain(gain: number) {
    this.#clock.sound.gain = gain;
  }

  get atEnd(): boolean {
    return this.time >= this.#endTime && (this.#rate === 0 || this.#feed?.exhausted !== false);
  }

  /** 0 while paused. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    if (rate === this.#rate) return;
    this.#rate = rate;
    if (rate > 0) this.resume();
    this.#setClock(rate === 0 ? this.#stoppingTime() : this.time);
    this.#meetNeeds();
  }

  set needs(needs: DecodingNeeds) {
    this.#needs = needs;
    this.#connection?.send({ type: 'blocks', wanted: needs.blocks !== 'none' });
    this.#meetNeeds();
  }

  seek(target: Target): void {
    const distance = 'index' in target && this.shown ? target.index - this.shown.index : -1;
    const runIsHere = this.#feed !== undefined && this.#destination?.near !== false;
    const time = 'time' in target ? target.time : this.time;
    if (!runIsHere || distance < 0 || distance > NEAR_PICTURES) return this.#startRun(target, time, false);
    this.#destination = { target, near: true, again: false };
    this.#setClock(time);
    queueTask(() => this.#land());
  }

  /** Decodes the shown picture again with its trace, and hands it over unless another is sought first. */
  traceShown(receive: (picture: DecodedPicture) => void): void {
    if (!this.#destination) this.#startRun({ time: this.shown!.timestamp }, this.time, true, []);
    this.#destination?.tracers?.push(receive);
  }

  /** Frees the worker and the sound. `resume()` and `seek()` open the source again. */
  suspend(): void {
    this.#feed?.close();
    this.#connection?.close();
    this.#feed = this.#connection = undefined;
    this.#setClock(this.time);
    this.#clock.sound.close();
  }

  resume(): void {
    if (!this.#connection) this.#decodeAgain();
  }

  /** Pictures are drawn early and may come late, but once the clock stops, the time and the picture agree. */
  #stoppingTime(): number {
    const { shown, time } = this;
    if (!shown || this.#destination?.again === false) return time;
    return Math.max(shown.timestamp, this.#feed?.exhausted ? time : Math.min(time, endOf(shown) - 1));
  }

  #decodeAgain(): void {
    const { target = { time: this.shown?.timestamp ?? 0 }, again = this.shown !== undefined } = this.#destination ?? {};
    this.#startRun(target, this.time, again);
  }

  #startRun(target: Target, time: number, again: boolean, tracers?: Destination['tracers']): void {
    this.#destination = { target, near: false, again, tracers };
    this.#feed?.close();
    this.#clock.sound.clear();
    this.#setClock(time);
    try {
      this.#connection ??= this.#connect();
    } catch (error) {
      return this.#listener.error(error as MvVideoError);
    }
    const { preferBrowser, threads, blocks } = this.#needs;
    this.#connection.send({ type: 'blocks', wanted: blocks !== 'none' });
    this.#feed = new PictureFeed(
      this.#connection,
      target,
      { preferBrowser, threads },
      tracers !== undefined || this.#wantsTrace,
    );
  }

  get #wantsTrace(): boolean {
    return this.#needs.trace && this.#rate === 0 && !this.facts?.live;
  }

  /** Starts again where the decoder has to change, or a still picture lacks its block data or its trace. */
  #meetNeeds(): void {
    if (!this.#feed || !this.shown || this.#destination || !this.facts!.hasBlocks) return;
    const { preferBrowser, threads, blocks } = this.#needs;
    const { decoder } = this.#feed;
    const otherDecoder = preferBrowser !== decoder.preferBrowser || threads !== decoder.threads;
    const wantsBlocksNow = blocks === 'required' && this.#rate === 0 && !this.facts!.live;
    const lacksTrace = this.#wantsTrace && !traceOf(this.shown) && this.shown !== this.#traced;
    if (otherDecoder || lacksTrace || (wantsBlocksNow && !blocksOf(this.shown))) this.#decodeAgain();
  }

  #receive(report: Parameters<ConnectionListener['report']>[0]): void {
    if (report.type === 'warning') return this.#listener.warning(fromPosted(report.warning));
    if (report.type === 'facts') this.#listener.facts((this.facts = report.facts));
    else if (report.run !== this.#feed?.run)
      return report.type === 'picture' ? this.#discard(report.picture) : undefined;
    else if (report.type === 'sound') return this.#clock.sound.append(report.samples);
    else if (report.type === 'sound-end') return this.#clock.sound.complete();
    else this.#feed.receive(report);
    this.#land();
    if (this.stalled && !this.#destination && this.#isSupplied()) this.#setStalled(false);
  }

  #land(): void {
    const [feed, destination] = [this.#feed, this.#destination];
    const picture = feed && destination && this.#takeSought(feed, destination);
    if (!picture) return;
    const { target, again, tracers = [] } = destination;
    const { live } = this.facts!;
    const time = live || ('index' in target && !again) ? picture.timestamp : this.time;
    this.#destination = undefined;
    this.#traced = again && feed.tracesTarget ? picture : undefined;
    for (const receive of tracers) receive(picture);
    if (!this.#show(picture, again && !live)) return;
    this.stalled = live && !this.#isSupplied();
    this.#setClock(time);
    this.#listener.landed();
  }

  #takeSought(feed: PictureFeed, { target, near }: Destination): DecodedPicture | undefined {
    if (!near || !('index' in target)) {
      if (feed.exhausted) this.#listener.error(feed.failure!);
      return feed.next && feed.take();
    }
    feed.discardBefore(target.index);
    const candidate = target.index === this.shown!.index ? this.shown : feed.next;
    if (!candidate && !feed.ended) return undefined;
    // The run may have left the picture out, or decoded it without block data.
    if (candidate?.index !== target.index) return void this.#decodeAgain();
    const lacksData =
      (this.#needs.blocks === 'required' && !blocksOf(candidate)) || (this.#wantsTrace && !traceOf(candidate));
    if (lacksData && this.facts!.hasBlocks) return void this.#decodeAgain();
    return candidate === this.shown ? candidate : feed.take();
  }

  #tick(): void {
    const feed = this.#feed!;
    this.#keepUpWithLiveEdge();
    const { time } = this;
    this.#clock.sound.pump(time);
    if (performance.now() - this.#clockReportedAt > CLOCK_REPORT_INTERVAL_MS) this.#reportClock();

    const due = feed.takeDue(time + DISPLAY_LEAD * this.#rate);
    if (due) this.droppedCount += Math.max(0, due.index - this.shown!.index - 1);
    if (due && !this.#show(due, false)) return;

    if (feed.exhausted && feed.failure) this.#listener.error(feed.failure);
    else if (feed.exhausted && this.atEnd) this.#listener.ended();
    else if (feed.starved && time > endOf(this.shown!)) this.#setStalled(true);
    else this.#listener.tick();
  }

  get #endTime(): number {
    const { duration, indexed } = this.facts!;
    if (!this.#feed?.exhausted) return indexed ? duration : Infinity;
    return indexed && duration < Infinity ? duration : Math.min(duration, endOf(this.shown!));
  }

  /** After a pause or a burst, moves the clock on. The worker then skips what has become late. */
  #keepUpWithLiveEdge(): void {
    const { duration, maxDelay } = this.facts!;
    if (duration === Infinity && this.#liveDelay() > maxDelay)
      this.#setClock(this.time + this.#liveDelay() - maxDelay / 3);
  }

  #liveDelay(): number {
    return (this.facts!.buffered.at(-1)?.end ?? 0) - this.time;
  }

  #isSupplied(): boolean {
    if (this.#feed?.ended) return true;
    return this.#feed?.next !== undefined && (this.facts!.duration < Infinity || this.#liveDelay() >= LIVE_CUSHION);
  }

  #setStalled(stalled: boolean): void {
    this.stalled = stalled;
    this.#setClock(this.time);
    this.#listener.supply();
  }

  /** Returns whether the picture could be shown. */
  #show(picture: DecodedPicture, again: boolean): boolean {
    const previous = this.shown;
    this.shown = picture;
    try {
      this.#listener.show(picture, again);
      return true;
    } catch (error) {
      if (!(error instanceof MvVideoError)) throw error;
      this.#listener.error(error);
      return false;
    } finally {
      if (previous && previous !== picture) this.#discard(previous);
    }
  }

  #discard(picture: DecodedPicture): void {
    this.#connection?.discard(picture);
  }

  #setClock(time: number): void {
    const rate = this.#feed && !this.#destination && !this.stalled ? this.#rate : 0;
    this.#clock.set(time, rate, this.facts?.hasSound);
    this.#ticker.running = rate > 0;
    this.#reportClock();
  }

  #reportClock(): void {
    this.#clockReportedAt = performance.now();
    this.#connection?.send({ type: 'clock', reading: this.#clock.reading });
  }
}

function endOf({ timestamp, duration }: DecodedPicture): number {
  return timestamp + duration;
}
