// 7.3.8.4 and 7.3.8.5: the coding quadtree and its units.

import { BlockMode } from '../../blocks/layout';
import { storeLow32, storeLow64 } from '../common/simd';
import { BitsField } from '../common/trace-row';
import { continuesRun } from '../extension/direct-runs';
import { hasAbove, hasLeft } from './availability';
import { logBlock, logPart } from './block-log';
import { decodeBin, decodeBypass, decodeTerminate } from './cabac';
import { Context } from './contexts';
import { Edge, markAllEdges } from './edges';
import { parseIntraModes } from './intra-modes';
import { fillMotionMap } from './motion';
import { decodePcmSamples } from './pcm';
import { decodePredictionUnit } from './prediction-unit';
import { Qp, startQuantizationGroup, traceUnit } from './qp-prediction';
import { keepArea } from './stage-copies';
import { Ctb, Ctu, Cu, CuInfo, cuInfoAddress, cuInfoAt, job, PartMode, slice } from './state';
import { countBits, traceBits } from './trace';
import { decodeTransformTree } from './transform-tree';

/** For each `PartMode`, the width and height of its first part in quarters of the unit. */
export const FIRST_PARTS = memory.data<u8>([4, 4, 4, 2, 2, 4, 2, 2, 4, 1, 4, 3, 1, 4, 3, 4]);

export function decodeQuadtree(x: i32, y: i32, log2Size: i32, depth: i32): void {
  const picture = job();
  const size = 1 << log2Size;
  const left = hasLeft(x) ? cuInfoAt(x - 1, y) : 0;
  const above = hasAbove(y) ? cuInfoAt(x, y - 1) : 0;
  let isSplit = log2Size > picture.MinCbLog2SizeY;
  if (isSplit && x + size <= picture.width && y + size <= picture.height) {
    isSplit = decodeBin(Context.SplitCuFlag + i32(depthIn(left) > depth) + i32(depthIn(above) > depth)) != 0;
  }
  if (picture.cu_qp_delta_enabled_flag) {
    const groupDepth = picture.diff_cu_qp_delta_depth;
    if (isSplit ? depth == groupDepth : depth <= groupDepth) startQuantizationGroup(x, y, size);
  }
  if (slice().cu_chroma_qp_offset_enabled_flag && depth <= picture.diff_cu_chroma_qp_offset_depth) {
    Qp.awaitsChromaOffset = true;
  }

  if (isSplit) {
    const middleX = x + (size >> 1);
    const middleY = y + (size >> 1);
    decodeQuadtree(x, y, log2Size - 1, depth + 1);
    if (middleX < picture.width) decodeQuadtree(middleX, y, log2Size - 1, depth + 1);
    if (middleY >= picture.height) return;
    decodeQuadtree(x, middleY, log2Size - 1, depth + 1);
    if (middleX < picture.width) decodeQuadtree(middleX, middleY, log2Size - 1, depth + 1);
  } else {
    Cu.x = x;
    Cu.y = y;
    Cu.log2Size = log2Size;
    countBits(BitsField.Partition);
    const info = decodeCodingUnit(i32((left & CuInfo.Skipped) != 0) + i32((above & CuInfo.Skipped) != 0));
    if (info & CuInfo.Unfiltered) changetype<Ctb>(Ctu.record).hasUnfilteredUnits = 1;
    fillCuMap(x, y, log2Size, info | (depth << CuInfo.DepthShift) | (Qp.luma & 255));
    if (picture.blockRows)
      logBlock(info & CuInfo.Skipped ? BlockMode.Skip : Cu.isIntra ? BlockMode.Intra : BlockMode.Inter);
    if (picture.traceRows) {
      traceBits(info & CuInfo.Skipped ? BitsField.Motion : BitsField.Residual);
      traceUnit(info & CuInfo.Skipped ? PartMode.Part2Nx2N : Cu.partMode);
    }
  }
}

// @inline
export function depthIn(info: i32): i32 {
  return (info >> CuInfo.DepthShift) & 3;
}

// @inline
export function fillCuMap(x: i32, y: i32, log2Size: i32, info: i32): void {
  const stride = job().cuMapStride;
  const infos = i16x8.splat(i16(info));
  let at = cuInfoAddress(job(), x, y);
  if (log2Size == 3) store<u16>(at, info);
  else if (log2Size == 4) for (let row = 0; row < 2; row++, at += stride) storeLow32(at, infos);
  else if (log2Size == 5) for (let row = 0; row < 4; row++, at += stride) storeLow64(at, infos);
  else for (let row = 0; row < 8; row++, at += stride) v128.store(at, infos);
}

