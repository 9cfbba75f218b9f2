// 8.5.3.3: predicts the samples of one block from its motion.

import { bandwidthTools, motionForPlane } from '../extension/bandwidth';
import { awaitProgress } from '../common/progress';
import { mvX, mvY } from '../common/vectors';
import { countWork } from '../common/work';
import { Step } from '../common/work-steps';
import { CHROMA_TAPS, LUMA_TAPS } from './interpolation-filters';
import { interpolate, Kept, Sink } from './kernels/interpolation';
import { weigh } from './kernels/weighting';
import { PADDED_STRIDE, PREDICTION_BYTES, PREDICTIONS } from './memory-map';
import { isSamePrediction, listMotion, referenceOf, refIdxOf } from './motion';
import { extraPrecision, interpolatePlain, weighPlain } from './plain/interpolation';
import { prefetchArea } from './prefetch';
import { padBlock } from './reference-block';
import {
  Ctu,
  depthOfPlane,
  job,
  planeCount,
  planeOf,
  sampleAddress,
  shiftXOf,
  shiftYOf,
  slice,
  strideOf,
  Thread,
} from './state';
import { Reference, Weighted } from './structures';

/** The block being predicted, in luma samples. */
class Block {
  static x: i32 = 0;
  static y: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
  static isPlain: bool = false;
  /** The extension may give luma and chroma different motion, and then predicts them in turn. */
  static skipsLuma: bool = false;
  static skipsChroma: bool = false;
}

/** The SIMD kernels write up to this many luma samples past a block, where nothing is decoded yet. */
const OVERHANG = 12;

/** In place of cIdx. Cb and Cr share all the work of finding their references. */
const BOTH_CHROMA = 3;

/** Sets the block that `fetchLuma` works on. */
// @inline
export function selectBlock(x: i32, y: i32, width: i32, height: i32): void {
  Block.x = x;
  Block.y = y;
  Block.width = width;
  Block.height = height;
  Block.isPlain = !job().usesSimd || (x + width + OVERHANG > Ctu.writeLimit && (width & 15) != 0);
}

export function predictInter(x: i32, y: i32, width: i32, height: i32, record: usize): void {
  if (PARSE_ONLY) return;
  selectBlock(x, y, width, height);
  const tools = EXTENSION ? bandwidthTools(width, height, record) : 0;
  if (!EXTENSION || !tools) return predictFrom(listMotion(record, 0), listMotion(record, 1));
  for (let turn = 0; turn < 2; turn++) {
    const isChroma = turn == 1;
    Block.skipsLuma = isChroma;
    Block.skipsChroma = !isChroma;
    predictFrom(motionForPlane(record, 0, tools, isChroma), motionForPlane(record, 1, tools, isChroma));
  }
  Block.skipsLuma = false;
}

function predictFrom(motion0: u64, motion1: u64): void {
  const firstMotion = motion0 ? motion0 : motion1;
  const first = referenceOf(i32(!motion0), refIdxOf(firstMotion));
  let isBi = motion0 != 0 && motion1 != 0;
  const second = isBi ? referenceOf(1, refIdxOf(motion1)) : first;
  const weighted = first.weighted | second.weighted;
  // The average of a prediction with itself is that prediction.
  if (!weighted && isSamePrediction(motion0, motion1)) isBi = false;
  prepareReference(first, u32(firstMotion));
  if (isBi) prepareReference(second, u32(motion1));

  if (weighted || Block.isPlain) predictWeighted(first, u32(firstMotion), second, u32(motion1), isBi);
  else if (job().sampleShift)
    predictAveraged<u16>(first.frame, u32(firstMotion), isBi ? second.frame : 0, u32(motion1));
  else predictAveraged<u8>(first.frame, u32(firstMotion), isBi ? second.frame : 0, u32(motion1));
}

