// 8.4.4.2.2: the samples around an intra block, as two lines of 16-bit values. Each has the corner at index -1.

import { fillVectors } from '../common/copy';
import { loadEight } from '../common/simd';
import { hasAbove, hasAboveLeft, hasAboveRight, hasBelowLeft, hasLeft } from './availability';
import { IntraMode } from './intra-tables';
import { INTRA_LINE_BYTES, INTRA_LINES, WORKSPACE } from './memory-map';
import { recordAt } from './motion';
import { getSample, rightOf } from './plain/samples';
import { Ctu, depthOfPlane, job, savedLine, shiftXOf, shiftYOf, strideOf, Thread } from './state';

/** The line above. The one on the left follows it, and then both once more for their smoothed values. */
// @inline
export function aboveLine(): usize {
  return Thread.scratch + INTRA_LINES + 80;
}

const MISSING = -1;

/** `at` is the block's address and (x, y) its luma position. */
// @inline
export function gatherReferences<S>(at: usize, x: i32, y: i32, size: i32, cIdx: i32, mode: i32): void {
  const picture = job();
  const stride = strideOf(picture, cIdx);
  const shiftX = shiftXOf(picture, cIdx);
  const shiftY = shiftYOf(picture, cIdx);
  const right = x + (size << shiftX);
  const bottom = y + (size << shiftY);
  const aboveCount = size + (hasAboveRight(right, y) ? min(size, (picture.width - right) >> shiftX) : 0);
  const leftCount = size + (hasBelowLeft(x, bottom) ? min(size, (picture.height - bottom) >> shiftY) : 0);
  // The CTB row above may have been filtered by now.
  const aboveSamples =
    y & Ctu.mask
      ? at - stride
      : savedLine(picture, picture.unfilteredLines, (y >> picture.CtbLog2SizeY) - 1, cIdx) +
        (x >> shiftX) * sizeof<S>();
  if (!hasAboveLeft(x, y) || picture.constrained_intra_pred_flag) {
    gatherWithGaps(at, aboveSamples, x, y, size, cIdx, aboveCount, leftCount);
    return;
  }

  const above = aboveLine();
  const left = above + INTRA_LINE_BYTES;
  const corner = load<S>(aboveSamples - sizeof<S>());
  store<u16>(above - 2, corner);
  store<u16>(left - 2, corner);
  for (let i = 0; i < aboveCount; i += 8) v128.store(above + 2 * i, loadEight<S>(aboveSamples + i * sizeof<S>()));
  const lastAbove = i16x8.splat(load<S>(aboveSamples + (aboveCount - 1) * sizeof<S>()));
  fillVectors(above + 2 * aboveCount, lastAbove, 2 * max(2 * size - aboveCount, 1));

  // Columns are slow to fetch, and modes that point up and right use only the top of this one.
  const fetched = mode > IntraMode.Vertical && size < 32 ? 4 : leftCount;
  let sample = at - sizeof<S>();
  for (let i = 0; i < fetched; i += 4, sample += 4 * stride) {
    const upper = u64(load<S>(sample)) | (u64(load<S>(sample + stride)) << 16);
    const lower = u64(load<S>(sample + 2 * stride)) | (u64(load<S>(sample + 3 * stride)) << 16);
    store<u64>(left + 2 * i, upper | (lower << 32));
  }
  fillVectors(left + 2 * leftCount, i16x8.splat(load<S>(sample - stride)), 2 * max(2 * size - leftCount, 1));
}

// @inline
function isUsable(x: i32, y: i32): bool {
  return !job().constrained_intra_pred_flag || recordAt(x, y) == 0;
}

/** Walks from the bottom of the left line to the end of the line above, and fills each gap from the sample before. */
function gatherWithGaps(
  at: usize,
  aboveSamples: usize,
  x: i32,
  y: i32,
  size: i32,
  cIdx: i32,
  aboveCount: i32,
  leftCount: i32,
): void {
  const picture = job();
  const length = 2 * size;
  const corner = Thread.scratch + WORKSPACE + 4 * length;
  const hasCorner = hasAboveLeft(x, y) && isUsable(x - 1, y - 1);
  store<i32>(corner, hasCorner ? getSample(rightOf(aboveSamples, -1)) : MISSING);
  for (let i = 0; i < length; i++) {
    const isLeft = i < leftCount && hasLeft(x) && isUsable(x - 1, y + (i << shiftYOf(picture, cIdx)));
    const isAbove = i < aboveCount && (i >= size || hasAbove(y)) && isUsable(x + (i << shiftXOf(picture, cIdx)), y - 1);
    store<i32>(corner - 4 * (i + 1), isLeft ? getSample(rightOf(at, -1) + i * strideOf(picture, cIdx)) : MISSING);
    store<i32>(corner + 4 * (i + 1), isAbove ? getSample(rightOf(aboveSamples, i)) : MISSING);
  }

  let first = -length;
  while (first <= length && load<i32>(corner + 4 * first) == MISSING) first++;
  let value = first <= length ? load<i32>(corner + 4 * first) : 1 << (depthOfPlane(picture, cIdx) - 1);
  for (let i = -length; i <= length; i++) {
    if (load<i32>(corner + 4 * i) != MISSING) value = load<i32>(corner + 4 * i);
    if (i <= 0) store<u16>(aboveLine() + INTRA_LINE_BYTES - 2 * (i + 1), value);
    if (i >= 0) store<u16>(aboveLine() + 2 * (i - 1), value);
  }
}
