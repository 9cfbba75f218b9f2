// 8.5.15 and TransformBypassModeFlag: the levels are the residual.

import { copyBlock } from '../common/copy';
import { loadFours, storeLow32, storeLow64, swapHalves, zipHigh16, zipLow16, zipLow64 } from '../common/simd';
import { clipWide, isBytes } from './kernels/samples';
import { take } from './kernels/transform';
import { COEFFICIENTS } from './memory-map';
import { getSample, rightOf, setSample } from './samples';
import { job, Pic, Thread } from './state';

/** Along which the residual adds up. Numbered like the luma intra modes, of which all later ones mean `None`. */
export enum Direction {
  Vertical,
  Horizontal,
  None,
}

/** The withdrawn profile High 4:4:4 never adds the residual up. */
const HIGH_444 = 144;

/** Adds and clears the coefficients of an area, which lie in blocks of `size` in raster order. */
export function addLossless(
  at: usize,
  stride: usize,
  width: i32,
  height: i32,
  size: i32,
  direction: Direction,
  largest: i32,
): void {
  if (direction < Direction.None && job().profile_idc != HIGH_444) {
    if (direction == Direction.Vertical) sumDown(width, height, size);
    else sumAcross(width, height, size);
  }
  for (let y = 0; y < height; y += 4) {
    for (let x = 0; x < width; x += 4) {
      const from = columnAt(x, y, width, size);
      if (Pic.isWide) add4x4<u16>(at + y * stride + 2 * x, stride, from, 4 * size, largest);
      else add4x4<u8>(at + y * stride + x, stride, from, 4 * size, largest);
    }
  }
}

/** The address of four coefficients, from (x, y) downwards. */
// @inline
function columnAt(x: i32, y: i32, width: i32, size: i32): usize {
  return Thread.scratch + COEFFICIENTS + ((y & -size) * width + x * size + (y & (size - 1))) * 4;
}

function sumDown(width: i32, height: i32, size: i32): void {
  const zero = i32x4.splat(0);
  for (let x = 0; x < width; x++) {
    let sums = zero;
    for (let y = 0; y < height; y += 4) {
      const at = columnAt(x, y, width, size);
      const column = v128.load(at);
      const pairs = i32x4.add(column, v128.shuffle<i32>(zero, column, 3, 4, 5, 6));
      sums = i32x4.add(i32x4.add(pairs, zipLow64(zero, pairs)), v128.shuffle<i32>(sums, sums, 3, 3, 3, 3));
      v128.store(at, sums);
    }
  }
}

function sumAcross(width: i32, height: i32, size: i32): void {
  for (let y = 0; y < height; y += 4) {
    let sums = i32x4.splat(0);
    for (let x = 0, at = columnAt(0, y, width, size); x < width; x++, at += 4 * size) {
      sums = i32x4.add(sums, v128.load(at));
      v128.store(at, sums);
    }
  }
}

/** The columns at `from` are `pitch` bytes apart. */
// @inline
function add4x4<S>(at: usize, stride: usize, from: usize, pitch: usize, largest: i32): void {
  const left = i16x8.narrow_i32x4_s(take(from), take(from + pitch));
  const right = i16x8.narrow_i32x4_s(take(from + 2 * pitch), take(from + 3 * pitch));
  const even = zipLow16(left, right);
  const odd = zipHigh16(left, right);
  addTwoRows<S>(at, stride, zipLow16(even, odd), largest);
  addTwoRows<S>(at + 2 * stride, stride, zipHigh16(even, odd), largest);
}

/** A sum is out of range only where the encoder has erred, as x264 can in MBAFF. Bytes then wrap, as in other players. */
// @inline
function addTwoRows<S>(at: usize, stride: usize, residual: v128, largest: i32): void {
  const sums = clipWide<S>(i16x8.add_sat_s(loadFours<S>(at, at + stride), residual), largest);
  if (isBytes<S>()) {
    const bytes = v128.shuffle<u8>(sums, sums, 0, 2, 4, 6, 8, 10, 12, 14, 0, 2, 4, 6, 8, 10, 12, 14);
    storeLow32(at, bytes);
    v128.store32_lane(at + stride, bytes, 1);
  } else {
    storeLow64(at, sums);
    storeLow64(at + stride, swapHalves(sums));
  }
}

/** Old x264 predicted a lossless 8x8 block down or across from neighbours that it had not filtered. */
export function predictAsOldX264(at: usize, stride: usize, above: usize, direction: Direction): void {
  if (!job().isFromOldX264 || job().profile_idc == HIGH_444) return;
  if (direction == Direction.Vertical) copyBlock(at, stride, above, 0, rightOf(0, 8), 8);
  if (direction != Direction.Horizontal) return;
  for (let y = 0; y < 8; y++, at += stride) {
    for (let x = 0; x < 8; x++) setSample(rightOf(at, x), getSample(rightOf(at, -1)));
  }
}
