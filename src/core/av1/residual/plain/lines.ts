// 7.13.2: the transforms of one line, step by step as the specification has them.

/** The array T. */
const LINE = memory.data(64 * 8);
const COPY = memory.data(64 * 8);
const COSINES = memory.data(256 * 2);

export class Precision {
  /** r */
  static bits: i32 = 0;
  /** A value needed more, which no conforming stream allows. */
  static isExceeded: bool = false;
}

export function valueAt(index: i32): i64 {
  return load<i64>(LINE + 8 * index);
}

export function setValue(index: i32, value: i64): void {
  store<i64>(LINE + 8 * index, value);
}

export function round2(value: i64, shift: i32): i64 {
  return (value + ((1 << shift) >> 1)) >> shift;
}

export function clampToBits(value: i64, bits: i32): i64 {
  return min<i64>(max<i64>(value, -1 << (bits - 1)), (1 << (bits - 1)) - 1);
}

function setRounded(index: i32, product: i64): void {
  const value = round2(product, 12);
  if (value != clampToBits(value, Precision.bits)) Precision.isExceeded = true;
  setValue(index, value);
}

function brev(bits: i32, x: i32): i32 {
  let reversed = 0;
  for (let i = 0; i < bits; i++) reversed |= ((x >> i) & 1) << (bits - 1 - i);
  return reversed;
}

export function initCosines(): void {
  for (let angle = 0; angle < 256; angle++) {
    store<i16>(COSINES + 2 * angle, i32(Math.round(4096 * Math.cos((angle * Math.PI) / 128))));
  }
}

function cos128(angle: i32): i64 {
  return load<i16>(COSINES + 2 * (angle & 255));
}

function B(a: i32, b: i32, angle: i32, flip: i32): void {
  const x = valueAt(a) * cos128(angle) - valueAt(b) * cos128(angle - 64);
  const y = valueAt(a) * cos128(angle - 64) + valueAt(b) * cos128(angle);
  setRounded(a, flip ? y : x);
  setRounded(b, flip ? x : y);
}

function H(a: i32, b: i32, flip: i32): void {
  if (flip) H(b, a, 0);
  else {
    const x = valueAt(a);
    const y = valueAt(b);
    setValue(a, clampToBits(x + y, Precision.bits));
    setValue(b, clampToBits(x - y, Precision.bits));
  }
}

function copyLine(): void {
  memory.copy(COPY, LINE, 64 * 8);
}

function copied(index: i32): i64 {
  return load<i64>(COPY + 8 * index);
}

// prettier-ignore
export function inverseDct(n: i32): void {
  copyLine();
  for (let i = 0; i < 1 << n; i++) setValue(i, copied(brev(n, i)));
  if (n == 6) for (let i = 0; i < 16; i++) B(32 + i, 63 - i, 63 - 4 * brev(4, i), 0);
  if (n >= 5) for (let i = 0; i < 8; i++) B(16 + i, 31 - i, 6 + (brev(3, 7 - i) << 3), 0);
  if (n == 6) for (let i = 0; i < 16; i++) H(32 + 2 * i, 33 + 2 * i, i & 1);
  if (n >= 4) for (let i = 0; i < 4; i++) B(8 + i, 15 - i, 12 + (brev(2, 3 - i) << 4), 0);
  if (n >= 5) for (let i = 0; i < 8; i++) H(16 + 2 * i, 17 + 2 * i, i & 1);
  if (n == 6) for (let i = 0; i < 4; i++) {
    for (let j = 0; j < 2; j++) B(62 - 4 * i - j, 33 + 4 * i + j, 60 - 16 * brev(2, i) + 64 * j, 1);
  }
  if (n >= 3) for (let i = 0; i < 2; i++) B(4 + i, 7 - i, 56 - 32 * i, 0);
  if (n >= 4) for (let i = 0; i < 4; i++) H(8 + 2 * i, 9 + 2 * i, i & 1);
  if (n >= 5) for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 2; j++) B(30 - 4 * i - j, 17 + 4 * i + j, 24 + (j << 6) + ((1 - i) << 5), 1);
  }
  if (n == 6) for (let i = 0; i < 8; i++) for (let j = 0; j < 2; j++) H(32 + 4 * i + j, 35 + 4 * i - j, i & 1);
  for (let i = 0; i < 2; i++) B(2 * i, 2 * i + 1, 32 + 16 * i, 1 - i);
  if (n >= 3) for (let i = 0; i < 2; i++) H(4 + 2 * i, 5 + 2 * i, i);
  if (n >= 4) for (let i = 0; i < 2; i++) B(14 - i, 9 + i, 48 + 64 * i, 1);
  if (n >= 5) for (let i = 0; i < 4; i++) for (let j = 0; j < 2; j++) H(16 + 4 * i + j, 19 + 4 * i - j, i & 1);
  if (n == 6) for (let i = 0; i < 2; i++) {
    for (let j = 0; j < 4; j++) B(61 - 8 * i - j, 34 + 8 * i + j, 56 - 32 * i + 64 * (j >> 1), 1);
  }
  for (let i = 0; i < 2; i++) H(i, 3 - i, 0);
  if (n >= 3) B(6, 5, 32, 1);
  if (n >= 4) for (let i = 0; i < 2; i++) for (let j = 0; j < 2; j++) H(8 + 4 * i + j, 11 + 4 * i - j, i);
  if (n >= 5) for (let i = 0; i < 4; i++) B(29 - i, 18 + i, 48 + 64 * (i >> 1), 1);
  if (n == 6) for (let i = 0; i < 4; i++) for (let j = 0; j < 4; j++) H(32 + 8 * i + j, 39 + 8 * i - j, i & 1);
  if (n >= 3) for (let i = 0; i < 4; i++) H(i, 7 - i, 0);
  if (n >= 4) for (let i = 0; i < 2; i++) B(13 - i, 10 + i, 32, 1);
  if (n >= 5) for (let i = 0; i < 2; i++) for (let j = 0; j < 4; j++) H(16 + 8 * i + j, 23 + 8 * i - j, i);
  if (n == 6) for (let i = 0; i < 8; i++) B(59 - i, 36 + i, i < 4 ? 48 : 112, 1);
  if (n >= 4) for (let i = 0; i < 8; i++) H(i, 15 - i, 0);
  if (n >= 5) for (let i = 0; i < 4; i++) B(27 - i, 20 + i, 32, 1);
  if (n == 6) for (let i = 0; i < 2; i++) for (let j = 0; j < 8; j++) H(32 + 16 * i + j, 47 + 16 * i - j, i);
  if (n >= 5) for (let i = 0; i < 16; i++) H(i, 31 - i, 0);
  if (n == 6) for (let i = 0; i < 8; i++) B(55 - i, 40 + i, 32, 1);
  if (n == 6) for (let i = 0; i < 32; i++) H(i, 63 - i, 0);
}

