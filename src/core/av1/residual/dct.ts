// 7.13.2.3. A transform is that of its even inputs, which has half its size, joined with a network of its odd inputs.
// Input k is at `from + k * step`. With `isSparse`, the second half of the inputs is 0 and is not read.

import {
  canAddFirst,
  get,
  minus,
  mix,
  plus,
  put,
  rotatedX,
  rotatedY,
  timesCosine,
  timesMinusSine,
  timesSine,
} from './butterflies';

/** The last H(), of the even half with the value that the odd half has at `index`. */
// @inline
function join<T>(to: usize, size: i32, index: i32, odd: v128): void {
  const even = get(to, size - 1 - index);
  put(to, size - 1 - index, plus<T>(even, odd));
  put(to, index, minus<T>(even, odd));
}

// @inline
function rotateInputs<T>(to: usize, from: usize, step: usize, size: i32, index: i32, k: i32, isSparse: bool): void {
  const angle = 64 - (k * 64) / size;
  let x: v128, y: v128;
  if (!isSparse) {
    const a = v128.load(from + k * step);
    const b = v128.load(from + (size - k) * step);
    x = rotatedX<T>(a, b, angle);
    y = rotatedY<T>(a, b, angle);
  } else if (2 * k < size) {
    const a = v128.load(from + k * step);
    x = timesCosine<T>(a, angle);
    y = timesSine<T>(a, angle);
  } else {
    const b = v128.load(from + (size - k) * step);
    x = timesMinusSine<T>(b, angle);
    y = timesCosine<T>(b, angle);
  }
  put(to, size / 2 + index, x);
  put(to, size - 1 - index, y);
}

/** Four of the first rotations, whose inputs are in bit-reversed order. */
// @inline
function rotateFour<T>(to: usize, from: usize, step: usize, size: i32, index: i32, k: i32, isSparse: bool): void {
  rotateInputs<T>(to, from, step, size, index, k, isSparse);
  rotateInputs<T>(to, from, step, size, index + 1, k + size / 2, isSparse);
  rotateInputs<T>(to, from, step, size, index + 2, k + size / 4, isSparse);
  rotateInputs<T>(to, from, step, size, index + 3, k + (3 * size) / 4, isSparse);
}

/** The odd half is symmetric: places `a` and `b` in it are mixed with their mirror images. */
// @inline
function mixMirrored<T>(to: usize, size: i32, a: i32, b: i32, angle: i32): void {
  mix<T>(to, size / 2 + a, size / 2 + b, size - 1 - a, size - 1 - b, angle);
}

/** Mixes the places that lie `depth` inside the ends of each half of a span. */
// @inline
function mixSpan<T>(to: usize, size: i32, start: i32, span: i32, depth: i32, angle: i32): void {
  mixMirrored<T>(to, size, start + depth, start + span / 2 - 1 - depth, angle);
  mixMirrored<T>(to, size, start + span - 1 - depth, start + span / 2 + depth, angle + 64);
}

/** The last mixing, whose four results are joined at once. */
// @inline
function finish<T>(to: usize, size: i32, depth: i32): void {
  const a = size / 2 + depth;
  const b = (3 * size) / 4 - 1 - depth;
  const c = size - 1 - depth;
  const d = (3 * size) / 4 + depth;
  const ta = get(to, a);
  const tb = get(to, b);
  const tc = get(to, c);
  const td = get(to, d);
  const first = minus<T>(tc, td);
  const second = minus<T>(ta, tb);
  join<T>(to, size, a, plus<T>(ta, tb));
  join<T>(to, size, c, plus<T>(tc, td));
  let x: v128, y: v128;
  if (canAddFirst<T>()) {
    x = timesCosine<T>(minus<T>(first, second), 32);
    y = timesCosine<T>(plus<T>(first, second), 32);
  } else {
    x = rotatedX<T>(first, second, 32);
    y = rotatedY<T>(first, second, 32);
  }
  join<T>(to, size, b, x);
  join<T>(to, size, d, y);
}

