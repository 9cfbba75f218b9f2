// 8.3.1.2 and 8.3.2.2: intra prediction of 4x4 and 8x8 blocks.
//
// The neighbouring samples form one line, from the bottom left up to the corner and on to the right. Every directional
// mode picks its samples from that line smoothed by two or by three taps, so a mode is just a table of what to pick.

import { storeLow64, zipHigh8, zipLow8 } from '../../common/simd';
import { INTRA_GATHERS, WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { copySamples, gatherLeft, Has, meanOf } from './intra-edges';
import { averageOf, isBytes, loadSample, smooth, splatSample, storeFourRows, storeSample } from './samples';

/** Tables 8-2 and 8-3 */
export enum SmallMode {
  Vertical,
  Horizontal,
  Dc,
  DiagonalDownLeft,
  DiagonalDownRight,
  VerticalRight,
  HorizontalDown,
  VerticalLeft,
  HorizontalUp,
}

/** Added to a place on the line to pick the average of it and the next. */
const TWO_TAPS = 16;

// @inline
function gathersOf(mode: SmallMode, size: i32): usize {
  return INTRA_GATHERS + mode * 80 + (size == 8 ? 16 : 0);
}

/** Where the sixteen places start that a mode picks from, counted from the corner. */
// @inline
function windowOf(mode: SmallMode, size: i32): i32 {
  const looksUp = (1 << SmallMode.Vertical) | (1 << SmallMode.DiagonalDownLeft) | (1 << SmallMode.VerticalLeft);
  return select<i32>(1, -size - i32(mode == SmallMode.HorizontalUp), (looksUp >> mode) & 1);
}

function placeOf(mode: SmallMode, size: i32, x: i32, y: i32): i32 {
  switch (mode) {
    case SmallMode.Vertical:
      return 1 + x;
    case SmallMode.DiagonalDownLeft:
      return 2 + x + y;
    case SmallMode.DiagonalDownRight:
      return x - y;
    case SmallMode.VerticalRight:
      return 2 * x - y < -1 ? 1 + 2 * x - y : x - (y >> 1) + (y & 1 ? 0 : TWO_TAPS);
    case SmallMode.HorizontalDown:
      return 2 * y - x < -1 ? x - 2 * y - 1 : (x >> 1) - y + (x & 1 ? 0 : TWO_TAPS - 1);
    case SmallMode.VerticalLeft:
      return 1 + x + (y >> 1) + (y & 1 ? 1 : TWO_TAPS);
    case SmallMode.HorizontalUp:
      return x + 2 * y > 2 * size - 3 ? TWO_TAPS - size - 1 : -2 - y - (x >> 1) + (x & 1 ? 0 : TWO_TAPS);
    default:
      return -1 - y;
  }
}

export function initIntraGathers(): void {
  for (let mode = 0; mode <= SmallMode.HorizontalUp; mode++) {
    for (let size = 4; size <= 8; size += 4) {
      for (let at = 0; at < size * size; at++) {
        store<u8>(gathersOf(mode, size) + at, placeOf(mode, size, at % size, at / size) - windowOf(mode, size));
      }
    }
  }
}

/** Returns the corner of the line. Both of its ends are repeated once. */
// @inline
function gatherLine<S>(at: usize, stride: usize, above: usize, size: i32, has: i32): usize {
  const corner = Thread.scratch + WORKSPACE + 32;
  const right = corner + (size + 1) * sizeof<S>();
  const hasRight = has & Has.AboveRight;
  gatherLeft<S>(corner, at, stride, size);
  storeSample<S>(corner - (size + 1) * sizeof<S>(), loadSample<S>(at + (size - 1) * stride - sizeof<S>()));
  storeSample<S>(corner, loadSample<S>(above - sizeof<S>()));
  copySamples<S>(corner + sizeof<S>(), above, 2 * size);
  const last = select<usize>(above + (2 * size - 1) * sizeof<S>(), above + (size - 1) * sizeof<S>(), hasRight);
  const repeated = splatSample<S>(loadSample<S>(last));
  v128.store(select<usize>(right + size * sizeof<S>(), right, hasRight), repeated);
  if (!isBytes<S>()) storeSample<S>(right + size * sizeof<S>(), loadSample<S>(last));
  return corner;
}

// @inline
function smoothAt<S>(at: usize, step: usize): v128 {
  return smooth<S>(v128.load(at - step), v128.load(at), v128.load(at + step));
}

// @inline
function smoothSixteen<S>(to: usize, from: usize): void {
  v128.store(to, smoothAt<S>(from, sizeof<S>()));
  if (!isBytes<S>()) v128.store(to, smoothAt<S>(from + 16, sizeof<S>()), 16);
}

/** 8.3.2.2.1 */
// @inline
function smoothLine<S>(corner: usize, has: i32): usize {
  const step = sizeof<S>();
  const smoothed = corner + 96;
  smoothSixteen<S>(smoothed - 8 * step, corner - 8 * step);
  smoothSixteen<S>(smoothed + step, corner + step);
  storeSample<S>(smoothed - 9 * step, loadSample<S>(smoothed - 8 * step));
  storeSample<S>(smoothed + 17 * step, loadSample<S>(smoothed + 16 * step));
  if (!(has & Has.Corner)) {
    storeSample<S>(smoothed + step, (3 * loadSample<S>(corner + step) + loadSample<S>(corner + 2 * step) + 2) >> 2);
    storeSample<S>(smoothed - step, (3 * loadSample<S>(corner - step) + loadSample<S>(corner - 2 * step) + 2) >> 2);
  }
  return smoothed;
}

// @inline
function pick(threeTaps: v128, twoTaps: v128, places: v128): v128 {
  return v128.or(i8x16.swizzle(threeTaps, places), i8x16.swizzle(twoTaps, v128.xor(places, i8x16.splat(i8(TWO_TAPS)))));
}

// @inline
function lowBytes(first: v128, second: v128): v128 {
  return i8x16.narrow_i16x8_u(v128.and(first, i16x8.splat(255)), v128.and(second, i16x8.splat(255)));
}

// @inline
function highBytes(first: v128, second: v128): v128 {
  return i8x16.narrow_i16x8_u(i16x8.shr_u(first, 8), i16x8.shr_u(second, 8));
}

/** A vector of whole rows. */
// @inline
function storeRows(at: usize, stride: usize, rowBytes: i32, rows: v128): void {
  if (rowBytes == 16) v128.store(at, rows);
  else if (rowBytes == 8) {
    storeLow64(at, rows);
    v128.store64_lane(at + stride, rows, 1);
  } else storeFourRows(at, stride, rows);
}

// @inline
function predictFromLine<S>(
  at: usize,
  stride: usize,
  corner: usize,
  size: i32,
  mode: SmallMode,
  has: i32,
  largest: i32,
): void {
  const rowBytes = size * sizeof<S>();
  const vectorStride = (16 / rowBytes) * stride;
  if (mode == SmallMode.Dc) {
    const mean = splatSample<S>(meanOf<S>(corner - rowBytes, corner + sizeof<S>(), size, has, largest));
    for (let done = 0; done < size * rowBytes; done += 16, at += vectorStride) storeRows(at, stride, rowBytes, mean);
    return;
  }
  const window = corner + windowOf(mode, size) * sizeof<S>();
  // Smoothing a sample with itself leaves it as it is.
  const step = select<usize>(sizeof<S>(), 0, mode > SmallMode.Dc);
  const three = smoothAt<S>(window, step);
  const two = averageOf<S>(v128.load(window), v128.load(window + step));
  const gathers = gathersOf(mode, size);
  if (isBytes<S>()) {
    for (let done = 0; done < size * size; done += 16, at += vectorStride) {
      storeRows(at, stride, rowBytes, pick(three, two, v128.load(gathers + done)));
    }
    return;
  }
  const moreThree = smoothAt<S>(window + 16, step);
  const moreTwo = averageOf<S>(v128.load(window + 16), v128.load(window + 16 + step));
  for (let done = 0; done < size * size; done += 16, at += 2 * vectorStride) {
    const low = pick(lowBytes(three, moreThree), lowBytes(two, moreTwo), v128.load(gathers + done));
    const high = pick(highBytes(three, moreThree), highBytes(two, moreTwo), v128.load(gathers + done));
    storeRows(at, stride, rowBytes, zipLow8(low, high));
    storeRows(at + vectorStride, stride, rowBytes, zipHigh8(low, high));
  }
}

/** `above` is the line above the block, which need not lie in the picture. `has` is a set of `Has`. */
export function predict4x4<S>(at: usize, stride: usize, above: usize, mode: SmallMode, has: i32, largest: i32): void {
  predictFromLine<S>(at, stride, gatherLine<S>(at, stride, above, 4, has), 4, mode, has, largest);
}

export function predict8x8<S>(at: usize, stride: usize, above: usize, mode: SmallMode, has: i32, largest: i32): void {
  predictFromLine<S>(at, stride, smoothLine<S>(gatherLine<S>(at, stride, above, 8, has), has), 8, mode, has, largest);
}
