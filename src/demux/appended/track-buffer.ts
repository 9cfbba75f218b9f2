// The packets of one track, by their times. It is Media Source Extensions' track buffer.

import { countUpTo } from '../frame-index.js';
import type { Frame, TimeRange } from '../types.js';
import type { CodedFrame } from './segments.js';

export interface Packet extends Pick<CodedFrame, 'timestamp' | 'duration' | 'data' | 'coding'> {
  /** Of sound: the append window, outside which it is decoded but not played. */
  audible?: TimeRange;
}

/** A key packet and those that depend on it. */
export interface Group extends TimeRange {
  /** No other group of the track has had it. */
  readonly serial: number;
  /** In decoding order. */
  readonly packets: Packet[];
  /** Their timestamps, in display order. */
  times: number[];
  /** The time of the key packet. `start` is earlier where the group also stands for a stretch without pictures. */
  readonly keyTime: number;
  /** The display index of its earliest packet. */
  firstIndex: number | undefined;
  /** Set once it has lost packets, after which it gets no more. */
  isCut: boolean;
}

/** Times that differ by less were rounded differently. */
export const ROUNDING = 1000;
/** A track that starts this soon is played from time 0, as in browsers. */
export const START_ALLOWANCE = 1_000_000;
/** About what the objects of a packet take, so that tiny packets are bounded too. */
const PACKET_OVERHEAD = 256;

export class TrackBuffer {
  /** By their key times. */
  readonly groups: Group[] = [];
  byteLength = 0;
  /** Whether pictures are counted from the first that came, for want of a beginning. */
  isEndless = false;
  #groupCount = 0;
  #longestPacket = 0;
  #ranges: TimeRange[] | undefined;

