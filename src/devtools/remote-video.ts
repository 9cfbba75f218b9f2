import type { Moment } from '../attach/footage.js';
import { notRecorded } from '../attach/footage.js';
import type { Moments, WatchedElement } from '../attach/video-access.js';
import type { MvVideoError } from '../base/errors.js';
import { Changes } from '../base/waiting.js';
import type { Command, VideoState } from './wire.js';

/** Stands in for a `<video>` of the inspected page. It reads as that did at the last exchange, and collects commands. */
export class RemoteVideo extends EventTarget implements WatchedElement, Moments {
  readonly HAVE_NOTHING = 0;
  readonly HAVE_METADATA = 1;
  readonly HAVE_FUTURE_DATA = 3;
  /** For the next exchange. */
  readonly commands: Command[] = [];
  current: Moment | undefined;
  problem: MvVideoError | undefined;
  readonly #changes = new Changes();
  #state: VideoState;

  /** It fires `change`. */
  constructor(state: VideoState) {
    super();
    this.#state = state;
    this.take(state);
  }

  get paused(): boolean {
    return this.#state.paused;
  }
  get ended(): boolean {
    return this.#state.ended;
  }
  get seeking(): boolean {
    return this.#state.seeking;
  }
  get isMoving(): boolean {
    return this.#state.isMoving;
  }
  get readyState(): number {
    return this.#state.readyState;
  }
  get duration(): number {
    return this.#state.duration;
  }
  get videoWidth(): number {
    return this.#state.videoWidth;
  }
  get videoHeight(): number {
    return this.#state.videoHeight;
  }
  get currentSrc(): string {
    return URL.canParse(this.#state.currentSrc) ? this.#state.currentSrc : '';
  }
  get buffered(): TimeRanges {
    return rangesOf(this.#state.buffered);
  }
  get seekable(): TimeRanges {
    return rangesOf(this.#state.seekable);
  }

  get currentTime(): number {
    return this.#state.currentTime;
  }
  set currentTime(currentTime: number) {
    this.#order({ currentTime }, { currentTime, seeking: true, moment: undefined, lost: undefined });
  }

  get playbackRate(): number {
    return this.#state.playbackRate;
  }
  set playbackRate(playbackRate: number) {
    this.#order({ playbackRate }, { playbackRate });
  }

  get volume(): number {
    return this.#state.volume;
  }
  set volume(volume: number) {
    this.#order({ volume }, { volume });
  }

  get muted(): boolean {
    return this.#state.muted;
  }
  set muted(muted: boolean) {
    this.#order({ muted }, { muted });
  }

  async play(): Promise<void> {
    this.#order('play', { paused: false });
  }

  pause(): void {
    this.#order('pause', { paused: true, isMoving: false });
  }

  getVideoPlaybackQuality(): { droppedVideoFrames: number } {
    return { droppedVideoFrames: this.#state.dropped };
  }

  async settle(): Promise<Moment> {
    for (;;) {
      if (this.problem) throw this.problem;
      if (this.current && this.commands.length === 0) return this.current;
      await this.#changes.next();
    }
  }

  /** The browser's pictures stay in the page. */
  async luma(): Promise<undefined> {
    return undefined;
  }

  /** A state from before the commands that wait would undo them, and is passed over. */
  take(state: VideoState): void {
    if (this.commands.length === 0) this.#set(state);
  }

  #order(command: Command, outcome: Partial<VideoState>): void {
    this.commands.push(command);
    this.#set({ ...this.#state, ...outcome });
  }

  #set(state: VideoState): void {
    const before = this.#state;
    this.#state = state;
    if (JSON.stringify(state.moment) !== JSON.stringify(this.current)) this.current = state.moment;
    if (state.lost !== this.problem?.message) this.problem = state.lost ? notRecorded(state.lost) : undefined;
    this.#changes.announce();
    if (state.seeking && !before.seeking) this.dispatchEvent(new Event('seeking'));
    if (JSON.stringify(state) !== JSON.stringify(before)) this.dispatchEvent(new Event('change'));
  }
}

function rangesOf(spans: [number, number][]): TimeRanges {
  return { length: spans.length, start: (at) => spans[at][0], end: (at) => spans[at][1] };
}
