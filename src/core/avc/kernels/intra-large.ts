// 8.3.3 and 8.3.4: intra prediction of whole macroblocks, 16 samples wide in luma and 8 in chroma.

import { storeEight, storeLow64 } from '../../common/simd';
import { WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { gatherLeft, Has, meanOf } from './intra-edges';
import { loadSample, splatSample, storeClipped, storeSample } from './samples';

/** Table 8-4. intra_chroma_pred_mode numbers the first three the other way round. */
export enum LargeMode {
  Vertical,
  Horizontal,
  Dc,
  Plane,
}

// @inline
function storeRow<S>(at: usize, width: i32, first: v128, second: v128): void {
  if (width * sizeof<S>() == 8) storeLow64(at, first);
  else v128.store(at, first);
  if (width * sizeof<S>() == 32) v128.store(at, second, 16);
}

// @inline
function fillRows<S>(at: usize, stride: usize, width: i32, height: i32, first: v128, second: v128): void {
  for (let y = 0; y < height; y += 2, at += 2 * stride) {
    storeRow<S>(at, width, first, second);
    storeRow<S>(at + stride, width, first, second);
  }
}

// @inline
function predictBlock<S>(
  at: usize,
  stride: usize,
  above: usize,
  width: i32,
  height: i32,
  mode: LargeMode,
  has: i32,
  largest: i32,
): void {
  if (mode == LargeMode.Vertical) fillRows<S>(at, stride, width, height, v128.load(above), v128.load(above, 16));
  else if (mode == LargeMode.Horizontal) {
    for (let y = 0; y < height; y++, at += stride) {
      const row = splatSample<S>(loadSample<S>(at - sizeof<S>()));
      storeRow<S>(at, width, row, row);
    }
  } else {
    const corner = Thread.scratch + WORKSPACE + 32;
    gatherLeft<S>(corner, at, stride, height);
    if (mode == LargeMode.Plane) predictPlane<S>(at, stride, above, corner, width, height, largest);
    else if (width == 8) predictChromaDc<S>(at, stride, above, corner, height, has, largest);
    else {
      const mean = splatSample<S>(meanOf<S>(corner - 16 * sizeof<S>(), above, 16, has, largest));
      fillRows<S>(at, stride, 16, 16, mean, mean);
    }
  }
}

/** Each 4x4 block has a mean of its own. Those along one edge prefer the samples beside that edge. */
// @inline
function predictChromaDc<S>(
  at: usize,
  stride: usize,
  above: usize,
  corner: usize,
  height: i32,
  has: i32,
  largest: i32,
): void {
  for (let y = 0; y < height; y += 4) {
    const left = corner - (y + 4) * sizeof<S>();
    const hasLeft = i32((has & (2 * y < height ? Has.Left : Has.LowerLeft)) != 0);
    const both = hasLeft | (has & Has.Above);
    const first = meanOf<S>(left, above, 4, y > 0 && hasLeft ? Has.Left : both, largest);
    const second = meanOf<S>(left, above + 4 * sizeof<S>(), 4, y == 0 && has & Has.Above ? Has.Above : both, largest);
    const row = i16x8.narrow_i32x4_s(i32x4.splat(first), i32x4.splat(second));
    for (let line = 0; line < 4; line++, at += stride) storeEight<S>(at, row);
  }
}

/** b or c, from the `length` samples that follow `corner` at distances of `step`. */
function slopeOf<S>(corner: usize, step: i32, length: i32): i32 {
  const half = length >> 1;
  const middle = corner + half * step;
  let sum = 0;
  for (let i = 1; i <= half; i++) sum += i * (loadSample<S>(middle + i * step) - loadSample<S>(middle - i * step));
  return ((length == 16 ? 5 : 34) * sum + 32) >> 6;
}

function predictPlane<S>(
  at: usize,
  stride: usize,
  above: usize,
  corner: usize,
  width: i32,
  height: i32,
  largest: i32,
): void {
  storeSample<S>(corner, loadSample<S>(above - sizeof<S>()));
  const a = 16 * (loadSample<S>(corner - height * sizeof<S>()) + loadSample<S>(above + (width - 1) * sizeof<S>()));
  const b = slopeOf<S>(above - sizeof<S>(), sizeof<S>(), width);
  const c = slopeOf<S>(corner, -i32(sizeof<S>()), height);
  for (let x = 0; x < width; x += 8) {
    const origin = a + b * (x + 1 - (width >> 1)) + c * (1 - (height >> 1)) + 16;
    let low = i32x4.add(i32x4.splat(origin), i32x4.mul(i32x4.splat(b), i32x4(0, 1, 2, 3)));
    for (let y = 0; y < height; y++, low = i32x4.add(low, i32x4.splat(c))) {
      const row = i16x8.narrow_i32x4_s(i32x4.shr_s(low, 5), i32x4.shr_s(i32x4.add(low, i32x4.splat(4 * b)), 5));
      storeClipped<S>(at + y * stride + x * sizeof<S>(), row, largest);
    }
  }
}

/** `above` is the line above the block, which need not lie in the picture. `has` is a set of `Has`. */
export function predict16x16<S>(at: usize, stride: usize, above: usize, mode: LargeMode, has: i32, largest: i32): void {
  predictBlock<S>(at, stride, above, 16, 16, mode, has, largest);
}

export function predictChroma<S>(
  at: usize,
  stride: usize,
  above: usize,
  height: i32,
  mode: LargeMode,
  has: i32,
  largest: i32,
): void {
  predictBlock<S>(at, stride, above, 8, height, mode, has, largest);
}