  /** What it holds without a gap of more than a packet or so. */
  get ranges(): readonly TimeRange[] {
    return (this.#ranges ??= this.#survey());
  }

  get end(): number {
    return this.ranges.at(-1)?.end ?? 0;
  }

  /** When its last packet starts. */
  get latestTime(): number {
    const last = this.groups.at(-1);
    return last ? Math.max(last.keyTime, last.times[last.times.length - 1]) : 0;
  }

  /** Starts a group. `span` is the part of the packet that is played, and `start` is where the group counts from. */
  addKey(packet: Packet, span: TimeRange, start: number): Group {
    const group = {
      serial: this.#groupCount++,
      packets: [],
      times: [],
      keyTime: span.start,
      start,
      end: span.end,
      firstIndex: undefined,
      isCut: false,
    };
    this.groups.splice(this.#countUpTo(span.start), 0, group);
    this.addTo(group, packet);
    group.end = span.end;
    return group;
  }

  addTo(group: Group, packet: Packet): void {
    const { timestamp, duration, data } = packet;
    group.packets.push(packet);
    group.times.splice(countUpTo(group.times, timestamp, Number), 0, timestamp);
    group.end = Math.max(group.end, timestamp + duration);
    this.byteLength += data.length + PACKET_OVERHEAD;
    this.#longestPacket = Math.max(this.#longestPacket, duration);
    this.#ranges = undefined;
  }

  /**
   * Removes the packets that start in a span, and all that may depend on them: those that follow in their groups.
   * Returns the span that they had, if there were any.
   */
  remove(start: number, end: number): TimeRange | undefined {
    const next = this.groupAfter(end - 1);
    if (next && start < end) this.#moveStart(next, this.predecessorOf(next) ? next.keyTime : Math.max(next.start, end));
    return this.#remove(start, end);
  }

  /** Removes what new packets overlap. As in Chromium, no gap opens behind them: their last picture stays on. */
  makeRoom(start: number, end: number, spared?: Group): TimeRange | undefined {
    const next = this.groupAfter(end - 1);
    const previous = next && this.predecessorOf(next);
    if (previous && start < end && (previous !== spared || next.start < end)) this.#moveStart(next, end);
    return this.#remove(start, end, spared);
  }

  #moveStart(group: Group, start: number): void {
    group.start = start;
    this.#ranges = undefined;
  }

  #remove(start: number, end: number, spared?: Group): TimeRange | undefined {
    if (start >= end) return undefined;
    const [first, last] = [this.#countUpTo(start - 1), this.#countUpTo(end - 1)];
    const doomed = this.groups.splice(first, last - first);
    const losses = doomed.filter((group) => group !== spared).map((group) => this.#cut(group, 0));
    if (spared && doomed.includes(spared)) this.groups.splice(first, 0, spared);
    const earlier = this.groups[first - 1];
    const keptCount =
      earlier && earlier !== spared ? earlier.packets.findIndex(({ timestamp }) => timestamp >= start) : -1;
    if (keptCount >= 0) losses.unshift(this.#cut(earlier, keptCount));
    return losses.length > 0 ? { start: losses[0].start, end: losses[losses.length - 1].end } : undefined;
  }

  /** The group to start with for a time, if that time can be played. */
  groupAt(time: number): Group | undefined {
    const at = this.#countUpTo(time);
    const [group, next] = [this.groups[at - 1], this.groups[at]];
    if (group && (time < group.end || (next && this.#areJoined(group, next)))) return group;
    if (!next) return undefined;
    const isNear = next.start - time <= 2 * this.#longestPacket || (at === 0 && next.start < START_ALLOWANCE);
    return isNear ? next : undefined;
  }

  /** The first group whose key packet comes after a time. */
  groupAfter(time: number): Group | undefined {
    return this.groups[this.#countUpTo(time)];
  }

  /** The group that follows without a gap. */
  successorOf(group: Group): Group | undefined {
    const next = this.groupAfter(group.keyTime);
    return next && this.#areJoined(group, next) ? next : undefined;
  }

  /** The group that comes before without a gap. */
  predecessorOf(group: Group): Group | undefined {
    const previous = this.groups[this.#countUpTo(group.keyTime - 1) - 1];
    return previous && this.#areJoined(previous, group) ? previous : undefined;
  }

  /** The picture that shows at a time, if it is there. */
  frameAt(time: number): Frame | undefined {
    const group = this.groupAt(time);
    if (!group) return undefined;
    // Leading pictures are shown before their key picture.
    const next = this.successorOf(group);
    if (next && next.times[0] <= time) return this.frameIn(next, time);
    return this.frameIn(group, Math.max(time, group.keyTime));
  }

  /** The picture with a display index, if it is there and can be decoded. */
  frameWithIndex(index: number): Frame | undefined {
    const group = this.#groupUpToIndex(index);
    const time = group?.times[index - this.#firstIndexOf(group)];
    if (!group || time === undefined) return undefined;
    return this.frameIn(group, this.predecessorOf(group) ? time : Math.max(time, group.keyTime));
  }

  /** The last picture of a group that starts by a time, or else its first. */
  frameIn(group: Group, time: number): Frame {
    const at = Math.max(0, countUpTo(group.times, time, Number) - 1);
    const timestamp = group.times[at];
    return {
      index: this.#firstIndexOf(group) + at,
      timestamp,
      duration: (group.times[at + 1] ?? group.end) - timestamp,
    };
  }

  /** The middle of where a picture would be, at the rate of those nearest to it. */
  estimateTime(index: number): number {
    const group = this.#groupUpToIndex(index) ?? this.groups[0];
    return group ? Math.round(group.times[0] + (index + 0.5 - this.#firstIndexOf(group)) * stepOf(group)) : 0;
  }

  /** How many pictures there would be up to a time, and at least all that are there. */
  estimateCount(end: number): number {
    const last = this.groups.at(-1);
    if (!last) return 0;
    const missing = Number.isFinite(end) ? Math.max(0, Math.round((end - last.end) / stepOf(last))) : 0;
    return this.#firstIndexOf(last) + last.times.length + missing;
  }

  #countUpTo(time: number): number {
    return countUpTo(this.groups, time, ({ keyTime }) => keyTime);
  }

  #firstIndexOf(group: Group): number {
    this.#ranges ??= this.#survey();
    return group.firstIndex ?? 0;
  }

  #groupUpToIndex(index: number): Group | undefined {
    return this.groups[countUpTo(this.groups, index, (group) => this.#firstIndexOf(group)) - 1];
  }

  /** As in Chromium, a range goes on if the next packet starts within two of the longest after the last. */
  #areJoined({ times, end }: Group, next: Group): boolean {
    const start = Math.min(next.start, next.times[0]);
    return start <= Math.max(end, times[times.length - 1] + 2 * this.#longestPacket);
  }

  /** Returns the span that the group has lost. */
  #cut(group: Group, keptCount: number): TimeRange {
    const formerEnd = group.end;
    for (const { data } of group.packets.splice(keptCount)) this.byteLength -= data.length + PACKET_OVERHEAD;
    group.times = group.packets.map(({ timestamp }) => timestamp).toSorted((a, b) => a - b);
    group.end = group.packets.reduce((end, { timestamp, duration }) => Math.max(end, timestamp + duration), 0);
    group.isCut = true;
    this.#ranges = undefined;
    return { start: Math.max(group.keyTime, group.end), end: formerEnd };
  }

  /** Finds the ranges, and numbers the pictures. The first group of a range keeps its number where it can. */
  #survey(): TimeRange[] {
    const ranges: TimeRange[] = [];
    let previous: Group | undefined;
    for (const group of this.groups) {
      const nextIndex = previous ? (previous.firstIndex ?? 0) + previous.times.length : 0;
      const range = ranges.at(-1);
      if (previous && range && (group.start <= range.end || this.#areJoined(previous, group))) {
        range.end = Math.max(range.end, group.end);
        group.firstIndex = nextIndex;
      } else {
        ranges.push({ start: group.start, end: group.end });
        group.firstIndex = Math.max(nextIndex, group.firstIndex ?? this.#estimateIndex(group));
      }
      previous = group;
    }
    return ranges;
  }

  /** Counts from the nearest group that has its number, or else from time 0. */
  #estimateIndex(group: Group): number {
    const isNumbered = ({ firstIndex }: Group): boolean => firstIndex !== undefined;
    const known = this.groups.findLast((it) => it.keyTime < group.keyTime) ?? this.groups.find(isNumbered);
    const [time] = group.times;
    if (time < START_ALLOWANCE && group === this.groups[0]) return 0;
    if (known) return (known.firstIndex ?? 0) + Math.round((time - known.times[0]) / stepOf(known));
    return this.isEndless ? 0 : Math.round(time / stepOf(group));
  }
}

function stepOf({ times, end }: Group): number {
  return Math.max(1, (end - times[0]) / times.length);
}
