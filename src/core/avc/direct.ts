// 8.4.1.2.2 and 8.4.1.2.3: spatial and temporal direct prediction.

import { Purpose, Rule, VerticalScale } from './trace-layout';
import { addVectors, mvX, mvY, vectorOf } from '../common/vectors';
import { Col, findCollocated, Kept, PICTURE_SHIFT, readCollocated, stillCorners } from './collocated';
import { addPart, fillMotion, fillWhole, IS_DIRECT, motionAt, sourceOf } from './motion';
import { addFlags, blockOfQuarter, Flag, LIST_BYTES, Record, zigzagBlock } from './record';
import { listLength, Lists, referenceOf, viewOf } from './references';
import { job, Pic, slice } from './state';
import { CORNER_MOTION_BYTES, Structure } from './structures';
import { traceCollocated, traceOwner, traceRule } from './trace';
import { predictBothLists, predictWhole, Spatial } from './vector-prediction';

const ALL_QUARTERS = 15;

/** Returns whether the collocated blocks can make a difference. */
// @inline
function predictSpatial(): bool {
  predictBothLists();
  const isZero = (Spatial.refIndex0 & Spatial.refIndex1) < 0;
  if (isZero) Spatial.refIndex0 = Spatial.refIndex1 = 0;
  if (Pic.isTraced) traceSpatial(isZero);
  return (select<u32>(0, Spatial.vector0, Spatial.refIndex0) | select<u32>(0, Spatial.vector1, Spatial.refIndex1)) != 0;
}

/** Predicts each list once more, in the long way that says why. */
function traceSpatial(isZero: bool): void {
  traceOwner(0, 4, 4, Purpose.SpatialDirect);
  for (let list = 0; list < 2; list++) {
    const refIndex = list ? Spatial.refIndex1 : Spatial.refIndex0;
    predictWhole(list, refIndex);
    if (isZero || refIndex < 0) traceRule(isZero ? Rule.ZeroWithoutReference : Rule.Unused, 0);
  }
}

/** colZeroFlag */
// @inline
function isStill(): i32 {
  const isSmall = i32(u32(mvX(Col.vector) + 1) <= 2) & i32(u32(mvY(Col.vector) + 1) <= 2);
  return Col.word & Kept.FirstReference & isSmall & (referenceOf(viewOf(1, 0)).isLongTerm ^ 1);
}

// @inline
function fillSpatial(block: i32, size: i32): void {
  const still = isStill();
  const vector0 = select<u32>(0, Spatial.vector0, still & i32(Spatial.refIndex0 == 0));
  const vector1 = select<u32>(0, Spatial.vector1, still & i32(Spatial.refIndex1 == 0));
  fillMotion(motionAt(0, block), size, size, vector0, sourceOf(Spatial.refIndex0) | IS_DIRECT);
  fillMotion(motionAt(1, block), size, size, vector1, sourceOf(Spatial.refIndex1) | IS_DIRECT);
  if (Pic.isTraced) traceCollocated(block, size, still, -1);
}

/** The first entry of list 0 that is the collocated block's reference, as the current macroblock would name it. */
// @inline
function mapToList0(): i32 {
  let id = Col.word >> PICTURE_SHIFT;
  if (!id) return 0;
  if (Col.scale != VerticalScale.OneToOne) id = (id & ~Structure.Frame) | Lists.structure;
  const length = listLength(0);
  for (let refIndex = 0; refIndex < length; refIndex++) if (viewOf(0, refIndex).id == id) return refIndex;
  return 0;
}

// @inline
function fillTemporal(block: i32, size: i32): void {
  const refIndex = mapToList0();
  const scale = viewOf(0, refIndex).scale;
  const x = mvX(Col.vector);
  let y = mvY(Col.vector);
  if (Col.scale != VerticalScale.OneToOne) y = Col.scale == VerticalScale.FrameToField ? y / 2 : y * 2;
  const vector = vectorOf((scale * x + 128) >> 8, (scale * y + 128) >> 8);
  fillMotion(motionAt(0, block), size, size, vector, sourceOf(refIndex) | IS_DIRECT);
  fillMotion(motionAt(1, block), size, size, addVectors(vector, vectorOf(-x, -y)), IS_DIRECT);
  if (Pic.isTraced) traceCollocated(block, size, 0, refIndex);
}

