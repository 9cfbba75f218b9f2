// AssemblyScript. Each export runs one SIMD kernel of the H.264 core, on planes whose stride is STRIDE.

import { filterChroma, filterLuma } from '../../../src/core/avc/edge-filter';
import { Horizontal, Vertical } from '../../../src/core/avc/kernels/edge-direction';
import { predict16x16, predictChroma } from '../../../src/core/avc/kernels/intra-large';
import { predict4x4, predict8x8 } from '../../../src/core/avc/kernels/intra-small';
import { add4x4, add4x4Pair, add8x8, addDcPair } from '../../../src/core/avc/kernels/transform';
import { QP_BIAS } from '../../../src/core/avc/record';
import { Pic, Plane } from '../../../src/core/avc/state';
import { Filter, thresholdsAt } from '../../../src/core/avc/thresholds';
import { STRIDE } from './inter-kernels';

export { chroma, init, luma, setDepth, weigh } from './inter-kernels';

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
