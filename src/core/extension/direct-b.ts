// direct-b: the collocated vector, divided between both references as if the block moved at constant speed.

import { motionOf, referenceOf } from '../hevc/motion';
import { scaledTo } from './common-derivations';
import { Direction } from './methods';
import { fieldMotion } from './motion-field';

/** The share of `collocated` that leads to the first picture of `list`. Intra counts as zero. */
export function shareOf(collocated: u64, list: i32): u64 {
  const tag = referenceOf(list, 0).tag;
  return motionOf(u32(scaledTo(collocated, tag)), tag);
}

/** One for 8x8 samples, so that no smaller part is bi-predicted. */
// @inline
export function collocatedAt(x: i32, y: i32): u64 {
  return fieldMotion(1, 0, x & ~7, y & ~7);
}

/** The motion record of the block at a position. */
export function dividedMotion(direction: Direction, x: i32, y: i32): v128 {
  const collocated = collocatedAt(x, y);
  const motion0 = direction == Direction.Backward ? 0 : shareOf(collocated, 0);
  const motion1 = direction == Direction.Forward ? 0 : shareOf(collocated, 1);
  return i64x2(motion0, motion1);
}