// @inline
function prepareReference(reference: Reference, vector: u32): void {
  const top = Block.y + (mvY(vector) >> 2);
  awaitProgress(reference.frame, max(1, top + Block.height + LUMA_TAPS / 2));
  if (Block.height < 16) return;
  // The left margin has usually been fetched for the block before.
  const left = Block.x + (mvX(vector) >> 2) + LUMA_TAPS / 2;
  prefetchArea(job(), reference.frame, left, top - LUMA_TAPS / 2, Block.width + 4, Block.height + LUMA_TAPS);
}

// @inline
function predictAveraged<S>(firstFrame: usize, firstVector: u32, secondFrame: usize, secondVector: u32): void {
  if (!(EXTENSION && Block.skipsLuma)) predictPlaneAveraged<S>(0, firstFrame, firstVector, secondFrame, secondVector);
  if (EXTENSION && Block.skipsChroma) return;
  if (job().chromaFormat) predictPlaneAveraged<S>(BOTH_CHROMA, firstFrame, firstVector, secondFrame, secondVector);
}

// @inline
function predictPlaneAveraged<S>(
  cIdx: i32,
  firstFrame: usize,
  firstVector: u32,
  secondFrame: usize,
  secondVector: u32,
): void {
  const to = sampleAddress(job(), cIdx == BOTH_CHROMA ? 1 : cIdx, Block.x, Block.y);
  if (secondFrame) {
    fetch<S>(cIdx, Sink.Keep, Thread.scratch + PREDICTIONS, firstFrame, firstVector);
    fetch<S>(cIdx, Sink.Average, to, secondFrame, secondVector);
  } else fetch<S>(cIdx, Sink.Round, to, firstFrame, firstVector);
}

/** 8.5.3.3.4.3. With neutral weights it equals plain averaging. */
function predictWeighted(first: Reference, firstVector: u32, second: Reference, secondVector: u32, isBi: bool): void {
  const picture = job();
  const firstKept = Thread.scratch + PREDICTIONS;
  const secondKept = isBi ? firstKept + PREDICTION_BYTES : firstKept;
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) {
    if (EXTENSION && (cIdx ? Block.skipsChroma : Block.skipsLuma)) continue;
    if (!Block.isPlain && !((first.weighted | second.weighted) & (cIdx == 0 ? Weighted.Luma : Weighted.Chroma))) {
      const secondFrame = isBi ? second.frame : 0;
      if (picture.sampleShift) predictPlaneAveraged<u16>(cIdx, first.frame, firstVector, secondFrame, secondVector);
      else predictPlaneAveraged<u8>(cIdx, first.frame, firstVector, secondFrame, secondVector);
      continue;
    }
    keep(cIdx, firstKept, first.frame, firstVector);
    if (isBi) keep(cIdx, secondKept, second.frame, secondVector);

    const depth = depthOfPlane(picture, cIdx);
    const log2Wd = (cIdx == 0 ? slice().luma_log2_weight_denom : slice().ChromaLog2WeightDenom) + extraPrecision(depth);
    // One prediction is weighted as if it came from both lists.
    const other = isBi ? second : first;
    const offset = (offsetOf(first, cIdx) + offsetOf(other, cIdx) + 1) << log2Wd;
    const w0 = weightOf(first, cIdx);
    const w1 = weightOf(other, cIdx);
    const to = sampleAddress(picture, cIdx, Block.x, Block.y);
    const stride = strideOf(picture, cIdx);
    const width = Block.width >> shiftXOf(picture, cIdx);
    const height = Block.height >> shiftYOf(picture, cIdx);
    if (Block.isPlain) weighPlain(to, stride, firstKept, secondKept, width, height, w0, w1, offset, log2Wd + 1, depth);
    else if (picture.sampleShift)
      weigh<u16>(to, stride, firstKept, secondKept, width, height, w0, w1, offset, log2Wd + 1);
    else weigh<u8>(to, stride, firstKept, secondKept, width, height, w0, w1, offset, log2Wd + 1);
  }
}

// @inline
function weightOf(reference: Reference, cIdx: i32): i32 {
  return cIdx == 0 ? reference.lumaWeight : cIdx == 1 ? reference.cbWeight : reference.crWeight;
}

