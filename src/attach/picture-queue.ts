import { isAbort } from '../base/waiting.js';
import type { TimeRange } from '../demux/types.js';
import { isNotRecorded, isOfSize, isOnTime, momentAfter } from './footage.js';
import type { Moment } from './footage.js';
import type { ParsedPicture } from './parser-session.js';

const MAX_PICTURES = 24;
/** A parser that is behind aims no further ahead than this, in microseconds. */
const MAX_LEAD = 1_000_000;
/** While playing, fewer pictures than this may be missing without a word. */
const TOLERATED_MISSES = 50;

export interface QueueHost {
  /** At least one picture from a moment on, and at most `count`. */
  parse(moment: Moment, count: number): Promise<ParsedPicture[]>;
  /** `shown` or `problem` may have changed. */
  changed(): void;
}

/** Keeps the blocks of the coming pictures at hand, so that each can be drawn in the frame in which it appears. */
export class PictureQueue {
  /** Why the shown picture has no blocks, if that is not for being behind. */
  problem: unknown;
  readonly #host: QueueHost;
  /** In display order, from the shown one on. */
  #pictures: ParsedPicture[] = [];
  #moment: Moment | undefined;
  /** 0 while the picture stands still. */
  #rate = 0;
  /** Stands for the call that is at work. An answer that finds another here is out of date. */
  #call: object | undefined;
  #latencyMs = 0;
  #missCount = 0;
  #changeCount = 0;

  constructor(host: QueueHost) {
    this.#host = host;
  }

  /** The picture of the latest moment, if it has been parsed. */
  get shown(): ParsedPicture | undefined {
    const [moment, first] = [this.#moment, this.#pictures.at(0)];
    return moment && first && isOnTime(moment, first.mediaTime, first.duration) ? first : undefined;
  }

  /** In display order, from the shown one on. */
  get pictures(): readonly ParsedPicture[] {
    return this.#pictures;
  }

  /** The picture that starts at a time, from the shown one on. */
  at(time: number): ParsedPicture | undefined {
    return this.#pictures.find(({ mediaTime, duration }) => isOnTime({ time }, mediaTime, duration));
  }

  get length(): number {
    return this.#pictures.length - (this.shown ? 1 : 0);
  }

  /** Without a moment it forgets all, and rests. */
  follow(moment: Moment | undefined, rate: number): void {
    if (moment === this.#moment && rate === this.#rate) return;
    [this.#moment, this.#rate] = [moment, rate];
    this.#changeCount++;
    this.#tidy();
    if (!moment) this.#call = this.problem = undefined;
    void this.#fill();
  }

  /** The source has changed, and has lost its pictures in these spans. What shows already stays. */
  refresh(lost: TimeRange[]): void {
    const { shown } = this;
    const last = this.#pictures.at(-1);
    // A lost picture takes those along that depend on it, so a span reaches further than it says.
    if (last && lost.some(({ start }) => start <= last.mediaTime + MAX_LEAD)) {
      this.#pictures = shown ? [shown] : [];
      this.#call = undefined;
    }
    this.#changeCount++;
    void this.#fill();
  }

  /** Drops the pictures that have passed, and all if they are of another quality or lie ahead of a still picture. */
  #tidy(): void {
    const moment = this.#moment;
    const isPast = ({ mediaTime, duration }: ParsedPicture): boolean =>
      !moment || (mediaTime < moment.time && !isOnTime(moment, mediaTime, duration));
    this.#pictures = this.#pictures.filter((picture) => !isPast(picture));
    const format = this.shown?.info.format;
    const isWrong = format
      ? moment && !isOfSize(moment, format.visibleRect, format.pixelAspectRatio)
      : this.#rate === 0;
    if (isWrong) this.#pictures = [];
  }

  async #fill(): Promise<void> {
    const wanted = this.#call ? undefined : this.#next();
    if (!wanted) return;
    const call = (this.#call = {});
    const [changeCount, last, startTime] = [this.#changeCount, this.#pictures.at(-1), performance.now()];
    // A still picture does not wait for those after it.
    const count = last || this.#rate > 0 ? MAX_PICTURES - this.#pictures.length : 1;
    const outcome = await this.#host.parse(wanted, count).then(
      (pictures) => ({ pictures }),
      (error: unknown) => ({ error }),
    );
    if (call !== this.#call) return;
    this.#call = undefined;
    const [shown, problem] = [this.shown, this.problem];
    if ('pictures' in outcome) this.#take(outcome.pictures, performance.now() - startTime);
    else if (!last) this.#miss(outcome.error);
    if (shown !== this.shown || problem !== this.problem) this.#host.changed();
    // Asking the same again would only bring the same answer.
    const isProgress = 'pictures' in outcome && outcome.pictures.some((picture) => this.#pictures.includes(picture));
    if (isProgress || changeCount !== this.#changeCount) void this.#fill();
  }

  #next(): Moment | undefined {
    const [moment, last] = [this.#moment, this.#pictures.at(-1)];
    if (!moment || this.#pictures.length >= MAX_PICTURES) return undefined;
    if (last) return momentAfter(last, moment);
    // By the time that a slow answer is there, the video will have moved on.
    const lead = Math.min(MAX_LEAD, Math.round(2000 * this.#latencyMs * this.#rate));
    return lead > 0 ? { ...moment, time: moment.time + lead, isLoose: true } : moment;
  }

  #take(pictures: ParsedPicture[], latencyMs: number): void {
    const latest = this.#pictures.at(-1)?.mediaTime ?? -Infinity;
    this.#pictures.push(...pictures.filter(({ mediaTime }) => mediaTime > latest));
    this.#tidy();
    this.#latencyMs = latencyMs;
    this.#missCount = 0;
    this.problem = undefined;
  }

  #miss(error: unknown): void {
    this.#latencyMs = 0;
    const mayPass = this.#rate > 0 && isNotRecorded(error);
    if (!isAbort(error) && (!mayPass || ++this.#missCount > TOLERATED_MISSES)) this.problem = error;
  }
}
