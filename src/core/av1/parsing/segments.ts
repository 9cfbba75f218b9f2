// 5.11.8, 5.11.9, 5.11.19 and 5.11.21: the segment of a block.

import { clip3 } from '../../common/math';
import { Block } from '../records';
import { blockAt, job, Pic, segmentOf } from '../state';
import { Frame } from '../structures';
import { Cdf } from './cdf-layout';
import { readFlag, readOfMany } from './coder';
import { above, fillBytes, Here, left, shownH4, shownW4 } from './neighbours';
import { ABOVE_SEG_PREDICTED, cdfAt, LEFT_SEG_PREDICTED, scratch } from './scratch';

/** With segmentation. `skip` is false where the ID comes before it. */
export function readSegmentId(block: Block): void {
  const id = job().segmentation_update_map ? readUpdatedId(block.skip) : previousId();
  block.segmentId = u8(id);
  block.isLossless = segmentOf(id).isLossless != 0;
  saveSegmentId(id);
}

function readUpdatedId(isSkipped: bool): i32 {
  if (!job().segmentation_temporal_update || job().FrameIsIntra) return readSpatialId(isSkipped);
  const aboveFlags = scratch(ABOVE_SEG_PREDICTED) + Here.column;
  const leftFlags = scratch(LEFT_SEG_PREDICTED) + (Here.row & 31);
  const context = i32(load<u8>(aboveFlags)) + i32(load<u8>(leftFlags));
  const isPredicted = isSkipped ? 0 : readFlag(cdfAt(Cdf.SegIdPredicted, 4 * context));
  fillBytes(aboveFlags, isPredicted, Here.w4);
  fillBytes(leftFlags, isPredicted, Here.h4);
  return isPredicted ? previousId() : readSpatialId(isSkipped);
}

function readSpatialId(isSkipped: bool): i32 {
  const ofAbove = i32(above().segmentId);
  const ofLeft = i32(left().segmentId);
  let predicted = Here.hasAbove ? ofAbove : ofLeft;
  let context = 0;
  if (Here.hasAbove && Here.hasLeft) {
    const ofCorner = i32(blockAt(Here.column - 1, Here.row - 1).segmentId);
    if (ofCorner != ofAbove) predicted = ofLeft;
    context = min(i32(ofCorner == ofAbove) + i32(ofCorner == ofLeft) + i32(ofAbove == ofLeft), 2);
  }
  if (isSkipped) return predicted;
  const last = job().LastActiveSegId;
  return clip3(0, last, deinterleave(readOfMany(cdfAt(Cdf.SegmentId, 16 * context), 8), predicted, last));
}

/** Codes go to either side of the prediction in turn, and then on along the side that has IDs left. */
function deinterleave(code: i32, predicted: i32, last: i32): i32 {
  if (predicted == 0) return code;
  if (predicted >= last) return last - code;
  if (code <= 2 * min(predicted, last - predicted)) return predicted + (code & 1 ? (code + 1) >> 1 : -(code >> 1));
  return 2 * predicted <= last ? code : last - code;
}

/** PrevSegmentIds at the block, or 0 if they are all zero. */
function previousIds(): usize {
  if (!job().primaryFrame) return 0;
  const primary = changetype<Frame>(job().primaryFrame);
  if (!primary.segmentIds || primary.MiCols != Pic.columns || primary.MiRows != Pic.rows) return 0;
  return primary.segmentIds + Here.row * Pic.columns + Here.column;
}

function previousId(): i32 {
  let at = previousIds();
  if (!at) return 0;
  const width = shownW4();
  let lowest = 7;
  for (let rows = shownH4(); rows > 0 && lowest > 0; rows--, at += Pic.columns) {
    for (let x = 0; x < width; x++) lowest = min(lowest, i32(load<u8>(at + x)));
  }
  return lowest;
}

/** Byte by byte, since another thread may be writing the next tile's. */
export function saveSegmentId(id: i32): void {
  const saved = changetype<Frame>(job().frame).segmentIds;
  if (!saved) return;
  const kept = job().segmentation_update_map ? 0 : previousIds();
  const start = saved + Here.row * Pic.columns + Here.column;
  const width = shownW4();
  for (let y = 0, at = 0; y < shownH4(); y++, at += Pic.columns) {
    for (let x = at; x < at + width; x++) store<u8>(start + x, kept ? i32(load<u8>(kept + x)) : id);
  }
}
