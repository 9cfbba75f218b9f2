// 7.11.2.3: each 4x2 samples are filtered from the seven around them. This goes down one column of those after another.

import { storeLow32 } from '../../common/simd';
import { clipLanes, storeTwoFoursClipped } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { aboveEdge, cornerOf, gatherAbove, gatherLeft, leftEdge, repeatedAt } from './edges';
import { recursiveTaps } from './tables';

/** One row of four. Each argument repeats a pair of neighbours. */
// @inline
function filterRow(taps: usize, corner: v128, nearAbove: v128, farAbove: v128, left: v128): v128 {
  const sides = i32x4.add(
    i32x4.dot_i16x8_s(corner, v128.load8x8_s(taps)),
    i32x4.dot_i16x8_s(left, v128.load8x8_s(taps, 48)),
  );
  const above = i32x4.add(
    i32x4.dot_i16x8_s(nearAbove, v128.load8x8_s(taps, 16)),
    i32x4.dot_i16x8_s(farAbove, v128.load8x8_s(taps, 32)),
  );
  return i32x4.shr_s(i32x4.add(i32x4.add(sides, i32x4.splat(8)), above), 4);
}

export function predictRecursively(at: usize, stride: usize, width: i32, height: i32, mode: i32): void {
  gatherAbove(at, stride, width);
  gatherLeft(at, stride, height);
  const aboves = aboveEdge();
  const lefts = leftEdge();
  const taps = recursiveTaps() + 64 * mode;
  store<u16>(aboves - 2, cornerOf(at, stride));
  for (let x = 0; x < width; x += 4) {
    let corner = repeatedAt(aboves, x - 1);
    let nearAbove = v128.load32_splat(aboves + 2 * x);
    let farAbove = v128.load32_splat(aboves + 2 * x, 4);
    let to = at + (x << SAMPLE_SHIFT);
    for (let y = 0; y < height; y += 2, to += 2 * stride) {
      const left = v128.load32_splat(lefts + 2 * y);
      const upper = filterRow(taps, corner, nearAbove, farAbove, left);
      const samples = clipLanes(i16x8.narrow_i32x4_s(upper, filterRow(taps + 8, corner, nearAbove, farAbove, left)));
      storeTwoFoursClipped(to, to + stride, samples);
      storeLow32(lefts + 2 * y, v128.shuffle<i16>(samples, samples, 3, 7, 3, 7, 3, 7, 3, 7));
      corner = left;
      nearAbove = v128.shuffle<i32>(samples, samples, 2, 2, 2, 2);
      farAbove = v128.shuffle<i32>(samples, samples, 3, 3, 3, 3);
    }
  }
}
