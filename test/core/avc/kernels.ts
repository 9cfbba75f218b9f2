// AssemblyScript. Each export runs one SIMD kernel of the H.264 core, on planes whose stride is STRIDE.

import { filterChroma, filterLuma } from '../../../src/core/avc/edge-filter';
import { interpolateChroma4, interpolateChroma8 } from '../../../src/core/avc/kernels/chroma-interpolation';
import { Horizontal, Vertical } from '../../../src/core/avc/kernels/edge-direction';
import { predict16x16, predictChroma } from '../../../src/core/avc/kernels/intra-large';
import { initIntraGathers, predict4x4, predict8x8 } from '../../../src/core/avc/kernels/intra-small';
import { interpolateLuma } from '../../../src/core/avc/kernels/luma-interpolation';
import { add4x4, add4x4Pair, add8x8, addDcPair } from '../../../src/core/avc/kernels/transform';
import { averageBlock, blendBytes, weighBlock } from '../../../src/core/avc/kernels/weighting';
import { QP_BIAS } from '../../../src/core/avc/record';
import { job, Pic, Plane, Thread } from '../../../src/core/avc/state';
import { Filter, initThresholds, thresholdsAt } from '../../../src/core/avc/thresholds';
import { vectorOf } from '../../../src/core/common/vectors';

const STRIDE: usize = 128;
const CB_TO_CR: usize = 24 * STRIDE;

export function init(scratch: usize, jobAddress: usize): void {
  initIntraGathers();
  initThresholds();
  Thread.scratch = scratch;
  Thread.job = jobAddress;
  Pic.cbToCr = CB_TO_CR;
}

export function setDepth(depth: i32): void {
  Pic.isWide = depth > 8;
  Plane.depth = depth;
  Plane.largest = (1 << depth) - 1;
  job().lumaDepth = job().chromaDepth = depth;
}

export function luma(to: usize, from: usize, width: i32, height: i32, xFrac: i32, yFrac: i32): void {
  if (Pic.isWide) interpolateLuma<u16>(to, STRIDE, from, STRIDE, width, height, xFrac, yFrac);
  else interpolateLuma<u8>(to, STRIDE, from, STRIDE, width, height, xFrac, yFrac);
}

function chromaOf<S>(to: usize, from: usize, width: i32, height: i32, fractions: i32): void {
  if (width == 8) interpolateChroma8<S>(to, STRIDE, from, STRIDE, height, fractions, CB_TO_CR, CB_TO_CR);
  else interpolateChroma4<S>(to, STRIDE, from, STRIDE, height, fractions, CB_TO_CR, CB_TO_CR);
}

export function chroma(to: usize, from: usize, width: i32, height: i32, xFrac: i32, yFrac: i32): void {
  if (Pic.isWide) chromaOf<u16>(to, from, width, height, xFrac + 8 * yFrac);
  else chromaOf<u8>(to, from, width, height, xFrac + 8 * yFrac);
}

export function weigh(
  at: usize,
  second: usize,
  width: i32,
  height: i32,
  w0: i32,
  w1: i32,
  shift: i32,
  offset: i32,
): void {
  if (w0 == 1 && w1 == 1 && shift == 1 && offset == 0) {
    if (Pic.isWide) averageBlock<u16>(at, STRIDE, second, width, height);
    else averageBlock<u8>(at, STRIDE, second, width, height);
  } else if (Pic.isWide)
    weighBlock<u16>(at, STRIDE, second, width, height, vectorOf(w0, w1), shift, offset, Plane.largest);
  else if (w0 + w1 == 64 && w1 <= 128 && shift == 6 && offset == 0) blendBytes(at, STRIDE, second, width, height, w1);
  else weighBlock<u8>(at, STRIDE, second, width, height, vectorOf(w0, w1), shift, offset, 255);
}

function transformOf<S>(at: usize, from: usize, width: i32, size: i32, isDcOnly: bool): void {
  if (size == 8) add8x8<S>(at, STRIDE, from, Plane.largest);
  else if (width == 4) add4x4<S>(at, STRIDE, from, Plane.largest);
  else if (isDcOnly) addDcPair<S>(at, STRIDE, from, Plane.largest);
  else add4x4Pair<S>(at, STRIDE, from, Plane.largest);
}

export function transform(at: usize, from: usize, width: i32, size: i32, isDcOnly: bool): void {
  if (Pic.isWide) transformOf<u16>(at, from, width, size, isDcOnly);
  else transformOf<u8>(at, from, width, size, isDcOnly);
}

function smallOf<S>(at: usize, size: i32, mode: i32, has: i32): void {
  if (size == 4) predict4x4<S>(at, STRIDE, at - STRIDE, mode, has, Plane.largest);
  else predict8x8<S>(at, STRIDE, at - STRIDE, mode, has, Plane.largest);
}

export function intraSmall(at: usize, size: i32, mode: i32, has: i32): void {
  if (Pic.isWide) smallOf<u16>(at, size, mode, has);
  else smallOf<u8>(at, size, mode, has);
}

function largeOf<S>(at: usize, width: i32, height: i32, mode: i32, has: i32): void {
  if (width == 16) predict16x16<S>(at, STRIDE, at - STRIDE, mode, has, Plane.largest);
  else predictChroma<S>(at, STRIDE, at - STRIDE, height, mode, has, Plane.largest);
}

export function intraLarge(at: usize, width: i32, height: i32, mode: i32, has: i32): void {
  if (Pic.isWide) largeOf<u16>(at, width, height, mode, has);
  else largeOf<u8>(at, width, height, mode, has);
}

function deblockOf<S, D>(at: usize, isChroma: bool, strengths: usize, isStrong: bool, qps: u32): void {
  if (isChroma) filterChroma<S, D>(at, STRIDE, v128.load(strengths), isStrong, qps);
  else filterLuma<S, D>(at, STRIDE, v128.load(strengths), isStrong, qps);
}

/** `qp` is that of luma or of Cb. */
export function deblock(
  at: usize,
  isChroma: bool,
  isVertical: bool,
  strengths: usize,
  isStrong: bool,
  qp: i32,
  crQp: i32,
  offsetA: i32,
  offsetB: i32,
): void {
  const qps = (qp + QP_BIAS) * 0x101 + ((crQp + QP_BIAS) << 16);
  Filter.tableA = thresholdsAt(offsetA);
  Filter.tableB = thresholdsAt(offsetB);
  if (Pic.isWide) {
    if (isVertical) deblockOf<u16, Vertical>(at, isChroma, strengths, isStrong, qps);
    else deblockOf<u16, Horizontal>(at, isChroma, strengths, isStrong, qps);
  } else if (isVertical) deblockOf<u8, Vertical>(at, isChroma, strengths, isStrong, qps);
  else deblockOf<u8, Horizontal>(at, isChroma, strengths, isStrong, qps);
}
