import type { TimeRange } from '../types.js';

/** The times that all lists cover. With `hasEnded`, the last range of each goes on to the latest end of any. */
export function commonRanges(lists: (readonly TimeRange[])[], hasEnded: boolean): TimeRange[] {
  const end = Math.max(0, ...lists.map((ranges) => ranges.at(-1)?.end ?? 0));
  let common: TimeRange[] = [{ start: 0, end }];
  for (const ranges of lists) {
    const others = ranges.map((range, at) => (hasEnded && at === ranges.length - 1 ? { ...range, end } : range));
    common = intersection(common, others);
  }
  return common.filter((range) => range.start < range.end);
}

export function rangesUntil(ranges: TimeRange[], end: number): TimeRange[] {
  return Number.isNaN(end) ? ranges : intersection(ranges, [{ start: 0, end }]);
}

function intersection(first: TimeRange[], second: TimeRange[]): TimeRange[] {
  const common: TimeRange[] = [];
  for (let [a, b] = [0, 0]; a < first.length && b < second.length;) {
    const [start, end] = [Math.max(first[a].start, second[b].start), Math.min(first[a].end, second[b].end)];
    if (start < end) common.push({ start, end });
    if (first[a].end < second[b].end) a++;
    else b++;
  }
  return common;
}
