// Residuals here are squares of 32-bit values, row by row.

import { dctBasis, DST_MATRIX } from '../dct-matrix';
import { WORKSPACE } from '../memory-map';
import { Thread } from '../state';
import { getSample, rightOf, setClipped } from './samples';

/** 8.6.4.2, in place. */
export function inverseTransform(block: usize, log2Size: i32, isDst: bool, range: i32, bdShift: i32): void {
  const transposed = Thread.scratch + WORKSPACE;
  transformColumns(transposed, block, log2Size, isDst, 7, (1 << range) - 1);
  transformColumns(block, transposed, log2Size, isDst, bdShift, i32.MAX_VALUE >> 1);
}

/** Each column of `from` becomes a row of `to`. */
function transformColumns(to: usize, from: usize, log2Size: i32, isDst: bool, shift: i32, largest: i64): void {
  const size = 1 << log2Size;
  const stride = size << 2;
  for (let column = from; column < from + stride; column += 4) {
    let length = size;
    while (length > 0 && load<i32>(column + (length - 1) * stride) == 0) length--;
    for (let x = 0; x < size; x++, to += 4) {
      let sum = i64(1) << (shift - 1);
      for (let k = 0; k < length; k++) {
        const basis = isDst ? DST_MATRIX + 4 * k : dctBasis(log2Size, k);
        sum += i64(load<i32>(column + k * stride)) * load<i8>(basis + x);
      }
      store<i32>(to, i32(min(max(sum >> shift, ~largest), largest)));
    }
  }
}

/** 8.6.2 for a skipped transform. */
export function scaleUntransformed(block: usize, log2Size: i32, tsShift: i32, bdShift: i32): void {
  for (let at = block; at < block + (4 << (2 * log2Size)); at += 4) {
    store<i32>(at, i32(((i64(load<i32>(at)) << tsShift) + (1 << (bdShift - 1))) >> bdShift));
  }
}

/** 8.6.8 */
export function accumulate(block: usize, log2Size: i32, isVertical: bool): void {
  const size = 1 << log2Size;
  const back = isVertical ? size << 2 : 4;
  for (let y = i32(isVertical); y < size; y++) {
    for (let x = i32(!isVertical); x < size; x++) {
      const at = block + ((y * size + x) << 2);
      store<i32>(at, load<i32>(at) + load<i32>(at - back));
    }
  }
}

/** 8.6.6 */
export function predictFromLuma(
  block: usize,
  luma: usize,
  log2Size: i32,
  scale: i32,
  lumaDepth: i32,
  depth: i32,
): void {
  for (let at = 0; at < 4 << (2 * log2Size); at += 4) {
    const rescaled = i32((i64(load<i32>(luma + at)) << depth) >> lumaDepth);
    store<i32>(block + at, load<i32>(block + at) + ((scale * rescaled) >> 3));
  }
}

/** 8.6.7 */
export function addResidual(row: usize, stride: usize, block: usize, log2Size: i32, depth: i32): void {
  const size = 1 << log2Size;
  for (let y = 0; y < size; y++, row += stride) {
    for (let x = 0; x < size; x++, block += 4) {
      setClipped(rightOf(row, x), getSample(rightOf(row, x)) + load<i32>(block), depth);
    }
  }
}
