// Predicts the area by one vector: 7.11.3.3 and 7.11.3.4.

import { mvX, mvY } from '../../common/vectors';
import { Block } from '../records';
import { isScaled, referenceOf, Thread } from '../state';
import { Frame } from '../structures';
import { InterpolationFilter, RefFrame } from '../symbols';
import { Area, fetch, Fetched, fetchFromTarget, isNarrow, spreadNarrow } from './area';
import { filterKind, filterOf, reachBefore, tapCount } from './filters';
import { interpolate, interpolateNarrow } from './interpolation';
import { FIRST_KEPT, NARROW_SAMPLES, PLANE_GAP } from './layout';
import { prefetchFetched } from './prefetch';
import { predictScaled } from './scaling';
import { keeps, Kept, rounds, sinkOf } from './sinks';

/** `block` has the filters. `gap` leads from `to` to the place for Cr. */
export function translate<K>(block: Block, refFrame: i32, mv: u32, to: usize, toStride: usize, gap: usize): void {
  const isCopy = rounds<K>() && refFrame == RefFrame.Intra;
  const reference = referenceOf(refFrame);
  const acrossKind = isCopy ? InterpolationFilter.Bilinear : filterKind(block.horizontalFilter, Area.fullWidth);
  const downKind = isCopy ? InterpolationFilter.Bilinear : filterKind(block.verticalFilter, Area.fullHeight);
  if (!isCopy && isScaled(reference)) {
    predictScaled(sinkOf<K>(), reference, mv, acrossKind, downKind, to, toStride, gap);
    return;
  }

  // In sixteenths of a sample.
  const moveX = (2 * mvX(mv)) >> Area.subX;
  const moveY = (2 * mvY(mv)) >> Area.subY;
  const across = filterOf(acrossKind, moveX & 15);
  const down = filterOf(downKind, moveY & 15);
  const acrossTaps = isNarrow() ? 4 : tapCount(across);
  const x = Area.x + (moveX >> 4) - reachBefore(acrossTaps);
  const y = Area.y + (moveY >> 4) - reachBefore(tapCount(down));
  const width = Area.width;
  const height = Area.height;
  const columns = width + max(acrossTaps - 1, 0);
  const rows = height + max(tapCount(down) - 1, 0);
  let from = isCopy
    ? fetchFromTarget(x, y, columns, rows)
    : fetch(changetype<Frame>(reference.frame), x, y, columns, rows);

  Kept.first = Thread.scratch + FIRST_KEPT;
  if (isNarrow()) {
    const strip = keeps<K>() ? to : Thread.scratch + NARROW_SAMPLES;
    interpolateNarrow<K>(strip, from, Fetched.stride, Fetched.gap, height, across, down);
    if (!keeps<K>()) spreadNarrow(to, toStride, gap);
    return;
  }
  if (height >= 8) prefetchFetched(from, columns, rows);
  for (let left = i32(Area.isChroma); ; left--) {
    interpolate<K>(to, toStride, from, Fetched.stride, width, height, across, down);
    if (!left) return;
    to += gap;
    from += Fetched.gap;
    Kept.first += PLANE_GAP;
  }
}
