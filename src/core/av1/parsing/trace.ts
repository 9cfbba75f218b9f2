// What the parser records of a block for its explanation, besides its vectors.

import { spendBits } from '../../common/trace-residual';
import { BitsField } from '../../common/trace-row';
import { isTracing, newRow, setField, traceLevels, traceUnit } from '../../superblock/trace';
import { PaletteField, TraceKind, UnitField, UnitFlag } from '../../superblock/trace-layout';
import { Block, endOf, levelsOf, paletteColors, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { job, Pic, segmentOf } from '../state';
import { bitsRead } from './coder';
import { Parser } from './neighbours';
import { Running } from './superblock-values';

/** Where `levelColumn` finds its part of a word. */
const COLUMN_SHIFT = 6;

/** What was read since the last call is of this kind. */
// @inline
export function countBits(kind: BitsField): void {
  if (isTracing()) traceBits(kind);
}

function traceBits(kind: BitsField): void {
  spendBits(kind, bitsRead());
}

/** Once all of it has been read. */
export function traceBlock(block: Block): void {
  traceBits(BitsField.Residual);
  if (!PARSE_ONLY) traceTransforms(block);
  tracePalette(block, 0, block.paletteSizeY);
  tracePalette(block, 1, block.paletteSizeUv);
  tracePalette(block, 2, block.paletteSizeUv);

  const row = traceUnit(4 * i32(block.column), 4 * i32(block.row));
  const isFirst = max(i32(block.column) - Parser.firstColumn, i32(block.row) - Parser.firstRow) < Pic.superblockSide;
  const flags =
    (block.skip ? UnitFlag.Skip : 0) |
    (block.skipMode ? UnitFlag.SkipMode : 0) |
    (job().delta_q_present ? UnitFlag.HasDeltaQ : 0) |
    (isFirst ? UnitFlag.InFirstSuperblock : 0);
  setField(row, UnitField.Cut, block.partition);
  setField(row, UnitField.Flags, flags);
  setField(row, UnitField.BaseQIndex, job().base_q_idx);
  setField(row, UnitField.PreviousQIndex, Running.previousQIndex);
  setField(row, UnitField.CurrentQIndex, Running.qIndex);
  setField(row, UnitField.Segment, job().segmentation_enabled ? i32(block.segmentId) : -1);
  setField(row, UnitField.SegmentDelta, segmentOf(block.segmentId).altQ);
  setField(row, UnitField.HorizontalFilter, block.horizontalFilter);
  setField(row, UnitField.VerticalFilter, block.verticalFilter);
  setField(row, UnitField.ChromaMode, block.hasChroma && !block.isInter ? i32(block.uvMode) : -1);
  setField(row, UnitField.ChromaAngleDelta, block.angleDeltaUv);
  setField(row, UnitField.CbAlpha, block.cflAlphaU);
  setField(row, UnitField.CrAlpha, block.cflAlphaV);
  setField(row, UnitField.Submode, block.isInter ? i32(block.interIntraMode) : i32(block.filterIntra) - 1);
  setField(row, UnitField.WedgeIndex, block.wedgeIndex);
  setField(row, UnitField.MaskSign, block.maskSign);
}

function traceTransforms(block: Block): void {
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    const plane = i32(transform.plane);
    const left = i32(transform.x) - 4 * (i32(block.column) >> (plane ? Pic.subX : 0));
    const top = i32(transform.y) - 4 * (i32(block.row) >> (plane ? Pic.subY : 0));
    const width = 4 << txWidthLog2(transform.size);
    const height = 4 << txHeightLog2(transform.size);
    traceLevels(plane, left, top, width, height, levelsOf(transform), transform.count, COLUMN_SHIFT);
  }
}

function tracePalette(block: Block, plane: i32, size: i32): void {
  if (size == 0) return;
  const row = newRow(TraceKind.Palette);
  setField(row, PaletteField.Plane, plane);
  setField(row, PaletteField.Size, size);
  memory.copy(row + 2 * PaletteField.Colors, paletteColors(block.extras, plane), 2 * size);
}
