import { codecTitle } from '../codec/codec-names.js';
import { MvVideoError } from '../errors.js';
import type { MediaFacts, Target } from '../worker/protocol.js';
import { mayPlayAloud } from './autoplay-policy.js';
import { isStream } from './connection.js';
import type { Source } from './connection.js';
import { EventQueue } from './event-queue.js';
import { FrameCallbacks } from './frame-callbacks.js';
import { MvMediaError } from './media-error.js';
import { Playback } from './playback.js';
import type { DecodingNeeds, PlaybackListener, Showing } from './playback.js';
import { NetworkState, ReadyState } from './player-host.js';
import type { PlayerHost } from './player-host.js';
import { newSourceError, Resource } from './resource.js';
import { withRange } from './time-ranges.js';
import { Waiters } from './waiters.js';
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

  load(source: Source | null): void {
    const old = this.resource;
    const resource = (this.resource = new Resource(source));
    if (!old.loaded) resource.askedTime = old.askedTime;
    const hadMoved = old.loaded && old.time > 0;
    old.playback?.suspend();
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
    const { failure, loaded } = this.resource;
    if (!this.#mayPlay()) {
      const message = 'The browser allows sound only after the user has interacted with the page. Set muted.';
      return Promise.reject(new DOMException(message, 'NotAllowedError'));
    }
    if (failure) return Promise.reject(new DOMException(failure.cause.message, 'NotSupportedError'));
    const playing = this.#playWaiters.add();
    if (loaded && this.resource.atEnd) this.seek({ time: 0 });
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
    this.#playWaiters.reject(new DOMException('Playing was interrupted by pause().', 'AbortError'));
    this.update();
  }

  /** Does nothing where the source cannot be sought. */
  seek(target: Target): void {
    const { resource } = this;
    if (resource.seekable.length === 0 || resource.failure) return;
    resource.seeking = true;
    resource.showsPoster = false;
    this.#events.fire('seeking');
    this.#setReadyState(ReadyState.Metadata);
    resource.playback?.seek(target);
  }

  /** Resolves when playback has next moved on or reached its target, and the events of that have been fired. */
  async nextAdvance(): Promise<void> {
    const { resource } = this;
    if (resource.source === null) throw new DOMException('Set src or srcObject first.', 'InvalidStateError');
    if (resource.failure) throw resource.failure.cause;
    await this.#advanceWaiters.add();
    // A listener of those events may have changed the source.
    if (resource !== this.resource) throw newSourceError();
  }

  /** Frees the worker, the sound and the picture, until the player is used or woken again. */
  suspend(): void {
    this.pause();
    this.resource.playback?.suspend();
    this.#host.clear();
    this.#advanceWaiters.reject(new DOMException('The player was removed from the page.', 'AbortError'));
  }

  /** Opens the source if that was put off or undone. */
  wake(): void {
    const { playback, networkState, failure } = this.resource;
    if (failure) return;
    if (playback) playback.resume();
    else if (networkState === NetworkState.Idle) this.#fetch();
    else this.resource.needed = true;
    this.update();
  }

  /** Brings playback in line with the state and the settings. */
  update(): void {
    const { playback, failure, networkState, readyState } = this.resource;
    if (failure) return;
    if (!playback) return networkState === NetworkState.Idle && this.#shouldFetch() ? this.#fetch() : undefined;
    if (playback.facts?.hasBlocks === false && this.#host.settings().overlays === 'on') {
      this.#warnings.tell(noBlocksError(playback.facts));
    }
    playback.gain = this.#volume.muted ? 0 : this.#volume.level;
    playback.needs = this.#needs();
    const rate = this.paused || readyState < ReadyState.CurrentData ? 0 : this.#rate;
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
    return preload || autoplay || this.resource.needed;
  }

  #needs(): DecodingNeeds {
    const { overlays, stages: trace, preferBrowser, threads } = this.#host.settings();
    if (overlays === 'on' || trace || this.resource.analysed) {
      return { blocks: 'required', trace, preferBrowser: false, threads };
    }
    const isLikely = overlays === 'offered' || this.paused || this.resource.playback?.facts?.canReadAgain === false;
    return { blocks: isLikely ? 'welcome' : 'none', trace, preferBrowser, threads };
  }

  #startLoading(): void {
    this.#events.fire('loadstart');
    this.resource.networkState = NetworkState.Idle;
    if (this.resource.source === '') this.#fail(new MvVideoError('not-found', 'src is empty. Set it to a URL.'));
    else if (this.#shouldFetch()) this.#fetch();
    else this.#events.fire('suspend');
  }

  #fetch(): void {
    const { resource } = this;
    const { source } = resource;
    if (source === null) return;
    const { frameRate, credentials } = this.#host.settings();
    resource.networkState = NetworkState.Loading;
    resource.playback = new Playback(
      (listener) => this.#host.connect(source, { frameRate, credentials }, listener),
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
    warning: (warning) => this.#warnings.tell(warning),
    error: (error) => this.#fail(error),
  };

  #announce({ buffered, duration }: MediaFacts): void {
    const { resource } = this;
    const extent = JSON.stringify(buffered);
    if (extent !== resource.bufferedExtent) this.#events.fire('progress');
    resource.bufferedExtent = extent;
    if (!resource.loaded || duration === resource.duration) return;
    resource.duration = duration;
    this.#events.fire('durationchange');
  }

  #show({ shown: picture, facts }: Showing, again: boolean): void {
    const { resource } = this;
    const { width, height } = this.#host.show(picture, facts);
    if (resource.loaded && (width !== resource.width || height !== resource.height)) this.#events.fire('resize');
    [resource.width, resource.height] = [width, height];
    if (again) return;
    const presentedFrames = ++resource.presentedCount;
    this.frameCallbacks.run({ width, height, mediaTime: picture.timestamp / 1e6, presentedFrames });
  }

  #landed({ duration }: MediaFacts): void {
    const { resource } = this;
    const runLateCallbacks = !resource.loaded || resource.seeking ? this.frameCallbacks.expectLate() : undefined;
    if (!resource.loaded) {
      resource.readyState = ReadyState.Metadata;
      resource.networkState = NetworkState.Idle;
      resource.duration = duration;
      this.#events.fire('suspend', 'durationchange', 'resize', 'loadedmetadata');
      if (resource.startTime > 0) this.seek({ time: Math.min(resource.startTime, resource.duration) });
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
    const isStarved = this.resource.playback?.state === 'starved';
    if (isStarved && this.resource.readyState > ReadyState.CurrentData) this.#events.fire('timeupdate');
    this.#setReadyState(isStarved ? ReadyState.CurrentData : ReadyState.EnoughData);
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

  #fail(cause: MvVideoError): void {
    const { resource } = this;
    if (resource.failure) return;
    resource.failure = { cause, error: new MvMediaError(cause, resource.loaded) };
    resource.networkState = resource.loaded ? NetworkState.Idle : NetworkState.NoSource;
    resource.seeking = false;
    this.#events.fire('error');
    this.#playWaiters.reject(new DOMException(cause.message, 'NotSupportedError'));
    this.#advanceWaiters.reject(cause);
    this.pause();
  }
}

export function noBlocksError({ codec }: MediaFacts): MvVideoError {
  const cause = `the browser decodes this ${codecTitle(codec)} video, and gives no block data`;
  return new MvVideoError(
    'unsupported-codec',
    `Overlays are not available: ${cause}. They work with the usual profiles of HEVC and H.264.`,
  );
}
