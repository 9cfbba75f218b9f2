import { MvVideoError } from '../base/errors.js';
import { queueTask, Waiters } from '../base/tasks.js';
import { abortError } from '../base/waiting.js';
import type { RenditionChoice } from '../demux/types.js';
import { isNetworkFault } from '../worker/protocol.js';
import type { MediaFacts, SourceOptions, Target } from '../worker/protocol.js';
import { isStream } from './connection.js';
import type { Source } from './connection.js';
import { decodingNeeds, noBlocksError } from './decoding-needs.js';
import type { DecodingNeeds } from './decoding-needs.js';
import { EventQueue } from './event-queue.js';
import { blocksTheWay, isOvercome, MvMediaError } from './failure.js';
import { FrameCallbacks } from './frame-callbacks.js';
import { Playback } from './playback.js';
import type { PlaybackListener, Showing } from './playback-state.js';
import { mayPlayAloud, NetworkState, ReadyState } from './player-host.js';
import type { PlayerHost } from './player-host.js';
import { isBeginning, newSourceError, Resource } from './resource.js';
import type { SourceList } from './resource.js';
import { withRange } from './time-ranges.js';
import { Warnings } from './warnings.js';

const TIMEUPDATE_INTERVAL_MS = 250;

/** The states and events of HTML's media element, over a `Playback`. */
export class Player {
  resource = new Resource(null);
  paused = true;
  defaultRate = 1;
  readonly frameCallbacks = new FrameCallbacks();
  readonly #host: PlayerHost;
  readonly #events: EventQueue;
  readonly #warnings: Warnings;
  readonly #playWaiters = new Waiters();
  readonly #advanceWaiters = new Waiters();
  #rate = 1;
  #volume = { level: 1, muted: false };
  #timeupdateAt = 0;
  #playedFrom = 0;

  constructor(host: PlayerHost) {
    this.#host = host;
    this.#events = new EventQueue(host.target);
    this.#warnings = new Warnings(this.#events);
  }

  get rate(): number {
    return this.#rate;
  }

  get volume(): Readonly<{ level: number; muted: boolean }> {
    return this.#volume;
  }

  get ended(): boolean {
    return this.resource.atEnd && !this.#loops;
  }

  get sourceOptions(): SourceOptions {
    const { frameRate, credentials, variant, audioTrack } = this.#host.settings();
    return { frameRate, credentials, variant, audioTrack, ...this.resource.choice };
  }

  /** Goes on from the same position with another variant or audio track. */
  choose(choice: RenditionChoice): void {
    const { resource } = this;
    Object.assign(resource.choice, choice);
    if (!resource.playback || resource.feeder || isStream(resource.source)) return;
    resource.retryCount++;
    resource.failure = undefined;
    resource.playback.suspend();
    resource.playback.resume();
  }