/** Returns the unit's `CuInfo` flags. */
// @inline
function decodeCodingUnit(skippedNeighbours: i32): i32 {
  Cu.isLossless = job().transquant_bypass_enabled_flag != 0 && decodeBin(Context.CuTransquantBypassFlag) != 0;
  const info = Cu.isLossless ? CuInfo.Unfiltered : 0;
  const isPredictedSlice = slice().list0Length != 0;
  if (isPredictedSlice && ((EXTENSION && continuesRun()) || decodeBin(Context.CuSkipFlag + skippedNeighbours))) {
    countBits(BitsField.Mode);
    decodePredictionUnit(Cu.x, Cu.y, 1 << Cu.log2Size, 1 << Cu.log2Size, true);
    return info | CuInfo.Skipped;
  }
  Cu.isIntra = !isPredictedSlice || decodeBin(Context.PredModeFlag) != 0;
  countBits(BitsField.Mode);
  if (Cu.isIntra) return info | decodeIntraUnit();
  decodeInterUnit();
  return info;
}

function decodeIntraUnit(): i32 {
  const picture = job();
  const log2Size = Cu.log2Size;
  const size = 1 << log2Size;
  const isWhole = log2Size > picture.MinCbLog2SizeY || decodeBin(Context.PartMode) != 0;
  Cu.partMode = isWhole ? PartMode.Part2Nx2N : PartMode.PartNxN;
  countBits(BitsField.Partition);
  fillMotionMap(Cu.x, Cu.y, size, size, 0);

  const mayBePcm = isWhole && log2Size <= picture.Log2MaxIpcmCbSizeY && log2Size >= picture.Log2MinIpcmCbSizeY;
  if (mayBePcm && decodeTerminate()) {
    decodePcmSamples();
    if (picture.predictionFrame) keepArea(picture.predictionFrame, Cu.x, Cu.y, size, size);
    markAllEdges(Cu.x, Cu.y, size, Edge.Intra);
    if (picture.blockRows) logPart(Cu.x, Cu.y, size, size, -1, -1, 0);
    return picture.pcm_loop_filter_disabled_flag ? CuInfo.Unfiltered : 0;
  }
  parseIntraModes();
  countBits(BitsField.Mode);
  decodeTransformTree();
  return CuInfo.HasIntraMode;
}

function decodeInterUnit(): void {
  const partMode = parseInterPartMode();
  Cu.partMode = partMode;
  countBits(BitsField.Partition);
  const x = Cu.x;
  const y = Cu.y;
  const size = 1 << Cu.log2Size;
  const width = (size >> 2) * load<u8>(FIRST_PARTS + partMode * 2);
  const height = (size >> 2) * load<u8>(FIRST_PARTS + partMode * 2, 1);
  const isMerged = decodePredictionUnit(x, y, width, height, false);
  if (width < size) decodePredictionUnit(x + width, y, size - width, height, false);
  if (height < size) decodePredictionUnit(x, y + height, width, size - height, false);
  if (partMode == PartMode.PartNxN) decodePredictionUnit(x + width, y + height, width, height, false);
  countBits(BitsField.Motion);
  if ((isMerged && partMode == PartMode.Part2Nx2N) || decodeBin(Context.RqtRootCbf)) decodeTransformTree();
}

/** Table 9-43 */
// @inline
function parseInterPartMode(): PartMode {
  if (decodeBin(Context.PartMode)) return PartMode.Part2Nx2N;
  const isStacked = decodeBin(Context.PartMode + 1) != 0;
  const halves = isStacked ? PartMode.Part2NxN : PartMode.PartNx2N;
  if (Cu.log2Size == job().MinCbLog2SizeY) {
    return isStacked || Cu.log2Size == 3 || decodeBin(Context.PartMode + 2) ? halves : PartMode.PartNxN;
  }
  if (!job().amp_enabled_flag || decodeBin(Context.PartMode + 3)) return halves;
  return (isStacked ? PartMode.Part2NxnU : PartMode.PartnLx2N) + decodeBypass();
}
