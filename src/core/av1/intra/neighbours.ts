// What intra prediction may use of the blocks around it. Places are in samples of a plane, unless they are named
// `column` and `row`.
//
// BlockDecoded is not kept. The whole superblock is parsed, and records are in decoding order, so a block is decoded if
// its record comes before the current one.

import { Block } from '../records';
import { blockAt, job, Pic, tile } from '../state';
import { Mode } from '../symbols';
import { EdgeFilter } from './directional';
import { Available } from './edges';

/** A larger block is decoded in parts of this many 4x4 blocks each way. */
const PART_SIDE = 16;

/** Finds the samples along the sides, but not yet those beyond the corners. */
// @inline
export function findAvailable(x: i32, y: i32, width: i32, height: i32, subX: i32, subY: i32): void {
  Available.above = y << subY > 4 * tile().MiRowStart ? min(width, ((4 * Pic.columns) >> subX) - x) : 0;
  Available.left = x << subX > 4 * tile().MiColStart ? min(height, ((4 * Pic.rows) >> subY) - y) : 0;
}

// @inline
function comesBefore(other: Block, block: Block): bool {
  return changetype<usize>(other) < changetype<usize>(block);
}

/** haveAboveRt */
export function extendAbove(block: Block, x: i32, y: i32, width: i32, subX: i32, subY: i32): void {
  const column = ((x + width) << subX) >> 2;
  const row = (y << subY) >> 2;
  if (!Available.above || column >= tile().MiColEnd) return;
  const inSuperblock = Pic.superblockSide - 1;
  if (row & inSuperblock) {
    if (!(column & inSuperblock)) return;
    const other = blockAt(column | subX, row - 1);
    const isInLaterPart = column % PART_SIDE == 0 && row % PART_SIDE != 0;
    if (other == block ? isInLaterPart : !comesBefore(other, block)) return;
  }
  Available.above = min(2 * width, ((4 * Pic.columns) >> subX) - x);
}

/** haveBelowLft */
export function extendLeft(block: Block, x: i32, y: i32, height: i32, subX: i32, subY: i32): void {
  const column = (x << subX) >> 2;
  const row = ((y + height) << subY) >> 2;
  const inSuperblock = Pic.superblockSide - 1;
  if (!Available.left || row >= tile().MiRowEnd || !(row & inSuperblock)) return;
  if (column & inSuperblock) {
    const other = blockAt(column - 1, row | subY);
    const isInEarlierPart = column % PART_SIDE == 0 && row % PART_SIDE != 0;
    if (other == block ? !isInEarlierPart : !comesBefore(other, block)) return;
  }
  Available.left = min(2 * height, ((4 * Pic.rows) >> subY) - y);
}

// @inline
function isSmooth(block: Block, plane: i32): bool {
  const mode: i32 = plane ? block.uvMode : block.yMode;
  return mode >= Mode.Smooth && mode <= Mode.SmoothHorizontal;
}

/** 7.11.2.8 */
export function edgeFilterOf(block: Block, plane: i32, subX: i32, subY: i32): EdgeFilter {
  if (!job().enable_intra_edge_filter) return EdgeFilter.Off;
  const column = i32(block.column) & ~subX;
  const row = i32(block.row) & ~subY;
  if (row > tile().MiRowStart && isSmooth(blockAt(column | subX, row - 1), plane)) return EdgeFilter.Smooth;
  if (column > tile().MiColStart && isSmooth(blockAt(column - 1, row | subY), plane)) return EdgeFilter.Smooth;
  return EdgeFilter.Sharp;
}
