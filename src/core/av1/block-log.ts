// Writes block data from the records of a superblock.

import { BlockField, BlockMode, PartField, TransformField } from '../../blocks/layout';
import { mvX, mvY } from '../common/vectors';
import { Block, endOf, Transform } from './records';
import { txHeightLog2, txWidthLog2 } from './sizes';
import { referenceOf, tile } from './state';
import { BLOCK_BYTES } from './structures';
import { RefFrame } from './symbols';

export function logSuperblock(first: usize, end: usize): void {
  for (let at = first; at < end; at += BLOCK_BYTES)
    if (!changetype<Block>(at).isConcealed) logBlock(changetype<Block>(at));
}

// @inline
function put(row: usize, field: i32, value: i32): void {
  store<i32>(row + 4 * field, value);
}

function logBlock(block: Block): void {
  const row = tile().blockRows + 4 * BlockField.Count * tile().blockCount++;
  const area = i32x4.shl(i32x4(block.column, block.row, block.w4, block.h4), 2);
  const isIntra = block.ref0 == RefFrame.Intra;
  const firstTransform = tile().transformCount;
  logTransforms(block);
  v128.store(row, area);
  put(row, BlockField.Mode, isIntra ? BlockMode.Intra : block.skip ? BlockMode.Skip : BlockMode.Inter);
  put(row, BlockField.Qp, block.qIndex);
  put(row, BlockField.FirstPart, tile().partCount);
  put(row, BlockField.PartCount, 1);
  put(row, BlockField.FirstTransform, firstTransform);
  put(row, BlockField.TransformCount, tile().transformCount - firstTransform);
  put(row, BlockField.Bits, block.bits);
  put(row, BlockField.Slice, tile().index);
  put(row, BlockField.Parity, 0);
  put(row, BlockField.Direct, 0);

  const part = tile().partRows + 4 * PartField.Count * tile().partCount++;
  v128.store(part, area);
  put(part, PartField.IntraMode, block.isInter ? -1 : i32(block.yMode));
  put(part, PartField.MergeIndex, -1);
  v128.store(part, motionFields(block.ref0, block.mv0), 4 * PartField.RefIndex0);
  v128.store(part, motionFields(block.ref1, block.mv1), 4 * PartField.RefIndex1);
}

// @inline
function motionFields(refFrame: i32, vector: u32): v128 {
  if (refFrame <= RefFrame.Intra) return i32x4(-1, 0, 0, 0);
  return i32x4(refFrame - RefFrame.Last, referenceOf(refFrame).poc, mvX(vector), mvY(vector));
}

// @inline
function logTransforms(block: Block): void {
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    if (transform.plane != 0) continue;
    const row = tile().transformRows + 4 * TransformField.Count * tile().transformCount++;
    put(row, TransformField.X, transform.x);
    put(row, TransformField.Y, transform.y);
    put(row, TransformField.Size, (4 << txWidthLog2(transform.size)) | (4 << (16 + txHeightLog2(transform.size))));
    put(row, TransformField.Coded, i32(transform.count != 0));
  }
}
