// 8.7.2: finds the strength of each edge in a CTB row and filters it. One "step" of an edge is 4 luma samples.

import { clip3 } from '../common/math';
import { swapHalves } from '../common/simd';
import { Edge, HORIZONTAL_EDGES, VERTICAL_EDGES } from './edges';
import {
  deblockHorizontalChroma,
  deblockHorizontalLuma,
  deblockVerticalChroma,
  deblockVerticalLuma,
} from './kernels/deblock';
import { motionMapAddress } from './motion';
import { deblockChromaPlain, deblockLumaPlain, Spare } from './plain/deblock';
import { chromaQp } from './qp-prediction';
import { Ctb, ctbAt, CuInfo, cuInfoAddress, sampleAddress } from './state';
import { CTB_BYTES, Job, Slice } from './structures';

// Table 8-12
// prettier-ignore
const BETAS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 22, 24,
  26, 28, 30, 32, 34, 36, 38, 40, 42, 44, 46, 48, 50, 52, 54, 56, 58, 60, 62, 64,
]);
// prettier-ignore
const TCS = memory.data<u8>([
  0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 2, 2, 3,
  3, 3, 3, 4, 4, 4, 5, 5, 6, 6, 7, 8, 9, 10, 11, 13, 14, 16, 18, 20, 22, 24,
]);

export function deblockRow<S>(picture: Job, row: i32): void {
  // Horizontal edges follow one CTB behind: they need the vertical edge on their right.
  for (let column = 0; column <= picture.widthInCtbs; column++) {
    if (column < picture.widthInCtbs) deblockVerticalEdges<S>(picture, column, row);
    if (column > 0) deblockHorizontalEdges<S>(picture, column - 1, row);
  }
}

function deblockVerticalEdges<S>(picture: Job, column: i32, row: i32): void {
  deblockCtb<S>(true, picture, column, row);
}

function deblockHorizontalEdges<S>(picture: Job, column: i32, row: i32): void {
  deblockCtb<S>(false, picture, column, row);
}

// @inline
function deblockCtb<S>(isVertical: bool, picture: Job, column: i32, row: i32): void {
  const ctb = ctbAt(picture, column, row);
  const slice = changetype<Slice>(changetype<Ctb>(ctb).slice);
  if (slice.slice_deblocking_filter_disabled_flag) return;
  const size = 1 << picture.CtbLog2SizeY;
  const left = column * size;
  const top = row * size;
  const lines = isVertical ? VERTICAL_EDGES : HORIZONTAL_EDGES;
  const extent = min(size, isVertical ? picture.width - left : picture.height - top);
  const neighbour = ctb - (isVertical ? CTB_BYTES : picture.widthInCtbs * CTB_BYTES);
  const crossesBorder = (isVertical ? column : row) > 0 && filtersAcross(picture, ctb, neighbour);

  for (let across = crossesBorder ? 0 : 8; across < extent; across += 8) {
    let edges = load<u64>(ctb + lines + 2 * across);
    if (across == 0) edges |= load<u64>(neighbour + lines + 2 * size);
    if (!edges) continue;
    const x = isVertical ? left + across : left;
    const y = isVertical ? top : top + across;
    const intra = i32(edges >> Edge.Intra);
    let filtered = intra | i32(u16(edges >> Edge.Coded));
    filtered |= stepsWithMotionChange(isVertical, picture, x, y, i32(u16(edges)) & ~filtered);
    if (filtered) deblockLumaEdge<S>(isVertical, picture, slice, x, y, filtered, intra);
    const chromaGrid = 8 << (isVertical ? picture.chromaShiftX : picture.chromaShiftY);
    if (intra && picture.chromaFormat && (across & (chromaGrid - 1)) == 0) {
      deblockChromaEdge<S>(isVertical, picture, slice, x, y, intra);
    }
  }
}

/** Whether loop filters work across the border of a CTB with one that was decoded before or after it. */
export function filtersAcross(picture: Job, ctb: usize, neighbour: usize): bool {
  const a = changetype<Ctb>(ctb);
  const b = changetype<Ctb>(neighbour);
  if (a.tile != b.tile && !picture.loop_filter_across_tiles_enabled_flag) return false;
  if (a.slice == b.slice) return true;
  const sliceA = changetype<Slice>(a.slice);
  const sliceB = changetype<Slice>(b.slice);
  return (sliceA.index > sliceB.index ? sliceA : sliceB).slice_loop_filter_across_slices_enabled_flag != 0;
}

/** 8.7.2.4: of `steps`, those whose sides differ in reference pictures, or in a vector by a whole sample. */
// @inline
function stepsWithMotionChange(isVertical: bool, picture: Job, x: i32, y: i32, steps: i32): i32 {
  const map = motionMapAddress(picture, x, y);
  const along = isVertical ? picture.motionMapStride : 4;
  const back = isVertical ? 4 : picture.motionMapStride;
  const tolerance = i16x8(3, 3, 0, -1, 3, 3, 0, -1);
  let changed = 0;
  for (; steps; steps &= steps - 1) {
    const at = map + ctz(steps) * along;
    const q = v128.load(load<usize>(at));
    const p = v128.load(load<usize>(at - back));
    const straight = i16x8.sub_sat_u(i16x8.abs(i16x8.sub_sat_s(p, q)), tolerance);
    const crossed = i16x8.sub_sat_u(i16x8.abs(i16x8.sub_sat_s(swapHalves(p), q)), tolerance);
    changed |= steps & -steps & -(i32(v128.any_true(straight)) & i32(v128.any_true(crossed)));
  }
  return changed;
}

