// 5.11.34 to 5.11.36: the transform blocks of a block. The contexts keep the `Summary` bits of each four samples along
// an edge, sixteen to a word. Beyond the frame they stay 0.

import { Block, endOf, Transform, TRANSFORM_BYTES } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { Pic } from '../state';
import { TxSize, TxType } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag } from './coder';
import { readLevels, sizeContext, Summary } from './levels';
import { Here, Parser, shownH4, shownW4 } from './neighbours';
import { ABOVE_LEVELS, ABOVE_LEVELS_STRIDE, cdfAt, LEFT_LEVELS, scratch, TX_TYPES } from './scratch';
import { Leaves } from './transform-sizes';
import { chromaType, readLumaType } from './transform-types';

const EACH: u64 = 0x1111111111111111;
/** A large block is coded in pieces of 64x64 luma samples. */
const PIECE = 16;
/** The context of all_zero in luma, by whether each side has no, small or large levels (0, 1 or 2). */
const LUMA_CONTEXTS = memory.data<u8>([1, 2, 3, 2, 4, 5, 3, 5, 6]);

// @inline
function aboveWord(plane: i32, x4: i32): usize {
  return scratch(ABOVE_LEVELS) + plane * ABOVE_LEVELS_STRIDE + 8 * (x4 >> 4);
}

// @inline
function leftWord(plane: i32, y4: i32): usize {
  return scratch(LEFT_LEVELS) + 16 * plane + 8 * ((y4 >> 4) & 1);
}

/** Of 1 to 16 places from `start` on. */
// @inline
function maskOf(start: i32, count: i32): u64 {
  return (u64(-1) >> u64(u32(64 - 4 * count))) << u64(u32(4 * start));
}

export function readResidual(block: Block): void {
  block.transforms = block.transformsEnd = Parser.nextDetail;
  if (block.skip) {
    clearContexts(0, 0, 0);
    if (block.hasChroma) {
      clearContexts(1, Pic.subX, Pic.subY);
      clearContexts(2, Pic.subX, Pic.subY);
    }
    if (block.isInter) return;
  }
  const width = shownW4();
  const height = shownH4();
  for (let y = 0; y < height; y += PIECE) {
    for (let x = 0; x < width; x += PIECE) readPiece(block, x, y, min(width - x, PIECE), min(height - y, PIECE));
  }
  block.transformsEnd = Parser.nextDetail;
}

// @inline
function clearContexts(plane: i32, subX: i32, subY: i32): void {
  clearPlaces(aboveWord(plane, Here.column >> subX), Here.column >> subX, (Here.w4 + subX) >> subX);
  clearPlaces(leftWord(plane, Here.row >> subY), Here.row >> subY, (Here.h4 + subY) >> subY);
}

// @inline
function clearPlaces(word: usize, start: i32, count: i32): void {
  if (count > 16) v128.store(word, i32x4.splat(0));
  else store<u64>(word, load<u64>(word) & ~maskOf(start, count));
}

// @inline
function readPiece(block: Block, x: i32, y: i32, width: i32, height: i32): void {
  const column = Here.column + x;
  const row = Here.row + y;
  if (Leaves.next == Leaves.end) readPlane(block, 0, column, row, width, height, block.txSize);
  for (; Leaves.next < Leaves.end; Leaves.next += 4) {
    const leafX = i32(load<u8>(Leaves.next));
    const leafY = i32(load<u8>(Leaves.next, 1));
    if (((leafX ^ x) | (leafY ^ y)) >= PIECE) break;
    readTransform(block, 0, Here.column + leafX, Here.row + leafY, load<u8>(Leaves.next, 2));
  }
  if (!block.hasChroma) return;
  const subX = Pic.subX;
  const subY = Pic.subY;
  for (let plane = 1; plane < 3; plane++) {
    readPlane(
      block,
      plane,
      column >> subX,
      row >> subY,
      (width + subX) >> subX,
      (height + subY) >> subY,
      block.chromaTxSize,
    );
  }
}

