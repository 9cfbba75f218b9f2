// 8.7.3.2, from the picture into a block whose stride is `SAO_STRIDE`, 16 bytes at a time.

import { clipSamples, depthOf } from '../../common/simd';
import { SAO_STRIDE } from '../memory-map';
import { EdgeClass, firstNeighbourX } from '../sao-parameters';

/** The four offsets as bytes, then zeros. */
// @inline
function offsetTable(offsets: usize): v128 {
  return i8x16.narrow_i16x8_s(v128.load64_zero(offsets), i16x8.splat(0));
}

/** Bytes compare and saturate as signed, so 8-bit samples are moved into that range and back. */
// @inline
function flipSign<S>(samples: v128): v128 {
  return sizeof<S>() == 1 ? v128.xor(samples, i8x16.splat(-128)) : samples;
}

/** For 16-bit lanes the index is in the high byte. */
// @inline
function addOffsets<S>(signedSamples: v128, table: v128, indices: v128): v128 {
  const offsets = RELAXED ? i8x16.relaxed_swizzle(table, indices) : i8x16.swizzle(table, indices);
  if (sizeof<S>() == 1) return flipSign<S>(i8x16.add_sat_s(signedSamples, offsets));
  return clipSamples<S>(i16x8.add(signedSamples, i16x8.shr_s(offsets, 8)));
}

export function offsetBands<S>(
  to: usize,
  from: usize,
  stride: usize,
  width: i32,
  height: i32,
  offsets: usize,
  firstBand: i32,
): void {
  const table = offsetTable(offsets);
  const firstBands = i8x16.splat(i8(firstBand));
  for (let x = 0; x < width * sizeof<S>(); x += 16) {
    for (let y = 0, source = from + x, target = to + x; y < height; y++, source += stride, target += SAO_STRIDE) {
      const samples = v128.load(source);
      const bands = sizeof<S>() == 1 ? i16x8.shr_u(samples, 3) : i16x8.shl(samples, 13 - depthOf<S>());
      const indices = i8x16.min_u(v128.and(i8x16.sub(bands, firstBands), i8x16.splat(31)), i8x16.splat(4));
      v128.store(target, addOffsets<S>(flipSign<S>(samples), table, indices));
    }
  }
}

/** The sign of a - b, in every byte of the lane. */
// @inline
function compare<S>(a: v128, b: v128): v128 {
  return sizeof<S>() == 1
    ? i8x16.sub(i8x16.gt_s(b, a), i8x16.gt_s(a, b))
    : i8x16.sub(i16x8.gt_s(b, a), i16x8.gt_s(a, b));
}

/** `above` is the line above the block as it was before SAO. */
export function offsetEdges<S>(
  to: usize,
  from: usize,
  stride: usize,
  above: usize,
  width: i32,
  height: i32,
  offsets: usize,
  edgeClass: EdgeClass,
): void {
  const table = i8x16.swizzle(offsetTable(offsets), i8x16(0, 1, 4, 2, 3, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4));
  const isHorizontal = edgeClass == EdgeClass.Horizontal;
  const dx = firstNeighbourX(edgeClass) * sizeof<S>();
  const toSecond = (isHorizontal ? 0 : stride) - dx;
  for (let x = 0; x < width * sizeof<S>(); x += 16) {
    let source = from + x;
    let first = (isHorizontal ? from : above) + x + dx;
    let target = to + x;
    const end = target + height * SAO_STRIDE;
    do {
      const samples = flipSign<S>(v128.load(source));
      const shape = i8x16.add(
        compare<S>(samples, flipSign<S>(v128.load(first))),
        compare<S>(samples, flipSign<S>(v128.load(source + toSecond))),
      );
      v128.store(target, addOffsets<S>(samples, table, i8x16.add(shape, i8x16.splat(2))));
      source += stride;
      first = source - toSecond;
    } while ((target += SAO_STRIDE) < end);
  }
}