// @inline
function tcOf(qp: i32, slice: Slice, depth: i32): i32 {
  return i32(load<u8>(TCS + clip3(0, 53, qp + 2 * slice.slice_tc_offset_div2))) << (depth - 8);
}

// @inline
function meanQp(infoP: i32, infoQ: i32): i32 {
  return (i32(i8(infoP)) + i32(i8(infoQ)) + 1) >> 1;
}

// @inline
function sparedSides(infoP: i32, infoQ: i32): i32 {
  return (infoP & CuInfo.Unfiltered ? Spare.P : 0) | (infoQ & CuInfo.Unfiltered ? Spare.Q : 0);
}

/** Two steps at a time: they share their coding units, and with them the QP and whether a side is intra. */
// @inline
function deblockLumaEdge<S>(
  isVertical: bool,
  picture: Job,
  slice: Slice,
  x: i32,
  y: i32,
  steps: i32,
  intra: i32,
): void {
  const stride: usize = picture.lumaStride;
  const along = isVertical ? stride : sizeof<S>();
  const samples = sampleAddress(picture, 0, x, y);
  const infos = cuInfoAddress(picture, x, y);
  const depth = picture.lumaDepth;
  do {
    const step = ctz(steps) & ~1;
    const info = infos + (isVertical ? (step >> 1) * picture.cuMapStride : step);
    const infoQ = i32(load<u16>(info));
    const infoP = i32(load<u16>(info - (isVertical ? 2 : picture.cuMapStride)));
    const qp = meanQp(infoP, infoQ);
    const beta = i32(load<u8>(BETAS + clip3(0, 51, qp + 2 * slice.slice_beta_offset_div2))) << (depth - 8);
    const tc = tcOf(qp + 2 * ((intra >> step) & 1), slice, depth);
    const firstTc = tc & -((steps >> step) & 1);
    const secondTc = tc & -((steps >> (step + 1)) & 1);
    const at = samples + 4 * step * along;
    steps &= ~(3 << step);
    if (tc == 0) continue;
    if (!picture.usesSimd || (infoP | infoQ) & CuInfo.Unfiltered) {
      const across = isVertical ? sizeof<S>() : stride;
      deblockLumaPlain(at, across, along, beta, firstTc, sparedSides(infoP, infoQ), depth);
      deblockLumaPlain(at + 4 * along, across, along, beta, secondTc, sparedSides(infoP, infoQ), depth);
    } else if (isVertical) deblockVerticalLuma<S>(at, stride, beta, firstTc, secondTc);
    else deblockHorizontalLuma<S>(at, stride, beta, firstTc, secondTc);
  } while (steps);
}

/** Four chroma lines at a time. */
function deblockChromaEdge<S>(isVertical: bool, picture: Job, slice: Slice, x: i32, y: i32, steps: i32): void {
  const stride: usize = picture.chromaStride;
  const depth = picture.chromaDepth;
  if (isVertical ? picture.chromaShiftY : picture.chromaShiftX) steps &= 0x5555;
  for (; steps; steps &= steps - 1) {
    const stepX = isVertical ? x : x + 4 * ctz(steps);
    const stepY = isVertical ? y + 4 * ctz(steps) : y;
    const info = cuInfoAddress(picture, stepX, stepY);
    const infoQ = i32(load<u16>(info));
    const infoP = i32(load<u16>(info - (isVertical ? 2 : picture.cuMapStride)));
    const qp = meanQp(infoP, infoQ);
    const cbTc = tcOf(chromaQp(qp + picture.pps_cb_qp_offset, picture.chromaFormat) + 2, slice, depth);
    const crTc = tcOf(chromaQp(qp + picture.pps_cr_qp_offset, picture.chromaFormat) + 2, slice, depth);
    const cb = sampleAddress(picture, 1, stepX, stepY);
    const cr = cb + picture.cbToCr;
    if (!picture.usesSimd || (infoP | infoQ) & CuInfo.Unfiltered) {
      const across = isVertical ? sizeof<S>() : stride;
      const along = isVertical ? stride : sizeof<S>();
      deblockChromaPlain(cb, across, along, cbTc, sparedSides(infoP, infoQ), depth);
      deblockChromaPlain(cr, across, along, crTc, sparedSides(infoP, infoQ), depth);
    } else if (isVertical) deblockVerticalChroma<S>(cb, cr, stride, cbTc, crTc);
    else deblockHorizontalChroma<S>(cb, cr, stride, cbTc, crTc);
  }
}
