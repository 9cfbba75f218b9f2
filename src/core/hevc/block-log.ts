// Writes block data as it is decoded. Each substream has its own stretch of the tables, and counts rows from its start.

import { BlockField, BlockMode, BlockParity, PartField, TransformField } from '../../blocks/layout';
import { mvX, mvY } from '../common/vectors';
import { bandwidthTools } from '../extension/bandwidth';
import { bitsReadSince } from './cabac';
import { listMotion, referenceOf, refIdxOf } from './motion';
import { Qp } from './qp-prediction';
import { Cu, job, slice } from './state';
import { Substream } from './structures';

class Log {
  static blocks: usize = 0;
  static parts: usize = 0;
  static transforms: usize = 0;
  static blockCount: i32 = 0;
  static partCount: i32 = 0;
  static transformCount: i32 = 0;
  /** The counts, and the bits read, at the end of the block before. */
  static earlierParts: i32 = 0;
  static earlierTransforms: i32 = 0;
  static earlierBits: i32 = 0;
  static data: usize = 0;
}

export function startLog(substream: Substream): void {
  const picture = job();
  const unitsBefore = substream.address << (2 * (picture.CtbLog2SizeY - 2));
  Log.blocks = rowOf(picture.blockRows, unitsBefore >> 2, BlockField.Count);
  Log.parts = rowOf(picture.partRows, unitsBefore, PartField.Count);
  Log.transforms = rowOf(picture.transformRows, unitsBefore, TransformField.Count);
  Log.blockCount = Log.partCount = Log.transformCount = 0;
  Log.earlierParts = Log.earlierTransforms = Log.earlierBits = 0;
  Log.data = substream.data;
}

export function endLog(substream: Substream): void {
  if (Log.blockCount) {
    // The last block also pays for ending the substream, though not for padding.
    let end = substream.dataEnd;
    while (end > Log.data && load<u8>(end - 1) == 0) end--;
    const bits = rowOf(Log.blocks, Log.blockCount - 1, BlockField.Count) + BlockField.Bits * 4;
    store<i32>(bits, load<i32>(bits) + max(i32(end - Log.data) * 8 - Log.earlierBits, 0));
  }
  substream.blockCount = Log.blockCount;
  substream.partCount = Log.partCount;
  substream.transformCount = Log.transformCount;
}

// @inline
function rowOf(table: usize, index: i32, fields: i32): usize {
  return table + index * fields * 4;
}

// @inline
function set(row: usize, field: i32, value: i32): void {
  store<i32>(row + field * 4, value);
}

/** At the end of a coding unit. */
export function logBlock(mode: BlockMode): void {
  const row = rowOf(Log.blocks, Log.blockCount++, BlockField.Count);
  const bits = bitsReadSince(Log.data);
  set(row, BlockField.X, Cu.x);
  set(row, BlockField.Y, Cu.y);
  set(row, BlockField.Width, 1 << Cu.log2Size);
  set(row, BlockField.Height, 1 << Cu.log2Size);
  set(row, BlockField.Mode, mode);
  set(row, BlockField.Qp, Qp.luma);
  set(row, BlockField.FirstPart, Log.earlierParts);
  set(row, BlockField.PartCount, Log.partCount - Log.earlierParts);
  set(row, BlockField.FirstTransform, Log.earlierTransforms);
  set(row, BlockField.TransformCount, Log.transformCount - Log.earlierTransforms);
  set(row, BlockField.Bits, max(bits - Log.earlierBits, 0));
  set(row, BlockField.Slice, slice().index);
  set(row, BlockField.Parity, BlockParity.Both);
  set(row, BlockField.Direct, 0);
  Log.earlierParts = Log.partCount;
  Log.earlierTransforms = Log.transformCount;
  Log.earlierBits = bits;
}

/** `intraMode` and `mergeIndex` are -1, and `motion` is 0, where they do not apply. */
export function logPart(x: i32, y: i32, width: i32, height: i32, intraMode: i32, mergeIndex: i32, motion: usize): void {
  const row = rowOf(Log.parts, Log.partCount++, PartField.Count);
  set(row, PartField.X, x);
  set(row, PartField.Y, y);
  set(row, PartField.Width, width);
  set(row, PartField.Height, height);
  set(row, PartField.IntraMode, EXTENSION && motion ? intraMode & ~bandwidthTools(width, height, motion) : intraMode);
  set(row, PartField.MergeIndex, mergeIndex);
  logList(row, 0, listMotion(motion, 0));
  logList(row + (PartField.RefIndex1 - PartField.RefIndex0) * 4, 1, listMotion(motion, 1));
}

// @inline
function logList(row: usize, list: i32, motion: u64): void {
  set(row, PartField.RefIndex0, motion ? refIdxOf(motion) : -1);
  set(row, PartField.RefPoc0, motion ? referenceOf(list, refIdxOf(motion)).poc : 0);
  set(row, PartField.MvX0, mvX(u32(motion)));
  set(row, PartField.MvY0, mvY(u32(motion)));
}

export function logTransform(x: i32, y: i32, size: i32, isCoded: bool): void {
  const row = rowOf(Log.transforms, Log.transformCount++, TransformField.Count);
  set(row, TransformField.X, x);
  set(row, TransformField.Y, y);
  set(row, TransformField.Size, size);
  set(row, TransformField.Coded, i32(isCoded));
}
