// 7.15.3, from a patch into the frame. Lanes are as wide as samples: a difference of bytes may saturate, because
// none beyond 126 has any effect.

import { floorLog2 } from '../../common/math';
import { bitDepth } from '../../superblock/samples';
import { RESTORATION_TABLES } from '../memory-map';
import { markAvailable, PATCH_BYTES, PATCH_ORIGIN, PATCH_STRIDE, scatterLine } from './cdef-patch';
import { scale } from './lanes';

/** Cdef_Directions: for the near and the far tap, y and x. */
export const DIRECTIONS = memory.data<i8>([
  -1, 1, -2, 2, 0, 1, -1, 2, 0, 1, 0, 2, 0, 1, 1, 2, 1, 1, 2, 2, 1, 0, 2, 1, 1, 0, 2, 0, 1, 0, 2, -1,
]);

/** For squares and for narrow blocks, and for the directions -2 to 9: how far the two taps lie in a patch. */
const TAP_OFFSETS = RESTORATION_TABLES;
const NARROW_TAP_OFFSETS = TAP_OFFSETS + 12 * 8;

// Engines rebuild a vector constant where it is used, so these are loaded.
const BYTES_16 = memory.data<u32>([0x10101010, 0x10101010, 0x10101010, 0x10101010], 16);
const BYTES_31 = memory.data<u32>([0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f, 0x1f1f1f1f], 16);
const BYTES_68 = memory.data<u32>([0x44444444, 0x44444444, 0x44444444, 0x44444444], 16);
const BYTES_127 = memory.data<u32>([0x7f7f7f7f, 0x7f7f7f7f, 0x7f7f7f7f, 0x7f7f7f7f], 16);
const SIXTEENTH = memory.data<i16>([2048, 2048, 2048, 2048, 2048, 2048, 2048, 2048], 16);

export function initTapOffsets(): void {
  for (let i = 0; i < 24; i++) {
    const tap = DIRECTIONS + 2 * ((i - 4) & 15);
    const down = i32(load<i8>(tap)) * i32(PATCH_STRIDE);
    store<i32>(TAP_OFFSETS + 4 * i, down + 2 * i32(load<i8>(tap, 1)));
    store<i32>(NARROW_TAP_OFFSETS + 4 * i, down + 4 * i32(load<i8>(tap, 1)));
  }
}

// @inline
function add(a: v128, b: v128): v128 {
  return WIDE ? i16x8.add(a, b) : i8x16.add(a, b);
}

// @inline
function least(a: v128, b: v128): v128 {
  return WIDE ? i16x8.min_s(a, b) : i8x16.min_s(a, b);
}

// @inline
function most(a: v128, b: v128): v128 {
  return WIDE ? i16x8.max_s(a, b) : i8x16.max_s(a, b);
}

// @inline
function shiftOf(strength: i32, damping: i32): i32 {
  return max(0, damping - floorLog2(strength | 1));
}

// constrain() limits a difference to strength - (|difference| >> shift), which is (reach - |difference|) >> shift. The
// shift is a multiplication, since engines are slow to shift by a variable. With 16 bits, `reach` makes up for its
// rounding. Bytes are multiplied in pairs, and first lose the bits that would fall out.

// @inline
function reachOf(strength: i32, shift: i32): v128 {
  if (WIDE) return i16x8.splat(i16((strength << shift) + (((1 << shift) - 1) >> 1)));
  return i8x16.splat(i8(((strength + 1) << shift) - 1));
}

// @inline
function factorOf(shift: i32): v128 {
  return i16x8.splat(i16(min(0x8000 >> shift, 0x7fff)));
}

// @inline
function constrain(difference: v128, reach: v128, kept: v128, factor: v128): v128 {
  const limit = WIDE
    ? scale(i16x8.sub_sat_u(reach, i16x8.abs(difference)), factor)
    : scale(v128.and(i8x16.sub_sat_u(reach, i8x16.abs(difference)), kept), factor);
  const zero = i16x8.splat(0);
  return most(least(difference, limit), WIDE ? i16x8.sub(zero, limit) : i8x16.sub(zero, limit));
}

/** A tap beyond the frame counts as equal to the centre. */
// @inline
function differenceAt(tap: usize, centre: v128, isAtEdge: bool): v128 {
  const difference = WIDE ? i16x8.sub(v128.load(tap), centre) : i8x16.sub_sat_s(v128.load(tap), centre);
  return isAtEdge ? v128.and(difference, v128.load(tap, PATCH_BYTES)) : difference;
}

// @inline
function constrainTwo(a: v128, b: v128, reach: v128, kept: v128, factor: v128): v128 {
  return add(constrain(a, reach, kept, factor), constrain(b, reach, kept, factor));
}

