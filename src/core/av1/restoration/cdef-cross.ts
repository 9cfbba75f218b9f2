// 7.15.3 without a primary strength, for runs of 8x8 blocks away from the frame's edges. The taps then form an upright
// cross in every block, and what a sample takes from another is what that one gives to it. So only the taps to the
// right and below are worked out, in the frame itself.

import { storeLow64 } from '../../common/simd';
import { minus, plus } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { constrainBetween, factorOf, keptBitsOf, reachOf, roundSum, shiftOf } from './cdef-limits';
import { BlockRow } from './cdef-patch';
import { held } from './scratch';

const SAMPLE_BYTES: usize = 1 << SAMPLE_SHIFT;

// @inline
function fromOneLeft(before: v128, own: v128): v128 {
  if (WIDE) return v128.shuffle<i16>(before, own, 7, 8, 9, 10, 11, 12, 13, 14);
  return i8x16.shuffle(before, own, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
}

// @inline
function fromTwoLeft(before: v128, own: v128): v128 {
  if (WIDE) return v128.shuffle<i16>(before, own, 6, 7, 8, 9, 10, 11, 12, 13);
  return v128.shuffle<i16>(before, own, 7, 8, 9, 10, 11, 12, 13, 14);
}

/** Fills `carry` with the near and the far taps of the samples to the left of the run: two vectors for each line. */
export function startCross(carry: usize, row: BlockRow, x: i32, strength: i32): void {
  const shift = shiftOf(strength, row.damping);
  const reach = held(reachOf(strength, shift));
  const kept = keptBitsOf(shift);
  const factor = factorOf(shift);
  const stride = row.stride;
  let at = row.first + (x << SAMPLE_SHIFT) - 16;
  for (const end = carry + 8 * 32; carry < end; carry += 32, at += stride) {
    const centre = v128.load(at);
    v128.store(carry, constrainBetween(centre, v128.load(at + SAMPLE_BYTES), reach, kept, factor));
    v128.store(carry, constrainBetween(centre, v128.load(at + 2 * SAMPLE_BYTES), reach, kept, factor), 16);
  }
}

export function filterCross(carry: usize, row: BlockRow, x: i32, width: i32, strength: i32): void {
  const shift = shiftOf(strength, row.damping);
  const reach = held(reachOf(strength, shift));
  const kept = keptBitsOf(shift);
  const factor = factorOf(shift);
  const stride = row.stride;
  const end: usize = (x + width) << SAMPLE_SHIFT;
  for (let column: usize = x << SAMPLE_SHIFT; column < end; column += 16) {
    const isHalf = !WIDE && column + 8 == end;
    let at = row.first + column;
    let centre = v128.load(at);
    let below = v128.load(at + stride);
    // What the lines above have taken from this line, by near and by far taps, and from the next line.
    const above = v128.load(row.above1 + column);
    let nearTaken = constrainBetween(above, centre, reach, kept, factor);
    let farTaken = constrainBetween(v128.load(row.above2 + column), centre, reach, kept, factor);
    let nextTaken = constrainBetween(above, below, reach, kept, factor);
    for (let left = carry; left < carry + 8 * 32; left += 32, at += stride) {
      const nearRight = constrainBetween(centre, v128.load(at + SAMPLE_BYTES), reach, kept, factor);
      const farRight = constrainBetween(centre, v128.load(at + 2 * SAMPLE_BYTES), reach, kept, factor);
      const nearAcross = minus(minus(nearRight, fromOneLeft(v128.load(left), nearRight)), nearTaken);
      const farAcross = minus(minus(farRight, fromTwoLeft(v128.load(left, 16), farRight)), farTaken);
      v128.store(left, nearRight);
      v128.store(left, farRight, 16);
      const farBelow = v128.load(at + 2 * stride);
      nearTaken = constrainBetween(centre, below, reach, kept, factor);
      farTaken = nextTaken;
      nextTaken = constrainBetween(centre, farBelow, reach, kept, factor);
      const near = plus(nearAcross, nearTaken);
      const filtered = plus(centre, roundSum(plus(plus(near, near), plus(farAcross, nextTaken))));
      if (isHalf) storeLow64(at, filtered);
      else v128.store(at, filtered);
      centre = below;
      below = farBelow;
    }
  }
}
