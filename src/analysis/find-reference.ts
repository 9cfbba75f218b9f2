import { inDisplayOrder } from './timeline.js';
import type { Timeline, TimelinePicture } from './timeline.js';

/** A picture that is still to be read can show before at most so many of those that have been. */
const MAX_REORDERED = 16;

/**
 * The frame index of the picture that another one refers to; `undefined` if that is not shown. It goes by distance,
 * because order counts themselves depend on where decoding started.
 */
export function findReference(
  { pictures, status }: Timeline,
  frameIndex: number,
  pocDistance: number,
  mayBeField: boolean,
): number | undefined | 'not-read-yet' {
  const shown = inDisplayOrder(pictures);
  const { poc, references = [] } = shown[frameIndex] ?? {};
  const candidates = references.flatMap((at) => pictures[at] ?? []);
  const miss = (picture: TimelinePicture): number => Math.abs(picture.poc! - poc! - pocDistance);
  // The timeline knows a frame by its first field. A second field may also refer to its own frame.
  const nearest = [...candidates, ...shown.slice(frameIndex, frameIndex + 1)].toSorted(
    (a, b) => miss(a) - miss(b) || a.poc! - b.poc!,
  );
  const reference = mayBeField ? nearest.at(0) : candidates.find((picture) => miss(picture) === 0);
  const index = reference ? shown.indexOf(reference) : -1;
  const mayMove = status.stage === 'headers' && Math.max(frameIndex, index) >= shown.length - MAX_REORDERED;
  if (mayMove) return 'not-read-yet';
  return index < 0 ? undefined : index;
}
