// The filters for flat lanes (AV1 7.14.6.4, VP9 8.8.2.5). Each is a sum that slides across the edge, and `at` is the
// first row past that.
//
// They need no wider lanes for 8 bits. A flat lane is within 1 of p0 on one side and of q0 on the other. Take a
// multiple of the weights' total, the `step`, off the far side, and what is left of the sum fits a byte. The step's share
// of a result is the far side's weight times `rise`, which a second sum, `base`, keeps.

import { minus, plus } from '../lanes';
import { BYTES_04, BYTES_08, BYTES_0F, BYTES_10, BYTES_1F, BYTES_80 } from './lanes';
import { choose, constant, shiftBytes, twice } from './lanes';

// In all of these, the weights add up to 1 << `shift`, which is 8 or 16.

// @inline
function half(shift: i32): v128 {
  return WIDE ? i16x8.splat(shift == 3 ? 4 : 8) : constant(shift == 3 ? BYTES_04 : BYTES_08);
}

/** A byte's middle, divided by the total. */
// @inline
function middle(shift: i32): v128 {
  return constant(shift == 3 ? BYTES_10 : BYTES_08);
}

// @inline
function divide(sum: v128, shift: i32): v128 {
  return WIDE ? i16x8.shr_u(sum, shift) : shiftBytes(sum, shift, shift == 3 ? BYTES_1F : BYTES_0F);
}

// @inline
function timesTotal(a: v128, shift: i32): v128 {
  const eightTimes = twice(twice(twice(a)));
  return shift == 3 ? eightTimes : twice(eightTimes);
}

/** (q0 - p0) / total, rounded. The mask keeps that difference within a signed byte. */
// @inline
function riseOf(p0: v128, q0: v128, shift: i32): v128 {
  const raised = v128.xor(plus(minus(q0, p0), half(shift)), constant(BYTES_80));
  return minus(divide(raised, shift), middle(shift));
}

/** What a sum starts with: its rounding, and for bytes the way from p0 to their middle. */
// @inline
function firstSum(p0: v128, shift: i32): v128 {
  return WIDE ? half(shift) : minus(v128.or(half(shift), constant(BYTES_80)), timesTotal(p0, shift));
}

// @inline
function firstBase(p0: v128, rise: v128, shift: i32): v128 {
  return plus(minus(p0, middle(shift)), rise);
}

// @inline
function loadFar(at: usize, step: v128): v128 {
  return WIDE ? v128.load(at) : minus(v128.load(at), step);
}

// @inline
function slide(sum: v128, entering: v128, alsoEntering: v128, leaving: v128, alsoLeaving: v128): v128 {
  return plus(sum, minus(plus(entering, alsoEntering), plus(leaving, alsoLeaving)));
}

/** Stores a result, and returns `base` for a far side that weighs one more. */
// @inline
function put(at: usize, lanes: v128, sum: v128, shift: i32, base: v128, rise: v128): v128 {
  const result = WIDE ? divide(sum, shift) : plus(divide(sum, shift), base);
  v128.store(at, choose(lanes, result, v128.load(at)));
  return plus(base, rise);
}

/** Changes two rows on each side: AV1's filter for chroma. */
// @inline
export function smoothTwo(at: usize, stride: usize, lanes: v128): void {
  const p2 = v128.load(at - 3 * stride),
    p1 = v128.load(at - 2 * stride),
    p0 = v128.load(at - stride);
  const rise = riseOf(p0, v128.load(at), 3),
    step = timesTotal(rise, 3);
  const q0 = loadFar(at, step),
    q1 = loadFar(at + stride, step),
    q2 = loadFar(at + 2 * stride, step);

  let sum = plus(plus(firstSum(p0, 3), twice(plus(plus(p2, p1), p0))), plus(p2, q0));
  let base = put(at - 2 * stride, lanes, sum, 3, firstBase(p0, rise, 3), twice(rise));
  sum = slide(sum, q0, q1, p2, p2);
  base = put(at - stride, lanes, sum, 3, base, twice(rise));
  sum = slide(sum, q1, q2, p2, p1);
  base = put(at, lanes, sum, 3, base, twice(rise));
  put(at + stride, lanes, slide(sum, q2, q2, p1, p0), 3, base, rise);
}

