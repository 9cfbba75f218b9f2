// 7.2 and 9.1: reads the bits of a CAVLC slice. Its bytes lie in reverse order, so one load has them in reading order.
// Nothing stops at the end: a macroblock reads a few kilobytes at most, and is checked afterwards.

import { Mb } from './state';

export class Bits {
  /** The eight bytes from here are the first of the NAL unit. */
  static first: usize = 0;
  static position: u32 = 0;
}

/** At least 57 bits, the next one at the top. */
// @inline
export function peekAt(first: usize, position: u32): u64 {
  return load<u64>(first - (position >> 3)) << (position & 7);
}

// @inline
export function peek(): u64 {
  return peekAt(Bits.first, Bits.position);
}

/** The first `count` bits, which may be none. */
// @inline
export function topBits(bits: u64, count: i32): i32 {
  return i32((bits >> 1) >> (63 - count));
}

// @inline
export function readBits(count: i32): i32 {
  const value = topBits(peek(), count);
  Bits.position += count;
  return value;
}

/** ue(v). No element of slice data needs more than 24 leading zeros. */
// @inline
export function readUnsigned(): i32 {
  const bits = peek();
  const length = 2 * i32(clz(bits | (u64(1) << 39))) + 1;
  Bits.position += length;
  return max(topBits(bits, length) - 1, 0) | (i32(length > 48) << 24);
}

export function readAtMost(largest: i32): i32 {
  return checked(readUnsigned(), largest);
}

// @inline
export function checked(value: i32, largest: i32): i32 {
  if (value <= largest) return value;
  Mb.isFaulty = true;
  return 0;
}

/** se(v) */
export function readSigned(): i32 {
  const code = readUnsigned();
  return select<i32>((code + 1) >> 1, -(code >> 1), code & 1);
}
