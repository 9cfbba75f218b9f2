// 6.4.20 to 6.4.22: the two candidate vectors of a block. The search ends as soon as it has those that are asked for.

import { clip3 } from '../../common/math';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { traceCandidate } from '../../superblock/trace';
import { Origin } from '../../superblock/trace-layout';
import { Block, vectorsOf } from '../records';
import { blockAt, contentsOf, gridAt, job, Pic, referenceOf } from '../state';
import { BlockSize, RefFrame } from '../symbols';
import { candidateOffsets } from './order-tables';
import { NO_BLOCK, Parser } from './state';

/** In place of a quarter. */
export const WHOLE_BLOCK = -1;
const NEIGHBOUR_COUNT = 8;
/** How far a candidate may point beyond the frame, in eighth samples. */
const MV_BORDER = 128;
/** What each mode of the first two neighbours adds to a sum, and the context of inter_mode for each sum. */
const MODE_WEIGHTS = memory.data<u8>([9, 9, 9, 9, 9, 9, 9, 9, 9, 9, 0, 0, 3, 1]);
const CONTEXT_BY_WEIGHT = memory.data<u8>([2, 3, 4, 1, 3, 0, 0, 0, 0, 5, 5, 0, 5, 0, 0, 0, 0, 0, 6]);

class Search {
  /** Whether the second candidate is asked for, and whether the first has been found. */
  static wantsSecond: bool = false;
  static hasFirst: bool = false;
  static first: u32 = 0;
  /** The last that was offered. */
  static latest: u32 = 0;
  /** Where the candidate that was last given is from: an `Origin`, and which neighbour or quarter. */
  static origin: i32 = 0;
}

// @inline
function foundAt(origin: i32, which: i32): bool {
  Search.origin = origin | (which << 4);
  return true;
}

/** One of mv_ref_blocks, or `NO_BLOCK`. */
// @inline
function neighbourOf(block: Block, index: i32): Block {
  const offsets = candidateOffsets() + 2 * (NEIGHBOUR_COUNT * i32(block.size) + index);
  const row = i32(block.row) + load<i8>(offsets);
  const column = i32(block.column) + load<i8>(offsets, 1);
  const isInside = u32(row) < u32(Pic.rows) && column >= Parser.firstColumn && column < Parser.endColumn;
  return isInside ? blockAt(column, row) : changetype<Block>(NO_BLOCK);
}

/** The block at the same place in the frame before, or `NO_BLOCK`. */
// @inline
function previousOf(block: Block): Block {
  const grid = job().previousGrid;
  return changetype<Block>(
    grid ? load<usize>(gridAt(block.column, block.row) - Pic.grid + contentsOf(grid)) : NO_BLOCK,
  );
}

// @inline
export function interModeContext(block: Block): i32 {
  const first = load<u8>(MODE_WEIGHTS + neighbourOf(block, 0).yMode);
  return load<u8>(CONTEXT_BY_WEIGHT + first + load<u8>(MODE_WEIGHTS + neighbourOf(block, 1).yMode));
}

/** add_mv_ref_list. Returns whether the search is over. */
// @inline
function offer(vector: u32): bool {
  Search.latest = vector;
  if (Search.hasFirst) return vector != Search.first;
  Search.hasFirst = true;
  Search.first = vector;
  return !Search.wantsSecond;
}

/** `vectors` are those of `other`, or of one of its quarters. */
// @inline
function offerSameReference(other: Block, vectors: usize, refFrame: RefFrame): bool {
  if (other.ref0 == refFrame) return offer(load<u32>(vectors));
  return other.ref1 == refFrame && offer(load<u32>(vectors, 4));
}

/** scale_mv */
// @inline
function toward(refFrame: RefFrame, from: RefFrame, vector: u32): u32 {
  return referenceOf(from).signBias == referenceOf(refFrame).signBias ? vector : vectorOf(-mvX(vector), -mvY(vector));
}

function offerOtherReferences(other: Block, refFrame: RefFrame): bool {
  if (!other.isInter) return false;
  if (other.ref0 != refFrame && offer(toward(refFrame, other.ref0, other.mv0))) return true;
  const hasAnother = other.ref1 > RefFrame.Intra && other.ref1 != refFrame && other.mv1 != other.mv0;
  return hasAnother && offer(toward(refFrame, other.ref1, other.mv1));
}

