// mv-mode=slice: each slice predicts its vectors explicitly or implicitly, whichever costs less.

import type { CodedSlices } from './picture-coder.js';
import type { SegmentStart } from './slice-layout.js';

/**
 * Codes a picture both ways, and a third time if its slices disagree. No slice predicts from another, so each keeps the
 * cost that it had. `encode` takes the addresses of the implicit slices.
 */
export function encodeWithBestPrediction<Coded extends CodedSlices>(
  segments: SegmentStart[],
  encode: (implicitSlices: ReadonlySet<number>) => Coded,
): Coded {
  const slices = segments
    .filter((start) => !start.dependent_slice_segment_flag)
    .map((start) => start.slice_segment_address);
  const explicit = encode(new Set());
  const implicit = encode(new Set(slices));
  const savings: number[] = [];
  for (const [index, { dependent_slice_segment_flag }] of segments.entries()) {
    if (!dependent_slice_segment_flag) savings.push(0);
    savings[savings.length - 1] += explicit.segmentCosts[index] - implicit.segmentCosts[index];
  }
  const chosen = new Set(slices.filter((_, index) => savings[index] > 0));
  const best = chosen.size === 0 ? explicit : chosen.size === slices.length ? implicit : undefined;
  for (const tried of [explicit, implicit]) if (tried !== best) tried.samples.release();
  return best ?? encode(chosen);
}
