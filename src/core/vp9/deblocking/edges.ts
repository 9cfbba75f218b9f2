// 8.8.2, as far as one block can tell. An edge takes its filter from the block after it.

import { chromaMaps, clearMaps, LENGTH_STEP, LINE_BYTES, lumaMap } from '../../superblock/deblocking/maps';
import { markLines, span, unitBytes } from '../../superblock/deblocking/maps';
import { Block } from '../records';
import { job, Pic } from '../state';

class Maps {
  static unitBytes: usize = 0;
  /** From one row of superblocks to the next. */
  static stride: usize = 0;
}

/** For each task. If it filters each row before it starts on the next, all rows use the same maps, which stay in the cache. */
export function layOutMaps(isRowByRow: bool): void {
  Maps.unitBytes = unitBytes(Pic.subX + Pic.subY);
  Maps.stride = isRowByRow ? 0 : ((Pic.columns + 7) >> 3) * Maps.unitBytes;
}

/** The maps of the superblock that has an 8x8 block. */
// @inline
export function unitAt(column: i32, row: i32): usize {
  return job().deblockingMemory + (row >> 3) * Maps.stride + (column >> 3) * Maps.unitBytes;
}

// @inline
function entriesOf(block: Block, txSize: i32): v128 {
  return i8x16.splat(i8(LENGTH_STEP * min(txSize + 1, 3) + block.filterLevel));
}

/** For every block, in decoding order within its tile. Tiles may do this at the same time. */
export function noteEdges(block: Block): void {
  const subX = Pic.subX,
    subY = Pic.subY;
  const unit = unitAt(block.column, block.row);
  // In places of four samples.
  let x = 2 * (i32(block.column) & 7),
    y = 2 * (i32(block.row) & 7);
  let width = 2 * i32(block.w8),
    height = 2 * i32(block.h8);
  if ((x | y) == 0) clearMaps(unit, Maps.unitBytes);
  if (!block.filterLevel) return;

  // A skipped inter block has no edges inside.
  const isSolid = block.isInter & block.skip;
  let spacing = select(16, 1 << i32(block.txSize), isSolid);
  let entries = entriesOf(block, block.txSize);
  markLines(lumaMap(unit, true), x, x + width, spacing, v128.and(entries, span(false, y, height)));
  markLines(lumaMap(unit, false), y, y + height, spacing, v128.and(entries, span(false, x, width)));

  // Each 8x8 samples of chroma follow the first block that they have.
  if (((x >> 1) & subX) | ((y >> 1) & subY)) return;
  x >>= subX;
  y >>= subY;
  width = max(width >> subX, 2);
  height = max(height >> subY, 2);
  spacing = select(16, 1 << i32(block.chromaTxSize), isSolid);
  entries = entriesOf(block, block.chromaTxSize);

  let map = chromaMaps(unit, true, subX + subY);
  markLines(map, x, x + width, spacing, v128.and(entries, span(true, y, height)));
  if (!subY) {
    markLines(map + ((16 * LINE_BYTES) >> subX), x, x + width, spacing, v128.and(entries, span(true, y - 8, height)));
  }
  map = chromaMaps(unit, false, subX + subY);
  markLines(map, y, y + height, spacing, v128.and(entries, span(true, x, width)));
  if (!subX) {
    markLines(map + ((16 * LINE_BYTES) >> subY), y, y + height, spacing, v128.and(entries, span(true, x - 8, width)));
  }
}
