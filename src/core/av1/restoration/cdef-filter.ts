// 7.15.3, from a patch into the frame.

import { plus } from '../../superblock/lanes';
import { bitDepth, SAMPLE_SHIFT } from '../../superblock/samples';
import { INTER_TABLES } from '../memory-map';
import {
  constrain,
  factorOf,
  keptBitsOf,
  least,
  most,
  reachOf,
  roundLargeSum,
  roundSum,
  shiftOf,
  SHIFTS_END,
} from './cdef-limits';
import { BlockRow, markAvailable, PATCH_BYTES, PATCH_ORIGIN, PATCH_STRIDE, scatterLine } from './cdef-patch';

/** Cdef_Directions: for the near and the far tap, y and x. */
export const DIRECTIONS = memory.data<i8>([
  -1, 1, -2, 2, 0, 1, -1, 2, 0, 1, 0, 2, 0, 1, 1, 2, 1, 1, 2, 2, 1, 0, 2, 1, 1, 0, 2, 0, 1, 0, 2, -1,
]);

/** For squares and for narrow blocks, and for the directions -2 to 9: how far the two taps lie in a patch. */
const TAP_OFFSETS = SHIFTS_END;
const NARROW_TAP_OFFSETS = TAP_OFFSETS + 12 * 8;
if (NARROW_TAP_OFFSETS + 12 * 8 > INTER_TABLES) ERROR('CDEF overruns its share of the tables.');

export function initTapOffsets(): void {
  for (let i = 0; i < 24; i++) {
    const tap = DIRECTIONS + 2 * ((i - 4) & 15);
    const down = i32(load<i8>(tap)) * i32(PATCH_STRIDE);
    store<i32>(TAP_OFFSETS + 4 * i, down + 2 * i32(load<i8>(tap, 1)));
    store<i32>(NARROW_TAP_OFFSETS + 4 * i, down + 4 * i32(load<i8>(tap, 1)));
  }
}

/** A tap beyond the frame counts as equal to the centre. */
// @inline
function differenceAt(tap: usize, centre: v128, isAtEdge: bool): v128 {
  const difference = WIDE ? i16x8.sub(v128.load(tap), centre) : i8x16.sub_sat_s(v128.load(tap), centre);
  return isAtEdge ? v128.and(difference, v128.load(tap, PATCH_BYTES)) : difference;
}

// @inline
function constrainTwo(a: v128, b: v128, reach: v128, kept: v128, factor: v128): v128 {
  return plus(constrain(a, reach, kept, factor), constrain(b, reach, kept, factor));
}

/** V8 puts off arithmetic until it is stored, and would run out of registers. */
// @inline
function settle(patch: usize, sum: v128, lowest: v128, highest: v128): void {
  v128.store(patch - 16, sum);
  v128.store(patch - 16, lowest);
  v128.store(patch - 16, highest);
}

