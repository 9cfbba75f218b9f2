// 8.4.1.2.1: the motion that a reference picture keeps, and how direct prediction finds its collocated block there.
//
// A record has a word for each quarter, which names its reference, and then the vectors: of the four corners where only
// those can be asked for, or of all blocks.

import { VerticalScale } from './trace-layout';
import { LIST_BYTES, quarterOfBlock, Record } from './record';
import { awaitLines, Lists, referenceOf, viewOf } from './references';
import { job, Mb } from './state';
import { CORNER_MOTION_BYTES, Frame, Structure } from './structures';

/** The bits of a quarter's word. */
export enum Kept {
  FirstReference = 1,
  Field = 2,
}

/** Above those bits is the `View.id`, which is 0 if the macroblock is intra. */
export const PICTURE_SHIFT = 2;

const VECTORS: usize = 16;

// @inline
function keptAt(frame: usize, row: i32): usize {
  return changetype<Frame>(frame).motion + (row * job().widthInMbs + Mb.column) * job().motionBytes;
}

// @inline
export function keepIntra(): void {
  v128.store(keptAt(job().frame, Mb.row), i32x4.splat(Mb.isField * Kept.Field));
}

/** What list 0 has, or else list 1. */
// @inline
function either(offset: usize, listBytes: usize, usesList1: v128): v128 {
  return v128.bitselect(v128.load(Mb.record + offset + listBytes), v128.load(Mb.record + offset), usesList1);
}

export function keepMotion(): void {
  const kept = keptAt(job().frame, Mb.row);
  const usesList1 = i32x4.eq(v128.load(Mb.record, Record.Pictures), i32x4.splat(0));
  const upper = v128.shuffle<i32>(usesList1, usesList1, 0, 0, 1, 1);
  const lower = v128.shuffle<i32>(usesList1, usesList1, 2, 2, 3, 3);
  const upperSources = i32x4.shr_s(either(Record.Sources, LIST_BYTES, upper), 24);
  const lowerSources = i32x4.shr_s(either(Record.Sources + 32, LIST_BYTES, lower), 24);
  // Each quarter's index is there twice, as two halves of a lane.
  const isFirst = i32x4.eq(i16x8.narrow_i32x4_s(upperSources, lowerSources), i32x4.splat(0));
  const pictures = i32x4.shl(either(Record.Pictures, 16, usesList1), PICTURE_SHIFT);
  v128.store(kept, i32x4.sub(v128.or(pictures, i32x4.splat(Mb.isField * Kept.Field)), isFirst));
  if (job().motionBytes == CORNER_MOTION_BYTES) v128.store(kept, either(Record.Corners, 16, usesList1), VECTORS);
  else {
    for (let row = 0; row < 64; row += 16)
      v128.store(kept + row, either(row, LIST_BYTES, row < 32 ? upper : lower), VECTORS);
  }
}

/** What `findCollocated` and `readCollocated` found. */
export class Col {
  static frame: usize = 0;
  static scale: VerticalScale = VerticalScale.OneToOne;
  /** Of the macroblock; with `FrameToField`, of the upper one of two. */
  static row: i32 = 0;
  /** Of the block, from the top of that macroblock. */
  static y: i32 = 0;
  static word: i32 = 0;
  static vector: u32 = 0;
}

export function findCollocated(): void {
  const view = viewOf(1, 0);
  const reference = referenceOf(view);
  Col.frame = reference.frame;
  Col.scale = VerticalScale.OneToOne;
  Col.row = Mb.row;
  if (job().motionBytes == CORNER_MOTION_BYTES) {
    awaitLines(view, Mb.y + 1);
    return;
  }
  const pair = Mb.row & ~1;
  awaitLines(view, (pair * 16 + 18) >> Mb.isField);
  const isFieldPair = changetype<Frame>(reference.frame).isFieldPair != 0;
  const isField = isFieldPair || (load<i32>(keptAt(reference.frame, pair)) & Kept.Field) != 0;
  if (Mb.isField) {
    if (isFieldPair) Col.row = pair + i32((view.id & 3) == Structure.Bottom);
    else if (!isField) {
      Col.row = pair;
      Col.scale = VerticalScale.FrameToField;
    }
  } else if (isField) {
    Col.row = pair + i32(abs(reference.topPoc - Lists.poc) >= abs(reference.bottomPoc - Lists.poc));
    Col.scale = VerticalScale.FieldToFrame;
  }
}

/** For a block of the current macroblock, which with direct_8x8_inference_flag is a corner. */
// @inline
export function readCollocated(block: i32): void {
  let y = block & 12;
  if (Col.scale == VerticalScale.FrameToField) y *= 2;
  else if (Col.scale == VerticalScale.FieldToFrame) y = 8 * (Mb.row & 1) + ((y >> 3) << 2);
  const kept = keptAt(Col.frame, Col.row + (y >> 4));
  const source = (y & 12) | (block & 3);
  Col.y = y;
  Col.word = load<i32>(kept + quarterOfBlock(source) * 4);
  const vector = load<u32>(
    kept + (job().motionBytes == CORNER_MOTION_BYTES ? quarterOfBlock(source) : source) * 4,
    VECTORS,
  );
  Col.vector = select<u32>(vector, 0, Col.word >> PICTURE_SHIFT);
}

/** Where the corners are all that is kept: a bit for each quarter that has reference 0 and moves at most 1 each way. */
// @inline
export function stillCorners(): i32 {
  const view = viewOf(1, 0);
  awaitLines(view, Mb.y + 1);
  const kept = keptAt(referenceOf(view).frame, Mb.row);
  const moves = i16x8.sub_sat_u(i16x8.abs(v128.load(kept, VECTORS)), i16x8.splat(1));
  return i32x4.bitmask(v128.and(i32x4.eq(moves, i32x4.splat(0)), i32x4.shl(v128.load(kept), 31)));
}
