// 5.11.27, 7.10.3 and 7.10.4: whether a block's prediction overlaps its neighbours', or is warped to fit them.

import { clip3 } from '../../common/math';
import { mvX, mvY } from '../../common/vectors';
import { Block, WARP_SAMPLE_BYTES, WarpSamples } from '../records';
import { blockAt, isScaled, job, referenceOf } from '../state';
import { Mode, MotionMode, RefFrame, WarpType } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readOfThree } from './coder';
import { above, Here, left, Parser, shownH4, shownW4 } from './neighbours';
import { cdfAt } from './scratch';

const MAX_SAMPLES = 8;

class Samples {
  static scanned: i32 = 0;
  static kept: i32 = 0;
}

/** For a block with one prediction, and no side below 8. */
export function readMotionMode(block: Block): void {
  const reference = referenceOf(block.ref0);
  const isInteger = job().force_integer_mv != 0;
  if (!isInteger && block.yMode == Mode.Global && reference.gmType > WarpType.Translation) return;
  if (!hasInterNeighbour()) return;
  if (isInteger || !job().allow_warped_motion || isScaled(reference) || !findWarpSamples(block)) {
    block.motionMode = u8(readFlag(cdfAt(Cdf.UseObmc, 4 * i32(block.size))));
    return;
  }
  block.motionMode = u8(readOfThree(cdfAt(Cdf.MotionMode, 8 * i32(block.size))));
  if (block.motionMode != MotionMode.LocalWarp) return;
  const count = max(Samples.kept, 1);
  block.extras = Parser.nextDetail;
  changetype<WarpSamples>(block.extras).count = count;
  Parser.nextDetail += offsetof<WarpSamples>() + WARP_SAMPLE_BYTES * count;
}

// @inline
function hasInterNeighbour(): bool {
  for (let x = 1, width = Here.hasAbove ? shownW4() : 0; x < width; x += 2) {
    if (blockAt(Here.column + x, Here.row - 1).isInter) return true;
  }
  for (let y = 1, height = Here.hasLeft ? shownH4() : 0; y < height; y += 2) {
    if (blockAt(Here.column - 1, Here.row + y).isInter) return true;
  }
  return false;
}

/** Writes them where the next details go. Returns whether there is one. */
function findWarpSamples(block: Block): bool {
  const column = Here.column;
  const row = Here.row;
  Samples.scanned = Samples.kept = 0;
  for (let x = 0, width = Here.hasAbove ? shownW4() : 0; x < width;) {
    const neighbour = blockAt(column + x, row - 1);
    addSample(block, neighbour);
    x += neighbour.w4;
  }
  for (let y = 0, height = Here.hasLeft ? shownH4() : 0; y < height;) {
    const neighbour = blockAt(column - 1, row + y);
    addSample(block, neighbour);
    y += neighbour.h4;
  }
  // A corner counts only if it belongs to none of those.
  if (Here.hasAbove && Here.hasLeft && i32(above().column) == column && i32(left().row) == row) {
    addSample(block, blockAt(column - 1, row - 1));
  }
  if (Here.hasAboveRight && i32(above().column) + i32(above().w4) <= column + Here.w4) {
    addSample(block, blockAt(column + Here.w4, row - 1));
  }
  return Samples.scanned > 0;
}

/** One that moves too differently is dropped, unless it is the first and none better comes. */
function addSample(block: Block, neighbour: Block): void {
  if (neighbour.ref0 != block.ref0 || neighbour.ref1 != RefFrame.None || Samples.scanned == MAX_SAMPLES) return;
  const vector = neighbour.mv0;
  const difference = abs(mvX(vector) - mvX(block.mv0)) + abs(mvY(vector) - mvY(block.mv0));
  const isAlike = difference <= clip3(16, 112, 4 * max(Here.w4, Here.h4));
  if (Samples.scanned++ > 0 && !isAlike) return;
  const y = 8 * (4 * i32(neighbour.row) + 2 * i32(neighbour.h4) - 1);
  const x = 8 * (4 * i32(neighbour.column) + 2 * i32(neighbour.w4) - 1);
  const sample = Parser.nextDetail + offsetof<WarpSamples>() + WARP_SAMPLE_BYTES * Samples.kept;
  store<i32>(sample, y);
  store<i32>(sample, x, 4);
  store<i32>(sample, y + mvY(vector), 8);
  store<i32>(sample, x + mvX(vector), 12);
  Samples.kept += i32(isAlike);
}
