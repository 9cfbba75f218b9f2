// The element's side of Media Source Extensions: its states follow what is buffered. Times are microseconds.

import { MvVideoError } from '../base/errors.js';
import { PacketStore } from '../demux/appended/packet-store.js';
import { rangesUntil } from '../demux/appended/ranges.js';
import { StoreServer } from '../demux/appended/store-server.js';
import { noVideoTrack } from '../demux/errors.js';
import type { TimeRange } from '../demux/types.js';
import type { Connect, Connection, ConnectionListener } from '../player/connection.js';
import type { Feeder, FeederHost } from '../player/feeder.js';
import { NetworkState, ReadyState } from '../player/player-host.js';
import type { Resource } from '../player/resource.js';
import { endOf } from '../worker/protocol.js';
import type { Target } from '../worker/protocol.js';
import { AttachedSource } from './attached-source.js';
import { seekableOf, targetWithin } from './seeking.js';
import { StoreConnection } from './store-connection.js';

/** What must be buffered ahead before playing starts or goes on. */
const CUSHION = 150_000;
/** How far the decoders may have read ahead of the position. */
const READ_AHEAD = 3_000_000;
/** Less than this is the overlap of two segments, and not worth a fresh start of the decoders. */
const SLIGHT_LOSS = 100_000;
const PROGRESS_INTERVAL_MS = 350;

