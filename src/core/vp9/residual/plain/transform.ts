// 8.6.2 and 8.7 as the specification has them, one value at a time.

import { clip3 } from '../../../common/math';
import {
  bitDepth,
  largestSample,
  loadSample,
  roundShift,
  SAMPLE_SHIFT,
  storeSample,
} from '../../../superblock/samples';
import { endOf, levelColumn, levelOf, levelRow, levelsOf, Transform } from '../../records';
import { TxSize, TxType } from '../../symbols';
import { cos64, sin64, sinPi9 } from '../angles';

const DEQUANT = memory.data(4 * 32 * 32);
const T = memory.data(4 * 32);
const COPY = memory.data(4 * 32);
/** For each output of the longer ADSTs, the slot that it comes from. It is negated if that is written negative. */
const ADST8_ORDER = memory.data<i8>([0, -4, 6, -2, 3, -7, 5, -1]);
const ADST16_ORDER = memory.data<i8>([0, -8, 12, -4, 6, 14, 10, 2, 3, 11, 15, 7, 5, -13, 9, -1]);

class Conformance {
  static holds: bool = true;
}

function t(index: i32): i64 {
  return load<i32>(T + 4 * index);
}

/** In an intact stream every value fits 8 bits more than a sample has. */
function setT(index: i32, value: i64): void {
  if (abs(value) >= i64(128) << bitDepth()) Conformance.holds = false;
  store<i32>(T + 4 * index, i32(value));
}

function round14(value: i64): i64 {
  return (value + 8192) >> 14;
}

function brev(bits: i32, value: i32): i32 {
  let reversed = 0;
  for (let bit = 0; bit < bits; bit++) reversed |= ((value >> bit) & 1) << (bits - 1 - bit);
  return reversed;
}

function copied(index: i32): i64 {
  return load<i32>(COPY + 4 * index);
}

/** B */
function rotate(a: i32, b: i32, angle: i32, flips: bool): void {
  const x = round14(t(a) * cos64(angle) - t(b) * sin64(angle));
  const y = round14(t(a) * sin64(angle) + t(b) * cos64(angle));
  setT(a, flips ? y : x);
  setT(b, flips ? x : y);
}

/** H */
function hadamard(a: i32, b: i32, flips: bool): void {
  const x = t(a);
  const y = t(b);
  setT(a, flips ? y - x : x + y);
  setT(b, flips ? x + y : x - y);
}

/** 8.7.1.3, on inputs that have been permuted. */
function dct(n: i32): void {
  const n0 = 1 << n,
    n1 = n0 >> 1,
    n2 = n0 >> 2,
    n3 = n0 >> 3;
  if (n == 2) rotate(0, 1, 16, true);
  else dct(n - 1);
  for (let i = 0; i < n2; i++) rotate(n1 + i, n0 - 1 - i, 32 - brev(5, n1 + i), false);
  for (let i = 0; i < 2 * n3; i++) hadamard(n1 + 2 * i, n1 + 2 * i + 1, (i & 1) != 0);
  if (n == 5) {
    for (let i = 0; i < 2; i++)
      for (let j = 0; j < 2; j++) rotate(30 - 8 * j - 4 * i, 17 + 8 * j + 4 * i, 28 - 16 * i + 56 * j, true);
    for (let i = 0; i < 2; i++) for (let j = 0; j < 4; j++) hadamard(16 + 4 * j + i, 19 + 4 * j - i, (j & 1) != 0);
  }
  for (let j = 0; j < 2; j++)
    for (let i = 0; i < n - 3; i++) rotate(n0 - n + 2 - i - n2 * j, n1 + n - 3 + i + n2 * j, 24 + 48 * j, true);
  for (let j = 0; j < 2; j++)
    for (let i = 0; i < 2 * n - 6; i++) hadamard(n1 + n2 * j + i, n1 + n2 - 1 + n2 * j - i, j != 0);
  for (let i = 0; i < n3; i++) rotate(n0 - n3 - 1 - i, n1 + n3 + i, 16, true);
  for (let i = 0; i < n1; i++) hadamard(i, n0 - 1 - i, false);
}

function weighed(pair: i32, angle: i32): i64 {
  return t(pair) * cos64(angle) + t(pair + 1) * sin64(angle);
}

/** SB on two pairs, and SH between them. */
function twist(near: i32, far: i32, angle: i32, farAngle: i32): void {
  const a = weighed(near, angle),
    b = weighed(near, angle - 32),
    c = weighed(far, farAngle),
    d = weighed(far, farAngle - 32);
  setT(near, round14(a + c));
  setT(near + 1, round14(b + d));
  setT(far, round14(a - c));
  setT(far + 1, round14(b - d));
}