// @inline
function fillBlock(block: i32, size: i32, collocated: i32): void {
  readCollocated(collocated);
  if (slice().direct_spatial_mv_pred_flag) fillSpatial(block, size);
  else fillTemporal(block, size);
}

function fillQuarters(quarters: i32): void {
  findCollocated();
  for (; quarters; quarters &= quarters - 1) {
    const quarter = ctz(quarters);
    if (job().direct_8x8_inference_flag) fillBlock(blockOfQuarter(quarter), 2, zigzagBlock(5 * quarter));
    else
      for (let index = 4 * quarter; index < 4 * quarter + 4; index++)
        fillBlock(zigzagBlock(index), 1, zigzagBlock(index));
  }
}

/** Gives these quarters their motion. */
export function deriveDirect(quarters: i32): void {
  if (slice().direct_spatial_mv_pred_flag) predictSpatial();
  fillQuarters(quarters);
}

/** Whether a block's motion differs from another's. */
// @inline
function differences(block: i32, other: i32): u32 {
  const first = motionAt(0, block);
  const second = motionAt(0, other);
  const vectors =
    (load<u32>(first) ^ load<u32>(second)) | (load<u32>(first, LIST_BYTES) ^ load<u32>(second, LIST_BYTES));
  return vectors | (load<u32>(first, Record.Sources) ^ load<u32>(second, Record.Sources));
}

// @inline
function areAlike(block: i32, step: i32): bool {
  return !(
    differences(block, block + step) |
    differences(block, block + 4 * step) |
    differences(block, block + 5 * step)
  );
}

/** Lists a direct quarter as one part if it can. */
export function addDirectQuarter(quarter: i32): void {
  const block = blockOfQuarter(quarter);
  if (job().direct_8x8_inference_flag || areAlike(block, 1)) addPart(block, 2, 2, 0);
  else {
    addFlags(Flag.FineMotion);
    for (let index = 0; index < 4; index++) addPart(block + zigzagBlock(index), 1, 1, 0);
  }
}

/** The short way for most macroblocks: whether all of it has the `Spatial` motion, which may be stopped for that. */
// @inline
function isSpatialWhole(): bool {
  const mayStop = predictSpatial();
  if (Pic.isTraced) return false;
  if (!mayStop || referenceOf(viewOf(1, 0)).isLongTerm) return true;
  if (job().motionBytes != CORNER_MOTION_BYTES) return false;
  const still = stillCorners();
  if (still != ALL_QUARTERS) return still == 0;
  Spatial.vector0 = select<u32>(Spatial.vector0, 0, Spatial.refIndex0);
  Spatial.vector1 = select<u32>(Spatial.vector1, 0, Spatial.refIndex1);
  return true;
}

/** Gives a macroblock that is all direct its motion and its parts. */
export function deriveDirectMacroblock(): void {
  if (slice().direct_spatial_mv_pred_flag && isSpatialWhole()) {
    fillWhole(0, Spatial.vector0, sourceOf(Spatial.refIndex0) | IS_DIRECT);
    fillWhole(1, Spatial.vector1, sourceOf(Spatial.refIndex1) | IS_DIRECT);
    addPart(0, 4, 4, 0);
    return;
  }
  fillQuarters(ALL_QUARTERS);
  let isCoarse = true;
  if (!job().direct_8x8_inference_flag) {
    for (let quarter = 0; quarter < 4; quarter++) if (!areAlike(blockOfQuarter(quarter), 1)) isCoarse = false;
  }
  if (isCoarse && areAlike(0, 2)) addPart(0, 4, 4, 0);
  else for (let quarter = 0; quarter < 4; quarter++) addDirectQuarter(quarter);
}
