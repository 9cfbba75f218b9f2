// Palettes (7.11.4), and chroma from luma (7.11.5).

import { sumOfWords, zipLow64 } from '../../common/simd';
import { clipLanes, loadLanes, multiplyRounded, storeLanes } from '../../superblock/lanes';
import { roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { Pic } from '../state';
import { extend, workArea } from './edges';

/** The work area has a row of 16-bit lanes for each row of chroma, with room for `extend`. */
const ROW_BYTES: usize = 80;

class Luma {
  static average: i32 = 0;
}

export function predictFromPalette(
  at: usize,
  stride: usize,
  width: i32,
  height: i32,
  colors: usize,
  map: usize,
  mapStride: usize,
): void {
  const palette = v128.load(colors);
  const spread = i16x8.splat(0x0202);
  const highByte = i16x8.splat(0x0100);
  for (let y = 0; y < height; y++, at += stride, map += mapStride) {
    for (let x = 0; x < width; x += 8) {
      const bytes = i16x8.add(i16x8.mul(v128.load8x8_u(map + x), spread), highByte);
      storeLanes(at + (x << SAMPLE_SHIFT), i8x16.swizzle(palette, bytes), width == 4);
    }
  }
}

/** The sums of eight pairs of neighbours. */
// @inline
function neighbourSums(at: usize): v128 {
  if (!WIDE) return i16x8.extadd_pairwise_i8x16_u(v128.load(at));
  return i16x8.narrow_i32x4_s(
    i32x4.extadd_pairwise_i16x8_s(v128.load(at)),
    i32x4.extadd_pairwise_i16x8_s(v128.load(at, 16)),
  );
}

/** The sizes are those of chroma. Beyond `knownWidth` and `knownHeight`, no luma was decoded. */
export function subsampleLuma(luma: usize, width: i32, height: i32, knownWidth: i32, knownHeight: i32): void {
  const subX = Pic.subX;
  const below = Pic.subY * Pic.lumaStride;
  let to = workArea();
  let sums = i32x4.splat(0);
  for (let y = 0; y < height; y++, to += ROW_BYTES) {
    for (let x = 0; x < knownWidth; x += 8) {
      const from = luma + (x << (subX + SAMPLE_SHIFT));
      const eighths = subX
        ? i16x8.shl(i16x8.add(neighbourSums(from), neighbourSums(from + below)), 1)
        : i16x8.shl(loadLanes(from), 3);
      v128.store(to + 2 * x, eighths);
    }
    if (knownWidth < width) extend(to, knownWidth, width);
    for (let x = 0; x < width; x += 8) sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(v128.load(to + 2 * x)));
    if (y + 1 < knownHeight) luma += Pic.lumaStride + below;
  }
  if (width == 4) sums = zipLow64(sums, i32x4.splat(0));
  Luma.average = roundShift(sumOfWords(sums), ctz(width * height));
}

/** From the luma that `subsampleLuma` saw last. */
export function predictFromLuma(at: usize, stride: usize, width: i32, height: i32, dc: i32, alpha: i32): void {
  const average = i16x8.splat(i16(Luma.average));
  const alphas = i16x8.splat(i16(alpha << 9));
  const magnitude = i16x8.abs(alphas);
  const base = i16x8.splat(i16(dc));
  for (let x = 0; x < width; x += 8) {
    let from = workArea() + 2 * x;
    let to = at + (x << SAMPLE_SHIFT);
    const end = from + height * ROW_BYTES;
    do {
      const detail = i16x8.sub(v128.load(from), average);
      const sign = i16x8.shr_s(v128.xor(detail, alphas), 15);
      const scaled = i16x8.sub(v128.xor(multiplyRounded(i16x8.abs(detail), magnitude), sign), sign);
      const sum = i16x8.add(base, scaled);
      storeLanes(to, WIDE ? clipLanes(sum) : sum, width == 4);
      to += stride;
    } while ((from += ROW_BYTES) < end);
  }
}
