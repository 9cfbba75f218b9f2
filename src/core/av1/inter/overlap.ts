// 7.11.3.9: overlapped motion blends in what the neighbours' vectors predict for the block's upper and left parts.

import { fillVectors } from '../../common/copy';
import { clip3 } from '../../common/math';
import { Block } from '../records';
import { blockAt, Pic, Thread, tile } from '../state';
import { RefFrame } from '../symbols';
import { Area, placeArea } from './area';
import { blendSamples } from './blending';
import { OVERLAP_MASKS, PLANE_GAP, UNBLENDED, UNBLENDED_STRIDE } from './layout';
import { useMask } from './masks';
import { Round } from './sinks';
import { overlapWeights } from './tables';
import { translate } from './translation';

// A mask for the top has a row for each weight, and starts at the row that has its length as its number.
// A mask for the left is one row. Those are spaced out, because that of length 2 is blended four wide.
const ROW_BYTES = 64;
const LEFT_MASKS = OVERLAP_MASKS + 64 * ROW_BYTES;

export function initOverlapMasks(): void {
  fillVectors(LEFT_MASKS, i8x16.splat(64), 128);
  for (let length = 2; length <= 32; length *= 2) {
    for (let index = 0; index < length; index++) {
      const weight = load<u8>(overlapWeights() + length - 2 + index);
      store<u8>(LEFT_MASKS + 2 * length + index, weight);
      fillVectors(OVERLAP_MASKS + (length + index) * ROW_BYTES, i8x16.splat(weight), ROW_BYTES);
    }
  }
}

/** In the planes of the area, which it moves. */
export function overlap(block: Block): void {
  const x = Area.x;
  const width = Area.fullWidth;
  const height = Area.fullHeight;
  if (i32(block.row) > tile().MiRowStart && width * height >= 64) overlapAbove(block, Area.y, width, height);
  if (i32(block.column) > tile().MiColStart) overlapLeft(block, x, width, height);
}

// The last quarter of each mask leaves the samples as they are, and is not predicted.

function overlapAbove(block: Block, y: i32, width: i32, height: i32): void {
  const length = min(height >> 1, 32 >> Area.subY);
  const end = min(Pic.columns, i32(block.column) + i32(block.w4));
  useMask(OVERLAP_MASKS + length * ROW_BYTES, ROW_BYTES);
  for (let column: i32 = block.column, left = min(4, ctz<i32>(block.w4)); left && column < end;) {
    const neighbour = blockAt(column | 1, i32(block.row) - 1);
    const step = clip3(2, 16, neighbour.w4);
    if (neighbour.ref0 > RefFrame.Intra) {
      placeArea((4 * column) >> Area.subX, y, min(width, (4 * step) >> Area.subX), length);
      Area.height = min(Area.height, length - 2 * (length >> 3));
      blendNeighbour(neighbour);
      left--;
    }
    column += step;
  }
}

function overlapLeft(block: Block, x: i32, width: i32, height: i32): void {
  const length = min(width >> 1, 32 >> Area.subX);
  const end = min(Pic.rows, i32(block.row) + i32(block.h4));
  useMask(LEFT_MASKS + 2 * length, 0);
  for (let row: i32 = block.row, left = min(4, ctz<i32>(block.h4)); left && row < end;) {
    const neighbour = blockAt(i32(block.column) - 1, row | 1);
    const step = clip3(2, 16, neighbour.h4);
    if (neighbour.ref0 > RefFrame.Intra) {
      placeArea(x, (4 * row) >> Area.subY, length, min(height, (4 * step) >> Area.subY));
      Area.width = clip3(4, 24, Area.width);
      blendNeighbour(neighbour);
      left--;
    }
    row += step;
  }
}

// @inline
function blendNeighbour(neighbour: Block): void {
  translate<Round>(neighbour, neighbour.ref0, neighbour.mv0, Thread.scratch + UNBLENDED, UNBLENDED_STRIDE, PLANE_GAP);
  blendSamples();
}