/** Returns whether it found what was asked for. */
// @inline
function search(block: Block, refFrame: RefFrame, quarter: i32): bool {
  for (let index = 0; index < NEIGHBOUR_COUNT; index++) {
    const other = neighbourOf(block, index);
    let vectors = changetype<usize>(other);
    // Below 8x8 the first neighbour is above and the second to the left, and each gives the quarter that is nearest.
    if (quarter >= 0 && index < 2 && i32(other.size) < BlockSize.B8x8)
      vectors = vectorsOf(other, quarter | (2 >> index));
    if (offerSameReference(other, vectors, refFrame)) return foundAt(Origin.Neighbour, index);
  }
  const previous = previousOf(block);
  if (offerSameReference(previous, changetype<usize>(previous), refFrame)) return foundAt(Origin.Temporal, 0);
  for (let index = 0; index < NEIGHBOUR_COUNT; index++)
    if (offerOtherReferences(neighbourOf(block, index), refFrame))
      return foundAt(Origin.Neighbour + Origin.Extra, index);
  if (offerOtherReferences(previous, refFrame)) return foundAt(Origin.Temporal + Origin.Extra, 0);
  Search.origin = Origin.Zero;
  return false;
}

/** RefListMv[0] or [1], after clamp_mv_ref. */
export function candidateOf(block: Block, refFrame: RefFrame, quarter: i32, isSecond: bool): u32 {
  Search.wantsSecond = isSecond;
  Search.hasFirst = false;
  if (!search(block, refFrame, quarter)) return 0;
  const toLeft = 64 * i32(block.column);
  const toTop = 64 * i32(block.row);
  return vectorOf(
    clip3(-toLeft - MV_BORDER, 64 * (Pic.columns - block.w8) - toLeft + MV_BORDER, mvX(Search.latest)),
    clip3(-toTop - MV_BORDER, 64 * (Pic.rows - block.h8) - toTop + MV_BORDER, mvY(Search.latest)),
  );
}

/** append_sub8x8_mvs: NearestMv or NearMv of a quarter, which takes the quarters before it first. */
export function quarterCandidateOf(block: Block, list: i32, quarter: i32, isNear: bool): u32 {
  const refFrame = list ? block.ref1 : block.ref0;
  if (quarter == 0) return candidateOf(block, refFrame, 0, isNear);
  const nearest = load<u32>(vectorsOf(block, quarter == 3 ? 2 : 0) + 4 * list);
  foundAt(Origin.Part, quarter == 3 ? 2 : 0);
  if (!isNear) return nearest;
  for (let earlier = quarter == 3 ? 1 : -1; earlier >= 0; earlier--) {
    const vector = load<u32>(vectorsOf(block, earlier) + 4 * list);
    foundAt(Origin.Part, earlier);
    if (vector != nearest) return vector;
  }
  const first = candidateOf(block, refFrame, quarter, false);
  if (first != nearest) return first;
  const second = candidateOf(block, refFrame, quarter, true);
  if (second != nearest) return second;
  Search.origin = Origin.Zero;
  return 0;
}

/** Records the candidate that was last given, which has become `vector`. */
export function traceFound(block: Block, vector: u32): void {
  const origin = Search.origin & 15;
  const which = Search.origin >> 4;
  let x = 8 * i32(block.column);
  let y = 8 * i32(block.row);
  if (origin == Origin.Part) {
    x += 4 * (which & 1);
    y += 2 * (which & 2);
  } else if ((origin & ~Origin.Extra) == Origin.Neighbour) {
    // The quarter of its 8x8 samples that is nearest.
    const offsets = candidateOffsets() + 2 * (NEIGHBOUR_COUNT * i32(block.size) + which);
    const rows = i32(load<i8>(offsets));
    const columns = i32(load<i8>(offsets, 1));
    x += 8 * columns + (columns < 0 ? 4 : 0);
    y += 8 * rows + (rows < 0 ? 4 : 0);
  }
  traceCandidate(origin, x, y, 0, vector, 0);
}