// @inline
export function dct4<T>(to: usize, from: usize, step: usize, isSparse: bool): void {
  const t0 = v128.load(from);
  const t1 = v128.load(from + step);
  let sum: v128, difference: v128, x: v128, y: v128;
  if (isSparse) {
    sum = difference = timesCosine<T>(t0, 32);
    x = timesCosine<T>(t1, 48);
    y = timesSine<T>(t1, 48);
  } else {
    const t2 = v128.load(from + 2 * step);
    const t3 = v128.load(from + 3 * step);
    difference = rotatedX<T>(t0, t2, 32);
    sum = rotatedY<T>(t0, t2, 32);
    x = rotatedX<T>(t1, t3, 48);
    y = rotatedY<T>(t1, t3, 48);
  }
  put(to, 0, plus<T>(sum, y));
  put(to, 1, plus<T>(difference, x));
  put(to, 2, minus<T>(difference, x));
  put(to, 3, minus<T>(sum, y));
}

export function dct8<T>(to: usize, from: usize, step: usize, isSparse: bool): void {
  if (isSparse) {
    dct4<T>(to, from, 2 * step, true);
    rotateInputs<T>(to, from, step, 8, 0, 1, true);
    rotateInputs<T>(to, from, step, 8, 1, 5, true);
  } else {
    dct4<T>(to, from, 2 * step, false);
    rotateInputs<T>(to, from, step, 8, 0, 1, false);
    rotateInputs<T>(to, from, step, 8, 1, 5, false);
  }
  finish<T>(to, 8, 0);
}

export function dct16<T>(to: usize, from: usize, step: usize, isSparse: bool): void {
  dct8<T>(to, from, 2 * step, isSparse);
  if (isSparse) rotateFour<T>(to, from, step, 16, 0, 1, true);
  else rotateFour<T>(to, from, step, 16, 0, 1, false);
  mixSpan<T>(to, 16, 0, 4, 0, 48);
  finish<T>(to, 16, 0);
  finish<T>(to, 16, 1);
}

export function dct32<T>(to: usize, from: usize, step: usize, isSparse: bool): void {
  dct16<T>(to, from, 2 * step, isSparse);
  if (isSparse) {
    rotateFour<T>(to, from, step, 32, 0, 1, true);
    rotateFour<T>(to, from, step, 32, 4, 5, true);
  } else {
    rotateFour<T>(to, from, step, 32, 0, 1, false);
    rotateFour<T>(to, from, step, 32, 4, 5, false);
  }
  mixSpan<T>(to, 32, 0, 4, 0, 56);
  mixSpan<T>(to, 32, 4, 4, 0, 24);
  mixSpan<T>(to, 32, 0, 8, 0, 48);
  mixSpan<T>(to, 32, 0, 8, 1, 48);
  for (let depth = 0; depth < 4; depth++) finish<T>(to, 32, depth);
}

/** It is always sparse. */
export function dct64<T>(to: usize, from: usize, step: usize): void {
  dct32<T>(to, from, 2 * step, true);
  rotateFour<T>(to, from, step, 64, 0, 1, true);
  rotateFour<T>(to, from, step, 64, 4, 9, true);
  rotateFour<T>(to, from, step, 64, 8, 5, true);
  rotateFour<T>(to, from, step, 64, 12, 13, true);
  for (let half = 0; half < 2; half++) {
    mixSpan<T>(to, 64, 8 * half, 4, 0, 60 - 16 * half);
    mixSpan<T>(to, 64, 8 * half + 4, 4, 0, 28 - 16 * half);
    mixSpan<T>(to, 64, 8 * half, 8, 0, 56 - 32 * half);
    mixSpan<T>(to, 64, 8 * half, 8, 1, 56 - 32 * half);
  }
  for (let depth = 0; depth < 4; depth++) mixSpan<T>(to, 64, 0, 16, depth, 48);
  for (let depth = 0; depth < 8; depth++) finish<T>(to, 64, depth);
}
