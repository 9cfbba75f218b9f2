// AssemblyScript. The part of kernels.ts that differs with relaxed SIMD, which compiles much sooner on its own.

import { interpolateChroma4, interpolateChroma8 } from '../../../src/core/avc/kernels/chroma-interpolation';
import { initIntraGathers } from '../../../src/core/avc/kernels/intra-small';
import { interpolateLuma } from '../../../src/core/avc/kernels/luma-interpolation';
import { averageBlock, blendBytes, weighBlock } from '../../../src/core/avc/kernels/weighting';
import { job, Pic, Plane, Thread } from '../../../src/core/avc/state';
import { initThresholds } from '../../../src/core/avc/thresholds';
import { vectorOf } from '../../../src/core/common/vectors';

export const STRIDE: usize = 128;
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
