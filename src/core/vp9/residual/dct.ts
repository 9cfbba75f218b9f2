// 8.7.1.3. Each reads its inputs at `from`, and leaves its outputs at `t`. With `isSparse`, the second half of the inputs
// is 0 and is not read.

import { get, input, minus, mix, negated, plus, scaled, set, setSumAndDifference } from './butterflies';

/** The inputs are `step` lines apart, here and below. */
// @inline
function dct4Of(t: usize, from: usize, step: i32, isSparse: bool): void {
  const in0 = input(from, 0),
    in1 = input(from, step);
  if (isSparse) {
    const even = scaled(in0, 16);
    setSumAndDifference(t, 0, 3, even, scaled(in1, 8));
    setSumAndDifference(t, 1, 2, even, scaled(in1, 24));
    return;
  }
  const in2 = input(from, 2 * step),
    in3 = input(from, 3 * step);
  setSumAndDifference(t, 0, 3, mix(in0, in2, 16), mix(in1, in3, 8));
  setSumAndDifference(t, 1, 2, mix(in0, in2, -16), mix(in1, in3, -24));
}

/** The first rotation of the odd half of `length` outputs, of an input below the middle and its mirror image. */
// @inline
function start(t: usize, from: usize, length: i32, step: i32, slot: i32, index: i32, isSparse: bool): void {
  const angle = index * (32 / length);
  const a = input(from, index * step);
  const mirror = length + length / 2 - 1 - slot;
  // In every second slot the two inputs change places.
  if (isSparse) {
    set(t, slot, scaled(slot & 1 ? negated(a) : a, 32 - angle));
    set(t, mirror, scaled(a, angle));
  } else {
    const b = input(from, (length - index) * step);
    set(t, slot, mix(a, b, slot & 1 ? angle + 32 : angle - 32));
    set(t, mirror, mix(a, b, angle));
  }
}

/** H on two slots of an odd half and on their mirror images, and then B on the two differences. */
// @inline
function cross(t: usize, length: i32, sum: i32, difference: i32, angle: i32): void {
  const mirror = length + length / 2 - 1;
  const a = get(t, sum),
    b = get(t, difference),
    c = get(t, mirror - sum),
    d = get(t, mirror - difference);
  const lower = minus(a, b),
    upper = minus(c, d);
  set(t, sum, plus(a, b));
  set(t, mirror - sum, plus(c, d));
  set(t, difference, mix(upper, lower, -angle));
  set(t, mirror - difference, mix(upper, lower, 32 - angle));
}

/** Joins four slots of the even half with those of the odd half. */
// @inline
function join(t: usize, length: i32, first: i32): void {
  const last = length - 1 - first;
  setSumAndDifference(t, first, last, get(t, first), get(t, last));
  setSumAndDifference(t, first + 1, last - 1, get(t, first + 1), get(t, last - 1));
  setSumAndDifference(t, first + 2, last - 2, get(t, first + 2), get(t, last - 2));
  setSumAndDifference(t, first + 3, last - 3, get(t, first + 3), get(t, last - 3));
}

export function dct4(t: usize, from: usize): void {
  dct4Of(t, from, 1, false);
}

// @inline
function start8(t: usize, from: usize, step: i32, isSparse: bool): void {
  dct4Of(t, from, 2 * step, isSparse);
  start(t, from, 8, step, 4, 1, isSparse);
  start(t, from, 8, step, 5, 3, isSparse);
}

export function dct8(t: usize, from: usize, step: i32, isSparse: bool): void {
  if (isSparse) start8(t, from, step, true);
  else start8(t, from, step, false);
  cross(t, 8, 4, 5, 16);
  join(t, 8, 0);
}

// @inline
function start16(t: usize, from: usize, step: i32, isSparse: bool): void {
  start(t, from, 16, step, 8, 1, isSparse);
  start(t, from, 16, step, 9, 7, isSparse);
  start(t, from, 16, step, 10, 5, isSparse);
  start(t, from, 16, step, 11, 3, isSparse);
}

export function dct16(t: usize, from: usize, step: i32, isSparse: bool): void {
  dct8(t, from, 2 * step, isSparse);
  if (isSparse) start16(t, from, step, true);
  else start16(t, from, step, false);
  cross(t, 16, 8, 9, 24);
  cross(t, 16, 11, 10, 56);
  cross(t, 16, 8, 11, 16);
  cross(t, 16, 9, 10, 16);
  join(t, 16, 0);
  join(t, 16, 4);
}

// @inline
function start32(t: usize, from: usize, isSparse: bool): void {
  start(t, from, 32, 1, 16, 1, isSparse);
  start(t, from, 32, 1, 17, 15, isSparse);
  start(t, from, 32, 1, 18, 9, isSparse);
  start(t, from, 32, 1, 19, 7, isSparse);
  start(t, from, 32, 1, 20, 5, isSparse);
  start(t, from, 32, 1, 21, 11, isSparse);
  start(t, from, 32, 1, 22, 13, isSparse);
  start(t, from, 32, 1, 23, 3, isSparse);
}

export function dct32(t: usize, from: usize, isSparse: bool): void {
  dct16(t, from, 2, isSparse);
  if (isSparse) start32(t, from, true);
  else start32(t, from, false);
  cross(t, 32, 16, 17, 28);
  cross(t, 32, 19, 18, 60);
  cross(t, 32, 20, 21, 12);
  cross(t, 32, 23, 22, 44);
  cross(t, 32, 16, 19, 24);
  cross(t, 32, 17, 18, 24);
  cross(t, 32, 23, 20, 56);
  cross(t, 32, 22, 21, 56);
  cross(t, 32, 16, 23, 16);
  cross(t, 32, 17, 22, 16);
  cross(t, 32, 18, 21, 16);
  cross(t, 32, 19, 20, 16);
  join(t, 32, 0);
  join(t, 32, 4);
  join(t, 32, 8);
  join(t, 32, 12);
}
