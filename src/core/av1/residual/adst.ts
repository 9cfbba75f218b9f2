// 7.13.2.6 to 7.13.2.8. The arguments are as in dct.ts, and the inputs follow each other.

import { zipHigh16, zipLow16 } from '../../common/simd';
import {
  canAddFirst,
  descale,
  get,
  minus,
  mix,
  negated,
  plus,
  put,
  rotatedX,
  rotatedY,
  timesCosine,
  timesMinusSine,
  timesSine,
  VECTOR,
} from './butterflies';

/** The outputs are in another order than the work, which therefore lies behind them. */
const WORK: usize = 16 * VECTOR;

/** For each output the weights of the four inputs, from SINPI_1_9 to SINPI_4_9. */
// prettier-ignore
const WEIGHTS = memory.data<i16>([
  1321, 3344, 3803, 2482,
  2482, 3344, -1321, -3803,
  3344, 0, -3344, 3344,
  3803, -3344, 2482, -1321,
], 16);

// @inline
function weighFour(first: v128, second: v128, output: i32): v128 {
  const early = i32x4.dot_i16x8_s(first, v128.load32_splat(WEIGHTS + 8 * output));
  return descale(i32x4.add(early, i32x4.dot_i16x8_s(second, v128.load32_splat(WEIGHTS + 8 * output + 4))));
}

// @inline
function adst4Output<T>(from: usize, output: i32): v128 {
  if (sizeof<T>() == 2) {
    const t0 = get(from, 0);
    const t1 = get(from, 1);
    const t2 = get(from, 2);
    const t3 = get(from, 3);
    const low = weighFour(zipLow16(t0, t1), zipLow16(t2, t3), output);
    return i16x8.narrow_i32x4_s(low, weighFour(zipHigh16(t0, t1), zipHigh16(t2, t3), output));
  }
  let sum = i32x4.splat(0);
  for (let k = 0; k < 4; k++) {
    sum = i32x4.add(sum, i32x4.mul(get(from, k), i32x4.splat(load<i16>(WEIGHTS + 8 * output + 2 * k))));
  }
  // The sum may fill all 32 bits, so the half is added after a shift.
  return i32x4.shr_s(i32x4.add(i32x4.shr_s(sum, 11), i32x4.splat(1)), 1);
}

export function adst4<T>(to: usize, from: usize): void {
  const first = adst4Output<T>(from, 0);
  const second = adst4Output<T>(from, 1);
  const third = adst4Output<T>(from, 2);
  const fourth = adst4Output<T>(from, 3);
  put(to, 0, first);
  put(to, 1, second);
  put(to, 2, third);
  put(to, 3, fourth);
}

// @inline
function rotateInputs<T>(work: usize, from: usize, size: i32, index: i32, isSparse: bool): void {
  const angle = 64 - (32 + 64 * index) / size;
  let x: v128, y: v128;
  if (!isSparse) {
    const a = get(from, size - 1 - index);
    const b = get(from, index);
    x = rotatedX<T>(a, b, angle);
    y = rotatedY<T>(a, b, angle);
  } else if (2 * index < size) {
    const b = get(from, index);
    x = timesMinusSine<T>(b, angle);
    y = timesCosine<T>(b, angle);
  } else {
    const a = get(from, size - 1 - index);
    x = timesCosine<T>(a, angle);
    y = timesSine<T>(a, angle);
  }
  put(work, index, y);
  put(work, index + 1, x);
}

// @inline
function rotateEight<T>(work: usize, from: usize, size: i32, index: i32, isSparse: bool): void {
  rotateInputs<T>(work, from, size, index, isSparse);
  rotateInputs<T>(work, from, size, index + 2, isSparse);
  rotateInputs<T>(work, from, size, index + 4, isSparse);
  rotateInputs<T>(work, from, size, index + 6, isSparse);
}

// @inline
function mixEight<T>(work: usize): void {
  mix<T>(work, 1, 5, 0, 4, 48);
  mix<T>(work, 2, 6, 3, 7, 16);
}

// @inline
function putOutput<T>(to: usize, index: i32, value: v128): void {
  put(to, index, index & 1 ? negated<T>(value) : value);
}

/** The last mixing of the four values at `start`, of which the first becomes output `first`. */
// @inline
function finish<T>(to: usize, size: i32, start: i32, first: i32): void {
  const t0 = get(to + WORK, start);
  const t1 = get(to + WORK, start + 1);
  const t2 = get(to + WORK, start + 2);
  const t3 = get(to + WORK, start + 3);
  const a = minus<T>(t0, t2);
  const b = minus<T>(t1, t3);
  let x: v128, y: v128;
  if (canAddFirst<T>()) {
    x = timesCosine<T>(minus<T>(a, b), 32);
    y = timesCosine<T>(plus<T>(a, b), 32);
  } else {
    x = rotatedX<T>(a, b, 32);
    y = rotatedY<T>(a, b, 32);
  }
  putOutput<T>(to, first, plus<T>(t0, t2));
  putOutput<T>(to, size - 1 - first, plus<T>(t1, t3));
  putOutput<T>(to, size / 2 - 1 - first, y);
  putOutput<T>(to, size / 2 + first, x);
}

export function adst8<T>(to: usize, from: usize, isSparse: bool): void {
  const work = to + WORK;
  if (isSparse) rotateEight<T>(work, from, 8, 0, true);
  else rotateEight<T>(work, from, 8, 0, false);
  mixEight<T>(work);
  finish<T>(to, 8, 0, 0);
  finish<T>(to, 8, 4, 1);
}

export function adst16<T>(to: usize, from: usize, isSparse: bool): void {
  const work = to + WORK;
  if (isSparse) {
    rotateEight<T>(work, from, 16, 0, true);
    rotateEight<T>(work, from, 16, 8, true);
  } else {
    rotateEight<T>(work, from, 16, 0, false);
    rotateEight<T>(work, from, 16, 8, false);
  }
  mix<T>(work, 1, 9, 0, 8, 56);
  mix<T>(work, 3, 11, 2, 10, 24);
  mix<T>(work, 4, 12, 5, 13, 8);
  mix<T>(work, 6, 14, 7, 15, 40);
  mixEight<T>(work);
  mixEight<T>(work + 8 * VECTOR);
  finish<T>(to, 16, 0, 0);
  finish<T>(to, 16, 4, 3);
  finish<T>(to, 16, 8, 1);
  finish<T>(to, 16, 12, 2);
}