/** (8 + sum - (sum < 0)) >> 4, for the sum 2 * twice + once, which may not fit a byte. */
// @inline
function roundSum(twice: v128, once: v128): v128 {
  if (WIDE) {
    const sum = i16x8.add(i16x8.add(twice, once), twice);
    return scale(i16x8.add(sum, i16x8.shr_s(sum, 15)), v128.load(SIXTEENTH));
  }
  const zero = i8x16.splat(0);
  const isNegative = i8x16.lt_s(i8x16.add_sat_s(i8x16.add_sat_s(twice, once), twice), zero);
  // Bytes shift only without a sign, so 64 is added to this half, and 128 in all.
  const half = i8x16.avgr_u(i8x16.add(i8x16.add(once, v128.load(BYTES_127)), isNegative), zero);
  const biased = i8x16.add(i8x16.add(twice, v128.load(BYTES_68)), half);
  return i8x16.sub(v128.and(i16x8.shr_u(biased, 3), v128.load(BYTES_31)), v128.load(BYTES_16));
}

/** Where the filtered block goes, and its shape. */
export class Destination {
  stride: usize = 0;
  /** From Cb to Cr for narrow blocks, and else 0. */
  toCr: usize = 0;
  /** Of the patch. */
  lines: i32 = 0;
  /** With the depth's share. */
  damping: i32 = 0;
}

/** Only both kinds of taps together can overshoot the samples that they read. */
// @inline
function filterLines(
  hasPrimary: bool,
  hasSecondary: bool,
  isAtEdge: bool,
  destination: Destination,
  to: usize,
  patch: usize,
  direction: i32,
  primary: i32,
  secondary: i32,
): void {
  const isClipped = hasPrimary && hasSecondary;
  const stride = destination.stride;
  const toCr = destination.toCr;
  const toLower = destination.lines * stride;
  const offsets = (toCr ? NARROW_TAP_OFFSETS : TAP_OFFSETS) + 8 * direction;
  const primaryShift = shiftOf(primary, destination.damping);
  const primaryReach = reachOf(primary, primaryShift);
  const primaryKept = i8x16.splat(i8(256 - (1 << primaryShift)));
  const primaryFactor = factorOf(primaryShift);
  const secondaryShift = shiftOf(secondary, destination.damping);
  const secondaryReach = reachOf(secondary, secondaryShift);
  const secondaryKept = i8x16.splat(i8(256 - (1 << secondaryShift)));
  const secondaryFactor = factorOf(secondaryShift);
  // The primary taps weigh 4 and 2, or for an odd strength 3 and 3.
  const isOdd = i32x4.splat(-((primary >> (bitDepth() - 8)) & 1));
  const zero = i16x8.splat(0);
  let at = patch + PATCH_ORIGIN;
  const end = at + destination.lines * PATCH_STRIDE;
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
      const all = add(near, constrainTwo(c, d, primaryReach, primaryKept, primaryFactor));
      twice = add(all, v128.andnot(near, isOdd));
      once = v128.and(all, isOdd);
    }
    if (hasSecondary) {
      const a = differenceAt(at + load<usize>(offsets), centre, isAtEdge);
      const b = differenceAt(at - load<usize>(offsets), centre, isAtEdge);
      const c = differenceAt(at + load<usize>(offsets, 32), centre, isAtEdge);
      const d = differenceAt(at - load<usize>(offsets, 32), centre, isAtEdge);
      lowest = least(lowest, least(least(a, b), least(c, d)));
      highest = most(highest, most(most(a, b), most(c, d)));
      twice = add(twice, constrainTwo(a, b, secondaryReach, secondaryKept, secondaryFactor));
      twice = add(twice, constrainTwo(c, d, secondaryReach, secondaryKept, secondaryFactor));
      const e = differenceAt(at + load<usize>(offsets, 4), centre, isAtEdge);
      const f = differenceAt(at - load<usize>(offsets, 4), centre, isAtEdge);
      const g = differenceAt(at + load<usize>(offsets, 36), centre, isAtEdge);
      const h = differenceAt(at - load<usize>(offsets, 36), centre, isAtEdge);
      lowest = least(lowest, least(least(e, f), least(g, h)));
      highest = most(highest, most(most(e, f), most(g, h)));
      once = add(once, constrainTwo(e, f, secondaryReach, secondaryKept, secondaryFactor));
      once = add(once, constrainTwo(g, h, secondaryReach, secondaryKept, secondaryFactor));
    }
    let change = roundSum(twice, once);
    if (isClipped) change = most(least(change, most(highest, zero)), least(lowest, zero));
    scatterLine(to, toCr, toLower, add(centre, change));
    to += stride;
    at += PATCH_STRIDE;
  } while (at < end);
}

/** The patch is followed by room for another. At least one strength is not 0. */
export function filterBlock(
  destination: Destination,
  to: usize,
  patch: usize,
  direction: i32,
  primary: i32,
  secondary: i32,
  edges: i32,
): void {
  if (edges) {
    markAvailable(patch + PATCH_BYTES, edges, destination.toCr != 0, destination.lines);
    filterLines(true, true, true, destination, to, patch, direction, primary, secondary);
  } else if (!secondary) filterLines(true, false, false, destination, to, patch, direction, primary, 0);
  else if (!primary) filterLines(false, true, false, destination, to, patch, direction, 0, secondary);
  else filterLines(true, true, false, destination, to, patch, direction, primary, secondary);
}
