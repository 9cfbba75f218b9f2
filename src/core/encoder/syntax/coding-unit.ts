// 7.3.8.4 and 7.3.8.5: writes the coding quadtree and its units.

import { hasAbove, hasLeft } from '../../hevc/availability';
import { depthIn, fillCuMap } from '../../hevc/coding-unit';
import { Context } from '../../hevc/contexts';
import { FOLLOWS_LUMA } from '../../hevc/intra-modes';
import { Qp, startQuantizationGroup } from '../../hevc/qp-prediction';
import { CuInfo, cuInfoAt, job, PartMode, slice } from '../../hevc/state';
import { noteRun, putRunLength, putRunMember } from '../../extension/encoder/runs';
import { BitKind } from '../structures';
import { enterUnit, NOT_MERGED, partCount, partOf, PROBABLE_MODES, Unit, UnitLog } from '../units';
import { putBin, putBypass, putBypassUnary, writes, Writing } from './bins';
import { startKind } from './bit-kinds';
import { putPredictionUnit } from './prediction-unit';
import { putTransformTree } from './transform-tree';

/** Writes the next units of the log, and gives each the QP that a decoder will find. */
export function writeQuadtree(x: i32, y: i32, log2Size: i32): void {
  const picture = job();
  const size = 1 << log2Size;
  const unit = changetype<Unit>(UnitLog.next);
  const isSplit = unit.log2Size < log2Size;
  startKind<Writing>(BitKind.Partition);
  if (hasSplitFlag(x, y, log2Size)) putBin<Writing>(splitContext(x, y, log2Size), isSplit);
  const startsGroup = isSplit ? log2Size == groupLog2Size() : log2Size >= groupLog2Size();
  if (picture.cu_qp_delta_enabled_flag && startsGroup) startQuantizationGroup(x, y, size);
  if (!isSplit) {
    UnitLog.next += unit.bytes;
    putCodingUnit<Writing>(unit);
    noteUnit(unit, Qp.luma);
    return;
  }
  for (let child = 0; child < 4; child++) {
    const left = x + (child & 1) * (size >> 1);
    const top = y + (child >> 1) * (size >> 1);
    if (left < picture.width && top < picture.height) writeQuadtree(left, top, log2Size - 1);
  }
}

/** Log2MinCuQpDeltaSize */
// @inline
export function groupLog2Size(): i32 {
  return job().CtbLog2SizeY - job().diff_cu_qp_delta_depth;
}

// @inline
export function isInsidePicture(x: i32, y: i32, log2Size: i32): bool {
  return x + (1 << log2Size) <= job().width && y + (1 << log2Size) <= job().height;
}

// @inline
export function hasSplitFlag(x: i32, y: i32, log2Size: i32): bool {
  return log2Size > job().MinCbLog2SizeY && isInsidePicture(x, y, log2Size);
}

export function splitContext(x: i32, y: i32, log2Size: i32): i32 {
  const depth = job().CtbLog2SizeY - log2Size;
  const isLeftDeeper = hasLeft(x) && depthIn(cuInfoAt(x - 1, y)) > depth;
  const isAboveDeeper = hasAbove(y) && depthIn(cuInfoAt(x, y - 1)) > depth;
  return Context.SplitCuFlag + i32(isLeftDeeper) + i32(isAboveDeeper);
}

/** Enters it in the decoder's map of coding units. */
export function noteUnit(unit: Unit, qp: i32): void {
  const kind = unit.isSkipped ? CuInfo.Skipped : unit.isIntra ? CuInfo.HasIntraMode : 0;
  const depth = job().CtbLog2SizeY - unit.log2Size;
  fillCuMap(unit.x, unit.y, unit.log2Size, kind | (depth << CuInfo.DepthShift) | (qp & 255));
  if (EXTENSION) noteRun(unit);
}

