// Writes block data as it is decoded. Rows count only once their macroblock, or pair, has turned out sound.

import { BlockField, BlockMode, BlockParity, PartField, TransformField } from '../../blocks/layout';
import { mvX, mvY } from '../common/vectors';
import { bitPosition, firstIntraType } from './elements';
import { MbType } from './macroblock-types';
import { firstPart, motionAt, Part, PART_BYTES, Parts, refIndexAt } from './motion';
import { Qp } from './qp';
import { codedOf, Flag, has, quarterOfBlock, Record, zigzagBlock } from './record';
import { referenceOf, viewOf } from './references';
import { frameLine, job, Mb, Pic, slice } from './state';
import { SliceType } from './structures';
import { Trace } from './trace';

class Log {
  static blockCount: i32 = 0;
  static partCount: i32 = 0;
  static transformCount: i32 = 0;
  /** The position in the slice at the end of the block before. */
  static earlierBits: i32 = 0;
}

const TEMPORAL = 16;

export function startLoggedSlice(): void {
  dropLoggedUnit();
  Log.earlierBits = slice().dataBitOffset;
  Trace.startsSlice = true;
}

export function endLoggedUnit(): void {
  job().blockCount = Log.blockCount;
  job().partCount = Log.partCount;
  job().transformCount = Log.transformCount;
  job().traceCount = Trace.count;
}

export function dropLoggedUnit(): void {
  Log.blockCount = job().blockCount;
  Log.partCount = job().partCount;
  Log.transformCount = job().transformCount;
  Trace.count = job().traceCount;
}

/** The last block also pays for ending the slice, up to the byte with the stop bit. */
export function endLoggedSlice(): void {
  const bits = rowOf(job().blockRows, Log.blockCount - 1, BlockField.Count) + BlockField.Bits * 4;
  store<i32>(bits, load<i32>(bits) + max((slice().dataBitEnd | 7) + 1 - Log.earlierBits, 0));
}

// @inline
function rowOf(table: usize, index: i32, fields: i32): usize {
  return table + index * fields * 4;
}

// @inline
function set(row: usize, field: i32, value: i32): void {
  store<i32>(row + field * 4, value);
}

export function logMacroblock(): void {
  const row = rowOf(job().blockRows, Log.blockCount++, BlockField.Count);
  const earlierParts = Log.partCount;
  const earlierTransforms = Log.transformCount;
  const isIntra = has(Mb.record, Flag.Intra);
  const intraType = Mb.type - firstIntraType();
  let direct = 0;
  if (isIntra) logIntraParts(intraType);
  else direct = logInterParts();
  if (Mb.type != MbType.Skipped && intraType != MbType.Pcm) logTransforms();

  const bits = bitPosition();
  set(row, BlockField.X, Mb.column << 4);
  set(row, BlockField.Y, frameLine(Mb.row, Mb.isField, 0));
  set(row, BlockField.Width, 16);
  set(row, BlockField.Height, 16);
  set(row, BlockField.Mode, isIntra ? BlockMode.Intra : Mb.type == MbType.Skipped ? BlockMode.Skip : BlockMode.Inter);
  set(row, BlockField.Qp, Qp.luma);
  set(row, BlockField.FirstPart, earlierParts);
  set(row, BlockField.PartCount, Log.partCount - earlierParts);
  set(row, BlockField.FirstTransform, earlierTransforms);
  set(row, BlockField.TransformCount, Log.transformCount - earlierTransforms);
  set(row, BlockField.Bits, max(bits - Log.earlierBits, 0));
  set(row, BlockField.Slice, slice().index);
  set(row, BlockField.Parity, Mb.isField ? BlockParity.Top + (Mb.row & 1) : BlockParity.Both);
  set(row, BlockField.Direct, direct && !slice().direct_spatial_mv_pred_flag ? direct | TEMPORAL : direct);
  Log.earlierBits = bits;
}

/** The size is in blocks. The part has no motion yet. */
function logPart(block: i32, width: i32, height: i32, intraMode: i32): usize {
  const row = rowOf(job().partRows, Log.partCount++, PartField.Count);
  set(row, PartField.X, (Mb.column << 4) + ((block & 3) << 2));
  set(row, PartField.Y, frameLine(Mb.row, Mb.isField, block & 12));
  set(row, PartField.Width, width << 2);
  set(row, PartField.Height, height << 2);
  set(row, PartField.IntraMode, intraMode);
  set(row, PartField.MergeIndex, -1);
  v128.store(row + PartField.RefIndex0 * 4, i32x4(-1, 0, 0, 0));
  v128.store(row + PartField.RefIndex1 * 4, i32x4(-1, 0, 0, 0));
  return row;
}

function logIntraParts(type: i32): void {
  if (type != MbType.IntraNxN) {
    logPart(0, 4, 4, type == MbType.Pcm ? -1 : (type - 1) & 3);
    return;
  }
  const size = has(Mb.record, Flag.Transform8x8) ? 2 : 1;
  for (let index = 0; index < 16; index += size * size) {
    logPart(zigzagBlock(index), size, size, load<u8>(Mb.record + zigzagBlock(index), Record.IntraModes));
  }
}

/** Returns a bit for each direct quarter. */
function logInterParts(): i32 {
  let direct = 0;
  for (let at = firstPart(); at < Parts.end; at += PART_BYTES) {
    const part = changetype<Part>(at);
    const row = logPart(part.block, part.width, part.height, -1);
    if (!part.lists) direct |= part.width == 4 ? 15 : 1 << quarterOfBlock(part.block);
    logList(row, 0, part.block);
    if (Pic.sliceType == SliceType.B) logList(row + (PartField.RefIndex1 - PartField.RefIndex0) * 4, 1, part.block);
  }
  return direct;
}

// @inline
function logList(row: usize, list: i32, block: i32): void {
  const motion = motionAt(list, block);
  const refIndex = refIndexAt(motion);
  if (refIndex < 0) return;
  // Otherwise prediction does this.
  if (PARSE_ONLY) referenceOf(viewOf(list, refIndex)).isUsed = 1;
  set(row, PartField.RefIndex0, refIndex);
  set(row, PartField.RefPoc0, viewOf(list, refIndex).poc);
  set(row, PartField.MvX0, mvX(load<u32>(motion)));
  set(row, PartField.MvY0, mvY(load<u32>(motion)));
}

/** An inter macroblock without luma levels has no transform size. */
function logTransforms(): void {
  if (!has(Mb.record, Flag.Intra) && !(i32(load<u8>(Mb.record, Record.Pattern)) & 15)) return;
  const size = has(Mb.record, Flag.Transform8x8) ? 2 : 1;
  for (let index = 0; index < 16; index += size * size) {
    const row = rowOf(job().transformRows, Log.transformCount++, TransformField.Count);
    const block = zigzagBlock(index);
    set(row, TransformField.X, (Mb.column << 4) + ((block & 3) << 2));
    set(row, TransformField.Y, frameLine(Mb.row, Mb.isField, block & 12));
    set(row, TransformField.Size, size << 2);
    set(row, TransformField.Coded, (codedOf(Mb.record) >> block) & 1);
  }
}
