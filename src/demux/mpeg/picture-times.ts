// Gives every picture a time, though stamps are missing or the clock jumps.

import { MIB } from '../../base/bytes.js';
import type { DisplayOrder } from '../../codecs/nal/track/display-order.js';
import { MAX_REORDERING, NEVER_SHOWN } from '../../codecs/samples.js';
import { TICKS_PER_SECOND } from './packets.js';
import type { Stamp } from './packets.js';

/** A longer step is a jump of the clock rather than a long picture. */
const MAX_STEP = 10 * TICKS_PER_SECOND;
/** How many pictures wait for the next stamp. Beyond that they follow each other at the known rate. */
const MAX_UNSTAMPED = 300;
const MAX_UNSTAMPED_LIVE = 32;
const MAX_WAITING = 1024;
const MAX_WAITING_BYTES = 128 * MIB;

/** A stretch between two jumps of the clock. */
export interface Epoch {
  /** What is added to its stamps. Known once one of its pictures has its place in display order. */
  offset?: number;
}

export interface UntimedPicture {
  data: Uint8Array;
  nalUnits: Uint8Array[];
  header: unknown;
  /** Whether it is shown after all that came before it. */
  isCleanStart: boolean;
  stamp?: Stamp;
}

export interface Timed<Picture> {
  picture: Picture;
  epoch: Epoch;
  time: number;
  duration: number;
  /** Whether the stamps leave room for another picture before it. */
  followsGap: boolean;
}

interface Waiting<Picture> extends Pick<Timed<Picture>, 'picture' | 'epoch' | 'followsGap'> {
  /** Whether the last stamp is too long ago to wait for the next. */
  isAdrift: boolean;
  rank: number;
  isHidden?: boolean;
  time?: number;
  duration?: number;
}

export interface TimingOptions {
  /** Gives pictures out as soon as they have a time, with a guess at their duration. */
  hasLowDelay?: boolean;
  /** Leaves the stamps as they are where the clock jumps. */
  keepsJumps?: boolean;
}

/** How the clock stood at a picture from which reading starts again. */
export interface ClockState {
  offset: number;
  step?: number;
}

/** A picture without a stamp is put evenly between those around it in display order. */
export class PictureTimes<Picture extends UntimedPicture> {
  /** The length of a picture, until the stamps tell. */
  statedStep: number | undefined;
  /** The time of the first picture if none has a stamp. */
  origin: number | undefined;
  readonly #options: TimingOptions;
  readonly #defaultStep: number;
  #order: DisplayOrder<Waiting<Picture>, unknown> | undefined;
  /** In decoding order. */
  readonly #waiting: Waiting<Picture>[] = [];
  #waitingBytes = 0;
  #isFlushing = false;

  // As of the latest picture in decoding order:
  #epoch: Epoch;
  #stamp: Stamp | undefined;
  #latestShown = 0;
  #unstamped = 0;

  // As of the latest picture in display order:
  readonly #ranked = new Map<number, Waiting<Picture>>();
  #firstRank = 0;
  #nextRank = 0;
  #untimed: Waiting<Picture>[] = [];
  #lastStamped: Waiting<Picture> | undefined;
  #lastTimed: Waiting<Picture> | undefined;
  /** The latest two lengths of a picture. The shorter counts, so that a pause is not taken for the rate. */
  #steps: number[];

  constructor(options: TimingOptions, frameRate: number, { offset, step }: ClockState = { offset: 0 }) {
    this.#options = options;
    this.#defaultStep = TICKS_PER_SECOND / frameRate;
    this.#epoch = { offset };
    this.#steps = step ? [step] : [];
  }

  get measuredStep(): number | undefined {
    return this.#steps.length > 0 ? Math.min(...this.#steps) : undefined;
  }

