import { MvVideoError } from '../base/errors.js';
import { queueTask } from '../base/tasks.js';
import { blocksOf, endOf, fromPosted, isNetworkFault, traceOf } from '../worker/protocol.js';
import type { DecodedPicture, MediaFacts, Target } from '../worker/protocol.js';
import { Clock } from './clock.js';
import type { Connection, ConnectionListener } from './connection.js';
import type { DecodingNeeds } from './decoding-needs.js';
import { PictureFeed } from './picture-feed.js';
import type { Destination, PlaybackListener, PlaybackState, Showing } from './playback-state.js';
import { Ticker } from './ticker.js';
import { TrueCounts } from './true-counts.js';

/** A picture drawn now reaches the eye about this much later. */
const DISPLAY_LEAD = 12_000;
/** Up to this many pictures ahead, decoding on is quicker than starting again. */
const NEAR_PICTURES = 16;
/** What a live source must have in hand before it plays, so that uneven arrival does not show. */
const LIVE_CUSHION = 300_000;
const CLOCK_REPORT_INTERVAL_MS = 100;

/** Plays one source: keeps the worker decoding, and shows each picture at its time. Times are microseconds. */
export class Playback {
  /** Its coding is that of the shown picture. */
  facts: MediaFacts | undefined;
  shown: DecodedPicture | undefined;
  droppedCount = 0;
  readonly counts = new TrueCounts(() => this.#connection);
  readonly #connect: (listener: ConnectionListener) => Connection;
  readonly #listener: PlaybackListener;
  readonly #clock = new Clock();
  readonly #ticker = new Ticker(() => this.#tick());
  #state: PlaybackState = { name: 'suspended', destination: undefined };
  #needs: DecodingNeeds;
  #connection: Connection | undefined;
  /** The picture that was last decoded again for its trace. Should that be missing, another try would not help. */
  #traced: DecodedPicture | undefined;
  #rate = 0;
  #clockReportedAt = 0;

  /** `connect` opens the source, at first and after each `suspend()`. It may throw an `MvVideoError`. */
  constructor(connect: (listener: ConnectionListener) => Connection, needs: DecodingNeeds, listener: PlaybackListener) {
    this.#connect = connect;
    this.#needs = needs;
    this.#listener = listener;
  }

  get state(): PlaybackState['name'] {
    return this.#state.name;
  }

  /** `undefined` before the first picture. */
  get showing(): Showing | undefined {
    const { shown, facts } = this;
    return shown && facts && { shown, facts };
  }

  get time(): number {
    return Math.min(this.#clock.time, this.facts?.duration ?? Infinity);
  }

  /** The picture that is on its way to the screen, if any. */
  get target(): Target | undefined {
    return this.#state.name === 'failed' ? undefined : this.#state.destination?.target;
  }

  /** Why nothing will happen until playback is started again, sought or retried. */
  get failure(): MvVideoError | undefined {
    return this.#state.name === 'failed' ? this.#state.error : undefined;
  }

  /** How many decoded pictures wait for their turn. */
  get queueLength(): number {
    return this.#state.feed?.queueLength ?? 0;
  }

  set gain(gain: number) {
    this.#clock.sound.gain = gain;
  }

  get atEnd(): boolean {
    return this.time >= this.#endTime && (this.#rate === 0 || this.#state.feed?.exhausted !== false);
  }

  /** 0 while paused. */
  get rate(): number {
    return this.#rate;
  }

  set rate(rate: number) {
    if (rate === this.#rate) return;
    this.#rate = rate;
    if (rate > 0 && !this.#state.feed) this.#decodeAgain();
    this.#setClock(rate === 0 ? this.#stoppingTime() : this.time);
    this.#meetNeeds();
  }

  set needs(needs: DecodingNeeds) {
    this.#needs = needs;
    this.#connection?.send({ type: 'blocks', wanted: needs.blocks !== 'none' });
    this.#meetNeeds();
  }

  seek(wanted: Target): void {
    const { name, feed } = this.#state;
    const target = this.#resolve(wanted);
    const destination = { target, again: false };
    const time = 'time' in target ? target.time : this.time;
    const runIsHere = feed !== undefined && name !== 'seeking';
    if (!runIsHere || !('index' in target) || target.steps || !this.#isNear(target.index))
      return this.#startRun(destination, time);
    this.#enter({ name: 'approaching', feed, destination, index: target.index }, time);
    queueTask(() => this.#land());
  }

  /** Decodes the shown picture again with its trace, and hands it over unless another is sought first. */
  traceShown(receive: (picture: DecodedPicture) => void): void {
    if (!this.target) this.#decodeShown([]);
    this.#state.destination?.tracers?.push(receive);
  }

  /** Frees the worker and the sound. `resume()` and `seek()` open the source again. */
  suspend(): void {
    const { feed, destination } = this.#state;
    feed?.close();
    this.#disconnect();
    this.#enter({ name: 'suspended', destination }, this.time);
  }

  resume(): void {
    if (this.#state.name === 'suspended') this.#decodeAgain();
  }

  /** Opens the source afresh, and goes on from where playback is or was heading. */
  retry(): void {
    this.#connection?.reopen();
    this.#decodeAgain();
  }

  #enter(state: PlaybackState, time: number): void {
    this.#state = state;
    this.#setClock(time);
  }

  /** Keeps a target within the video, and takes its steps as far as that can be done without the worker. */
  #resolve(target: Target): Target {
    if ('time' in target) return { ...target, time: Math.min(target.time, this.facts?.duration ?? Infinity) };
    const last = this.facts?.indexed ? this.facts.frameCount - 1 : Infinity;
    const mayBePastEnd = last === Infinity && target.index > (this.shown?.index ?? 0) + NEAR_PICTURES;
    if (mayBePastEnd) return target;
    const moves = [target.index, ...(target.steps ?? [])];
    return { index: moves.reduce((index, move) => Math.max(0, Math.min(index + move, last)), 0) };
  }

  #isNear(index: number): boolean {
    return this.shown !== undefined && index >= this.shown.index && index <= this.shown.index + NEAR_PICTURES;
  }

  /** Pictures are drawn early and may come late, but once the clock stops, the time and the picture agree. */
  #stoppingTime(): number {
    const { shown, time } = this;
    const { feed, destination } = this.#state;
    if (!shown || destination?.again === false) return time;
    return Math.max(shown.timestamp, feed?.exhausted ? time : Math.min(time, endOf(shown) - 1));
  }

  #decodeShown(tracers?: Destination['tracers']): void {
    const { shown } = this;
    // After a seek that failed, the clock is not with the picture.
    const time = shown && this.#state.destination?.again === false ? shown.timestamp : this.time;
    this.#startRun({ target: { time: shown?.timestamp ?? 0 }, again: shown !== undefined, tracers }, time);
  }

  #decodeAgain(): void {
    const { destination } = this.#state;
    if (destination) this.#startRun({ ...destination, tracers: undefined }, this.time);
    else this.#decodeShown();
  }

  #startRun(destination: Destination, time: number): void {
    this.#state.feed?.close();
    this.#clock.sound.clear();
    this.#enter({ name: 'suspended', destination }, time);
    this.#connection ??= this.#connect({
      report: (report) => this.#receive(report),
      error: (error) => this.#fail(error, true),
    });
    const { preferBrowser, parseBeside, isByCodec, threads, blocks } = this.#needs;
    const decoder = { preferBrowser, parseBeside, isByCodec, threads };
    const trace = destination.tracers !== undefined || this.#wantsTrace;
    this.#connection.send({ type: 'blocks', wanted: blocks !== 'none' });
    const feed = new PictureFeed(this.#connection, destination.target, decoder, trace);
    this.#state = { name: 'seeking', feed, destination };
  }

  #disconnect(): void {
    this.#connection?.close();
    this.#connection = undefined;
    this.counts.abandon();
    this.#clock.sound.close();
    this.#listener.stalled(false);
  }

  /**
   * The connection stays if it holds pictures that can be shown again. A seek that the network let down can be taken up
   * later; one that the file has no picture for is undone.
   */
  #fail(error: MvVideoError, isConnectionLost = false): void {
    const { feed, destination } = this.#state;
    const { shown } = this;
    feed?.close();
    if (isConnectionLost || !shown || !this.facts?.canReadAgain) this.#disconnect();
    const sought = destination?.again === false ? destination.target : undefined;
    const isUndone = shown && sought && !isNetworkFault(error);
    if (isUndone) this.#enter({ name: 'failed', destination: undefined, error }, shown.timestamp);
    else this.#enter({ name: 'failed', destination, error }, this.time);
    this.#listener.error(error, sought);
  }

  get #wantsTrace(): boolean {
    return this.#needs.trace && this.#rate === 0 && this.facts?.canReadAgain !== false;
  }

  /** Starts again where the decoder has to change, or a still picture lacks its block data or its trace. */
  #meetNeeds(): void {
    const { name, feed, destination } = this.#state;
    const { shown, facts } = this;
    const isAtRest = name === 'failed' ? !destination?.again : feed && !destination;
    if (!isAtRest || !shown || !facts?.hasBlocks) return;
    const { blocks } = this.#needs;
    const otherDecoder = feed && !feed.suits(this.#needs, facts.codec, this.#rate > 0);
    const lacksBlocks = blocks === 'required' && this.#rate === 0 && facts.canReadAgain && !blocksOf(shown);
    const lacksTrace = this.#wantsTrace && !traceOf(shown) && shown !== this.#traced;
    if (otherDecoder || lacksBlocks || lacksTrace) this.#decodeShown();
  }

  #receive(report: Parameters<ConnectionListener['report']>[0]): void {
    const { feed } = this.#state;
    if (report.type === 'warning') return this.#listener.warning(fromPosted(report.warning), report.isFromDemuxer);
    if (report.type === 'order-count') return this.counts.receive(report);
    if (report.type === 'stalled') return this.#listener.stalled(report.isStalled);
    if (report.type === 'facts') this.#listener.facts((this.facts = { ...report.facts, ...this.shown?.coding }));
    else if (report.run !== feed?.run) return report.type === 'picture' ? this.#discard(report.picture) : undefined;
    else if (report.type === 'sound') return this.#clock.sound.append(report.samples);
    else if (report.type === 'sound-end') return this.#clock.sound.complete();
    else feed.receive(report);
    this.#land();
    const state = this.#state;
    if (state.name === 'starved' && this.#isSupplied(state.feed)) this.#setSupply('flowing', state.feed);
  }

  /** Shows the destination if it has come. */
  #land(): void {
    const state = this.#state;
    if (state.name !== 'seeking' && state.name !== 'approaching') return;
    const { feed, destination } = state;
    const picture = state.name === 'seeking' ? this.#takeFirst(feed) : this.#takeNear(feed, state.index);
    const { facts } = this;
    if (!picture || !facts) return;
    const { target, again, tracers = [] } = destination;
    const time = facts.hasTimeline && (again || ('time' in target && !target.steps)) ? this.time : picture.timestamp;
    this.#state = { name: 'flowing', feed };
    this.#traced = again && feed.tracesTarget ? picture : undefined;
    for (const receive of tracers) receive(picture);
    if (!this.#show(picture, facts, again && facts.canReadAgain)) return;
    this.#enter({ name: facts.hasTimeline || this.#isSupplied(feed) ? 'flowing' : 'starved', feed }, time);
    this.#listener.landed(facts);
  }

  #takeFirst(feed: PictureFeed): DecodedPicture | undefined {
    if (feed.exhausted && feed.failure) this.#fail(feed.failure);
    return feed.take();
  }

  #takeNear(feed: PictureFeed, index: number): DecodedPicture | undefined {
    feed.discardBefore(index);
    const candidate = index === this.shown?.index ? this.shown : feed.next;
    if (!candidate && !feed.ended) return undefined;
    // The run may have left the picture out, or decoded it without block data.
    if (candidate?.index !== index) return void this.#decodeAgain();
    const lacksData =
      (this.#needs.blocks === 'required' && !blocksOf(candidate)) || (this.#wantsTrace && !traceOf(candidate));
    if (lacksData && candidate.coding.hasBlocks) return void this.#decodeAgain();
    return candidate === this.shown ? candidate : feed.take();
  }

  #tick(): void {
    const { name, feed } = this.#state;
    const { shown, facts } = this;
    if (name !== 'flowing' || !shown || !facts) return;
    this.#keepUpWithLiveEdge(facts);
    const { time } = this;
    this.#clock.sound.pump(time);
    if (performance.now() - this.#clockReportedAt > CLOCK_REPORT_INTERVAL_MS) this.#reportClock();

    const due = feed.takeDue(time + DISPLAY_LEAD * this.#rate);
    if (due) this.droppedCount += Math.max(0, due.index - shown.index - 1);
    if (due && !this.#show(due, facts, false)) return;

    if (feed.exhausted && feed.isFailureStale && facts.canReadAgain) this.#decodeShown();
    else if (feed.exhausted && feed.failure) this.#fail(feed.failure);
    else if (feed.exhausted && this.atEnd) this.#listener.ended();
    else if (feed.starved && time > endOf(due ?? shown)) this.#setSupply('starved', feed);
    else this.#listener.tick();
  }

  get #endTime(): number {
    if (!this.facts || !this.shown) return Infinity;
    const { duration, indexed } = this.facts;
    if (!this.#state.feed?.exhausted) return indexed ? duration : Infinity;
    return indexed && duration < Infinity ? duration : Math.min(duration, endOf(this.shown));
  }

  /** After a pause or a burst, moves the clock on. The worker then skips what has become late. */
  #keepUpWithLiveEdge({ duration, maxDelay }: MediaFacts): void {
    if (duration === Infinity && this.#liveDelay() > maxDelay)
      this.#setClock(this.time + this.#liveDelay() - maxDelay / 3);
  }

  #liveDelay(): number {
    return (this.facts?.buffered.at(-1)?.end ?? 0) - this.time;
  }

  #isSupplied({ ended, next }: PictureFeed): boolean {
    return ended || (next !== undefined && (this.facts?.duration !== Infinity || this.#liveDelay() >= LIVE_CUSHION));
  }

  #setSupply(name: 'flowing' | 'starved', feed: PictureFeed): void {
    this.#enter({ name, feed }, this.time);
    this.#listener.supply();
  }

  /** Returns whether the picture could be shown. */
  #show(picture: DecodedPicture, facts: MediaFacts, again: boolean): boolean {
    const previous = this.shown;
    this.shown = picture;
    this.facts = { ...facts, ...picture.coding };
    try {
      this.#listener.show({ shown: picture, facts: this.facts }, again);
      return true;
    } catch (error) {
      if (!(error instanceof MvVideoError)) throw error;
      this.#fail(error);
      return false;
    } finally {
      if (previous && previous !== picture) this.#discard(previous);
    }
  }

  #discard(picture: DecodedPicture): void {
    this.#connection?.discard(picture);
  }

  #setClock(time: number): void {
    const rate = this.#state.name === 'flowing' ? this.#rate : 0;
    this.#clock.set(time, rate, this.facts?.hasSound);
    this.#ticker.running = rate > 0;
    this.#reportClock();
  }

  #reportClock(): void {
    this.#clockReportedAt = performance.now();
    this.#connection?.send({ type: 'clock', reading: this.#clock.reading });
  }
}
