import { inDisplayOrder, placeOfIndex } from './timeline.js';
import type { Timeline } from './timeline.js';

/** A picture that is still to be read can show before at most so many of those that have been. */
const MAX_REORDERED = 16;

/**
 * The display index of the picture that another one refers to; `undefined` if that is not shown. It goes by the distance
 * between their frames, because order counts themselves depend on where decoding started.
 */
export function findReference(
  { pictures, status }: Timeline,
  pictureIndex: number,
  pocDistance: number,
): number | undefined | 'not-read-yet' {
  const shown = inDisplayOrder(pictures);
  const place = placeOfIndex(shown, pictureIndex);
  const { poc, references = [] } = shown[place] ?? {};
  const candidates = references.flatMap((at) => pictures[at] ?? []);
  const wanted = (poc ?? NaN) + pocDistance;
  // Where counts follow decoding order, a hidden frame that lies ahead goes by a count that is not its own.
  const ahead = candidates.filter((other) => Number(other.poc) < Number(poc) && shown.indexOf(other) > place);
  const reference =
    candidates.find((picture) => (picture.restartsOrder ? 0 : picture.poc) === wanted) ??
    ahead.filter(({ decodedEarlier }) => decodedEarlier)[pocDistance - 1];
  // A second field may refer to its own frame.
  const index = reference ? shown.indexOf(reference) : pocDistance === 0 ? place : -1;
  const mayMove = status.stage === 'headers' && Math.max(place, index) >= shown.length - MAX_REORDERED;
  if (mayMove) return 'not-read-yet';
  return index < 0 ? undefined : (shown[index]?.index ?? index);
}
