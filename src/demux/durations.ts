import { MAX_REORDERING } from '../codecs/samples.js';

/**
 * How long it is from a picture to the next one shown, if that is among the times, which are in decoding order.
 * Samples that share a time are parts of one picture, and keep their own lengths.
 */
export function timeToNext(times: ArrayLike<number>, index: number): number | undefined {
  let next = Infinity;
  const end = Math.min(times.length, index + 2 * MAX_REORDERING);
  for (let at = Math.max(0, index - 2 * MAX_REORDERING); at < end; at++) {
    if (times[at] === times[index] && at !== index) return undefined;
    if (times[at] > times[index] && times[at] < next) next = times[at];
  }
  return next < Infinity ? next - times[index] : undefined;
}
