// 5.11.26, 5.11.31 and 5.11.32: the vectors of a block.

import { addVectors, mvX, mvY, vectorOf } from '../../common/vectors';
import { isTracing, traceCandidate, traceVector } from '../../superblock/trace';
import { Origin } from '../../superblock/trace-layout';
import { Block } from '../records';
import { job, Pic } from '../state';
import { Mode } from '../symbols';
import { Cdf, MvCdf } from './cdf-layout';
import { readFlag, readOfFour, readOfMany } from './coder';
import { candidateVector, CLOSE_WEIGHT, findCandidates, Stack, traceStack, weightOf } from './mv-stack';
import { Here, Parser } from './neighbours';
import { cdfAt } from './scratch';

/** What each mode from `Nearest` on means for the first vector, and for the second. */
// prettier-ignore
const MODES_OF_LISTS = memory.data<i32>([
  Mode.Nearest, 0, Mode.Near, 0, Mode.Global, 0, Mode.New, 0,
  Mode.Nearest, Mode.Nearest, Mode.Near, Mode.Near, Mode.Nearest, Mode.New, Mode.New, Mode.Nearest,
  Mode.Near, Mode.New, Mode.New, Mode.Near, Mode.Global, Mode.Global, Mode.New, Mode.New,
]);
const MODES_WITH_NEAR = (1 << Mode.Near) | (1 << Mode.NearNear) | (1 << Mode.NearNew) | (1 << Mode.NewNear);
/** INTRABC_DELAY_PIXELS */
const COPY_DELAY = 256;
const WHOLE_SAMPLES: u32 = 0xfff8fff8;

export function readVectors(block: Block): void {
  const mode = i32(block.yMode);
  const index = readCandidateIndex(mode);
  const modes = MODES_OF_LISTS + 8 * (mode - Mode.Nearest);
  if (isTracing()) traceCandidates(index, load<Mode>(modes) == Mode.Global);
  block.mv0 = readVector(load<Mode>(modes), index, 0);
  if (mode >= Mode.NearestNearest) block.mv1 = readVector(load<Mode>(modes, 4), index, 1);
}

/** RefMvIdx */
// @inline
function readCandidateIndex(mode: i32): i32 {
  let index = (MODES_WITH_NEAR >> mode) & 1;
  if (!index && mode != Mode.New && mode != Mode.NewNew) return 0;
  for (const last = min(index + 2, Stack.count - 1); index < last; index++) {
    const context = weightOf(index) < CLOSE_WEIGHT ? 2 : i32(weightOf(index + 1) < CLOSE_WEIGHT);
    if (!readFlag(cdfAt(Cdf.DrlMode, 4 * context))) break;
  }
  return index;
}

// @inline
function readVector(mode: i32, index: i32, list: i32): u32 {
  const difference = mode == Mode.New ? readDifference(0) : 0;
  if (isTracing()) traceVector(list, mode == Mode.Global ? Stack.count : index, difference);
  if (mode == Mode.Global) return u32(Stack.global >> u64(32 * list));
  return addVectors(candidateVector(index, list), difference);
}

/** The global vector follows the list where the mode takes it, and where it fills an empty place. */
function traceCandidates(index: i32, isGlobal: bool): void {
  traceStack(u32(-1));
  for (let place = Stack.count, last = isGlobal ? place : index; place <= last; place++) {
    traceCandidate(Origin.Global, 0, 0, 0, u32(Stack.global), u32(Stack.global >> 32));
  }
}

/** Of intra block copy. */
export function readCopyVector(block: Block): void {
  findCandidates(block);
  let index = i32(candidateVector(0, 0) == 0);
  let predictor = candidateVector(index, 0);
  if (!predictor) {
    index = Stack.count;
    const side = 4 * Pic.superblockSide;
    const isInFirstRow = Here.row - Pic.superblockSide < Parser.firstRow;
    predictor = isInFirstRow ? vectorOf(-8 * (side + COPY_DELAY), 0) : vectorOf(0, -8 * side);
  }
  const difference = readDifference(1);
  block.mv0 = addVectors(predictor & WHOLE_SAMPLES, difference);
  if (!copiesFinishedSamples(block)) Parser.isFaulty = true;
  if (!isTracing()) return;
  traceStack(WHOLE_SAMPLES);
  if (index == Stack.count) traceCandidate(Origin.Default, 0, 0, 0, predictor, 0);
  traceVector(0, index, difference);
}

/**
 * Whether a block copies from earlier superblocks of its tile. Other samples may be stale, or another thread's. The
 * delays that is_mv_valid also asks for only serve hardware, so a stream that breaks them is decoded all the same.
 */
export function copiesFinishedSamples(block: Block): bool {
  const x = 4 * Here.column + (mvX(block.mv0) >> 3);
  const y = 4 * Here.row + (mvY(block.mv0) >> 3);
  const left = x - (block.hasChroma ? 4 * (Here.w4 & Pic.subX) : 0);
  const top = y - (block.hasChroma ? 4 * (Here.h4 & Pic.subY) : 0);
  const right = x + 4 * Here.w4;
  const bottom = y + 4 * Here.h4;
  if (left < 4 * Parser.firstColumn || right > 4 * Parser.endColumn) return false;
  if (top < 4 * Parser.firstRow || bottom > 4 * Parser.endRow) return false;
  const side = Pic.superblockSide;
  const superblockTop = 4 * (Here.row & -side);
  return bottom <= superblockTop || (bottom <= superblockTop + 4 * side && right <= 4 * (Here.column & -side));
}

function readDifference(isCopy: i32): u32 {
  const joint = readOfFour(cdfAt(Cdf.MvJoint, 8 * isCopy));
  const cdfs = cdfAt(Cdf.MvComponent, 2 * MvCdf.Bytes * isCopy);
  const y = joint & 2 ? readComponent(cdfs) : 0;
  return vectorOf(joint & 1 ? readComponent(cdfs + MvCdf.Bytes) : 0, y);
}

function readComponent(cdfs: usize): i32 {
  const isNegative = readFlag(cdfs + MvCdf.Sign);
  const sizeClass = readOfMany(cdfs + MvCdf.Class, 11);
  let whole = sizeClass ? 1 << sizeClass : readFlag(cdfs + MvCdf.Class0Bit);
  for (let bit = 0; bit < sizeClass; bit++) whole |= readFlag(cdfs + MvCdf.Bit + 4 * bit) << bit;
  const quarters = job().force_integer_mv ? 3 : readOfFour(cdfs + (sizeClass ? MvCdf.Fr : MvCdf.Class0Fr + 8 * whole));
  const eighths = job().allow_high_precision_mv ? readFlag(cdfs + (sizeClass ? MvCdf.Hp : MvCdf.Class0Hp)) : 1;
  const size = 8 * whole + 2 * quarters + eighths + 1;
  return isNegative ? -size : size;
}
