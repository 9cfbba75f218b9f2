// The samples around an intra block.

import { loadEight, loadFours, sumOfWords } from '../../common/simd';
import { loadSample, storeSample } from './samples';

/** Which of them may be used. */
export enum Has {
  Left = 1,
  Above = 2,
  Corner = 4,
  AboveRight = 8,
  /** Chroma: `Left` is for the upper half, this for the lower. */
  LowerLeft = 16,
}

/** Copies the column to the left of a block, upwards, so that it ends just before `corner`. */
// @inline
export function gatherLeft<S>(corner: usize, at: usize, stride: usize, count: i32): void {
  at -= sizeof<S>();
  for (let y = 0; y < count; y += 4, at += 4 * stride) {
    const to = corner - (y + 4) * sizeof<S>();
    storeSample<S>(to + 3 * sizeof<S>(), loadSample<S>(at));
    storeSample<S>(to + 2 * sizeof<S>(), loadSample<S>(at + stride));
    storeSample<S>(to + sizeof<S>(), loadSample<S>(at + 2 * stride));
    storeSample<S>(to, loadSample<S>(at + 3 * stride));
  }
}

/** At least `count` samples, of 16 at most. */
// @inline
export function copySamples<S>(to: usize, from: usize, count: i32): void {
  v128.store(to, v128.load(from));
  if (count * sizeof<S>() > 16) v128.store(to, v128.load(from, 16), 16);
}

/** The DC prediction from `count` samples on each side. A side that is missing is replaced by the other. */
// @inline
export function meanOf<S>(left: usize, above: usize, count: i32, has: i32, largest: i32): i32 {
  const first = select<usize>(left, above, has & Has.Left);
  const second = select<usize>(above, left, has & Has.Above);
  let sums = count == 4 ? loadFours<S>(first, second) : i16x8.add(loadEight<S>(first), loadEight<S>(second));
  if (count == 16) {
    sums = i16x8.add(sums, i16x8.add(loadEight<S>(first + 8 * sizeof<S>()), loadEight<S>(second + 8 * sizeof<S>())));
  }
  const mean = (sumOfWords(i32x4.dot_i16x8_s(sums, i16x8.splat(1))) + count) >> (ctz(count) + 1);
  return select<i32>(mean, (largest + 1) >> 1, has & (Has.Left | Has.Above));
}
