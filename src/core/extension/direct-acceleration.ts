// direct-p=acceleration

import { slice } from '../hevc/state';
import { clip3 } from '../common/math';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { projectedVector } from './motion-field';

/** The vector goes on changing as it did from the picture before the previous one to the previous one. */
export function acceleratedVector(x: i32, y: i32): u32 {
  const last = projectedVector(0, x, y);
  if (slice().list0Length < 2) return last;
  // One vector for 8x8 samples: halves that cross in the two pictures would give parts of 4x4.
  const earlier = projectedVector(1, x & ~7, y & ~7);
  return vectorOf(extrapolate(mvX(earlier), mvX(last)), extrapolate(mvY(earlier), mvY(last)));
}

// @inline
function extrapolate(earlier: i32, last: i32): i32 {
  return clip3(-32768, 32767, 2 * last - earlier);
}
