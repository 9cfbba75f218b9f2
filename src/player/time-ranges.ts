import type { TimeRange } from '../demux/types.js';

/** `TimeRanges`, in seconds, from ranges in microseconds. */
export function toTimeRanges(ranges: readonly TimeRange[]): TimeRanges {
  const at = (index: number): TimeRange => {
    if (ranges[index]) return ranges[index];
    throw new DOMException(`There is no range ${index} among ${ranges.length}.`, 'IndexSizeError');
  };
  return { length: ranges.length, start: (index) => at(index).start / 1e6, end: (index) => at(index).end / 1e6 };
}

/** Ordered ranges with one more, joined to those that it touches. */
export function withRange(ranges: readonly TimeRange[], added: TimeRange): TimeRange[] {
  const before = ranges.filter(({ end }) => end < added.start);
  const after = ranges.filter(({ start }) => start > added.end);
  const joined = [added, ...ranges.slice(before.length, ranges.length - after.length)];
  const start = Math.min(...joined.map((range) => range.start));
  const end = Math.max(...joined.map((range) => range.end));
  return [...before, { start, end }, ...after];
}