/** Changes three rows on each side. */
export function smoothThree(at: usize, stride: usize, lanes: v128): void {
  const p3 = v128.load(at - 4 * stride),
    p2 = v128.load(at - 3 * stride),
    p1 = v128.load(at - 2 * stride),
    p0 = v128.load(at - stride);
  const rise = riseOf(p0, v128.load(at), 3),
    step = timesTotal(rise, 3);
  const q0 = loadFar(at, step),
    q1 = loadFar(at + stride, step),
    q2 = loadFar(at + 2 * stride, step),
    q3 = loadFar(at + 3 * stride, step);

  let sum = plus(plus(firstSum(p0, 3), twice(plus(p3, p2))), plus(plus(p3, p1), plus(p0, q0)));
  let base = put(at - 3 * stride, lanes, sum, 3, firstBase(p0, rise, 3), rise);
  sum = slide(sum, p1, q1, p3, p2);
  base = put(at - 2 * stride, lanes, sum, 3, base, rise);
  sum = slide(sum, p0, q2, p3, p1);
  base = put(at - stride, lanes, sum, 3, base, twice(rise));
  sum = slide(sum, q0, q3, p3, p0);
  base = put(at, lanes, sum, 3, base, rise);
  sum = slide(sum, q1, q3, p2, q0);
  base = put(at + stride, lanes, sum, 3, base, rise);
  put(at + 2 * stride, lanes, slide(sum, q2, q3, p1, q1), 3, base, rise);
}

/** Changes six rows on each side: AV1's longest filter. */
export function smoothSix(at: usize, stride: usize, lanes: v128): void {
  let row = at - 7 * stride;
  const p6 = v128.load(row),
    p5 = v128.load((row += stride)),
    p4 = v128.load((row += stride)),
    p3 = v128.load((row += stride)),
    p2 = v128.load((row += stride)),
    p1 = v128.load((row += stride)),
    p0 = v128.load(row + stride);
  const rise = riseOf(p0, v128.load(at), 4),
    step = timesTotal(rise, 4);
  const q0 = loadFar((row = at), step),
    q1 = loadFar((row += stride), step),
    q2 = loadFar((row += stride), step),
    q3 = loadFar((row += stride), step),
    q4 = loadFar((row += stride), step),
    q5 = loadFar((row += stride), step),
    q6 = loadFar(row + stride, step);

  let sum = plus(minus(timesTotal(p6, 3), p6), twice(plus(p5, p4)));
  sum = plus(plus(sum, firstSum(p0, 4)), plus(plus(plus(p3, p2), plus(p1, p0)), q0));
  let base = put((row = at - 6 * stride), lanes, sum, 4, firstBase(p0, rise, 4), rise);
  base = put((row += stride), lanes, (sum = slide(sum, p3, q1, p6, p6)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p2, q2, p6, p5)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p1, q3, p6, p4)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p0, q4, p6, p3)), 4, base, twice(rise));
  base = put((row += stride), lanes, (sum = slide(sum, q0, q5, p6, p2)), 4, base, twice(rise));
  base = put((row += stride), lanes, (sum = slide(sum, q1, q6, p6, p1)), 4, base, twice(rise));
  base = put((row += stride), lanes, (sum = slide(sum, q2, q6, p5, p0)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q3, q6, p4, q0)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q4, q6, p3, q1)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q5, q6, p2, q2)), 4, base, rise);
  put(row + stride, lanes, slide(sum, q6, q6, p1, q3), 4, base, rise);
}

/** Changes seven rows on each side: VP9's longest filter. */
export function smoothSeven(at: usize, stride: usize, lanes: v128): void {
  let row = at - 8 * stride;
  const p7 = v128.load(row),
    p6 = v128.load((row += stride)),
    p5 = v128.load((row += stride)),
    p4 = v128.load((row += stride)),
    p3 = v128.load((row += stride)),
    p2 = v128.load((row += stride)),
    p1 = v128.load((row += stride)),
    p0 = v128.load(row + stride);
  const rise = riseOf(p0, v128.load(at), 4),
    step = timesTotal(rise, 4);
  const q0 = loadFar((row = at), step),
    q1 = loadFar((row += stride), step),
    q2 = loadFar((row += stride), step),
    q3 = loadFar((row += stride), step),
    q4 = loadFar((row += stride), step),
    q5 = loadFar((row += stride), step),
    q6 = loadFar((row += stride), step),
    q7 = loadFar(row + stride, step);

  let sum = plus(minus(timesTotal(p7, 3), p7), plus(twice(p6), plus(p5, p4)));
  sum = plus(plus(sum, firstSum(p0, 4)), plus(plus(plus(p3, p2), plus(p1, p0)), q0));
  let base = put((row = at - 7 * stride), lanes, sum, 4, firstBase(p0, rise, 4), rise);
  base = put((row += stride), lanes, (sum = slide(sum, p5, q1, p7, p6)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p4, q2, p7, p5)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p3, q3, p7, p4)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p2, q4, p7, p3)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p1, q5, p7, p2)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, p0, q6, p7, p1)), 4, base, twice(rise));
  base = put((row += stride), lanes, (sum = slide(sum, q0, q7, p7, p0)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q1, q7, p6, q0)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q2, q7, p5, q1)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q3, q7, p4, q2)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q4, q7, p3, q3)), 4, base, rise);
  base = put((row += stride), lanes, (sum = slide(sum, q5, q7, p2, q4)), 4, base, rise);
  put(row + stride, lanes, slide(sum, q6, q7, p1, q5), 4, base, rise);
}
