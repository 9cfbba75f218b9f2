// Where a seek in appended media can go. Times are microseconds.

import type { PacketStore } from '../demux/appended/packet-store.js';
import type { Frame, TimeRange } from '../demux/types.js';
import type { Target } from '../worker/protocol.js';

/** The `seekable` of an element with a `MediaSource`. `live` is what `setLiveSeekableRange` was given. */
export function seekableOf({ duration, ranges }: PacketStore, live: TimeRange | undefined): TimeRange[] {
  if (Number.isNaN(duration)) return [];
  if (duration < Infinity) return [{ start: 0, end: duration }];
  const last = ranges.at(-1);
  if (!live) return last ? [{ start: 0, end: last.end }] : [];
  return [{ start: Math.min(live.start, ranges[0]?.start ?? Infinity), end: Math.max(live.end, last?.end ?? 0) }];
}

/**
 * Makes a time of a target, since the page's player loads by the element's time. Only the picture that is shown and the
 * next ones keep their index, by which the decoder goes on to them without a fresh start.
 */
export function targetWithin(
  store: PacketStore,
  [range]: TimeRange[],
  target: Target,
  shown: Frame | undefined,
): Target {
  const at = (time: number): Target => ({ time: Math.max(range.start, Math.min(time, range.end)) });
  const track = store.track('video');
  if ('time' in target && !target.steps) return at(target.time);
  if (!track || track.groups.length === 0) return target;
  const from = 'index' in target ? target.index : store.findFrame(target)?.index;
  if (from === undefined) return 'time' in target ? at(target.time) : target;
  const last = store.frameCount - 1;
  const index = [from, ...(target.steps ?? [])].reduce((sum, move) => Math.max(0, Math.min(sum + move, last)), 0);
  const frame = store.findFrame({ index });
  if (!frame) return at(track.estimateTime(index));
  const isAhead = shown && frame.index >= shown.index && frame.timestamp - shown.timestamp < 1_000_000;
  return isAhead ? { index: frame.index } : { time: frame.timestamp };
}
