// 8.5.10 and 8.5.11: turns a block of DC levels into the first coefficient of each 4x4 block, and clears it.

import { BLOCK_BYTES, take } from './kernels/transform';
import { Qp } from './qp';
import { Pic } from './state';

/** The four-point Hadamard transform across the lanes. */
// @inline
function hadamard(values: v128): v128 {
  const first = v128.shuffle<i32>(values, values, 0, 0, 0, 0);
  const second = i32x4.mul(v128.shuffle<i32>(values, values, 1, 1, 1, 1), i32x4(1, 1, -1, -1));
  const third = i32x4.mul(v128.shuffle<i32>(values, values, 2, 2, 2, 2), i32x4(1, -1, -1, 1));
  const fourth = i32x4.mul(v128.shuffle<i32>(values, values, 3, 3, 3, 3), i32x4(1, -1, 1, -1));
  return i32x4.add(i32x4.add(first, second), i32x4.add(third, fourth));
}

/** Finishes one column, whose blocks are `pitch` bytes apart. `levels` is that column as it was parsed. */
function storeColumn(to: usize, pitch: usize, levels: v128, across: v128, scale: i32): void {
  const scaled = i32x4.shr_s(i32x4.add(i32x4.mul(hadamard(across), i32x4.splat(scale)), i32x4.splat(32)), 6);
  const column = Qp.isLossless ? levels : scaled;
  v128.store32_lane(to, column, 0);
  v128.store32_lane(to + pitch, column, 1);
  v128.store32_lane(to + 2 * pitch, column, 2);
  v128.store32_lane(to + 3 * pitch, column, 3);
}

export function transformLumaDc(blocks: usize, levels: usize, scale: i32): void {
  const c0 = take(levels),
    c1 = take(levels + 16),
    c2 = take(levels + 32),
    c3 = take(levels + 48);
  const sum01 = i32x4.add(c0, c1),
    difference01 = i32x4.sub(c0, c1);
  const sum23 = i32x4.add(c2, c3),
    difference23 = i32x4.sub(c2, c3);
  const pitch = 4 * BLOCK_BYTES;
  storeColumn(blocks, pitch, c0, i32x4.add(sum01, sum23), scale);
  storeColumn(blocks + BLOCK_BYTES, pitch, c1, i32x4.sub(sum01, sum23), scale);
  storeColumn(blocks + 2 * BLOCK_BYTES, pitch, c2, i32x4.sub(difference01, difference23), scale);
  storeColumn(blocks + 3 * BLOCK_BYTES, pitch, c3, i32x4.add(difference01, difference23), scale);
}

export function transformChromaDc(blocks: usize, levels: usize, scale: i32): void {
  if (Pic.chromaHeight == 16) {
    const left = take(levels),
      right = take(levels + 16);
    storeColumn(blocks, 2 * BLOCK_BYTES, left, i32x4.add(left, right), scale);
    storeColumn(blocks + BLOCK_BYTES, 2 * BLOCK_BYTES, right, i32x4.sub(left, right), scale);
    return;
  }
  const c0 = load<i32>(levels),
    c1 = load<i32>(levels, 16),
    c2 = load<i32>(levels, 4),
    c3 = load<i32>(levels, 20);
  store<u64>(levels, 0);
  store<u64>(levels, 0, 16);
  const isLossless = Qp.isLossless;
  store<i32>(blocks, isLossless ? c0 : ((c0 + c1 + c2 + c3) * scale) >> 5);
  store<i32>(blocks + BLOCK_BYTES, isLossless ? c1 : ((c0 - c1 + c2 - c3) * scale) >> 5);
  store<i32>(blocks + 2 * BLOCK_BYTES, isLossless ? c2 : ((c0 + c1 - c2 - c3) * scale) >> 5);
  store<i32>(blocks + 3 * BLOCK_BYTES, isLossless ? c3 : ((c0 - c1 - c2 + c3) * scale) >> 5);
}