  get #step(): number {
    return this.measuredStep ?? this.statedStep ?? this.#defaultStep;
  }

  /** Call before the first picture of each codec. */
  useOrder(create: <Item>() => DisplayOrder<Item, unknown>): void {
    this.#order?.finish();
    this.#place();
    this.#order = create();
    this.#firstRank = this.#nextRank;
  }

  add(picture: Picture): void {
    const isAdrift = this.#unstamped >= (this.#options.hasLowDelay ? MAX_UNSTAMPED_LIVE : MAX_UNSTAMPED);
    const followsGap = picture.stamp !== undefined && this.#follow(picture.stamp, picture.isCleanStart, isAdrift);
    this.#unstamped = picture.stamp ? 0 : this.#unstamped + 1;
    const item = { picture, epoch: this.#epoch, followsGap, isAdrift, rank: 0 };
    this.#waiting.push(item);
    this.#waitingBytes += picture.data.length;
    this.#order?.add(item, picture.nalUnits, picture.header);
    this.#place();
    if (this.#waiting.length > MAX_WAITING || this.#waitingBytes > MAX_WAITING_BYTES) this.flush();
  }

  /** Lets `take` give all pictures, with what is known by now. */
  flush(): void {
    this.#order?.finish();
    this.#place();
    this.#settle();
    this.#isFlushing = true;
  }

  /** In decoding order. */
  *take(): Generator<Timed<Picture>> {
    for (let item; (item = this.#waiting[0]);) {
      const time = this.#finalTime(item);
      if (time === undefined) break;
      this.#waiting.shift();
      const { picture, epoch, followsGap, duration = this.#step } = item;
      this.#waitingBytes -= picture.data.length;
      yield { picture, epoch, followsGap, time, duration };
    }
    this.#isFlushing = false;
  }

  #finalTime({
    picture: { stamp },
    epoch: { offset },
    time,
    duration,
    isHidden,
  }: Waiting<Picture>): number | undefined {
    const stamped = stamp && offset !== undefined ? stamp.shown + offset : undefined;
    if (isHidden) return stamped ?? (stamp && !this.#isFlushing ? undefined : NEVER_SHOWN);
    const mayGuess = this.#options.hasLowDelay && (this.measuredStep ?? this.statedStep) !== undefined;
    return duration !== undefined || mayGuess || this.#isFlushing ? (time ?? stamped) : undefined;
  }

  /** Starts an epoch if the clock has jumped. Returns whether there is a gap instead. */
  #follow(stamp: Stamp, isCleanStart: boolean, isAdrift: boolean): boolean {
    const previous = this.#stamp ?? stamp;
    const step = (stamp.decoded ?? stamp.shown) - (previous.decoded ?? previous.shown);
    const expected = (this.#unstamped + 1) * this.#step;
    // With reordering, a long picture shows in the presentation times before it does in the decoding times.
    const isLongPicture = Math.abs(stamp.shown - this.#latestShown) <= MAX_STEP;
    // Without decoding times, reordered pictures step back a little.
    const hasDecodingTimes = stamp.decoded !== undefined && previous.decoded !== undefined;
    const goesBack =
      step < (hasDecodingTimes ? 0 : -Math.max(TICKS_PER_SECOND, MAX_REORDERING * this.#step)) ||
      (isCleanStart && previous !== stamp && stamp.shown <= this.#latestShown);
    const hasJumped = isAdrift || goesBack || (step > MAX_STEP + this.#unstamped * this.#step && !isLongPicture);
    if (hasJumped) this.#epoch = { offset: this.#options.keepsJumps ? 0 : undefined };
    this.#latestShown = hasJumped || previous === stamp ? stamp.shown : Math.max(this.#latestShown, stamp.shown);
    this.#stamp = stamp;
    return !hasJumped && step > expected + this.#step / 2;
  }

  #place(): void {
    for (const { item, rank } of this.#order?.take() ?? []) {
      if (rank === undefined) item.isHidden = true;
      else this.#ranked.set((item.rank = this.#firstRank + rank), item);
    }
    for (let item; (item = this.#ranked.get(this.#nextRank)); this.#ranked.delete(this.#nextRank++)) this.#show(item);
  }

  #show(item: Waiting<Picture>): void {
    const { stamp } = item.picture;
    this.#untimed.push(item);
    if (!stamp) return item.isAdrift ? this.#settle() : undefined;
    const last = this.#lastStamped;
    const span = last?.epoch === item.epoch ? stamp.shown - (last.picture.stamp?.shown ?? 0) : 0;
    if (last && span > 0) this.#steps = [...this.#steps.slice(-1), span / (item.rank - last.rank)];
    this.#lastStamped = item;
    // Pictures before the first stamp wait for the second, which tells their rate.
    if (this.#lastTimed || last || this.#untimed.length === 1) this.#settle();
  }

  #settle(): void {
    for (const [index, item] of this.#untimed.entries()) {
      const last = this.#lastTimed;
      item.time = this.#timeOf(
        item,
        this.#untimed.find(({ picture }, at) => at >= index && picture.stamp),
      );
      if (last) {
        const length = item.time - (last.time ?? 0);
        last.duration = length > 0 && (last.epoch === item.epoch || !this.#options.keepsJumps) ? length : this.#step;
      }
      this.#lastTimed = item;
    }
    this.#untimed = [];
  }

  /** `next` is the first picture with a stamp from this one on. */
  #timeOf(item: Waiting<Picture>, next: Waiting<Picture> | undefined): number {
    const before = this.#lastTimed?.time;
    const following = before === undefined ? undefined : before + this.#step;
    if (!next?.picture.stamp) return following ?? this.origin ?? 0;
    const distance = next.rank - item.rank;
    const { shown } = next.picture.stamp;
    const after =
      shown + (next.epoch.offset ??= following === undefined ? 0 : following + distance * this.#step - shown);
    if (distance === 0 || before === undefined || following === undefined) return after - distance * this.#step;
    const isOneStretch = after > before && (this.#lastTimed?.epoch === next.epoch || !this.#options.keepsJumps);
    return isOneStretch ? before + (after - before) / (distance + 1) : following;
  }
}
