// 8.7.1.6 to 8.7.1.8. Each reads its inputs at `from`, and leaves its outputs at `t`, where there is room for 32.

import { firstShare, get, input, mix, negated, rounded, secondShare } from './butterflies';
import { set, setSumAndDifference, SINE_WEIGHTS, weigh } from './butterflies';

export function adst4(t: usize, from: usize): void {
  const in0 = input(from, 0),
    in1 = input(from, 1),
    in2 = input(from, 2),
    in3 = input(from, 3);
  const near = firstShare(in0, in1),
    far = firstShare(in2, in3),
    nearRest = secondShare(in0, in1),
    farRest = secondShare(in2, in3);
  for (let index = 0; index < 4; index++) {
    const weights = SINE_WEIGHTS + 2 * index;
    const first = i32x4.add(weigh(near, weights), weigh(far, weights + 1));
    set(t, index, rounded(first, i32x4.add(weigh(nearRest, weights), weigh(farRest, weights + 1))));
  }
}

// @inline
function twistHalf(
  t: usize,
  sum: i32,
  difference: i32,
  a: v128,
  b: v128,
  angle: i32,
  c: v128,
  d: v128,
  other: i32,
): void {
  const near = weigh(firstShare(a, b), angle),
    nearRest = weigh(secondShare(a, b), angle),
    far = weigh(firstShare(c, d), other),
    farRest = weigh(secondShare(c, d), other);
  set(t, sum, rounded(i32x4.add(near, far), i32x4.add(nearRest, farRest)));
  set(t, difference, rounded(i32x4.sub(near, far), i32x4.sub(nearRest, farRest)));
}

/** SB on each of two pairs, and SH between them. The results go to two pairs of slots. */
// @inline
function twist(
  t: usize,
  sums: i32,
  differences: i32,
  a: v128,
  b: v128,
  angle: i32,
  c: v128,
  d: v128,
  other: i32,
): void {
  twistHalf(t, sums, differences, a, b, angle, c, d, other);
  twistHalf(t, sums + 1, differences + 1, a, b, angle - 32, c, d, other - 32);
}

/** The first stage, for the pair of slots at `slot` and the one half the length further. */
// @inline
function start(t: usize, from: usize, length: i32, slot: i32): void {
  const far = slot + length / 2;
  const angle = (2 * slot + 1) * (16 / length);
  const a = input(from, length - 1 - slot);
  twist(t, slot, far, a, input(from, slot), angle, input(from, length - 1 - far), input(from, far), angle + 16);
}

// @inline
function twistSlots(t: usize, near: i32, far: i32, angle: i32): void {
  twist(t, near, far, get(t, near), get(t, near + 1), angle, get(t, far), get(t, far + 1), angle + 32);
}

/** H on two slots, and on the two after those. */
// @inline
function addPairs(t: usize, near: i32, far: i32): void {
  setSumAndDifference(t, near, far, get(t, near), get(t, far));
  setSumAndDifference(t, near + 1, far + 1, get(t, near + 1), get(t, far + 1));
}

/** The stage before the last, on eight slots. */
function mixQuarters(t: usize): void {
  addPairs(t, 0, 2);
  twistSlots(t, 4, 6, 8);
}

export function adst8(t: usize, from: usize): void {
  const x = t + 16 * 16;
  start(x, from, 8, 0);
  start(x, from, 8, 2);
  mixQuarters(x);
  const x2 = get(x, 2),
    x3 = get(x, 3),
    x6 = get(x, 6),
    x7 = get(x, 7);
  set(t, 0, get(x, 0));
  set(t, 1, negated(get(x, 4)));
  set(t, 2, mix(x6, x7, 16));
  set(t, 3, negated(mix(x2, x3, 16)));
  set(t, 4, mix(x2, x3, -16));
  set(t, 5, negated(mix(x6, x7, -16)));
  set(t, 6, get(x, 5));
  set(t, 7, negated(get(x, 1)));
}

// @inline
function setRotated(t: usize, slot: i32, pair: usize, angle: i32, mirrorAngle: i32): void {
  const a = get(pair, 0),
    b = get(pair, 1);
  set(t, slot, mix(a, b, angle));
  set(t, 15 - slot, mix(a, b, mirrorAngle));
}

export function adst16(t: usize, from: usize): void {
  const x = t + 16 * 16;
  start(x, from, 16, 0);
  start(x, from, 16, 2);
  start(x, from, 16, 4);
  start(x, from, 16, 6);
  addPairs(x, 0, 4);
  addPairs(x, 2, 6);
  twistSlots(x, 8, 12, 4);
  twistSlots(x, 10, 14, 20);
  mixQuarters(x);
  mixQuarters(x + 16 * 8);
  set(t, 0, get(x, 0));
  set(t, 1, negated(get(x, 8)));
  set(t, 2, get(x, 12));
  set(t, 3, negated(get(x, 4)));
  setRotated(t, 4, x + 16 * 6, 16, 48);
  setRotated(t, 5, x + 16 * 14, 80, -16);
  setRotated(t, 6, x + 16 * 10, 16, 48);
  setRotated(t, 7, x + 16 * 2, 80, -16);
  set(t, 12, get(x, 5));
  set(t, 13, negated(get(x, 13)));
  set(t, 14, get(x, 9));
  set(t, 15, negated(get(x, 1)));
}
