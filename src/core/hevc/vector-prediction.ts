// 8.5.3.2.6 and 8.5.3.2.7: the predictor of a coded motion vector.

import { hasAbove, hasAboveLeft, hasAboveRight, hasBelowLeft, hasLeft } from './availability';
import { listMotion, motionOf, pocDistance, recordAt, scaleVector, tagOf } from './motion';
import { Tag } from './structures';
import { temporalMotion } from './temporal-motion';

/** A neighbour's motion into the very picture that `tag` names, or 0. */
// @inline
function exactMotion(record: usize, list: i32, tag: i32): u64 {
  const picture = Tag.Used | 0xffff;
  const same = listMotion(record, list);
  const other = listMotion(record, list ^ 1);
  return select<u64>(select<u64>(0, other, (tagOf(other) ^ tag) & picture), same, (tagOf(same) ^ tag) & picture);
}

/** A neighbour's motion, stretched to the picture that `tag` names, or 0. */
function scaledMotion(record: usize, list: i32, tag: i32): u64 {
  const kind = Tag.Used | Tag.LongTerm;
  let motion = listMotion(record, list);
  if ((tagOf(motion) ^ tag) & kind) motion = listMotion(record, list ^ 1);
  if ((tagOf(motion) ^ tag) & kind) return 0;
  if (tag & Tag.LongTerm) return motion;
  return motionOf(scaleVector(u32(motion), pocDistance(tagOf(motion)), pocDistance(tag)), tag);
}

export function predictVector(x: i32, y: i32, width: i32, height: i32, list: i32, tag: i32, mvpFlag: i32): u32 {
  const right = x + width;
  const bottom = y + height;
  const a0 = hasBelowLeft(x, bottom) ? recordAt(x - 1, bottom) : 0;
  const a1 = hasLeft(x) ? recordAt(x - 1, bottom - 1) : 0;
  let a = exactMotion(a0, list, tag);
  if (!a) a = exactMotion(a1, list, tag);
  if (!a && a0) a = scaledMotion(a0, list, tag);
  if (!a && a1) a = scaledMotion(a1, list, tag);
  if (a && mvpFlag == 0) return u32(a);

  const b0 = hasAboveRight(right, y) ? recordAt(right, y - 1) : 0;
  const b1 = hasAbove(y) ? recordAt(right - 1, y - 1) : 0;
  const b2 = hasAboveLeft(x, y) ? recordAt(x - 1, y - 1) : 0;
  let b = exactMotion(b0, list, tag);
  if (!b) b = exactMotion(b1, list, tag);
  if (!b) b = exactMotion(b2, list, tag);
  if (!(a0 | a1)) {
    // With nothing on the left, the one scaling that a block is allowed goes to the neighbours above.
    a = b;
    b = scaledMotion(b0, list, tag);
    if (!b) b = scaledMotion(b1, list, tag);
    if (!b) b = scaledMotion(b2, list, tag);
  }

  let index = mvpFlag;
  if (a && index-- == 0) return u32(a);
  if (b && !(a && u32(a) == u32(b)) && index-- == 0) return u32(b);
  return index == 0 ? u32(temporalMotion(x, y, width, height, list, tag)) : 0;
}
