// 7.11.3.1: how a block's predictions are made and combined, for luma and then for both chroma planes.

import { Block } from '../records';
import { blockAt, isScaled, job, MAX_DISTANCE, Pic, referenceOf, relativeDistance, Thread } from '../state';
import { Frame, Reference } from '../structures';
import { CompoundType, Mode, MotionMode, RefFrame, WarpType } from '../symbols';
import { Area, enterChroma, enterLuma, placeArea } from './area';
import { blendKept, blendSamples } from './blending';
import { initFilters } from './filters';
import { FIRST_KEPT, LOCAL_WARP, PLANE_GAP, SECOND_KEPT, UNBLENDED, UNBLENDED_STRIDE } from './layout';
import { initMasks, subsampleMask, useDifferenceMask, useEvenMask, useIntraMask, useWedge } from './masks';
import { initOverlapMasks, overlap } from './overlap';
import { Average, Keep, KEPT_STRIDE, Round, sinkOf } from './sinks';
import { translate } from './translation';
import { initWarpFilters, warp } from './warp';
import { estimateWarp, setUpShear, WarpModel } from './warp-model';

class Warping {
  /** The block has a valid local model, at `LOCAL_WARP`. */
  static isLocal: bool = false;
  /** It has that, or a mode that takes global models. */
  static isPossible: bool = false;
}

export function initInterTables(): void {
  initFilters();
  initWarpFilters();
  initMasks();
  initOverlapMasks();
}

/** Writes the prediction of all planes into `Job.target`. An inter-intra block gets its blend. */
export function predictInter(block: Block): void {
  const column: i32 = block.column;
  const row: i32 = block.row;
  const w4: i32 = block.w4;
  const h4: i32 = block.h4;
  Warping.isLocal = block.motionMode == MotionMode.LocalWarp && fitLocalModel(block);
  Warping.isPossible = Warping.isLocal || block.yMode == Mode.Global || block.yMode == Mode.GlobalGlobal;
  enterLuma();
  placeArea(4 * column, 4 * row, 4 * w4, 4 * h4);
  predictArea(block);
  if (!block.hasChroma) return;

  enterChroma();
  const sharesColumn = w4 & Pic.subX;
  const sharesRow = h4 & Pic.subY;
  if (sharesColumn | sharesRow && predictSharedChroma(block, sharesColumn, sharesRow)) return;
  const width = (4 * (w4 + sharesColumn)) >> Pic.subX;
  placeArea(4 * (column >> Pic.subX), 4 * (row >> Pic.subY), width, (4 * (h4 + sharesRow)) >> Pic.subY);
  predictArea(block);
}

/** Chroma that lies under several small blocks takes the vector of each, unless one of them is intra. */
function predictSharedChroma(block: Block, sharesColumn: i32, sharesRow: i32): bool {
  const left = i32(block.column) - sharesColumn;
  const top = i32(block.row) - sharesRow;
  for (let row = top; row <= i32(block.row); row++) {
    for (let column = left; column <= i32(block.column); column++)
      if (blockAt(column, row).ref0 <= RefFrame.Intra) return false;
  }
  const width = (4 * i32(block.w4)) >> Pic.subX;
  const height = (4 * i32(block.h4)) >> Pic.subY;
  for (let row = top; row <= i32(block.row); row++) {
    for (let column = left; column <= i32(block.column); column++) {
      const owner = blockAt(column, row);
      placeArea((4 * column) >> Pic.subX, (4 * row) >> Pic.subY, width, height);
      translate<Round>(owner, owner.ref0, owner.mv0, Area.target, Area.stride, Area.gap);
    }
  }
  return true;
}

function predictArea(block: Block): void {
  if (block.ref1 == RefFrame.None) {
    predict<Round>(block, block.ref0, block.mv0, Area.target, Area.stride, Area.gap);
    if (block.motionMode == MotionMode.Overlapped) overlap(block);
  } else if (block.ref1 == RefFrame.Intra) {
    predict<Round>(block, block.ref0, block.mv0, Thread.scratch + UNBLENDED, UNBLENDED_STRIDE, PLANE_GAP);
    chooseMask(block);
    blendSamples();
  } else {
    predict<Keep>(block, block.ref0, block.mv0, Thread.scratch + FIRST_KEPT, KEPT_STRIDE, PLANE_GAP);
    if (block.compoundType == CompoundType.Average) {
      predict<Average>(block, block.ref1, block.mv1, Area.target, Area.stride, Area.gap);
    } else {
      predict<Keep>(block, block.ref1, block.mv1, Thread.scratch + SECOND_KEPT, KEPT_STRIDE, PLANE_GAP);
      chooseMask(block);
      blendKept();
    }
  }
}

// @inline
function predict<K>(block: Block, refFrame: i32, mv: u32, to: usize, stride: usize, gap: usize): void {
  const model = Warping.isPossible ? warpModelOf(referenceOf(refFrame)) : 0;
  if (!model) translate<K>(block, refFrame, mv, to, stride, gap);
  else warp(sinkOf<K>(), changetype<Frame>(referenceOf(refFrame).frame), changetype<WarpModel>(model), to, stride, gap);
}

function fitLocalModel(block: Block): bool {
  const model = changetype<WarpModel>(Thread.scratch + LOCAL_WARP);
  return estimateWarp(model, block) && setUpShear(model);
}

/** The address of the model that warps the area, with its shear set up, or 0. */
function warpModelOf(reference: Reference): usize {
  if (Area.fullWidth < 8 || Area.fullHeight < 8 || job().force_integer_mv || isScaled(reference)) return 0;
  if (Warping.isLocal) return Thread.scratch + LOCAL_WARP;
  const model = changetype<usize>(reference) + offsetof<Reference>('gm_params0');
  return reference.gmType > WarpType.Translation && setUpShear(changetype<WarpModel>(model)) ? model : 0;
}

function chooseMask(block: Block): void {
  const type: i32 = block.compoundType;
  if (type == CompoundType.Intra) useIntraMask(block.interIntraMode);
  else if (type == CompoundType.Distance) useEvenMask(4 * forwardWeight(block));
  else if (Area.isChroma) subsampleMask();
  else if (type == CompoundType.Difference) useDifferenceMask(block.maskSign != 0);
  else useWedge(block, block.ref1 == RefFrame.Intra ? 0 : block.maskSign);
}

function distanceTo(refFrame: i32): i32 {
  return min(abs(relativeDistance(referenceOf(refFrame).orderHint, job().OrderHint)), MAX_DISTANCE);
}

/** 7.11.3.15, in sixteenths. The nearer reference weighs more, in steps at the ratios 3:2, 5:2 and 7:2. */
function forwardWeight(block: Block): i32 {
  const first = distanceTo(block.ref0);
  const second = distanceTo(block.ref1);
  const near = min(first, second);
  const far = max(first, second);
  const heavier = 2 * far < 3 * near ? 9 : 2 * far < 5 * near ? 11 : 2 * far < 7 * near ? 12 : 13;
  return first < second ? heavier : 16 - heavier;
}