export class SourceFeeder implements Feeder {
  readonly #host: FeederHost;
  readonly #resource: Resource;
  /** Absent if another element has the `MediaSource`. */
  readonly #source: AttachedSource | undefined;
  readonly #store: PacketStore;
  readonly #lifetime = new AbortController();
  #connection: StoreConnection | undefined;
  /** What the decoders may have read, and is no longer what the store holds. */
  #stale: TimeRange | undefined;
  #isUpdateQueued = false;
  #isFailing = false;
  #progressTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(native: MediaSource, host: FeederHost) {
    const { resource } = host.player;
    this.#host = host;
    this.#resource = resource;
    if (native.readyState === 'closed') {
      this.#source = new AttachedSource(native, {
        time: () => resource.time,
        hasFailed: () => this.#isFailing || resource.failure !== undefined,
        hasMetadata: () => resource.loaded,
        queueTask: host.queueTask,
        durationChanged: () => this.#changeDuration(),
        lost: (span) => this.#noteLoss(span),
        fail: (error) => this.#fail(error),
      });
    } else this.#fail(new MvVideoError('not-found', 'The MediaSource is in use by another element. Make a new one.'));
    this.#store = this.#source?.store ?? new PacketStore();
    this.#store.watch(() => this.#storeChanged());
    host.element.target.addEventListener('play', () => this.#update(), { signal: this.#lifetime.signal });
  }

  get buffered(): TimeRange[] {
    return rangesUntil(this.#store.ranges, this.#store.duration);
  }

  get seekable(): TimeRange[] {
    return this.#resource.loaded ? seekableOf(this.#store, this.#source?.liveSeekable) : [];
  }

  get readyState(): ReadyState {
    const store = this.#store;
    const { readyState, playback } = this.#resource;
    // A clock that has run ahead of the pictures goes back to them when it stops.
    const shown = playback?.state === 'flowing' ? playback.shown : undefined;
    const time = Math.min(this.#resource.time, shown ? endOf(shown) : Infinity);
    const end = store.playableUntil(time);
    if (end === undefined) {
      const hasJustRunOut = store.playableUntil(time - CUSHION) !== undefined;
      return hasJustRunOut ? ReadyState.CurrentData : ReadyState.Metadata;
    }
    if (store.hasEnded && end >= store.end) return ReadyState.EnoughData;
    const needed = readyState >= ReadyState.FutureData ? 0 : CUSHION;
    return end - time > needed ? ReadyState.EnoughData : ReadyState.CurrentData;
  }

  connect(connect: Connect, listener: ConnectionListener): Connection {
    const { player } = this.#host;
    this.#connection = new StoreConnection(this.#store, listener, {
      connect: (port, own) => connect(() => port, player.sourceOptions, own),
      isWaiting: () => this.#resource.playback?.state !== 'flowing',
      runStarted: () => (this.#stale = undefined),
    });
    return this.#connection;
  }

  openReader(): StoreServer {
    return new StoreServer(this.#store);
  }

  aim(target: Target): Target {
    const shown = this.#stale ? undefined : this.#resource.playback?.shown;
    return targetWithin(this.#store, this.seekable, target, shown);
  }

  follow(): void {
    const { readyState, seeking, playback, failure } = this.#resource;
    if (!playback?.shown || seeking || failure) return;
    if (this.readyState !== readyState) this.#host.followSupply();
  }

  detach(): void {
    this.#lifetime.abort();
    clearTimeout(this.#progressTimer);
    this.#source?.detach();
  }

  #changeDuration(): void {
    const resource = this.#resource;
    const { duration } = this.#store;
    const isCutOff = resource.loaded && resource.time > duration && duration < resource.duration;
    resource.duration = (this.#source?.duration ?? NaN) * 1e6;
    this.#host.fire('durationchange');
    if (isCutOff) this.#host.player.seek({ time: duration });
  }

  /** After the events of the source, and by way of the connection, so that the decoders stop too. */
  #fail(error: MvVideoError): void {
    this.#isFailing = true;
    this.#host.queueTask(() => {
      this.#isFailing = false;
      if (this.#lifetime.signal.aborted) return;
      this.#resource.playback?.resume();
      this.#connection?.fail(error);
    });
  }

  #noteLoss({ start, end }: TimeRange): void {
    const { time } = this.#resource;
    if (end <= time || start > time + READ_AHEAD) return;
    const { start: from = start, end: to = end } = this.#stale ?? {};
    this.#stale = { start: Math.min(from, start), end: Math.max(to, end) };
  }

  #storeChanged(): void {
    this.#connection?.announceFacts();
    this.#queueUpdate();
  }

  #queueUpdate(): void {
    if (this.#isUpdateQueued) return;
    this.#isUpdateQueued = true;
    this.#host.queueTask(() => {
      this.#isUpdateQueued = false;
      this.#update();
    });
  }

  #update(): void {
    const [resource, store] = [this.#resource, this.#store];
    const { player, element } = this.#host;
    if (this.#lifetime.signal.aborted || resource.failure) return;
    if (!resource.loaded && store.isInitialized) this.#announceMetadata();
    if (!resource.loaded || this.#isFailing) return;
    if (!store.track('video') && !resource.playback?.shown && (!player.paused || element.settings().autoplay))
      return this.#fail(noVideoTrack('The stream has only sound'));
    this.#announceProgress();
    const target = resource.seeking ? resource.playback?.target : undefined;
    // Only pictures tell where in time a picture lies that was asked for before there were any.
    if (target && 'index' in target && !resource.playback?.shown && store.frameCount > 0) player.seek(target);
    else if (this.#mustRestart()) resource.playback?.retry();
    this.follow();
  }

  /** Whether the decoders have read something else than now is at the position, or have met an end that is none. */
  #mustRestart(): boolean {
    const { time, playback } = this.#resource;
    if (!playback || playback.state === 'suspended' || playback.state === 'failed') return false;
    if (this.#connection?.hasMetEnd && !this.#store.hasEnded) return true;
    const { shown, target } = playback;
    const stale = this.#stale;
    const isAtPosition =
      stale && stale.start <= time + SLIGHT_LOSS && stale.end > Math.max(time, stale.start + SLIGHT_LOSS);
    const frame = shown && !target ? this.#store.findFrame({ time: shown.timestamp }) : undefined;
    const isRenumbered = frame !== undefined && frame.timestamp === shown?.timestamp && frame.index !== shown.index;
    return isRenumbered || (isAtPosition === true && this.#store.playableUntil(time) !== undefined);
  }

  #announceMetadata(): void {
    const resource = this.#resource;
    const video = this.#store.bufferOf('video')?.initialization?.video;
    const { width = 0, height = 0 } = video?.roughSize ?? video ?? {};
    const size = [Math.round(width * (video?.pixelAspectRatio ?? 1)), height];
    [resource.width, resource.height] = (video?.rotation ?? 0) % 180 === 0 ? size : size.toReversed();
    const { start } = resource;
    resource.readyState = ReadyState.Metadata;
    this.#host.fire('resize', 'loadedmetadata');
    if ('index' in start || start.time > 0 || start.steps) this.#host.player.seek(start);
  }

  #announceProgress(): void {
    const resource = this.#resource;
    const networkState = this.#store.hasEnded ? NetworkState.Idle : NetworkState.Loading;
    if (networkState === NetworkState.Idle && resource.networkState !== networkState)
      this.#host.fire('progress', 'suspend');
    resource.networkState = networkState;
    if (this.#store.hasEnded) return;
    this.#progressTimer ??= setTimeout(() => {
      this.#progressTimer = undefined;
      this.#host.fire('progress');
    }, PROGRESS_INTERVAL_MS);
  }
}