// @inline
function readPlane(block: Block, plane: i32, x4: i32, y4: i32, width: i32, height: i32, size: TxSize): void {
  for (let y = y4; y < y4 + height; y += 1 << txHeightLog2(size)) {
    for (let x = x4; x < x4 + width; x += 1 << txWidthLog2(size)) readTransform(block, plane, x, y, size);
  }
}

function readTransform(block: Block, plane: i32, x4: i32, y4: i32, size: TxSize): void {
  const transform = changetype<Transform>(Parser.nextDetail);
  store<u64>(Parser.nextDetail, 0, TRANSFORM_BYTES - 8);
  transform.x = u16(4 * x4);
  transform.y = u16(4 * y4);
  transform.plane = u8(plane);
  transform.size = u8(size);
  if (block.skip) {
    Parser.nextDetail += TRANSFORM_BYTES;
    return;
  }

  const subX = select(Pic.subX, 0, plane);
  const subY = select(Pic.subY, 0, plane);
  const w4 = 1 << txWidthLog2(size);
  const h4 = 1 << txHeightLog2(size);
  const above = aboveWord(plane, x4);
  const left = leftWord(plane, y4);
  const aboveMask = maskOf(x4, min(w4, (Pic.columns >> subX) - x4));
  const leftMask = maskOf(y4, min(h4, (Pic.rows >> subY) - y4));
  const ofAbove = load<u64>(above) & aboveMask;
  const ofLeft = load<u64>(left) & leftMask;
  const isPart = i32(Here.w4 >> subX > w4) | i32(Here.h4 >> subY > h4);
  const context = plane
    ? 7 + i32(ofAbove > 0) + i32(ofLeft > 0) + 3 * isPart
    : isPart * i32(load<u8>(LUMA_CONTEXTS + 3 * gradeOf(ofAbove) + gradeOf(ofLeft)));

  let bits: u64 = 0;
  if (!readFlag(cdfAt(Cdf.AllZero, 4 * (13 * sizeContext(size) + context)))) {
    transform.type = u8(
      plane
        ? chromaType(block, size, load<u8>(typeAt(max(x4 << subX, Here.column), max(y4 << subY, Here.row))))
        : readLumaType(block, size),
    );
    const balance = dcBalance(ofAbove) + dcBalance(ofLeft);
    bits = EACH * u64(u32(readLevels(transform, i32(balance != 0) + i32(balance > 0))));
  }
  store<u64>(above, (load<u64>(above) & ~aboveMask) | (bits & aboveMask));
  store<u64>(left, (load<u64>(left) & ~leftMask) | (bits & leftMask));
  if (plane == 0 && block.isInter) noteLumaType(x4, y4, size, transform.type);
  Parser.nextDetail = endOf(transform);
}

// @inline
function gradeOf(places: u64): i32 {
  return i32((places & (EACH * Summary.AnyLevel)) > 0) + i32((places & (EACH * Summary.LargeLevels)) > 0);
}

// @inline
function dcBalance(places: u64): i32 {
  return i32(popcnt(places & (EACH * Summary.PositiveDc))) - i32(popcnt(places & (EACH * Summary.NegativeDc)));
}

// @inline
function typeAt(column: i32, row: i32): usize {
  return scratch(TX_TYPES) + PIECE * (row & (PIECE - 1)) + (column & (PIECE - 1));
}

/** A chroma transform starts where a luma one does, or else in the middle of a side of 64, which has the plain type. */
// @inline
function noteLumaType(column: i32, row: i32, size: TxSize, type: TxType): void {
  store<u8>(typeAt(column, row), type);
  const toMiddle = (txWidthLog2(size) >> 2) * 8;
  const downToMiddle = (txHeightLog2(size) >> 2) * 8;
  if (!(toMiddle | downToMiddle)) return;
  store<u8>(typeAt(column + toMiddle, row), type);
  store<u8>(typeAt(column, row + downToMiddle), type);
  store<u8>(typeAt(column + toMiddle, row + downToMiddle), type);
}