  setRates(rate: number, defaultRate: number): void {
    if (rate === this.#rate && defaultRate === this.defaultRate) return;
    [this.#rate, this.defaultRate] = [rate, defaultRate];
    this.#events.fire('ratechange');
    this.update();
  }

  setVolume(level: number, muted: boolean, quietly = false): void {
    if (level === this.#volume.level && muted === this.#volume.muted) return;
    const unmutes = this.#volume.muted && !muted;
    this.#volume = { level, muted };
    if (!quietly) this.#events.fire('volumechange');
    if (unmutes && !this.paused && !this.#mayPlay()) this.pause();
    this.update();
  }

  load(source: Source | null, alternatives?: SourceList): void {
    const old = this.resource;
    const resource = (this.resource = new Resource(source, alternatives));
    // As in `<video>`, a `currentTime` that has had no effect yet is for the next source.
    if (!old.loaded && old.asked && 'time' in old.asked && !old.asked.steps) resource.asked = old.asked;
    const hadMoved = old.loaded && old.time > 0;
    old.release();
    if (isStream(old.source) && old.source !== source) old.source.cancel().catch(() => {});
    this.#host.clear();
    this.#events.clear();
    this.#warnings.clear();
    const interruption = newSourceError();
    this.#advanceWaiters.reject(interruption);
    if (old.networkState === NetworkState.Idle || old.networkState === NetworkState.Loading) this.#events.fire('abort');
    if (old.networkState !== NetworkState.Empty) {
      this.#events.fire('emptied', ...(hadMoved ? ['timeupdate'] : []));
      this.paused = true;
      this.#playWaiters.reject(interruption);
    }
    this.setRates(this.defaultRate, this.defaultRate);
    // The rest of the script may yet set attributes that bear on loading.
    if (source !== null) queueMicrotask(() => resource === this.resource && this.#startLoading());
  }

  play(): Promise<void> {
    const { failure, loaded, seeking, playback } = this.resource;
    if (!this.#mayPlay()) {
      const message = 'The browser allows sound only after the user has interacted with the page. Set muted.';
      return Promise.reject(new DOMException(message, 'NotAllowedError'));
    }
    if (failure && !loaded) return Promise.reject(new DOMException(failure.cause.message, 'NotSupportedError'));
    const playing = this.#playWaiters.add();
    const isAtBreak = failure && !seeking && blocksTheWay(failure, playback?.shown?.index);
    if (this.resource.atEnd || isAtBreak) this.seek({ time: 0 });
    const isReady = this.resource.readyState >= ReadyState.FutureData;
    if (this.paused) this.#events.fire('play', isReady ? 'playing' : 'waiting');
    if (isReady) this.#playWaiters.resolve();
    this.paused = this.resource.mayAutoplay = this.resource.showsPoster = false;
    this.wake();
    return playing;
  }

  pause(): void {
    this.resource.mayAutoplay = false;
    if (this.paused) return;
    this.paused = true;
    this.#events.fire('timeupdate', 'pause');
    this.#playWaiters.reject(abortError('Playing was interrupted by pause().'));
    this.update();
  }

  /** Replaces any seek before it, also while the source is loading. Does nothing where that cannot be sought. */
  seek(target: Target): void {
    const { resource } = this;
    if (!resource.loaded) resource.asked = target;
    if (resource.seekable.length === 0) return;
    resource.seeking = true;
    resource.showsPoster = false;
    this.#events.fire('seeking');
    this.#setReadyState(ReadyState.Metadata);
    resource.playback?.seek(resource.feeder?.aim(target) ?? target);
  }

  /** Goes on after an error from the same position, playing if it was. */
  retry(): void {
    const { resource } = this;
    const { failure, loaded, playback, asked } = resource;
    if (!failure) return;
    if (loaded) {
      resource.failure = undefined;
      resource.retryCount++;
      resource.networkState = NetworkState.Loading;
      playback?.retry();
    } else {
      this.#host.reload();
      this.resource.asked = asked;
    }
    if (failure.wasPlaying) this.play().catch(() => {});
  }

  /** After every alternative has failed, goes on with one that has been added since. */
  tryNextSource(): void {
    const { resource } = this;
    const { failure } = resource;
    resource.failure = undefined;
    if (this.#fetchNext()) resource.retryCount++;
    else resource.failure = failure;
    this.#host.refresh();
  }

  /** Resolves when playback has next moved on or reached its target, and the events of that have been fired. */
  async nextAdvance(): Promise<void> {
    const { resource } = this;
    if (resource.source === null) throw new DOMException('Set src or srcObject first.', 'InvalidStateError');
    const failure = resource.loaded ? resource.playback?.failure : resource.failure?.cause;
    if (failure) throw failure;
    await this.#advanceWaiters.add();
    // A listener of those events may have changed the source.
    if (resource !== this.resource) throw newSourceError();
  }

  /** Frees the worker, the sound and the picture, until the player is used or woken again. */
  suspend(): void {
    this.pause();
    this.resource.playback?.suspend();
    this.#host.clear();
    this.#advanceWaiters.reject(abortError('The player was removed from the page.'));
  }

  /** Opens the source if that was put off or undone. */
  wake(): void {
    const { playback, networkState, failure, loaded } = this.resource;
    if (failure && !loaded) return;
    if (playback) playback.resume();
    else if (networkState === NetworkState.Idle) this.#fetch();
    else this.resource.needed = true;
    this.update();
  }

  /** Brings playback in line with the state and the settings. */
  update(): void {
    const { playback, failure, loaded, held, networkState, readyState, feeder } = this.resource;
    if (failure && !loaded) return;
    if (!playback) return networkState === NetworkState.Idle && this.#shouldFetch() ? this.#fetch() : undefined;
    if (playback.facts?.hasBlocks === false && this.#host.settings().overlays === 'on') {
      this.#warnings.tell(noBlocksError(playback.facts));
    }
    playback.gain = this.#volume.muted ? 0 : this.#volume.level;
    playback.needs = this.#needs();
    const isDry = readyState < ReadyState.CurrentData || (feeder && feeder.readyState < ReadyState.FutureData);
    const rate = this.paused || held || isDry ? 0 : this.#rate;
    if (rate > 0 && playback.rate === 0) this.#playedFrom = playback.time;
    playback.rate = rate;
  }

  get #loops(): boolean {
    return this.#host.settings().loop && this.resource.seekable.length > 0;
  }

  #mayPlay(): boolean {
    return this.#volume.muted || this.resource.playback?.facts?.hasSound === false || mayPlayAloud();
  }

  #shouldFetch(): boolean {
    const { preload, autoplay } = this.#host.settings();
    return preload || autoplay || this.resource.needed || this.resource.attachFeeder !== undefined;
  }

  #needs(): DecodingNeeds {
    const { analysed, playback } = this.resource;
    return decodingNeeds(this.#host.settings(), { analysed, paused: this.paused, facts: playback?.facts });
  }

  #startLoading(): void {
    this.#events.fire('loadstart');
    this.#rejectSources();
    this.resource.networkState = NetworkState.Idle;
    if (this.resource.source === '') this.#fail(new MvVideoError('not-found', 'src is empty. Set it to a URL.'));
    else if (this.#shouldFetch()) this.#fetch();
    else this.#events.fire('suspend');
  }

  #rejectSources(): void {
    for (const element of this.resource.alternatives?.takeRejected() ?? []) this.#events.fireAt(element, 'error');
  }

  /** Returns whether there was another address to try. */
  #fetchNext(): boolean {
    const next = this.resource.alternatives?.next();
    this.#rejectSources();
    if (next === undefined) return false;
    this.resource.release();
    this.resource.source = next;
    this.#warnings.clear();
    this.#fetch();
    return true;
  }

  #fetch(): void {
    const { resource } = this;
    const { source } = resource;
    if (source === null) return;
    resource.networkState = NetworkState.Loading;
    const feeder = (resource.feeder = resource.attachFeeder?.({
      player: this,
      element: this.#host,
      fire: (...events) => this.#events.fire(...events),
      queueTask,
      followSupply: () => this.#followSupply(),
    }));
    const { connect } = this.#host;
    resource.playback = new Playback(
      (listener) =>
        feeder?.connect(connect, listener) ??
        connect(() => resource.blobUrl?.reach() ?? source, this.sourceOptions, listener),
      this.#needs(),
      this.#listener,
    );
    resource.playback.resume();
  }

