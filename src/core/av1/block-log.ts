// Writes block data from the records of a superblock.

import { BlockMode, Compound, IntraTool, MotionKind, PredictionField } from '../../blocks/layout';
import { mvX, mvY } from '../common/vectors';
import { addBlock, addPart, addTransform, resumeRows, Rows, setMotion } from '../superblock/block-rows';
import { Block, endOf, Transform } from './records';
import { txHeightLog2, txWidthLog2 } from './sizes';
import { cdefUnitAt, job, referenceOf, tile } from './state';
import { BLOCK_BYTES } from './structures';
import { Mode, MotionMode, RefFrame, TxType, WarpType } from './symbols';

/** It follows the standard's types in the list of block data. */
const LOSSLESS_TYPE = TxType.HorizontalFlipadst + 1;
const UNSCALED = 1 << 14;
/** By `CompoundType`. */
const COMPOUNDS = memory.data<i32>([
  Compound.Wedge,
  Compound.Difference,
  Compound.Average,
  Compound.InterIntra,
  Compound.Distance,
]);

export function logSuperblock(first: usize, end: usize): void {
  const rows = tile();
  resumeRows(rows.blockRows, rows.partRows, rows.transformRows, rows.blockCount, rows.partCount, rows.transformCount);
  for (let at = first; at < end; at += BLOCK_BYTES)
    if (!changetype<Block>(at).isConcealed) logBlock(changetype<Block>(at));
  rows.blockCount = Rows.blockCount;
  rows.partCount = Rows.partCount;
  rows.transformCount = Rows.transformCount;
}

// @inline
function logBlock(block: Block): void {
  const x = 4 * i32(block.column);
  const y = 4 * i32(block.row);
  const width = 4 * i32(block.w4);
  const height = 4 * i32(block.h4);
  const isIntra = block.ref0 == RefFrame.Intra;
  const prediction = isIntra ? intraFields(block) : interFields(block);
  const part = addPart(x, y, width, height, block.isInter ? -1 : i32(block.yMode), prediction);
  logMotion(part, 0, block.ref0, block.mv0);
  logMotion(part, 1, block.ref1, block.mv1);
  logTransforms(block);
  const mode = isIntra ? BlockMode.Intra : block.skip ? BlockMode.Skip : BlockMode.Inter;
  addBlock(x, y, width, height, mode, block.qIndex, block.bits, tile().index, cdefStrengthsOf(block));
}

// @inline
function logMotion(part: usize, list: i32, refFrame: i32, vector: u32): void {
  if (refFrame <= RefFrame.Intra) return;
  setMotion(part, list, refFrame - RefFrame.Last, referenceOf(refFrame).poc, mvX(vector), mvY(vector));
}

// @inline
function intraFields(block: Block): i32 {
  const tool = block.isInter ? IntraTool.BlockCopy : block.filterIntra ? IntraTool.Filter : IntraTool.None;
  return (
    ((i32(block.angleDeltaY) & 15) << PredictionField.AngleDelta) |
    (i32(block.paletteSizeY) << PredictionField.LumaPalette) |
    (i32(block.paletteSizeUv) << PredictionField.ChromaPalette) |
    (tool << PredictionField.IntraTool)
  );
}

// @inline
function interFields(block: Block): i32 {
  let compound: i32 = block.ref1 == RefFrame.None ? Compound.None : load<i32>(COMPOUNDS + 4 * block.compoundType);
  if (block.ref1 == RefFrame.Intra && compound == Compound.Wedge) compound = Compound.InterIntraWedge;
  return (
    ((i32(block.yMode) - Mode.Nearest + 1) << PredictionField.InterMode) |
    (compound << PredictionField.Compound) |
    (motionKindOf(block) << PredictionField.MotionMode)
  );
}

// @inline
function motionKindOf(block: Block): MotionKind {
  if (block.motionMode == MotionMode.Overlapped) return MotionKind.Overlapped;
  if (block.motionMode == MotionMode.LocalWarp) return MotionKind.LocalWarp;
  if (block.yMode != Mode.Global && block.yMode != Mode.GlobalGlobal) return MotionKind.Plain;
  const mayWarp = min(block.w4, block.h4) > 1 && !job().force_integer_mv;
  return mayWarp && (isWarped(block.ref0) || isWarped(block.ref1)) ? MotionKind.GlobalWarp : MotionKind.Plain;
}

function isWarped(refFrame: i32): bool {
  if (refFrame <= RefFrame.Intra) return false;
  const reference = referenceOf(refFrame);
  return reference.gmType > WarpType.Translation && reference.xScale == UNSCALED && reference.yScale == UNSCALED;
}

/** A small block without a residual is filtered too, if it shares its 8x8 samples with one that has. */
// @inline
function cdefStrengthsOf(block: Block): i32 {
  const unit = cdefUnitAt(block.column, block.row);
  const place = 8 * ((i32(block.row) >> 1) & 7) + ((i32(block.column) >> 1) & 7);
  if (!(i32(unit.coded >> u64(place)) & 1)) return 0;
  const strengths = job().cdefStrengths + 4 * unit.index;
  return (i32(load<u8>(strengths)) << 4) | load<u8>(strengths, 1);
}

// @inline
function logTransforms(block: Block): void {
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    if (transform.plane != 0) continue;
    const width = 4 << txWidthLog2(transform.size);
    const height = 4 << txHeightLog2(transform.size);
    const type = block.isLossless ? LOSSLESS_TYPE : i32(transform.type);
    addTransform(transform.x, transform.y, width, height, transform.count != 0, type);
  }
}
