// 9.2 and 9.3
//
// `range` and `value` hold BoolRange and BoolValue in their top 8 bits. In `value` the bits read ahead follow, and
// then a single 1: once that marker has left the low half, 32 more bits fit.
//
// A node is a probability in the low byte of 64 bits, and above it 28 bits each that count its zeros and its ones.
// Adaptation needs nothing but those counts, so no symbol is counted as a whole.

import { NODE_BYTES } from '../structures';

export class Coder {
  static range: u32 = 0;
  static value: u64 = 0;
  static next: usize = 0;
  /** Reading stays here, in the zeros after the data. */
  static last: usize = 0;
}

export const ZEROS_SHIFT: u64 = 8;
export const ONES_SHIFT: u64 = 36;
export const A_ZERO: u64 = 1 << ZEROS_SHIFT;
export const A_ONE: u64 = 1 << ONES_SHIFT;

/** init_bool. Returns the marker, which must be 0. */
export function startCoder(data: usize): i32 {
  Coder.next = data;
  Coder.range = 255 << 24;
  Coder.value = (u64(nextWord()) << 32) | (u64(1) << 31);
  return readBool(128);
}

// @inline
function nextWord(): u32 {
  const word = load<u32>(Coder.next);
  Coder.next = min(Coder.next + 4, Coder.last);
  return rotl<u32>(word & 0xff00ff00, 8) | rotr<u32>(word & 0x00ff00ff, 8);
}

/** Four bools may be taken after this. */
// @inline
export function refill(): void {
  if (u32(Coder.value) == 0) {
    // The old marker is subtracted, and a new one follows the word.
    const fresh = (u64(nextWord()) << 1) - 0xffffffff;
    Coder.value += fresh << (ctz(Coder.value) - 32);
  }
}

/** How many bits have left the decoder, counted from address `from`. */
// @inline
export function bitsReadSince(from: usize): i32 {
  return i32(Coder.next - from) * 8 - (63 - i32(ctz(Coder.value)));
}

/**
 * Has no branch, even for callers that branch on the bool: those are hard to predict, and what comes before them need
 * not be done again.
 */
// @inline
export function takeBool(probability: u32): i32 {
  // Spelled so that few steps lie between one range and the next.
  const split = u32((u64(Coder.range) * probability + (u64(256 - probability) << 24)) >> 32);
  const value = Coder.value;
  const range = select<u32>((Coder.range >> 24) - split, split, u32(value >> 56) >= split);
  const wideSplit = u64(split) << 56;
  Coder.range = range << clz(range);
  Coder.value = min<u64>(value, value - wideSplit) << (clz(range) - 24);
  return i32(value >= wideSplit);
}

/** A bool of probability 128, which always takes one bit. Gives -1 for a 1. */
// @inline
export function takeSign(): i32 {
  const odd = Coder.range & (1 << 24);
  const wideSplit = u64(Coder.range + odd) << 31;
  const value = Coder.value;
  Coder.range += select<u32>(-odd, odd, value > wideSplit);
  Coder.value = min<u64>(value, value - wideSplit) << 1;
  return -i32(value >= wideSplit);
}

// @inline
export function count(node: usize, outcome: u64): void {
  store<u64>(node, load<u64>(node) + outcome);
}

/** Counts the bool too. */
// @inline
export function takeNode(node: usize): i32 {
  const bit = takeBool(load<u8>(node));
  count(node, A_ZERO << (u64(-bit) & (ONES_SHIFT - ZEROS_SHIFT)));
  return bit;
}

// @registers
export function readBool(probability: u32): i32 {
  refill();
  return takeBool(probability);
}

// @registers
export function readNode(node: usize): i32 {
  refill();
  return takeNode(node);
}

/** Counts ones up to `limit`, each with the next node. Most trees have that shape. */
// @registers
export function readUnary(node: usize, limit: i32): i32 {
  let ones = 0;
  do {
    refill();
    if (!takeBool(load<u8>(node))) {
      count(node, A_ZERO);
      break;
    }
    count(node, A_ONE);
    node += NODE_BYTES;
  } while (++ones < limit);
  return ones;
}

/** `tree` has two bytes for each node: the index of the next node, or a value negated. */
// @registers
export function readTree(tree: usize, nodes: usize): i32 {
  let index = 0;
  do {
    refill();
    index = load<i8>(tree + 2 * index + takeNode(nodes + index * NODE_BYTES));
  } while (index > 0);
  return -index;
}

/** The same with a byte for each probability, and no counts. */
// @registers
export function readFixedTree(tree: usize, probabilities: usize): i32 {
  let index = 0;
  do {
    refill();
    index = load<i8>(tree + 2 * index + takeBool(load<u8>(probabilities + index)));
  } while (index > 0);
  return -index;
}
