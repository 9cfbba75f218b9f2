// 6.4.1: whether a neighbouring position is decoded already, and in the same slice and tile.
// Of two blocks that touch at a corner, z-scan visits first the one across the coarser of the two grid lines.

import { lowBit } from '../common/math';
import { Ctu, job } from './state';

/** The position (x - 1, y), for any y of the current block. */
// @inline
export function hasLeft(x: i32): bool {
  return ((x & Ctu.mask) | i32(Ctu.hasLeft)) != 0;
}

// @inline
export function hasAbove(y: i32): bool {
  return ((y & Ctu.mask) | i32(Ctu.hasAbove)) != 0;
}

// @inline
export function hasAboveLeft(x: i32, y: i32): bool {
  if ((x & Ctu.mask) != 0) return hasAbove(y);
  return (y & Ctu.mask) != 0 ? Ctu.hasLeft : Ctu.hasAboveLeft;
}

/** The position (right, top - 1), where `right` is the first column past the block. */
// @inline
export function hasAboveRight(right: i32, top: i32): bool {
  if (right >= job().width) return false;
  if ((top & Ctu.mask) != 0) return lowBit(top) >= lowBit(right);
  return (right & Ctu.mask) != 0 ? Ctu.hasAbove : Ctu.hasAboveRight;
}

/** The position (left - 1, bottom), where `bottom` is the first line below the block. */
// @inline
export function hasBelowLeft(left: i32, bottom: i32): bool {
  if (bottom >= job().height || (bottom & Ctu.mask) == 0) return false;
  return (left & Ctu.mask) != 0 ? lowBit(left) > lowBit(bottom) : Ctu.hasLeft;
}

/** Whether that position may give a candidate for motion, which `below-left=off` forbids. */
// @inline
export function offersBelowLeft(left: i32, bottom: i32): bool {
  return !(EXTENSION && job().below_left_off_flag) && hasBelowLeft(left, bottom);
}
