// 5.11.15 to 5.11.17: the sizes of a block's transforms.

import { Block } from '../records';
import { txHeightLog2, txSizeOf, txWidthLog2 } from '../sizes';
import { job, Pic } from '../state';
import { BlockSize, TxSize } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readOfThree } from './coder';
import { above, fillBytes, Here, left } from './neighbours';
import { ABOVE_TX_SIDES, cdfAt, LEFT_TX_SIDES, scratch, TX_LEAVES } from './scratch';

export const LARGEST_TX_LOG2 = 4;
const MAX_TREE_DEPTH = 2;

/** Of an inter block's luma tree. A leaf is four bytes: its column and row in the block, and its size. */
export class Leaves {
  static next: usize = 0;
  static end: usize = 0;
}

// @inline
function aboveSides(column: i32): usize {
  return scratch(ABOVE_TX_SIDES) + column;
}

// @inline
function leftSides(row: i32): usize {
  return scratch(LEFT_TX_SIDES) + (row & 31);
}

export function readTransformSizes(block: Block): void {
  const widthLog2 = Here.widthLog2;
  const heightLog2 = Here.heightLog2;
  let size: i32 = TxSize.T4x4;
  Leaves.next = Leaves.end = scratch(TX_LEAVES);
  if (!block.isLossless) {
    size = txSizeOf(min(widthLog2, LARGEST_TX_LOG2), min(heightLog2, LARGEST_TX_LOG2));
    block.chromaTxSize = u8(txSizeOf(min(max(widthLog2 - Pic.subX, 0), 3), min(max(heightLog2 - Pic.subY, 0), 3)));
  }
  block.txSize = u8(size);
  if (!job().tx_mode_select) return;
  if (block.isInter && block.skip) {
    fillBytes(aboveSides(Here.column), widthLog2, Here.w4);
    fillBytes(leftSides(Here.row), heightLog2, Here.h4);
    return;
  }
  if (!block.isLossless && block.size != BlockSize.B4x4) {
    if (block.isInter) {
      for (let y = 0; y < Here.h4; y += 16) for (let x = 0; x < Here.w4; x += 16) readTree(x, y, size, 0);
      return;
    }
    for (let depth = readDepth(size); depth > 0; depth--) size = halfOf(size);
    block.txSize = u8(size);
  }
  fillBytes(aboveSides(Here.column), txWidthLog2(size), Here.w4);
  fillBytes(leftSides(Here.row), txHeightLog2(size), Here.h4);
}

/** Split_Tx_Size */
function halfOf(size: TxSize): TxSize {
  const widthLog2 = txWidthLog2(size);
  const heightLog2 = txHeightLog2(size);
  return txSizeOf(widthLog2 - i32(widthLog2 >= heightLog2), heightLog2 - i32(heightLog2 >= widthLog2));
}

// @inline
function readDepth(largest: TxSize): i32 {
  const widthLog2 = txWidthLog2(largest);
  const heightLog2 = txHeightLog2(largest);
  const ofAbove = above().isInter ? ctz(i32(above().w4)) : i32(load<u8>(aboveSides(Here.column)));
  const ofLeft = left().isInter ? ctz(i32(left().h4)) : i32(load<u8>(leftSides(Here.row)));
  const context = i32(Here.hasAbove && ofAbove >= widthLog2) + i32(Here.hasLeft && ofLeft >= heightLog2);
  const category = max(widthLog2, heightLog2) - 1;
  const cdf = cdfAt(Cdf.TxDepth, 8 * (3 * category + context));
  return category ? readOfThree(cdf) : readFlag(cdf);
}

function readTree(x: i32, y: i32, size: TxSize, depth: i32): void {
  const column = Here.column + x;
  const row = Here.row + y;
  if (column >= Pic.columns || row >= Pic.rows) return;
  const widthLog2 = txWidthLog2(size);
  const heightLog2 = txHeightLog2(size);
  if (size != TxSize.T4x4 && depth < MAX_TREE_DEPTH) {
    const rootLog2 = min(max(Here.widthLog2, Here.heightLog2), LARGEST_TX_LOG2);
    const finer = i32(i32(load<u8>(aboveSides(column))) < widthLog2) + i32(i32(load<u8>(leftSides(row))) < heightLog2);
    if (readFlag(cdfAt(Cdf.TxSplit, 4 * (6 * (LARGEST_TX_LOG2 - rootLog2) + 3 * i32(depth > 0) + finer)))) {
      const half = halfOf(size);
      for (let down = 0; down < 1 << heightLog2; down += 1 << txHeightLog2(half)) {
        for (let along = 0; along < 1 << widthLog2; along += 1 << txWidthLog2(half)) {
          readTree(x + along, y + down, half, depth + 1);
        }
      }
      return;
    }
  }
  store<i32>(Leaves.end, x | (y << 8) | (size << 16));
  Leaves.end += 4;
  fillBytes(aboveSides(column), widthLog2, 1 << widthLog2);
  fillBytes(leftSides(row), heightLog2, 1 << heightLog2);
}
