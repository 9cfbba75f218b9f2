// The block that is being parsed, and what lies around it.

import { Block } from '../records';
import { blockAt, gridAt, Pic } from '../state';
import { ABSENT, scratch } from './scratch';

/** The tile that is being parsed. */
export class Parser {
  static firstColumn: i32 = 0;
  static endColumn: i32 = 0;
  static firstRow: i32 = 0;
  static endRow: i32 = 0;
  /** Where the next `Block` and the next details go. */
  static nextBlock: usize = 0;
  static nextDetail: usize = 0;
  /** The bits that the blocks so far have taken. */
  static bitsSpent: i32 = 0;
  /** The superblock broke a rule. Parsing goes on harmlessly to its end. */
  static isFaulty: bool = false;
}

/** The block that is being parsed. */
export class Here {
  static column: i32 = 0;
  static row: i32 = 0;
  static w4: i32 = 0;
  static h4: i32 = 0;
  static widthLog2: i32 = 0;
  static heightLog2: i32 = 0;
  /** AvailU and AvailL */
  static hasAbove: bool = false;
  static hasLeft: bool = false;
  /** The place above and to the right lies in the tile, and is parsed. */
  static hasAboveRight: bool = false;
  static above: usize = 0;
  static left: usize = 0;
}

/** A neighbour outside the tile is an intra block whose other fields are 0. */
// @inline
export function above(): Block {
  return changetype<Block>(Here.above);
}

// @inline
export function left(): Block {
  return changetype<Block>(Here.left);
}

// @inline
export function findNeighbours(column: i32, row: i32): void {
  Here.hasAbove = row > Parser.firstRow;
  Here.hasLeft = column > Parser.firstColumn;
  Here.above = Here.hasAbove ? changetype<usize>(blockAt(column, row - 1)) : scratch(ABSENT);
  Here.left = Here.hasLeft ? changetype<usize>(blockAt(column - 1, row)) : scratch(ABSENT);
}

/** The block's sides as far as they lie in the frame. */
// @inline
export function shownW4(): i32 {
  return min(Here.w4, Pic.columns - Here.column);
}

// @inline
export function shownH4(): i32 {
  return min(Here.h4, Pic.rows - Here.row);
}

/** Size_Group */
// @inline
export function sizeGroup(): i32 {
  return min(min(Here.widthLog2, Here.heightLog2), 3);
}

export function enterIntoGrid(block: Block): void {
  const stride = Pic.gridStride;
  const entries = i32x4.splat(changetype<i32>(block));
  const bytes: usize = 4 * Here.w4;
  let at = gridAt(Here.column, Here.row);
  const end = at + shownH4() * stride;
  if (bytes == 4) for (; at < end; at += stride) store<usize>(at, changetype<usize>(block));
  else if (bytes == 8) for (; at < end; at += stride) v128.store64_lane(at, entries, 0);
  else if (bytes == 16) for (; at < end; at += stride) v128.store(at, entries);
  else {
    for (; at < end; at += stride) {
      for (let x = at; x < at + bytes; x += 32) {
        v128.store(x, entries);
        v128.store(x, entries, 16);
      }
    }
  }
}

// prettier-ignore
const FIRST_BYTES = memory.data<u64>([0xffffffffffffffff, 0xffffffffffffffff, 0, 0], 16);

/** Sets 1 to 32 bytes. It reads and writes back up to 15 bytes beyond them. */
// @inline
export function fillBytes(at: usize, value: i32, count: i32): void {
  const values = i8x16.splat(i8(value));
  if (count > 16) {
    v128.store(at, values);
    at += 16;
    count -= 16;
  }
  v128.store(at, v128.bitselect(values, v128.load(at), v128.load(FIRST_BYTES + 16 - count)));
}
