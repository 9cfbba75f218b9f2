// What the parser records of a block for its explanation, besides its vectors.

import { spendBits } from '../../common/trace-residual';
import { BitsField } from '../../common/trace-row';
import { isTracing, setField, traceLevels, traceUnit } from '../../superblock/trace';
import { UnitField, UnitFlag } from '../../superblock/trace-layout';
import { Block, endOf, levelsOf, Transform } from '../records';
import { job, Pic, segmentOf, tile } from '../state';
import { BlockSize } from '../symbols';
import { bitsReadSince } from './bool-decoder';

/** Where `levelColumn` finds its part of a word. */
const COLUMN_SHIFT = 5;

/** What was read since the last call is of this kind. */
// @inline
export function countBits(kind: BitsField): void {
  if (isTracing()) traceBits(kind);
}

function traceBits(kind: BitsField): void {
  spendBits(kind, min(bitsReadSince(tile().data), 8 * tile().dataBytes));
}

/** Once all of it has been read. */
export function traceBlock(block: Block): void {
  traceBits(BitsField.Residual);
  if (!PARSE_ONLY) traceTransforms(block);
  const row = traceUnit(8 * i32(block.column), 8 * i32(block.row));
  // Each square's size comes after those of its halves, and the smallest's after that of its quarters too.
  const size = i32(block.size);
  setField(row, UnitField.Cut, size < BlockSize.B8x8 ? BlockSize.B8x8 - size : (BlockSize.B64x64 - size) % 3);
  setField(row, UnitField.Flags, block.skipFlag ? UnitFlag.Skip : 0);
  setField(row, UnitField.BaseQIndex, job().base_q_idx);
  setField(row, UnitField.PreviousQIndex, job().base_q_idx);
  setField(row, UnitField.CurrentQIndex, job().base_q_idx);
  setField(row, UnitField.Segment, job().segmentation_enabled ? i32(block.segmentId) : -1);
  setField(row, UnitField.SegmentDelta, segmentOf(block.segmentId).qDelta);
  setField(row, UnitField.HorizontalFilter, block.filter);
  setField(row, UnitField.VerticalFilter, block.filter);
  setField(row, UnitField.ChromaMode, block.isInter ? -1 : i32(block.uvMode));
}

function traceTransforms(block: Block): void {
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    const plane = i32(transform.plane);
    const left = i32(transform.x) - ((8 * i32(block.column)) >> (plane ? Pic.subX : 0));
    const top = i32(transform.y) - ((8 * i32(block.row)) >> (plane ? Pic.subY : 0));
    const side = 4 << i32(transform.size);
    traceLevels(plane, left, top, side, side, levelsOf(transform), transform.count, COLUMN_SHIFT);
  }
}
