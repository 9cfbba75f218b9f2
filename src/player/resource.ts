import { abortError } from '../base/waiting.js';
import type { RenditionChoice, TimeRange } from '../demux/types.js';
import type { MediaFacts, Target } from '../worker/protocol.js';
import { BlobUrl } from './blob-url.js';
import type { Source } from './connection.js';
import type { Failure } from './failure.js';
import { findFeeder } from './feeder.js';
import type { AttachFeeder, Feeder } from './feeder.js';
import type { Playback } from './playback.js';
import { NetworkState, ReadyState } from './player-host.js';

/** Addresses to try in turn, until one shows a picture. */
export interface SourceList {
  /** Gives up the address before. */
  next(): string | undefined;
  /** The elements of the addresses that were given up or passed over since the last call. */
  takeRejected(): EventTarget[];
}

/** The part of a player's state that belongs to one source, and goes with it. Times are microseconds. */
export class Resource {
  playback: Playback | undefined;
  networkState: NetworkState;
  readyState = ReadyState.Nothing;
  failure: Failure | undefined;
  /** How often loading has been taken up again, after a failure or for another variant. */
  retryCount = 0;
  /** What has been chosen of this source, which overrides the settings. */
  choice: RenditionChoice = {};
  /** Whether the source has sent nothing for a while. */
  stalled = false;
  /** Whether the clock is stopped for a moment although the video is not paused. */
  held = false;
  seeking = false;
  /** Whether `loadeddata` has been fired. */
  hadData = false;
  mayAutoplay = true;
  showsPoster = true;
  /** Whether the source is to be loaded whatever `preload` says. */
  needed = false;
  /** Whether block data has been asked for, which it then is from there on. */
  analysed = false;
  /** What was last sought before loading. */
  asked: Target | undefined;
  /** As last announced by `durationchange`. */
  duration = NaN;
  /** As last announced by `progress`. */
  bufferedExtent = '';
  width = 0;
  height = 0;
  presentedCount = 0;
  played: TimeRange[] = [];
  /** Set if the source is a URL that the page may revoke. */
  blobUrl: BlobUrl | undefined;
  /** Set if the source is a `MediaSource`, which becomes the `feeder` once loading starts. */
  attachFeeder: AttachFeeder | undefined;
  feeder: Feeder | undefined;
  #source: Source | null = null;

  constructor(
    source: Source | null,
    readonly alternatives?: SourceList,
  ) {
    this.source = source;
    this.networkState = source === null ? NetworkState.Empty : NetworkState.NoSource;
  }

  get source(): Source | null {
    return this.#source;
  }

  set source(source: Source | null) {
    this.#source = source;
    this.attachFeeder = findFeeder(source);
    this.blobUrl = typeof source === 'string' && !this.attachFeeder ? BlobUrl.hold(source) : undefined;
  }

  /** Gives up the source. */
  release(): void {
    this.playback?.suspend();
    this.feeder?.detach();
    this.feeder = undefined;
  }

  /** Where to go once the source has loaded. */
  get start(): Target {
    const { asked, source } = this;
    if (asked && !isBeginning(asked)) return asked;
    return { time: typeof source === 'string' ? fragmentTime(source) : 0 };
  }

  /** The picture that a step counts from: the one that was sought last, or else the shown one. */
  get position(): Target {
    const { target, shown } = this.playback ?? {};
    if (!this.loaded || !shown) return this.start;
    return this.seeking && target ? target : { index: shown.index };
  }

  get loaded(): boolean {
    return this.readyState > ReadyState.Nothing;
  }

  /** `undefined` until the source has loaded. */
  get facts(): MediaFacts | undefined {
    return this.loaded ? this.playback?.facts : undefined;
  }

  get time(): number {
    if (this.loaded && this.playback) return this.playback.time;
    const { start } = this;
    return 'time' in start ? start.time : 0;
  }

  get atEnd(): boolean {
    return this.loaded && !this.seeking && this.playback?.atEnd === true;
  }

  get buffered(): TimeRange[] {
    return (this.feeder ?? this.facts)?.buffered ?? [];
  }

  get seekable(): TimeRange[] {
    return this.feeder?.seekable ?? (this.facts?.canSeek ? [{ start: 0, end: this.duration }] : []);
  }
}

export function isBeginning(target: Target): boolean {
  return 'time' in target && target.time === 0 && !target.steps;
}

/** The start in a media fragment: `#t=90`, `#t=01:30` or `#t=0:01:30`. */
function fragmentTime(url: string): number {
  const clock = /#(?:.*&)?t=(?:npt:)?((?:\d+:){0,2}\d+(?:\.\d*)?)(?:[,&]|$)/.exec(url)?.[1] ?? '0';
  return Math.round(clock.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0) * 1e6);
}

/** What calls reject with that were made for the source before. */
export function newSourceError(): DOMException {
  return abortError('A new source was loaded.');
}
