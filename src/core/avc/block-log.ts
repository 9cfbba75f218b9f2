// Writes block data as it is decoded. Rows count only once their macroblock, or pair, has turned out sound.

import { BlockField, BlockMode, BlockParity, PartField, TransformField } from '../../blocks/layout';
import { forgetBlock } from '../common/trace-residual';
import { BitsField } from '../common/trace-row';
import { mvX, mvY } from '../common/vectors';
import { bitPosition, firstIntraType } from './elements';
import { MbType } from './macroblock-types';
import { firstPart, motionAt, Part, PART_BYTES, Parts, refIndexAt } from './motion';
import { Qp } from './qp';
import { blockOfQuarter, codedOf, Flag, flagsOf, has, patternOf, quarterOfBlock, Record, UNUSED } from './record';
import { zigzagBlock } from './record';
import { referenceOf, viewOf } from './references';
import { frameLine, job, Mb, Pic, slice } from './state';
import { SliceType } from './structures';
import { countBits, Trace } from './trace';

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
  forgetBlock();
  countBits(BitsField.Partition);
  // Those of a macroblock that was not traced are still there.
  Mb.subTypes = 0;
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
  const x = Mb.column << 4;
  const y = frameLine(Mb.row, Mb.isField, 0);
  const bits = bitPosition();
  const flags = flagsOf(Mb.record);
  const earlierParts = Log.partCount;
  set(row, BlockField.X, x);
  set(row, BlockField.Y, y);
  set(row, BlockField.Width, 16);
  set(row, BlockField.Height, 16);
  set(
    row,
    BlockField.Mode,
    flags & Flag.Intra ? BlockMode.Intra : select<i32>(BlockMode.Inter, BlockMode.Skip, flags & Flag.NotSkipped),
  );
  set(row, BlockField.Qp, Qp.luma);
  set(row, BlockField.FirstPart, earlierParts);
  set(row, BlockField.FirstTransform, Log.transformCount);
  set(row, BlockField.TransformCount, 0);
  set(row, BlockField.Bits, max(bits - Log.earlierBits, 0));
  set(row, BlockField.Slice, slice().index);
  set(row, BlockField.Parity, Mb.isField ? BlockParity.Top + (Mb.row & 1) : BlockParity.Both);
  Log.earlierBits = bits;
  if (flags & Flag.Intra) {
    set(row, BlockField.Direct, 0);
    logIntra(row, x, y);
  } else {
    const direct = logInterParts(x, y);
    set(
      row,
      BlockField.Direct,
      direct | select<i32>(TEMPORAL, 0, i32(direct != 0) & ~slice().direct_spatial_mv_pred_flag),
    );
    // Without luma levels there is no transform size.
    if (patternOf(Mb.record) & 15) logTransforms(row, x, y);
  }
  set(row, BlockField.PartCount, Log.partCount - earlierParts);
}

/** All but its motion. The macroblock lies at `x` and `y`, and the size is in blocks. */
// @inline
function setPart(row: usize, x: i32, y: i32, block: i32, width: i32, height: i32, intraMode: i32): void {
  set(row, PartField.X, x + ((block & 3) << 2));
  set(row, PartField.Y, y + ((block & 12) << Mb.isField));
  set(row, PartField.Width, width << 2);
  set(row, PartField.Height, height << 2);
  set(row, PartField.IntraMode, intraMode);
  set(row, PartField.MergeIndex, -1);
}

// @inline
function setUnused(row: usize, firstField: i32): void {
  v128.store(row + firstField * 4, i32x4(UNUSED, 0, 0, 0));
}

function logIntra(blockRow: usize, x: i32, y: i32): void {
  const type = Mb.type - firstIntraType();
  const size = type != MbType.IntraNxN ? 4 : has(Mb.record, Flag.Transform8x8) ? 2 : 1;
  const wholeMode = type == MbType.Pcm ? -1 : (type - 1) & 3;
  for (let index = 0; index < 16; index += size * size) {
    const row = rowOf(job().partRows, Log.partCount++, PartField.Count);
    const block = zigzagBlock(index);
    setPart(row, x, y, block, size, size, size == 4 ? wholeMode : i32(load<u8>(Mb.record + block, Record.IntraModes)));
    setUnused(row, PartField.RefIndex0);
    setUnused(row, PartField.RefIndex1);
  }
  if (type != MbType.Pcm) logTransforms(blockRow, x, y);
}

/** Returns a bit for each direct quarter. */
// @inline
function logInterParts(x: i32, y: i32): i32 {
  let direct = 0;
  let row = rowOf(job().partRows, Log.partCount, PartField.Count);
  let at = firstPart();
  Log.partCount += (Parts.end - at) / PART_BYTES;
  do {
    const part = changetype<Part>(at);
    const block = i32(part.block);
    const width = i32(part.width);
    direct |= select<i32>(0, select<i32>(15, 1 << quarterOfBlock(block), width == 4), part.lists);
    setPart(row, x, y, block, width, part.height, -1);
    logList(row, 0, block);
    if (Pic.sliceType == SliceType.B) logList(row + (PartField.RefIndex1 - PartField.RefIndex0) * 4, 1, block);
    else setUnused(row, PartField.RefIndex1);
    row += PartField.Count * 4;
  } while ((at += PART_BYTES) < Parts.end);
  return direct;
}

/** A list that is unused has the vector 0, and a view whose order count is 0. */
// @inline
function logList(row: usize, list: i32, block: i32): void {
  const motion = motionAt(list, block);
  const refIndex = refIndexAt(motion);
  const vector = load<u32>(motion);
  const view = viewOf(list, refIndex);
  set(row, PartField.RefIndex0, refIndex);
  set(row, PartField.RefPoc0, view.poc);
  set(row, PartField.MvX0, mvX(vector));
  set(row, PartField.MvY0, mvY(vector));
  // Otherwise prediction does this.
  if (PARSE_ONLY) referenceOf(view).isUsed = 1;
}

function logTransforms(blockRow: usize, x: i32, y: i32): void {
  const row = rowOf(job().transformRows, Log.transformCount, TransformField.Count);
  const coded = codedOf(Mb.record);
  const count = has(Mb.record, Flag.Transform8x8) ? 4 : 16;
  set(blockRow, BlockField.TransformCount, count);
  Log.transformCount += count;
  if (count == 4) setFourTransforms(row, x, y, 8, coded);
  else {
    for (let quarter = 0; quarter < 4; quarter++) {
      const top = y + (((quarter & 2) << 2) << Mb.isField);
      const rows = rowOf(row, 4 * quarter, TransformField.Count);
      setFourTransforms(rows, x + ((quarter & 1) << 3), top, 4, coded >> blockOfQuarter(quarter));
    }
  }
}

/** Two by two. `coded` starts with the bit of the first. */
// @inline
function setFourTransforms(row: usize, x: i32, y: i32, size: i32, coded: u32): void {
  const lower = y + (size << Mb.isField);
  setTransform(row, x, y, size, coded);
  setTransform(rowOf(row, 1, TransformField.Count), x + size, y, size, coded >> (size >> 2));
  setTransform(rowOf(row, 2, TransformField.Count), x, lower, size, coded >> size);
  setTransform(rowOf(row, 3, TransformField.Count), x + size, lower, size, coded >> (size + (size >> 2)));
}

// @inline
function setTransform(row: usize, x: i32, y: i32, size: i32, coded: u32): void {
  set(row, TransformField.X, x);
  set(row, TransformField.Y, y);
  set(row, TransformField.Size, size);
  set(row, TransformField.Coded, coded & 1);
}
