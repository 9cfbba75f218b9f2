// The motion of the current macroblock: its vectors, and the list of its parts.

import { PARTS } from './memory-map';
import { LIST_BYTES, Record, UNUSED } from './record';
import { Mb, Thread } from './state';

/** Contexts tell no larger sizes of mvd apart, even when halved; and two of them add up within a byte. */
export const MAX_MVD_SIZE = 70;
/** In a word of `Record.Sources`. */
export const IS_DIRECT: u32 = 1 << 16;

/** Where a block of the current macroblock has its vector of a list. */
// @inline
export function motionAt(list: i32, block: i32): usize {
  return Mb.record + list * LIST_BYTES + block * 4;
}

// @inline
export function refIndexAt(motion: usize): i32 {
  return load<i8>(motion, Record.RefIndex);
}

/** A word of `Record.Sources`, without mvd. */
// @inline
export function sourceOf(refIndex: i32): u32 {
  return refIndex << 24;
}

// @inline
export function fillWhole(list: i32, vector: u32, source: u32): void {
  const motion = motionAt(list, 0);
  fillFourRows(motion + Record.Vectors, i32x4.splat(vector));
  fillFourRows(motion + Record.Sources, i32x4.splat(source));
}

// @inline
export function leaveUnused(list: i32): void {
  fillWhole(list, 0, sourceOf(UNUSED));
}

// @inline
function fillFourRows(at: usize, row: v128): void {
  v128.store(at, row);
  v128.store(at, row, 16);
  v128.store(at, row, 32);
  v128.store(at, row, 48);
}

/** The size is in blocks. */
// @inline
export function fillMotion(motion: usize, width: i32, height: i32, vector: u32, source: u32): void {
  const vectors = u64(vector) * 0x100000001;
  const sources = u64(source) * 0x100000001;
  const end = motion + height * 16;
  do {
    if (width == 1) {
      store<u32>(motion, vector);
      store<u32>(motion, source, Record.Sources);
    } else {
      const last = motion + width * 4 - 8;
      store<u64>(motion, vectors);
      store<u64>(last, vectors);
      store<u64>(motion, sources, Record.Sources);
      store<u64>(last, sources, Record.Sources);
    }
  } while ((motion += 16) < end);
}

/** An area with one motion. Its size is in blocks. */
export class Part {
  block: u8 = 0;
  width: u8 = 0;
  height: u8 = 0;
  /** A bit for each list that it sends a vector for; 0 if it is direct. */
  lists: u8 = 0;
}

export const PART_BYTES: usize = 4;

export class Parts {
  static end: usize = 0;
}

// @inline
export function firstPart(): usize {
  return Thread.scratch + PARTS;
}

// @inline
export function addPart(block: i32, width: i32, height: i32, lists: i32): void {
  store<u32>(Parts.end, block | (width << 8) | (height << 16) | (lists << 24));
  Parts.end += PART_BYTES;
}
