// 8.7.2.2: filters one edge in each plane, with the thresholds for the QPs on its two sides.

import { swapHalves, zipLow8 } from '../common/simd';
import { isVertical } from './kernels/edge-direction';
import { filterChromaBytes, filterLumaBytes } from './kernels/deblock-bytes';
import { filterChromaWords, filterLumaWords } from './kernels/deblock-words';
import { isBytes } from './kernels/samples';
import { LOSSLESS_P, LOSSLESS_Q, restoreLosslessSides, saveLosslessSides } from './lossless-edges';
import { nextPlane } from './planes';
import { job, Pic, Plane } from './state';
import { Filter, Threshold } from './thresholds';

export const STRONG = 4;

/** Averages the `Record.Qps` of the two sides of an edge. */
// @inline
export function meanQps(q: u32, p: u32): u32 {
  return ((q + p + 0x010101) >> 1) & 0x3f3f3f;
}

/** The same, with marks for the sides that are lossless. */
// @inline
export function qpsAcross(q: u32, p: u32): u32 {
  return meanQps(q, p) | (q & LOSSLESS_Q) | ((p << 1) & LOSSLESS_P);
}

// @inline
function hasLosslessSide(qps: u32): bool {
  return (qps & (LOSSLESS_P | LOSSLESS_Q)) != 0;
}

/** At low QPs no edge is filtered. */
// @inline
export function filtersLuma(qps: u32): bool {
  return load<u32>(Filter.tableA + ((qps & 255) << 4), Threshold.Alpha) != 0;
}

// @inline
export function filtersChroma(qps: u32): bool {
  return filtersLuma(max((qps >> 8) & 255, (qps >> 16) & 255));
}

/** Repeats each byte of the lower half. */
// @inline
export function doubled(bytes: v128): v128 {
  return zipLow8(bytes, bytes);
}

/** `strengths` has a byte for each of the sixteen lines. With `isStrong` all but 0 stand for 4, and otherwise none is 4. */
// @inline
export function filterLuma<S, D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  if (!filtersLuma(qps)) return;
  if (hasLosslessSide(qps)) saveLosslessSides(at, stride, isVertical<D>(), false, qps);
  filterLossyLuma<S, D>(at, stride, strengths, isStrong, qps);
  if (hasLosslessSide(qps)) restoreLosslessSides(at, stride, isVertical<D>(), false, qps);
}

// @inline
export function filterLossyLuma<S, D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  const a = Filter.tableA + ((qps & 255) << 4);
  const b = Filter.tableB + ((qps & 255) << 4);
  if (isBytes<S>()) filterLumaBytes<D>(at, stride, strengths, isStrong, a, b);
  else {
    const depth = Plane.depth;
    filterLumaWords<D>(at, stride, strengths, isStrong, a, b, depth);
    filterLumaWords<D>(at + (isVertical<D>() ? 8 * stride : 16), stride, swapHalves(strengths), isStrong, a, b, depth);
  }
}

/** After `filterLuma`, and with its arguments: the same edge in Cb and Cr of 4:4:4. */
export function filterFullChroma<S, D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  while (nextPlane()) {
    const own = ((qps >> (8 * Plane.index)) & 255) | (qps & (LOSSLESS_P | LOSSLESS_Q));
    filterLuma<S, D>(at + Plane.offset, stride, strengths, isStrong, own);
  }
}

/** The same for eight lines of Cb and of Cr. */
// @inline
export function filterChroma<S, D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  if (!filtersChroma(qps)) return;
  if (hasLosslessSide(qps)) saveLosslessSides(at, stride, isVertical<D>(), true, qps);
  filterLossyChroma<S, D>(at, stride, strengths, isStrong, qps);
  if (hasLosslessSide(qps)) restoreLosslessSides(at, stride, isVertical<D>(), true, qps);
}

// @inline
export function filterLossyChroma<S, D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  const cb = (qps >> 4) & 0xff0;
  const cr = (qps >> 12) & 0xff0;
  const a = Filter.tableA;
  const b = Filter.tableB;
  if (isBytes<S>()) filterChromaBytes<D>(at, stride, strengths, isStrong, cb, cr);
  else {
    filterChromaWords<D>(at, stride, strengths, isStrong, a + cb, b + cb, job().chromaDepth);
    filterChromaWords<D>(at + Pic.cbToCr, stride, strengths, isStrong, a + cr, b + cr, job().chromaDepth);
  }
}