/** 8.7.1.7 and 8.7.1.8. Each stage works on groups half as long as the one before. */
function longAdst(length: i32): void {
  for (let i = 0; i < length; i++) setT(i, copied(i & 1 ? i - 1 : length - 1 - i));
  for (let i = 0; i < length / 2; i += 2)
    twist(i, i + length / 2, ((2 * i + 1) * 16) / length, ((2 * i + 1) * 16) / length + 16);
  for (let half = length / 2; half > 2; half /= 2) {
    for (let first = 0; first < length; first += 2 * half) {
      for (let i = 0; i < half / 2; i++) hadamard(first + i, first + i + half / 2, false);
      for (let i = 0; i < half / 2; i += 2) {
        const angle = ((2 * i + 1) * 32) / half;
        twist(first + half + i, first + half + i + half / 2, angle, angle + 32);
      }
    }
  }
  for (let pair = 2; pair < length; pair += 4) {
    const isOuter = pair == 2 || pair == 14;
    const sum = weighed(pair, length == 16 && isOuter ? 80 : 16);
    const difference = weighed(pair, length == 16 && !isOuter ? 48 : -16);
    setT(pair, round14(sum));
    setT(pair + 1, round14(difference));
  }
  memory.copy(COPY, T, 4 * length);
  for (let i = 0; i < length; i++) {
    const slot: i32 = load<i8>((length == 8 ? ADST8_ORDER : ADST16_ORDER) + i);
    setT(i, slot < 0 ? -copied(-slot) : copied(slot));
  }
}

/** 8.7.1.10 */
function walshHadamard(shift: i32): void {
  const sum = (t(0) >> shift) + (t(1) >> shift);
  const difference = (t(2) >> shift) - (t(3) >> shift);
  const mean = (sum - difference) >> 1;
  setT(2, mean - (t(1) >> shift));
  setT(1, mean - (t(3) >> shift));
  setT(0, sum - t(1));
  setT(3, difference + t(2));
}

/** Transforms a row or a column of Dequant in its place. */
function transformLine(first: usize, step: usize, n: i32, isAdst: bool, isLossless: bool): void {
  for (let i = 0; i < 1 << n; i++) setT(i, load<i32>(first + i * step));
  memory.copy(COPY, T, 4 << n);
  if (isLossless) walshHadamard(step == 4 ? 2 : 0);
  else if (!isAdst) {
    for (let i = 0; i < 1 << n; i++) setT(i, copied(brev(n, i)));
    dct(n);
  } else if (n > 2) longAdst(1 << n);
  else {
    for (let i = 0; i < 4; i++) {
      let sum: i64 = 0;
      for (let k = 0; k < 4; k++) sum += copied(k) * sinPi9((i + 1) * (2 * k + 1));
      setT(i, round14(sum));
    }
  }
  for (let i = 0; i < 1 << n; i++) store<i32>(first + i * step, i32(t(i)));
}

/** Returns whether an intact stream may have these levels. */
export function addResidualPlainly(
  to: usize,
  stride: usize,
  transform: Transform,
  dcStep: i32,
  acStep: i32,
  isLossless: bool,
): bool {
  const n = 2 + i32(transform.size);
  Conformance.holds = true;
  memory.fill(DEQUANT, 0, 4 * 32 * 32);
  for (let at = levelsOf(transform); at < endOf(transform); at += 4) {
    const word = load<i32>(at);
    const position = 32 * levelRow(word) + levelColumn(word);
    const dqDenom = transform.size == TxSize.T32x32 ? 2 : 1;
    store<i32>(DEQUANT + 4 * position, (levelOf(word) * (position ? acStep : dcStep)) / dqDenom);
  }
  for (let i = 0; i < 1 << n; i++)
    transformLine(DEQUANT + 128 * i, 4, n, (transform.type & TxType.DctAdst) != 0, isLossless);
  for (let j = 0; j < 1 << n; j++) {
    transformLine(DEQUANT + 4 * j, 128, n, (transform.type & TxType.AdstDct) != 0, isLossless);
    for (let i = 0; i < 1 << n; i++) {
      const at = to + i * stride + (j << SAMPLE_SHIFT);
      const residual = roundShift(i32(t(i)), isLossless ? 0 : min(n + 2, 6));
      storeSample(at, clip3(0, largestSample(), loadSample(at) + residual));
    }
  }
  return Conformance.holds;
}
