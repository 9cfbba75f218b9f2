// direct-hypotheses: the prediction of a direct unit is averaged with a second one, from the first picture of list 0.

import { CandidateField, TraceKind } from '../hevc/trace-layout';
import { copyBlock } from '../common/copy';
import { storeLow32 } from '../common/simd';
import { addVectors } from '../common/vectors';
import { countWork } from '../common/work';
import { Step } from '../common/work-steps';
import { predictInter } from '../hevc/inter-prediction';
import { motionOf, referenceOf } from '../hevc/motion';
import { Cu, job, planeCount, sampleAddress, shiftXOf, shiftYOf, strideOf } from '../hevc/state';
import { newRow, setField, traceMotion } from '../hevc/trace';
import { extensionScratch, HYPOTHESIS_MOTION, TOOL_WORKSPACE } from './memory-map';
import { implicitPredictor } from './mv-implicit';
import { spatialMedian } from './spatial-median';

const KEPT_STRIDE = 2 * 64;

/** For the unit, which must be the part `Pb`. */
export function hypothesisMotion(difference: u32): u64 {
  const tag = referenceOf(0, 0).tag;
  return motionOf(addVectors(spatialMedian(0, tag, false, false), difference), tag);
}

/** Averages the second hypothesis into the first, which is in the picture already. */
export function blendHypothesis(difference: u32): void {
  const size = 1 << Cu.log2Size;
  const record = extensionScratch(HYPOTHESIS_MOTION);
  v128.store(record, i64x2(hypothesisMotion(difference), 0));
  for (let cIdx = 0; cIdx < planeCount(job()); cIdx++) keepPrediction(cIdx);
  predictInter(Cu.x, Cu.y, size, size, record);
  for (let cIdx = 0; cIdx < planeCount(job()); cIdx++) averageWithKept(cIdx);
}

// @inline
function keptPlane(cIdx: i32): usize {
  return extensionScratch(TOOL_WORKSPACE) + cIdx * 64 * KEPT_STRIDE;
}

// @inline
function rowBytes(cIdx: i32): usize {
  return 1 << (Cu.log2Size - shiftXOf(job(), cIdx) + job().sampleShift);
}

// @inline
function rowCount(cIdx: i32): i32 {
  return 1 << (Cu.log2Size - shiftYOf(job(), cIdx));
}

/** Copies one plane of the unit out of the picture. */
export function keepPrediction(cIdx: i32): void {
  const from = sampleAddress(job(), cIdx, Cu.x, Cu.y);
  copyBlock(keptPlane(cIdx), KEPT_STRIDE, from, strideOf(job(), cIdx), rowBytes(cIdx), rowCount(cIdx));
}

export function averageWithKept(cIdx: i32): void {
  const bytes = rowBytes(cIdx);
  let line = sampleAddress(job(), cIdx, Cu.x, Cu.y);
  let kept = keptPlane(cIdx);
  countWork(Step.AbsoluteError, i32(bytes >> job().sampleShift) * rowCount(cIdx));
  for (let rows = rowCount(cIdx); rows > 0; rows--, line += strideOf(job(), cIdx), kept += KEPT_STRIDE) {
    if (bytes >= 16) for (let at: usize = 0; at < bytes; at += 16) v128.store(line + at, meanOf(line + at, kept + at));
    else for (let at: usize = 0; at < bytes; at += 4) storeLow32(line + at, meanOf(line + at, kept + at));
  }
}

// @inline
function meanOf(a: usize, b: usize): v128 {
  return job().sampleShift ? i16x8.avgr_u(v128.load(a), v128.load(b)) : i8x16.avgr_u(v128.load(a), v128.load(b));
}

export function traceHypothesis(difference: u32): void {
  implicitPredictor(false, 0, 0);
  const row = newRow(TraceKind.Hypothesis);
  setField(row, CandidateField.Source, job().direct_hypotheses_idc);
  traceMotion(row, 0, difference, 0);
  traceMotion(row, 1, hypothesisMotion(difference), 0);
}
