// 8.7.3.2, from the picture into a block whose stride is `SAO_STRIDE`.

import { SAO_STRIDE } from '../memory-map';
import { EdgeClass, firstNeighbourX } from '../sao-parameters';
import { getSample, rightOf, setClipped } from './samples';

export function offsetBandsPlain(
  to: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  offsets: usize,
  firstBand: i32,
  depth: i32,
): void {
  for (let y = 0; y < height; y++, to += SAO_STRIDE, from += stride) {
    for (let x = 0; x < width; x++) {
      const sample = getSample(rightOf(from, x));
      const band = ((sample >> (depth - 5)) - firstBand) & 31;
      setClipped(rightOf(to, x), sample + (band < 4 ? i32(load<i16>(offsets + 2 * band)) : 0), depth);
    }
  }
}

// @inline
function sign(value: i32): i32 {
  return i32(value > 0) - i32(value < 0);
}

/** `above` is the line above the block as it was before SAO. */
export function offsetEdgesPlain(
  to: usize,
  from: usize,
  stride: usize,
  above: usize,
  width: i32,
  height: i32,
  offsets: usize,
  edgeClass: EdgeClass,
  depth: i32,
): void {
  const isHorizontal = edgeClass == EdgeClass.Horizontal;
  const dx = firstNeighbourX(edgeClass);
  for (let y = 0; y < height; y++, to += SAO_STRIDE, above = from, from += stride) {
    for (let x = 0; x < width; x++) {
      const sample = getSample(rightOf(from, x));
      const first = getSample(rightOf(isHorizontal ? from : above, x + dx));
      const second = getSample(rightOf(isHorizontal ? from : from + stride, x - dx));
      const shape = sign(sample - first) + sign(sample - second);
      const offset = shape == 0 ? 0 : i32(load<i16>(offsets + 2 * (shape < 0 ? shape + 2 : shape + 1)));
      setClipped(rightOf(to, x), sample + offset, depth);
    }
  }
}