  readonly #listener: PlaybackListener = {
    facts: (facts) => this.#announce(facts),
    show: (showing, again) => this.#show(showing, again),
    landed: (facts) => this.#landed(facts),
    supply: () => this.#followSupply(),
    tick: () => this.#progress(),
    ended: () => this.#reachEnd(),
    stalled: (isStalled) => this.#noteStall(isStalled),
    warning: (warning, isFromDemuxer) => this.#warnings.tell(warning, isFromDemuxer),
    error: (error, target) => void this.#failUnlessRevoked(error, target),
  };

  #announce({ buffered, duration }: MediaFacts): void {
    const { resource } = this;
    if (resource.feeder) return;
    const extent = JSON.stringify(buffered);
    if (extent !== resource.bufferedExtent) this.#events.fire('progress');
    resource.bufferedExtent = extent;
    if (!resource.loaded || duration === resource.duration) return;
    resource.duration = duration;
    this.#events.fire('durationchange');
  }

  #noteStall(isStalled: boolean): void {
    if (isStalled === this.resource.stalled) return;
    this.resource.stalled = isStalled;
    if (isStalled) this.#events.fire('stalled');
    this.#host.refresh();
  }

  #show({ shown: picture, facts }: Showing, again: boolean): void {
    const { resource } = this;
    const { width, height } = this.#host.show(picture, facts);
    if (resource.loaded && (width !== resource.width || height !== resource.height)) this.#events.fire('resize');
    [resource.width, resource.height] = [width, height];
    if (again) return;
    if (resource.failure && isOvercome(resource.failure, { shown: picture, facts })) resource.failure = undefined;
    const presentedFrames = ++resource.presentedCount;
    this.frameCallbacks.run({ width, height, mediaTime: picture.timestamp / 1e6, presentedFrames });
  }

  #landed({ duration }: MediaFacts): void {
    const { resource } = this;
    const runLateCallbacks = !resource.hadData || resource.seeking ? this.frameCallbacks.expectLate() : undefined;
    if (!resource.feeder) resource.networkState = NetworkState.Idle;
    if (!resource.loaded) {
      resource.readyState = ReadyState.Metadata;
      resource.duration = duration;
      this.#events.fire('suspend', 'durationchange', 'resize', 'loadedmetadata');
      if (!isBeginning(resource.start)) this.seek(resource.start);
      if (resource.seeking) return;
    }
    if (resource.seeking) this.#events.fire('timeupdate', 'seeked');
    resource.seeking = false;
    this.#playedFrom = resource.time;
    this.#followSupply();
    runLateCallbacks?.(() => resource === this.resource && !resource.seeking);
    this.#advanceWaiters.resolve();
  }

  #followSupply(): void {
    const { playback, feeder, readyState } = this.resource;
    const decoded = playback?.state === 'starved' ? ReadyState.CurrentData : ReadyState.EnoughData;
    const state = Math.min(decoded, feeder?.readyState ?? decoded);
    if (state < ReadyState.FutureData && readyState >= ReadyState.FutureData) this.#events.fire('timeupdate');
    this.#setReadyState(state);
  }

  #setReadyState(state: ReadyState): void {
    const { resource } = this;
    const [couldPlay, canPlay] = [resource.readyState >= ReadyState.FutureData, state >= ReadyState.FutureData];
    resource.readyState = state;
    if (state >= ReadyState.CurrentData && !resource.hadData) {
      resource.hadData = true;
      this.#events.fire('loadeddata');
    }
    if (couldPlay && !canPlay && !this.paused) this.#events.fire('waiting');
    if (canPlay && !couldPlay) {
      this.#events.fire('canplay');
      if (this.paused && resource.mayAutoplay && this.#host.settings().autoplay && this.#mayPlay()) {
        this.paused = resource.showsPoster = false;
        this.#events.fire('play');
      }
      if (!this.paused) this.#events.fire('playing');
      this.#playWaiters.resolve();
      this.#events.fire('canplaythrough');
    }
    if (!resource.seeking) this.update();
  }

  #progress(always = false): void {
    const { resource } = this;
    this.#advanceWaiters.resolve();
    resource.played = withRange(resource.played, {
      start: Math.min(this.#playedFrom, resource.time),
      end: resource.time,
    });
    resource.feeder?.follow();
    if (!always && performance.now() - this.#timeupdateAt < TIMEUPDATE_INTERVAL_MS) return;
    this.#timeupdateAt = performance.now();
    this.#events.fire('timeupdate');
  }

  #reachEnd(): void {
    this.#progress(!this.#loops);
    if (this.#loops) return this.seek({ time: 0 });
    this.paused = true;
    this.resource.mayAutoplay = false;
    this.#events.fire('pause', 'ended');
    this.update();
  }

  /** A blob URL that was revoked while the worker read from it is no failure: its blob takes over. */
  async #failUnlessRevoked(cause: MvVideoError, target: Target | undefined): Promise<void> {
    const { blobUrl, playback } = this.resource;
    if (!blobUrl || blobUrl.isRevoked || !isNetworkFault(cause)) return this.#fail(cause, target);
    const source = await blobUrl.reach();
    if (playback !== this.resource.playback || playback?.failure !== cause) return;
    if (typeof source === 'string') this.#fail(cause, target);
    else playback.retry();
  }

  #fail(cause: MvVideoError, target?: Target): void {
    const { resource } = this;
    const { failure, loaded, seeking, playback } = resource;
    if (!loaded && (failure || this.#fetchNext())) return;
    // A fault of the file is still there when it is met again, which is no news.
    const known = failure?.cause.code === cause.code && !isNetworkFault(cause) ? failure.error : undefined;
    const error = known ?? new MvMediaError(cause, loaded);
    resource.failure = { cause, error, target, shownIndex: playback?.shown?.index, wasPlaying: !this.paused };
    resource.networkState = loaded ? NetworkState.Idle : NetworkState.NoSource;
    if (loaded && playback?.shown) resource.readyState = ReadyState.CurrentData;
    resource.seeking = false;
    if (!known) this.#events.fire('error');
    else if (seeking) this.#events.fire('timeupdate', 'seeked');
    if (!loaded && resource.feeder) resource.release();
    this.#playWaiters.reject(new DOMException(cause.message, 'NotSupportedError'));
    this.#advanceWaiters.reject(cause);
    this.pause();
    this.#host.refresh();
  }
}