// @inline
function offsetOf(reference: Reference, cIdx: i32): i32 {
  return cIdx == 0 ? reference.lumaOffset : cIdx == 1 ? reference.cbOffset : reference.crOffset;
}

function keep(cIdx: i32, to: usize, frame: usize, vector: u32): void {
  if (job().sampleShift) fetch<u16>(cIdx, Sink.Keep, to, frame, vector);
  else fetch<u8>(cIdx, Sink.Keep, to, frame, vector);
}

// @inline
function fetch<S>(cIdx: i32, sink: Sink, to: usize, frame: usize, vector: u32): void {
  if (cIdx == 0) fetchLuma<S>(sink, to, frame, vector);
  else fetchChroma<S>(cIdx, sink, to, frame, vector);
}

export function fetchLuma<S>(sink: Sink, to: usize, frame: usize, vector: u32): void {
  fetchPlane<S>(LUMA_TAPS, 0, sink, to, frame, vector);
}

function fetchChroma<S>(cIdx: i32, sink: Sink, to: usize, frame: usize, vector: u32): void {
  fetchPlane<S>(CHROMA_TAPS, cIdx, sink, to, frame, vector);
}

// @inline
function fetchPlane<S>(taps: i32, cIdx: i32, sink: Sink, to: usize, frame: usize, vector: u32): void {
  const picture = job();
  const isLuma = taps == LUMA_TAPS;
  const shiftX = isLuma ? 0 : picture.chromaShiftX;
  const shiftY = isLuma ? 0 : picture.chromaShiftY;
  const xFrac = isLuma ? mvX(vector) & 3 : (mvX(vector) << (1 - shiftX)) & 7;
  const yFrac = isLuma ? mvY(vector) & 3 : (mvY(vector) << (1 - shiftY)) & 7;
  const x = (Block.x >> shiftX) + (mvX(vector) >> (2 + shiftX));
  const y = (Block.y >> shiftY) + (mvY(vector) >> (2 + shiftY));
  const width = Block.width >> shiftX;
  const height = Block.height >> shiftY;
  const planeWidth = picture.width >> shiftX;
  const planeHeight = picture.height >> shiftY;
  const planeStride = isLuma ? picture.lumaStride : picture.chromaStride;

  const before = taps / 2 - 1;
  const hasXFrac = -i32(xFrac != 0);
  const hasYFrac = -i32(yFrac != 0);
  const left = x - (before & hasXFrac);
  const top = y - (before & hasYFrac);
  const spanX = width + ((taps - 1) & hasXFrac);
  const spanY = height + ((taps - 1) & hasYFrac);
  const isOutside = (left | top | (planeWidth - left - spanX) | (planeHeight - top - spanY)) < 0;
  const stride: usize = isOutside ? PADDED_STRIDE : planeStride;
  const offset = isOutside ? (y - top) * stride + (x - left) * sizeof<S>() : y * stride + x * sizeof<S>();
  let plane = planeOf(picture, frame, cIdx == BOTH_CHROMA ? 1 : cIdx);
  while (true) {
    const from =
      offset + (isOutside ? padBlock<S>(plane, planeStride, planeWidth, planeHeight, left, top, spanX, spanY) : plane);
    if (ENCODER) countWork(Step.InterPrediction, width * height * (1 - hasXFrac - hasYFrac));
    if (Block.isPlain)
      interpolatePlain(taps, to, from, stride, width, height, xFrac, yFrac, depthOfPlane(picture, cIdx));
    else interpolate<S>(taps, sink, to, planeStride, from, stride, width, height, xFrac, yFrac);
    if (isLuma || cIdx != BOTH_CHROMA) break;
    cIdx = 2;
    plane += picture.cbToCr;
    Kept.offset = PREDICTION_BYTES / 2;
    to += sink == Sink.Keep ? Kept.offset : picture.cbToCr;
  }
  if (!isLuma) Kept.offset = 0;
}
