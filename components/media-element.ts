import type { VariantInfo } from '../src/demux/types.js';
import { canPlayType } from '../src/player/can-play-type.js';
import type { MvMediaError } from '../src/player/failure.js';
import { findFeeder } from '../src/player/feeder.js';
import type { Player } from '../src/player/player.js';
import { toTimeRanges } from '../src/player/time-ranges.js';
import { MediaAttributes } from './media-attributes.js';
import { SourceChildren } from './source-children.js';
import { AudioTracks } from './tracks/renditions.js';
import type { MvAudioTrack } from './tracks/renditions.js';
import { TextTracks } from './tracks/text-tracks.js';
import type { TrackList } from './tracks/track-list.js';

const MAX_RATE = 16;

/** The state and the methods of `<video>`. */
export abstract class MediaElement extends MediaAttributes {
  readonly NETWORK_EMPTY = 0;
  readonly NETWORK_IDLE = 1;
  readonly NETWORK_LOADING = 2;
  readonly NETWORK_NO_SOURCE = 3;
  readonly HAVE_NOTHING = 0;
  readonly HAVE_METADATA = 1;
  readonly HAVE_CURRENT_DATA = 2;
  readonly HAVE_FUTURE_DATA = 3;
  readonly HAVE_ENOUGH_DATA = 4;

  /** @internal */
  protected abstract readonly player: Player;
  /** @internal */
  readonly ownTextTracks: TextTracks = new TextTracks(this);
  #audioTracks: AudioTracks | undefined;
  #srcObject: Blob | ReadableStream<Uint8Array> | null = null;
  #sourceWatcher: MutationObserver | undefined;

  /**
   * A `File`, a `Blob`, or a live `ReadableStream` of bytes. It takes precedence over `src`. With
   * `mv-video/media-source` imported, it takes a `MediaSource` too.
   */
  get srcObject(): Blob | ReadableStream<Uint8Array> | null {
    return this.#srcObject;
  }
  set srcObject(source: Blob | ReadableStream<Uint8Array> | MediaSource | null) {
    // By name, because a file may come from an iframe.
    if (
      source &&
      !findFeeder(source) &&
      !/^\[object (Blob|File|ReadableStream)]$/.test(Object.prototype.toString.call(source))
    ) {
      throw new TypeError(
        'srcObject takes a File, a Blob or a ReadableStream of bytes. For a MediaSource, import mv-video/media-source.',
      );
    }
    // Only the feeder looks into a `MediaSource`, and programs rely on the getter's type.
    this.#srcObject = (source ?? null) as Blob | null;
    this.takeSource();
  }

  /** The URL that is being played. */
  get currentSrc(): string {
    const { source } = this.player.resource;
    return typeof source === 'string' ? source : '';
  }

  /** The position in seconds. Setting it seeks to exactly the picture that shows at that time. */
  get currentTime(): number {
    return this.player.resource.time / 1e6;
  }
  set currentTime(seconds: number) {
    this.player.seek({ time: Math.max(0, Math.round(finite(seconds, 'currentTime') * 1e6)) });
  }

  /** In seconds: `NaN` until loaded, `Infinity` for a live source. */
  get duration(): number {
    return this.player.resource.duration / 1e6;
  }

  /** Whether playing has not been asked for. */
  get paused(): boolean {
    return this.player.paused;
  }

  /** Whether the position is at the end. */
  get ended(): boolean {
    return this.player.ended;
  }

  /** Whether a seek is under way. */
  get seeking(): boolean {
    return this.player.resource.seeking;
  }

  /** One of the `HAVE_` constants. */
  get readyState(): number {
    return this.player.resource.readyState;
  }

  /** One of the `NETWORK_` constants. */
  get networkState(): number {
    return this.player.resource.networkState;
  }

  /** What can be played without waiting for the network. */
  get buffered(): TimeRanges {
    return toTimeRanges(this.player.resource.buffered);
  }

  /** The whole video, or nothing of a live source. A `MediaSource` states its own. */
  get seekable(): TimeRanges {
    return toTimeRanges(this.player.resource.seekable);
  }

  /** What has been played. */
  get played(): TimeRanges {
    return toTimeRanges(this.player.resource.played);
  }

  /** The speed, from 0 to 16. Sound keeps its pitch, and is heard from 0.25 to 4. */
  get playbackRate(): number {
    return this.player.rate;
  }
  set playbackRate(rate: number) {
    this.player.setRates(validRate(rate), this.player.defaultRate);
  }

  /** The speed that a new source starts with. */
  get defaultPlaybackRate(): number {
    return this.player.defaultRate;
  }
  set defaultPlaybackRate(rate: number) {
    this.player.setRates(this.player.rate, validRate(rate));
  }