export function putCodingUnit<W>(unit: Unit): void {
  enterUnit(unit);
  startKind<W>(BitKind.Mode);
  if (EXTENSION && putRunMember<W>(unit)) return;
  if (slice().list0Length) {
    const isLeftSkipped = hasLeft(unit.x) && (cuInfoAt(unit.x - 1, unit.y) & CuInfo.Skipped) != 0;
    const isAboveSkipped = hasAbove(unit.y) && (cuInfoAt(unit.x, unit.y - 1) & CuInfo.Skipped) != 0;
    putBin<W>(Context.CuSkipFlag + i32(isLeftSkipped) + i32(isAboveSkipped), unit.isSkipped);
    if (!unit.isSkipped) putBin<W>(Context.PredModeFlag, unit.isIntra);
  }
  if (unit.isIntra) putIntraModes<W>(unit);
  else putInterParts<W>(unit);
  startKind<W>(BitKind.Residual);
  if (unit.hasTree) putTransformTree<W>(unit);
}

function putIntraModes<W>(unit: Unit): void {
  const isWhole = unit.partMode == PartMode.Part2Nx2N;
  const parts = isWhole ? 1 : 4;
  startKind<W>(BitKind.Partition);
  if (unit.log2Size == job().MinCbLog2SizeY) putBin<W>(Context.PartMode, isWhole);
  startKind<W>(BitKind.Mode);
  for (let part = 0; part < parts; part++) {
    putBin<W>(Context.PrevIntraLumaPredFlag, i32((unit.lumaCodes >> (part << 3)) & 255) < PROBABLE_MODES);
  }
  for (let part = 0; part < parts; part++) {
    const code = i32((unit.lumaCodes >> (part << 3)) & 255);
    if (code < PROBABLE_MODES) putBypassUnary<W>(code, PROBABLE_MODES - 1);
    else putBypass<W>(code - PROBABLE_MODES, 5);
  }
  for (let part = job().chromaFormat == 3 ? parts : 1; part > 0; part--) {
    putBin<W>(Context.IntraChromaPredMode, unit.intra_chroma_pred_mode != FOLLOWS_LUMA);
    if (unit.intra_chroma_pred_mode != FOLLOWS_LUMA) putBypass<W>(unit.intra_chroma_pred_mode, 2);
  }
}

function putInterParts<W>(unit: Unit): void {
  startKind<W>(BitKind.Partition);
  if (!unit.isSkipped) putInterPartMode<W>(unit.partMode, unit.log2Size);
  startKind<W>(BitKind.Motion);
  for (let index = 0; index < partCount(unit); index++) putPredictionUnit<W>(partOf(unit, index), unit.isSkipped);
  if (EXTENSION && writes<W>()) putRunLength(unit);
  startKind<W>(BitKind.Residual);
  if (!isMergedWhole(unit)) putBin<W>(Context.RqtRootCbf, unit.hasTree);
}

/** Such a unit either has a residual or is skipped. */
// @inline
export function isMergedWhole(unit: Unit): bool {
  return unit.partMode == PartMode.Part2Nx2N && partOf(unit, 0).mergeIdx != NOT_MERGED;
}

/** Table 9-43 */
export function putInterPartMode<W>(partMode: PartMode, log2Size: i32): void {
  putBin<W>(Context.PartMode, partMode == PartMode.Part2Nx2N);
  if (partMode == PartMode.Part2Nx2N) return;
  const isAsymmetric = partMode >= PartMode.Part2NxnU;
  const isStacked = isAsymmetric ? partMode <= PartMode.Part2NxnD : partMode == PartMode.Part2NxN;
  putBin<W>(Context.PartMode + 1, isStacked);
  if (log2Size == job().MinCbLog2SizeY) {
    if (!isStacked && log2Size > 3) putBin<W>(Context.PartMode + 2, true);
  } else if (job().amp_enabled_flag) {
    putBin<W>(Context.PartMode + 3, !isAsymmetric);
    if (isAsymmetric) putBypass<W>(partMode & 1, 1);
  }
}
