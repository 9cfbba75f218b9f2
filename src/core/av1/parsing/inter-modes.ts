// 5.11.23, 5.11.28 and 5.11.29: the modes of an inter block.

import { Block } from '../records';
import { job, referenceOf, segmentOf } from '../state';
import { BlockSize, CompoundType, InterpolationFilter, Mode, MotionMode, RefFrame, WarpType } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readLiteral, readOfFour, readOfMany, readOfThree } from './coder';
import { distanceFrom } from './motion-field';
import { readMotionMode } from './motion-modes';
import { findCandidates, Stack } from './mv-stack';
import { above, Here, left, sizeGroup } from './neighbours';
import { isCompound, readReferences } from './references';
import { cdfAt } from './scratch';
import { readVectors } from './vectors';

/** Compound_Mode_Ctx_Map */
const COMPOUND_CONTEXTS = memory.data<u8>([0, 1, 1, 1, 1, 1, 2, 3, 4, 4, 4, 4, 5, 6, 7]);
const NO_FILTER = 3;

export function readInterModes(block: Block): void {
  readReferences(block);
  findCandidates(block);
  block.yMode = u8(readMode(block));
  readVectors(block);
  if (isCompound(block)) {
    if (!block.skipMode) readCompoundType(block);
  } else if (!readInterIntra(block) && job().is_motion_mode_switchable && min(Here.w4, Here.h4) > 1) {
    readMotionMode(block);
  }
  readFilters(block);
}

// @inline
function readMode(block: Block): Mode {
  if (block.skipMode) return Mode.NearestNearest;
  const segment = segmentOf(block.segmentId);
  if (segment.isSkipped | segment.isGlobalMv) return Mode.Global;
  if (isCompound(block)) {
    const context = i32(load<u8>(COMPOUND_CONTEXTS + 5 * (Stack.refMvContext >> 1) + min(Stack.newMvContext, 4)));
    return Mode.NearestNearest + readOfMany(cdfAt(Cdf.CompoundMode, 16 * context), 8);
  }
  if (!readFlag(cdfAt(Cdf.NewMv, 4 * Stack.newMvContext))) return Mode.New;
  if (!readFlag(cdfAt(Cdf.ZeroMv, 4 * Stack.zeroMvContext))) return Mode.Global;
  return Mode.Nearest + readFlag(cdfAt(Cdf.RefMv, 4 * Stack.refMvContext));
}

// @inline
function readInterIntra(block: Block): bool {
  const size = i32(block.size);
  if (!job().enable_interintra_compound || size < BlockSize.B8x8 || size > BlockSize.B32x32) return false;
  if (!readFlag(cdfAt(Cdf.InterIntra, 4 * sizeGroup()))) return false;
  block.ref1 = i8(RefFrame.Intra);
  block.interIntraMode = u8(readOfFour(cdfAt(Cdf.InterIntraMode, 8 * sizeGroup())));
  if (readFlag(cdfAt(Cdf.WedgeInterIntra, 4 * size))) readWedge(block);
  else block.compoundType = u8(CompoundType.Intra);
  return true;
}

function readWedge(block: Block): void {
  block.compoundType = u8(CompoundType.Wedge);
  block.wedgeIndex = u8(readOfMany(cdfAt(Cdf.WedgeIndex, 32 * i32(block.size)), 16));
}

function readCompoundType(block: Block): void {
  if (
    job().enable_masked_compound &&
    readFlag(cdfAt(Cdf.CompGroupIdx, 4 * min(maskVotes(above()) + maskVotes(left()), 5)))
  ) {
    if (max(Here.w4, Here.h4) <= 8 && !readFlag(cdfAt(Cdf.CompoundType, 4 * i32(block.size)))) readWedge(block);
    else block.compoundType = u8(CompoundType.Difference);
    block.maskSign = u8(readLiteral(1));
  } else if (job().enable_jnt_comp) {
    const isMidway = abs(distanceFrom(block.ref0)) == abs(distanceFrom(block.ref1));
    const context = 3 * i32(isMidway) + averageVotes(above()) + averageVotes(left());
    if (!readFlag(cdfAt(Cdf.CompoundIdx, 4 * context))) block.compoundType = u8(CompoundType.Distance);
  }
}

// @inline
function maskVotes(neighbour: Block): i32 {
  return isCompound(neighbour)
    ? i32(i32(neighbour.compoundType) <= CompoundType.Difference)
    : 3 * i32(neighbour.ref0 == RefFrame.Alt);
}

// @inline
function averageVotes(neighbour: Block): i32 {
  return i32(isCompound(neighbour) ? neighbour.compoundType != CompoundType.Distance : neighbour.ref0 == RefFrame.Alt);
}

// @inline
function readFilters(block: Block): void {
  const ofFrame = job().interpolation_filter;
  if (ofFrame != InterpolationFilter.Switchable) block.verticalFilter = block.horizontalFilter = u8(ofFrame);
  else if (needsFilter(block)) {
    block.verticalFilter = u8(readFilter(block, 0));
    block.horizontalFilter = job().enable_dual_filter ? u8(readFilter(block, 1)) : block.verticalFilter;
  }
}

// @inline
function needsFilter(block: Block): bool {
  if (block.skipMode || block.motionMode == MotionMode.LocalWarp) return false;
  if ((block.yMode != Mode.Global && block.yMode != Mode.GlobalGlobal) || min(Here.w4, Here.h4) == 1) return true;
  if (referenceOf(block.ref0).gmType == WarpType.Translation) return true;
  return isCompound(block) && referenceOf(block.ref1).gmType == WarpType.Translation;
}

function readFilter(block: Block, isHorizontal: i32): i32 {
  const ofLeft = filterOf(left(), block.ref0, isHorizontal);
  const ofAbove = filterOf(above(), block.ref0, isHorizontal);
  const agreed = ofLeft == ofAbove || max(ofLeft, ofAbove) == NO_FILTER ? min(ofLeft, ofAbove) : NO_FILTER;
  return readOfThree(cdfAt(Cdf.InterpFilter, 8 * (8 * isHorizontal + 4 * i32(isCompound(block)) + agreed)));
}

// @inline
function filterOf(neighbour: Block, refFrame: i32, isHorizontal: i32): i32 {
  const filter = i32(isHorizontal ? neighbour.horizontalFilter : neighbour.verticalFilter);
  return select(filter, NO_FILTER, i32(neighbour.ref0 == refFrame) | i32(neighbour.ref1 == refFrame));
}
