// "Common derivations": what the tools do with the motion of other blocks.

import { listMotion, motionOf, pocDistance, scaleVector, tagOf } from '../hevc/motion';
import { mvX, mvY, vectorOf } from '../common/vectors';

// @inline
export function distanceOf(motion: u64): i32 {
  return pocDistance(tagOf(motion));
}

/** Stretches motion to the picture that `tag` names. No motion stays 0. */
export function scaledTo(motion: u64, tag: i32): u64 {
  return motion ? motionOf(scaleVector(u32(motion), distanceOf(motion), pocDistance(tag)), tag) : 0;
}

/** The motion of a record in `list`, or else in the other list. */
// @inline
export function preferring(record: usize, list: i32): u64 {
  const motion = listMotion(record, list);
  return motion ? motion : listMotion(record, list ^ 1);
}

/** Which of a neighbour's two motions predicts for the picture `tag` of `list`, before scaling; 0 if it is intra. */
export function motionTowards(record: usize, list: i32, tag: i32): u64 {
  const motion = preferring(record, list);
  const other = listMotion(record, list ^ 1);
  const distance = pocDistance(tag);
  return other && distanceOf(other) == distance && distanceOf(motion) != distance ? other : motion;
}

// @inline
function middleOf(a: i32, b: i32, c: i32): i32 {
  return max(min(a, b), min(max(a, b), c));
}

/** Of three motions into one picture. One that is alone is the result; otherwise a missing one counts as zero. */
export function medianOf(a: u64, b: u64, c: u64): u32 {
  if (i32(a != 0) + i32(b != 0) + i32(c != 0) == 1) return u32(a | b | c);
  return vectorOf(middleOf(mvX(u32(a)), mvX(u32(b)), mvX(u32(c))), middleOf(mvY(u32(a)), mvY(u32(b)), mvY(u32(c))));
}