/** Only both kinds of taps together can overshoot the samples that they read. */
// @inline
function filterLines(
  hasPrimary: bool,
  hasSecondary: bool,
  isAtEdge: bool,
  row: BlockRow,
  x: i32,
  patch: usize,
  direction: i32,
  primary: i32,
  secondary: i32,
): void {
  const isClipped = hasPrimary && hasSecondary;
  const stride = row.stride;
  const toCr = row.toCr;
  const toLower = row.lines * stride;
  const offsets = (toCr ? NARROW_TAP_OFFSETS : TAP_OFFSETS) + 8 * direction;
  const primaryShift = shiftOf(primary, row.damping);
  const primaryReach = reachOf(primary, primaryShift);
  const primaryKept = keptBitsOf(primaryShift);
  const primaryFactor = factorOf(primaryShift);
  const secondaryShift = shiftOf(secondary, row.damping);
  const secondaryReach = reachOf(secondary, secondaryShift);
  const secondaryKept = keptBitsOf(secondaryShift);
  const secondaryFactor = factorOf(secondaryShift);
  // The primary taps weigh 4 and 2, or for an odd strength 3 and 3.
  const isOdd = i32x4.splat(-((primary >> (bitDepth() - 8)) & 1));
  const zero = i16x8.splat(0);
  let to = row.first + (x << SAMPLE_SHIFT);
  let at = patch + PATCH_ORIGIN;
  const end = at + row.lines * PATCH_STRIDE;
  do {
    const centre = v128.load(at);
    let twice = zero;
    let once = zero;
    let lowest = zero;
    let highest = zero;
    if (hasPrimary) {
      const a = differenceAt(at + load<usize>(offsets, 16), centre, isAtEdge);
      const b = differenceAt(at - load<usize>(offsets, 16), centre, isAtEdge);
      const c = differenceAt(at + load<usize>(offsets, 20), centre, isAtEdge);
      const d = differenceAt(at - load<usize>(offsets, 20), centre, isAtEdge);
      lowest = least(least(a, b), least(c, d));
      highest = most(most(a, b), most(c, d));
      const near = constrainTwo(a, b, primaryReach, primaryKept, primaryFactor);
      const all = plus(near, constrainTwo(c, d, primaryReach, primaryKept, primaryFactor));
      twice = plus(all, v128.andnot(near, isOdd));
      once = v128.and(all, isOdd);
      if (isClipped) settle(patch, twice, lowest, highest);
    }
    if (hasSecondary) {
      const a = differenceAt(at + load<usize>(offsets), centre, isAtEdge);
      const b = differenceAt(at - load<usize>(offsets), centre, isAtEdge);
      const c = differenceAt(at + load<usize>(offsets, 32), centre, isAtEdge);
      const d = differenceAt(at - load<usize>(offsets, 32), centre, isAtEdge);
      lowest = least(lowest, least(least(a, b), least(c, d)));
      highest = most(highest, most(most(a, b), most(c, d)));
      twice = plus(twice, constrainTwo(a, b, secondaryReach, secondaryKept, secondaryFactor));
      twice = plus(twice, constrainTwo(c, d, secondaryReach, secondaryKept, secondaryFactor));
      if (isClipped) settle(patch, twice, lowest, highest);
      const e = differenceAt(at + load<usize>(offsets, 4), centre, isAtEdge);
      const f = differenceAt(at - load<usize>(offsets, 4), centre, isAtEdge);
      const g = differenceAt(at + load<usize>(offsets, 36), centre, isAtEdge);
      const h = differenceAt(at - load<usize>(offsets, 36), centre, isAtEdge);
      lowest = least(lowest, least(least(e, f), least(g, h)));
      highest = most(highest, most(most(e, f), most(g, h)));
      once = plus(once, constrainTwo(e, f, secondaryReach, secondaryKept, secondaryFactor));
      once = plus(once, constrainTwo(g, h, secondaryReach, secondaryKept, secondaryFactor));
    }
    let change = hasPrimary ? roundLargeSum(twice, once) : roundSum(plus(plus(twice, once), twice));
    if (isClipped) change = most(least(change, most(highest, zero)), least(lowest, zero));
    scatterLine(to, toCr, toLower, plus(centre, change));
    to += stride;
    at += PATCH_STRIDE;
  } while (at < end);
}

/** The patch has a spare vector before it, and room for another patch after it. At least one strength is not 0. */
export function filterBlock(
  row: BlockRow,
  x: i32,
  patch: usize,
  direction: i32,
  primary: i32,
  secondary: i32,
  edges: i32,
): void {
  if (edges) {
    markAvailable(patch + PATCH_BYTES, edges, row.toCr != 0, row.lines);
    filterLines(true, true, true, row, x, patch, direction, primary, secondary);
  } else if (!secondary) filterLines(true, false, false, row, x, patch, direction, primary, 0);
  else if (!primary) filterLines(false, true, false, row, x, patch, direction, 0, secondary);
  else filterLines(true, true, false, row, x, patch, direction, primary, secondary);
}
