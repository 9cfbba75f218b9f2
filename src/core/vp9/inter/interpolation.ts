// 8.5.2.4: chooses the kernels for one prediction of a block.

import { zipHigh32, zipHigh64, zipLow32, zipLow64 } from '../../common/simd';
import { loadLanes } from '../../superblock/lanes';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { INTER_SCRATCH } from '../memory-map';
import { Thread } from '../state';
import { filterAcross, filterDownNarrow, filterDownWide } from './byte-filters';
import { convolve, copySamples, samplesOfSums, tapsOf } from './convolution';

const SAMPLE: i32 = 1 << SAMPLE_SHIFT;
/** Rows after the horizontal filter. */
const FILTERED: usize = INTER_SCRATCH;
/** Room for a block that reaches outside its reference. */
export const PADDED: usize = FILTERED + 10 * 1024;

/** `from` is the sample at or before the block's corner. The filters are as `tapsOf` takes them. */
// @inline
export function interpolate(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  isSecond: bool,
): void {
  const room = Thread.scratch + FILTERED;
  const firstTap = from - 3 * SAMPLE - 3 * fromStride;
  if (!(yFilter & 15)) {
    if (!(xFilter & 15)) copySamples(to, toStride, from, fromStride, width, height, isSecond);
    else if (RELAXED) filterAcross(to, toStride, from - 3, fromStride, width, height, xFilter, isSecond);
    else convolve(to, toStride, from - 3 * SAMPLE, fromStride, SAMPLE, width, height, xFilter, isSecond);
  } else if (RELAXED) {
    if (width < 16)
      filterDownNarrow(to, toStride, firstTap, fromStride, width, height, xFilter, yFilter, isSecond, room);
    else filterDownWide(to, toStride, firstTap, fromStride, width, height, xFilter, yFilter, isSecond, room);
  } else if (xFilter & 15) {
    const stride = width * SAMPLE;
    convolve(room, stride, firstTap, fromStride, SAMPLE, width, height + 7, xFilter, false);
    convolve(to, toStride, room, stride, stride, width, height, yFilter, isSecond);
  } else convolve(to, toStride, from - 3 * fromStride, fromStride, fromStride, width, height, yFilter, isSecond);
}

/** Four products of which the filter at a position, in sixteenths, is the sum. */
// @inline
function productsAt(row: usize, filters: i32, position: i32): v128 {
  return i32x4.dot_i16x8_s(loadLanes(row + (position >> 4) * SAMPLE), v128.load(tapsOf(filters + (position & 15))));
}

// @inline
function addNeighbours(a: v128, b: v128): v128 {
  return i32x4.add(zipLow32(a, b), zipHigh32(a, b));
}

function fourSumsAt(row: usize, filters: i32, position: i32, step: i32): v128 {
  const near = addNeighbours(productsAt(row, filters, position), productsAt(row, filters, position + step));
  const far = addNeighbours(
    productsAt(row, filters, position + 2 * step),
    productsAt(row, filters, position + 3 * step),
  );
  return i32x4.add(zipLow64(near, far), zipHigh64(near, far));
}

/** How many samples the taps of `count` results reach over. */
// @inline
export function reachOf(count: i32, fraction: i32, step: i32): i32 {
  return ((fraction + (count - 1) * step) >> 4) + 8;
}

/**
 * For a reference of another size, and a width of 4 or 8. `from` is where the first tap lies. The results are `xStep`
 * and `yStep` sixteenths of a sample apart, and the filters are those of the first.
 */
export function interpolateScaled(
  to: usize,
  toStride: usize,
  from: usize,
  fromStride: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  xStep: i32,
  yStep: i32,
  isSecond: bool,
): void {
  const room = Thread.scratch + FILTERED;
  const filters = xFilter & ~15;
  for (let row = 0; row < reachOf(height, yFilter & 15, yStep); row++, from += fromStride) {
    const left = fourSumsAt(from, filters, xFilter & 15, xStep);
    v128.store(room + 16 * row, samplesOfSums(left, fourSumsAt(from, filters, (xFilter & 15) + 4 * xStep, xStep)));
  }
  for (let row = 0, position = yFilter & 15; row < height; row++, position += yStep, to += toStride)
    convolve(to, 0, room + (position & ~15), 0, 16, width, 1, filters + (position & 15), isSecond);
}
