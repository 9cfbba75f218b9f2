import type { MvVideoError } from '../base/errors.js';
import { atMost, Changes } from '../base/waiting.js';
import { microseconds } from '../demux/streams.js';
import { notRecorded, TIME_TOLERANCE } from './footage.js';
import type { Moment } from './footage.js';

/** A browser tells nothing of a picture that is out of sight, or that a seek has left as it was. */
const CALLBACK_PATIENCE_MS = 400;
const FRAME_PATIENCE_MS = 100;

const STATE_EVENTS = ['loadedmetadata', 'play', 'playing', 'waiting', 'ratechange', 'error'];
/** After these the picture may stand still without a callback having told which it is. */
const RESTING_EVENTS = ['loadeddata', 'seeked', 'pause'];

/** Follows which picture a `<video>` shows. */
export class ShownMoment {
  /** Nothing while that is not known, as during a seek. It stays the same object as long as the picture does. */
  current: Moment | undefined;
  /** Set if it will not become known until the video moves. */
  problem: MvVideoError | undefined;
  readonly #video: HTMLVideoElement;
  readonly #changed: () => void;
  readonly #signal: AbortSignal;
  readonly #changes = new Changes();
  /** Pictures that were presented before this time, by `performance.now()`, are those that a seek has left behind. */
  #seekTime = -Infinity;
  #callback = 0;

  /** `changed` also hears of the element's starting and stopping. All ends with `signal`. */
  constructor(video: HTMLVideoElement, changed: () => void, signal: AbortSignal) {
    this.#video = video;
    this.#changed = changed;
    this.#signal = signal;
    const forget = ({ timeStamp }: Event): void => {
      this.#seekTime = timeStamp;
      this.#set(undefined);
    };
    const lookAgain = (): void => {
      this.#set(this.current);
      if (video.paused) this.settle().catch(() => {});
    };
    for (const type of ['seeking', 'emptied']) video.addEventListener(type, forget, { signal });
    for (const type of STATE_EVENTS) video.addEventListener(type, () => this.#set(this.current), { signal });
    for (const type of RESTING_EVENTS) video.addEventListener(type, lookAgain, { signal });
    signal.addEventListener('abort', () => {
      video.cancelVideoFrameCallback(this.#callback);
      this.#changes.announce();
    });
    this.#follow();
    if (this.#hasPicture) queueMicrotask(() => signal.aborted || this.#look());
  }

  /** Whether the next picture may come at any moment. */
  get isMoving(): boolean {
    const { paused, ended, readyState, playbackRate, HAVE_FUTURE_DATA } = this.#video;
    return !paused && !ended && readyState >= HAVE_FUTURE_DATA && playbackRate > 0;
  }

  /** Waits for loading and seeking, and for the browser to present the picture that it has come to. */
  async settle(): Promise<Moment> {
    for (;;) {
      await this.#untilPicture();
      const seekTime = this.#seekTime;
      if (!this.current)
        await atMost(
          CALLBACK_PATIENCE_MS,
          this.#until(() => this.current !== undefined),
        );
      await atMost(FRAME_PATIENCE_MS, new Promise((resolve) => requestAnimationFrame(resolve)));
      this.#signal.throwIfAborted();
      if (seekTime !== this.#seekTime || !this.#hasPicture) continue;
      this.#look();
      if (this.current) return this.current;
      if (this.problem) throw this.problem;
    }
  }

  /** The shown picture's luma plane, where the browser gives that. */
  async luma(): Promise<Uint8Array | undefined> {
    const frame = frameOf(this.#video);
    try {
      if (!frame?.visibleRect || !/^(I4\d\d|NV12)/.test(frame.format ?? '')) return undefined;
      const bytes = new Uint8Array(frame.allocationSize());
      const [{ offset, stride }] = await frame.copyTo(bytes);
      return bytes.slice(offset, offset + stride * frame.visibleRect.height);
    } finally {
      frame?.close();
    }
  }

  get #hasPicture(): boolean {
    const { readyState, seeking, HAVE_CURRENT_DATA } = this.#video;
    return readyState >= HAVE_CURRENT_DATA && !seeking;
  }

  #follow(): void {
    this.#callback = this.#video.requestVideoFrameCallback((_, { mediaTime, width, height, presentationTime }) => {
      this.#follow();
      if (presentationTime >= this.#seekTime) this.#set({ time: microseconds(mediaTime), size: { width, height } });
    });
  }

  #look(): void {
    const moment = this.#probe();
    const isLost = !moment && !this.isMoving;
    this.#set(
      moment,
      isLost ? notRecorded('The browser does not tell which picture it has paused at. Play on, or seek.') : undefined,
    );
  }

  #set(moment: Moment | undefined, problem?: MvVideoError): void {
    this.current = moment;
    this.problem = problem;
    this.#changes.announce();
    this.#changed();
  }

  /** Asks the element itself, which callbacks may lag behind. */
  #probe(): Moment | undefined {
    const { current } = this;
    const { currentTime, played, videoWidth: width, videoHeight: height } = this.#video;
    const now = microseconds(currentTime);
    const frame = frameOf(this.#video);
    const time = frame?.timestamp ?? now;
    const size = frame ? { width: frame.displayWidth, height: frame.displayHeight } : { width, height };
    frame?.close();
    // Some browsers stamp such a frame with the position. That tells the picture only if playing has not led there.
    const isOwnTime = Math.abs(time - now) > 1;
    if (current && (!isOwnTime || Math.abs(time - current.time) <= TIME_TOLERANCE)) return current;
    if (isOwnTime) return { time, size };
    const wasSought = this.#seekTime > -Infinity;
    if (!this.isMoving && (played.length === 0 || wasSought)) return { time, size, isLoose: true };
    return frame && { time, size };
  }

  async #untilPicture(): Promise<void> {
    const video = this.#video;
    // Choosing a source takes the browser a task or two.
    if (video.readyState === video.HAVE_NOTHING) await atMost(FRAME_PATIENCE_MS, this.#changes.next());
    await this.#until(() => {
      const { error, networkState, readyState, preload, paused } = video;
      if (error) throw new DOMException(`The browser cannot play the video. ${error.message}`, 'NotSupportedError');
      const isIdle = networkState !== video.NETWORK_LOADING && readyState === video.HAVE_NOTHING;
      const willLoad = networkState === video.NETWORK_IDLE && (preload !== 'none' || !paused);
      if (isIdle && !willLoad)
        throw new DOMException('The video has loaded nothing. Load it first.', 'InvalidStateError');
      return this.#hasPicture;
    });
  }

  async #until(holds: () => boolean): Promise<void> {
    while (!this.#signal.aborted && !holds()) await this.#changes.next();
    this.#signal.throwIfAborted();
  }
}

/** The caller closes it. There is none of a protected video, nor of one from another origin without `crossorigin`. */
export function frameOf(video: HTMLVideoElement): VideoFrame | undefined {
  try {
    return new VideoFrame(video);
  } catch {
    return undefined;
  }
}
