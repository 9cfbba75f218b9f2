// 7.3.8.8 and 7.3.8.10: the transform tree and its units.

import { logTransform } from './block-log';
import { decodeBin } from './cabac';
import { Context } from './contexts';
import { Edge, markAllEdges } from './edges';
import { predictIntra } from './intra-prediction';
import { parseChromaQpOffset, parseQpDelta, Qp } from './qp-prediction';
import { addResidualFromLuma, decodeResidual } from './residual';
import { Cu, job, PartMode, sampleAddress } from './state';

// A set of chroma coded block flags has two bits for Cb and two for Cr: 4:2:2 stacks two squares in a unit.
export const CBF_CB = 1;
export const CBF_CR = 4;

export enum SplitRule {
  Never,
  Always,
  Signalled,
}

export function decodeTransformTree(): void {
  decodeNode(Cu.x, Cu.y, Cu.log2Size, 0, CBF_CB | CBF_CR);
}

function decodeNode(x: i32, y: i32, log2Size: i32, depth: i32, parentCbf: i32): void {
  const isSplit = parseSplit(log2Size, depth);
  const chromaFormat = job().chromaFormat;
  let cbf = chromaFormat == 0 ? 0 : parentCbf;
  if (cbf && (log2Size > 2 || chromaFormat == 3)) {
    const isStacked = chromaFormat == 2 && (!isSplit || log2Size == 3);
    cbf = 0;
    for (let flag = CBF_CB; flag <= CBF_CR; flag <<= 2) {
      if (!(parentCbf & flag)) continue;
      cbf |= flag & -decodeBin(Context.CbfChroma + depth);
      if (isStacked) cbf |= (flag << 1) & -decodeBin(Context.CbfChroma + depth);
    }
  }
  if (isSplit) {
    const half = 1 << (log2Size - 1);
    decodeNode(x, y, log2Size - 1, depth + 1, cbf);
    decodeNode(x + half, y, log2Size - 1, depth + 1, cbf);
    decodeNode(x, y + half, log2Size - 1, depth + 1, cbf);
    decodeNode(x + half, y + half, log2Size - 1, depth + 1, cbf);
  } else {
    const isLumaImplied = !Cu.isIntra && depth == 0 && cbf == 0;
    decodeUnit(x, y, log2Size, isLumaImplied || decodeBin(Context.CbfLuma + i32(depth == 0)) != 0, cbf);
  }
}

// @inline
function parseSplit(log2Size: i32, depth: i32): bool {
  const rule = splitRule(log2Size, depth);
  if (rule != SplitRule.Signalled) return rule == SplitRule.Always;
  return decodeBin(Context.SplitTransformFlag + 5 - log2Size) != 0;
}

/** Whether split_transform_flag is sent, and else what it is inferred to be. */
// @inline
export function splitRule(log2Size: i32, depth: i32): SplitRule {
  const picture = job();
  if (log2Size > picture.MaxTbLog2SizeY) return SplitRule.Always;
  if (log2Size <= picture.MinTbLog2SizeY) return SplitRule.Never;
  const isPartitioned = Cu.partMode != PartMode.Part2Nx2N;
  let maxDepth = picture.max_transform_hierarchy_depth_inter;
  if (Cu.isIntra) maxDepth = picture.max_transform_hierarchy_depth_intra + i32(isPartitioned);
  if (isPartitioned && depth == 0 && (Cu.isIntra || maxDepth == 0)) return SplitRule.Always;
  return depth < maxDepth ? SplitRule.Signalled : SplitRule.Never;
}

// @inline
function decodeUnit(x: i32, y: i32, log2Size: i32, cbfLuma: bool, cbfChroma: i32): void {
  const picture = job();
  if (Qp.awaitsDelta && (cbfLuma || cbfChroma)) parseQpDelta();
  if (Qp.awaitsChromaOffset && cbfChroma && !Cu.isLossless) parseChromaQpOffset();
  if (picture.blockRows) logTransform(x, y, 1 << log2Size, cbfLuma);

  const half = Cu.log2Size - 1;
  const quarter = ((x >> half) & 1) | (((y >> half) & 1) << 1);
  if (Cu.isIntra || cbfLuma) {
    markAllEdges(x, y, 1 << log2Size, Cu.isIntra ? Edge.Intra : Edge.Coded);
    const at = sampleAddress(picture, 0, x, y);
    const mode = (Cu.lumaModes >> (quarter << 3)) & 255;
    if (Cu.isIntra) predictIntra(at, x, y, log2Size, 0, mode);
    if (cbfLuma) decodeResidual(at, log2Size, 0, mode, 0);
  }

  if (picture.chromaFormat == 3) {
    const followsLuma = !Cu.isIntra || ((Cu.chromaFollowsLuma >> quarter) & 1) != 0;
    const hasCrossPrediction = picture.cross_component_prediction_enabled_flag != 0 && cbfLuma && followsLuma;
    decodeChroma(x, y, log2Size, cbfChroma, (Cu.chromaModes >> (quarter << 3)) & 255, hasCrossPrediction);
  } else if (picture.chromaFormat != 0 && (Cu.isIntra || cbfChroma)) {
    // Four luma blocks of 4x4 share their chroma blocks, which come after the last.
    if (log2Size > 2) decodeChroma(x, y, log2Size - 1, cbfChroma, Cu.chromaModes & 255, false);
    else if (x & y & 4) decodeChroma(x - 4, y - 4, 2, cbfChroma, Cu.chromaModes & 255, false);
  }
}

function decodeChroma(x: i32, y: i32, log2Size: i32, cbf: i32, mode: i32, hasCrossPrediction: bool): void {
  const picture = job();
  const squares = picture.chromaFormat == 2 ? 2 : 1;
  for (let cIdx = 1; cIdx <= 2; cIdx++, cbf >>= 2) {
    const crossScale = hasCrossPrediction ? parseCrossScale(cIdx - 1) : 0;
    for (let square = 0; square < squares; square++) {
      const top = y + (square << log2Size);
      const at = sampleAddress(picture, cIdx, x, top);
      if (Cu.isIntra) predictIntra(at, x, top, log2Size, cIdx, mode);
      if ((cbf >> square) & 1) decodeResidual(at, log2Size, cIdx, mode, crossScale);
      else if (crossScale) addResidualFromLuma(at, log2Size, cIdx, crossScale);
    }
  }
}

/** 7.3.8.12 */
function parseCrossScale(component: i32): i32 {
  let log2Plus1 = 0;
  while (log2Plus1 < 4 && decodeBin(Context.Log2ResScaleAbsPlus1 + 4 * component + log2Plus1)) log2Plus1++;
  if (log2Plus1 == 0) return 0;
  return (1 - 2 * decodeBin(Context.ResScaleSignFlag + component)) << (log2Plus1 - 1);
}
