import type { TimeRange } from '../demux/types.js';
import type { MvVideoError } from '../errors.js';
import type { MediaFacts } from '../worker/protocol.js';
import type { Source } from './connection.js';
import type { MvMediaError } from './media-error.js';
import type { Playback } from './playback.js';
import { NetworkState, ReadyState } from './player-host.js';

/** The part of a player's state that belongs to one source, and goes with it. Times are microseconds. */
export class Resource {
  playback: Playback | undefined;
  networkState: NetworkState;
  readyState = ReadyState.Nothing;
  failure: { cause: MvVideoError; error: MvMediaError } | undefined;
  seeking = false;
  /** Whether `loadeddata` has been fired. */
  hadData = false;
  mayAutoplay = true;
  showsPoster = true;
  /** Whether the source is to be loaded whatever `preload` says. */
  needed = false;
  /** Whether block data has been asked for, which it then is from there on. */
  analysed = false;
  /** The `currentTime` that was set before loading. */
  askedTime = 0;
  /** As last announced by `durationchange`. */
  duration = NaN;
  /** As last announced by `progress`. */
  bufferedExtent = '';
  width = 0;
  height = 0;
  presentedCount = 0;
  played: TimeRange[] = [];

  constructor(readonly source: Source | null) {
    this.networkState = source === null ? NetworkState.Empty : NetworkState.NoSource;
  }

  /** Where to go once the source has loaded. */
  get startTime(): number {
    return this.askedTime || (typeof this.source === 'string' ? fragmentTime(this.source) : 0);
  }

  get loaded(): boolean {
    return this.readyState > ReadyState.Nothing;
  }

  /** `undefined` until the source has loaded. */
  get facts(): MediaFacts | undefined {
    return this.loaded ? this.playback?.facts : undefined;
  }

  get time(): number {
    return this.loaded && this.playback ? this.playback.time : this.startTime;
  }

  get atEnd(): boolean {
    return this.loaded && !this.seeking && this.playback?.atEnd === true;
  }

  get buffered(): TimeRange[] {
    return this.facts?.buffered ?? [];
  }

  get seekable(): TimeRange[] {
    return this.facts?.canSeek ? [{ start: 0, end: this.duration }] : [];
  }
}

/** The start in a media fragment: `#t=90`, `#t=01:30` or `#t=0:01:30`. */
function fragmentTime(url: string): number {
  const clock = /#(?:.*&)?t=(?:npt:)?((?:\d+:){0,2}\d+(?:\.\d*)?)(?:[,&]|$)/.exec(url)?.[1] ?? '0';
  return Math.round(clock.split(':').reduce((seconds, part) => 60 * seconds + Number(part), 0) * 1e6);
}

/** What calls reject with that were made for the source before. */
export function newSourceError(): DOMException {
  return new DOMException('A new source was loaded.', 'AbortError');
}
