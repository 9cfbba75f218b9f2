// 6.4.7, 6.4.12 and 6.4.14: segment_id.

import { Block } from '../records';
import { contentsOf, job, Pic } from '../state';
import { readBool, readFixedTree } from './bool-decoder';
import { Parser } from './state';

const SEGMENT_TREE = memory.data<i8>([1, 2, 3, 4, 5, 6, 0, -1, -2, -3, -4, -5, -6, -7]);
/** Where seg_id_predicted starts in the parser's flags. */
const PREDICTED_SHIFT = 48;

// @inline
function cornerIn(map: usize, block: Block): usize {
  return contentsOf(map) + i32(block.row) * job().gridStride + block.column;
}

/** get_segment_id */
function previousSegmentId(block: Block): i32 {
  if (!job().previousSegmentIds) return 0;
  const columns = min<i32>(block.w8, Pic.columns - block.column);
  let line = cornerIn(job().previousSegmentIds, block);
  let lowest = 7;
  for (let rows = min<i32>(block.h8, Pic.rows - block.row); rows; rows--, line += job().gridStride)
    for (let column = 0; column < columns; column++) lowest = min<i32>(lowest, load<u8>(line + column));
  return lowest;
}

export function saveSegmentId(block: Block, segmentId: i32): void {
  let line = cornerIn(job().segmentIds, block);
  for (let rows = block.h8; rows; rows--, line += job().gridStride)
    for (let column: u8 = 0; column < block.w8; column++) store<u8>(line + column, segmentId);
}

function readIsPredicted(block: Block): bool {
  const column = u64(PREDICTED_SHIFT + (block.column & 7));
  const row = u64(PREDICTED_SHIFT + (block.row & 7));
  const context = i32((Parser.aboveFlags >> column) & 1) + i32((Parser.leftFlags >> row) & 1);
  const isPredicted = readBool(load<u8>(job().segmentProbabilities + context, 7)) != 0;
  const columns = ((u64(1) << block.w8) - 1) << column;
  const rows = ((u64(1) << block.h8) - 1) << row;
  Parser.aboveFlags = isPredicted ? Parser.aboveFlags | columns : Parser.aboveFlags & ~columns;
  Parser.leftFlags = isPredicted ? Parser.leftFlags | rows : Parser.leftFlags & ~rows;
  return isPredicted;
}

/** With segmentation_enabled. An intra frame has no previous ids. */
export function readSegmentId(block: Block): i32 {
  if (!job().segmentation_update_map) return previousSegmentId(block);
  const isPredicted = job().segmentation_temporal_update && !job().FrameIsIntra && readIsPredicted(block);
  const segmentId = isPredicted ? previousSegmentId(block) : readFixedTree(SEGMENT_TREE, job().segmentProbabilities);
  saveSegmentId(block, segmentId);
  return segmentId;
}