  /** From 0 to 1. */
  get volume(): number {
    return this.player.volume.level;
  }
  set volume(value: number) {
    const level = finite(value, 'volume');
    if (level < 0 || level > 1) throw new DOMException(`volume runs from 0 to 1, not ${level}.`, 'IndexSizeError');
    this.player.setVolume(level, this.muted);
  }

  /** Whether the sound is off. */
  get muted(): boolean {
    return this.player.volume.muted;
  }
  set muted(muted: boolean) {
    this.player.setVolume(this.volume, Boolean(muted));
  }

  /** The picture's width, upright and in square pixels. */
  get videoWidth(): number {
    return this.player.resource.width;
  }

  /** The picture's height, upright and in square pixels. */
  get videoHeight(): number {
    return this.player.resource.height;
  }

  /** Why loading or playing broke off, if it did. What was loaded can still be played. */
  get error(): MvMediaError | null {
    return this.player.resource.failure?.error ?? null;
  }

  /** Those of the `<track>` children, then those from `addTextTrack`. */
  get textTracks(): TrackList<TextTrack> {
    return this.ownTextTracks.list;
  }

  /** The audio tracks that an HLS playlist or a DASH manifest lists. */
  get audioTracks(): TrackList<MvAudioTrack> {
    this.#audioTracks ??= new AudioTracks(this.player, this);
    return this.#audioTracks.list;
  }

  /** The variants that an HLS playlist or a DASH manifest lists. */
  get variants(): VariantInfo[] {
    return structuredClone(this.player.resource.playback?.facts?.variants ?? []);
  }

  /** The index of the variant that plays, or -1. Setting it goes on from the same position with that one. */
  get variant(): number {
    return this.variants.findIndex(({ selected }) => selected);
  }
  set variant(variant: number | string) {
    this.player.choose({ variant });
  }

  /** Makes a track for cues from a script. It is `hidden` at first. */
  addTextTrack(kind: TextTrackKind, label?: string, language?: string): TextTrack {
    return this.ownTextTracks.add(kind, label, language);
  }

  /** Resolves once the video plays. Rejects with a `NotAllowedError` where the browser blocks sound. */
  play(): Promise<void> {
    return this.player.play();
  }

  /** Stops at the picture that is shown. */
  pause(): void {
    this.player.pause();
  }

  /** Starts over with `srcObject`, else `src`, else the first `<source>` child that plays, whatever `preload` says. */
  load(): void {
    this.takeSource();
    this.player.resource.needed = true;
  }

  /** Seeks as setting `currentTime` does. */
  fastSeek(seconds: number): void {
    this.currentTime = seconds;
  }

  /** Whether a MIME type, with or without `codecs`, can be played. */
  canPlayType(type: string): CanPlayTypeResult {
    return canPlayType(String(type));
  }

  /** How many pictures were due since loading, and how many of those were left out. */
  getVideoPlaybackQuality(): VideoPlaybackQuality {
    const { presentedCount, playback } = this.player.resource;
    const droppedVideoFrames = playback?.droppedCount ?? 0;
    const totalVideoFrames = presentedCount + droppedVideoFrames;
    return { creationTime: performance.now(), totalVideoFrames, droppedVideoFrames, corruptedVideoFrames: 0 };
  }

  /** Calls back once, when the next picture has been drawn. */
  requestVideoFrameCallback(callback: VideoFrameRequestCallback): number {
    return this.player.frameCallbacks.request(callback);
  }

  /** Takes back a `requestVideoFrameCallback`. */
  cancelVideoFrameCallback(handle: number): void {
    this.player.frameCallbacks.cancel(handle);
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    this.#sourceWatcher ??= new MutationObserver(() => this.#followChildren());
    this.#sourceWatcher.observe(this, { childList: true });
    this.#followChildren();
  }

  /** @internal */
  protected takeSource(): void {
    const stated = this.#srcObject ?? (this.hasAttribute('src') ? this.src : null);
    const children = stated === null ? new SourceChildren(this) : undefined;
    this.player.load(stated ?? children?.next() ?? null, children);
  }

  #followChildren(): void {
    this.ownTextTracks.update();
    this.#loadFromChildren();
  }

  /** Takes up a `<source>` that comes when there is none yet, or when all before it have failed. */
  #loadFromChildren(): void {
    if (this.networkState === this.NETWORK_EMPTY && this.querySelector(':scope > source[src]')) this.takeSource();
    else if (this.error && this.networkState === this.NETWORK_NO_SOURCE) this.player.tryNextSource();
  }
}

function finite(value: number, name: string): number {
  if (!Number.isFinite(Number(value))) throw new TypeError(`${name} takes a finite number, not ${String(value)}.`);
  return Number(value);
}

function validRate(value: number): number {
  const rate = finite(value, 'A playback rate');
  if (rate >= 0 && rate <= MAX_RATE) return rate;
  throw new DOMException(`A playback rate runs from 0 to ${MAX_RATE}, not ${rate}.`, 'NotSupportedError');
}