function inverseAdst4(): void {
  const t0 = valueAt(0);
  const t2 = valueAt(2);
  const t3 = valueAt(3);
  const s0 = 1321 * t0 + 3803 * t2 + 2482 * t3;
  const s1 = 2482 * t0 - 1321 * t2 - 3803 * t3;
  const s3 = 3344 * valueAt(1);
  setRounded(0, s0 + s3);
  setRounded(1, s1 + s3);
  setRounded(2, 3344 * (t0 - t2 + t3));
  setRounded(3, s0 + s1 - s3);
}

export function inverseAdst(n: i32): void {
  if (n == 2) {
    inverseAdst4();
    return;
  }
  const size = 1 << n;
  copyLine();
  for (let i = 0; i < size; i++) setValue(i, copied(i & 1 ? i - 1 : size - i - 1));
  for (let i = 0; i < size / 2; i++) B(2 * i, 2 * i + 1, n == 3 ? 60 - 16 * i : 62 - 8 * i, 1);
  if (n == 4) {
    for (let i = 0; i < 8; i++) H(i, 8 + i, 0);
    for (let i = 0; i < 2; i++) {
      B(8 + 2 * i, 9 + 2 * i, 56 - 32 * i, 1);
      B(13 + 2 * i, 12 + 2 * i, 8 + 32 * i, 1);
    }
  }
  for (let j = 0; j < size; j += 8) {
    for (let i = 0; i < 4; i++) H(j + i, j + 4 + i, 0);
    for (let i = 0; i < 2; i++) B(j + 4 + 3 * i, j + 5 + i, 48 - 32 * i, 1);
  }
  for (let j = 0; j < size; j += 4) {
    for (let i = 0; i < 2; i++) H(j + i, j + 2 + i, 0);
    B(j + 2, j + 3, 32, 1);
  }
  copyLine();
  for (let i = 0; i < size; i++) {
    const value = copied(brev(n, i ^ (i >> 1)));
    setValue(i, i & 1 ? -value : value);
  }
}

export function inverseIdentity(n: i32): void {
  for (let i = 0; i < 1 << n; i++) {
    const value = valueAt(i);
    setValue(i, n & 1 ? value * (n - 1) : round2(value * (n == 2 ? 5793 : 11_586), 12));
  }
}

export function inverseWalshHadamard(shift: i32): void {
  const a = (valueAt(0) >> shift) + (valueAt(1) >> shift);
  const d = (valueAt(2) >> shift) - (valueAt(3) >> shift);
  const e = (a - d) >> 1;
  const b = e - (valueAt(3) >> shift);
  const c = e - (valueAt(1) >> shift);
  setValue(0, a - b);
  setValue(1, b);
  setValue(2, c);
  setValue(3, d + c);
}
