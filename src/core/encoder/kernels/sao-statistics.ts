// What sample adaptive offset could gain. Each class of samples has two 32-bit sums: of errors, and of samples.

import { depthOf, loadEight } from '../../common/simd';
import { sumLanes } from './distortion';

export const CLASS_BYTES: usize = 8;

// @inline
function signOf(a: v128, b: v128): v128 {
  return i16x8.sub(i16x8.gt_s(b, a), i16x8.gt_s(a, b));
}

/** `errors` and `members` were summed with masks, and so negated. */
// @inline
function storeClass(to: usize, errors: v128, members: v128): void {
  store<i32>(to, -sumLanes(errors));
  store<i32>(to, -sumLanes(i32x4.extadd_pairwise_i16x8_s(members)), 4);
}

/** Sets four classes, from valleys to peaks. A sample's neighbours lie `distance` bytes before and after it. */
export function gatherEdges<S>(
  to: usize,
  samples: usize,
  source: usize,
  stride: usize,
  distance: usize,
  width: i32,
  height: i32,
): void {
  let errors0 = i32x4.splat(0),
    errors1 = errors0,
    errors2 = errors0,
    errors3 = errors0;
  let members0 = errors0,
    members1 = errors0,
    members2 = errors0,
    members3 = errors0;
  for (let x = 0; x < width; x += 8) {
    const isInside = i16x8.lt_s(i16x8(0, 1, 2, 3, 4, 5, 6, 7), i16x8.splat(i16(width - x)));
    for (let y = 0, at: usize = x * sizeof<S>(); y < height; y++, at += stride) {
      const middle = loadEight<S>(samples + at);
      const errors = i16x8.sub(loadEight<S>(source + at), middle);
      const before = signOf(middle, loadEight<S>(samples + at - distance));
      const shape = v128.and(i16x8.add(before, signOf(middle, loadEight<S>(samples + at + distance))), isInside);
      const is0 = i16x8.eq(shape, i16x8.splat(-2)),
        is1 = i16x8.eq(shape, i16x8.splat(-1)),
        is2 = i16x8.eq(shape, i16x8.splat(1)),
        is3 = i16x8.eq(shape, i16x8.splat(2));
      errors0 = i32x4.add(errors0, i32x4.dot_i16x8_s(errors, is0));
      errors1 = i32x4.add(errors1, i32x4.dot_i16x8_s(errors, is1));
      errors2 = i32x4.add(errors2, i32x4.dot_i16x8_s(errors, is2));
      errors3 = i32x4.add(errors3, i32x4.dot_i16x8_s(errors, is3));
      members0 = i16x8.add(members0, is0);
      members1 = i16x8.add(members1, is1);
      members2 = i16x8.add(members2, is2);
      members3 = i16x8.add(members3, is3);
    }
  }
  storeClass(to, errors0, members0);
  storeClass(to + CLASS_BYTES, errors1, members1);
  storeClass(to + 2 * CLASS_BYTES, errors2, members2);
  storeClass(to + 3 * CLASS_BYTES, errors3, members3);
}

/** Sets 32 classes, one for each band. */
export function gatherBands<S>(to: usize, samples: usize, source: usize, stride: usize, width: i32, height: i32): void {
  memory.fill(to, 0, 32 * CLASS_BYTES);
  for (let y = 0; y < height; y++, samples += stride, source += stride) {
    for (let at = 0; at < width * sizeof<S>(); at += sizeof<S>()) {
      const sample = i32(load<S>(samples + at));
      const band = to + (sample >> (depthOf<S>() - 5)) * CLASS_BYTES;
      store<i32>(band, load<i32>(band) + i32(load<S>(source + at)) - sample);
      store<i32>(band, load<i32>(band, 4) + 1, 4);
    }
  }
}
