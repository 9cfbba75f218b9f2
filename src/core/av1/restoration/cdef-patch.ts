// A patch is a copy of a block and its surroundings, laid out so that each tap of CDEF is one load of a whole vector.
// Its lines have 32 bytes, of which the block takes the middle 16, and there are two more above and below.
//
// A block that is eight samples wide fills a patch alone. Of a narrow one, Cb and Cr alternate. With 8 bits, the upper
// and the lower half of the block alternate as well, and samples are stored with a sign, less 128.

import { storeLow32, storeLow64, zipHigh16, zipHigh8, zipLow16, zipLow8 } from '../../common/simd';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { reorder } from './lanes';

export const PATCH_STRIDE: usize = 32;
export const PATCH_BYTES: usize = 12 * PATCH_STRIDE;
/** From the start of a patch to the first sample of its block. */
export const PATCH_ORIGIN: usize = 2 * PATCH_STRIDE + 8;

/** The edges of the frame that a block touches, as bits. */
export enum Edge {
  Left = 1,
  Right = 2,
  Top = 4,
  Bottom = 8,
}

const UNZIP_TWO = memory.data<u8>([0, 2, 4, 6, 8, 10, 12, 14, 1, 3, 5, 7, 9, 11, 13, 15], 16);
const UNZIP_FOUR = memory.data<u8>([0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15], 16);
const UNZIP_WORDS = memory.data<u8>([0, 1, 4, 5, 8, 9, 12, 13, 2, 3, 6, 7, 10, 11, 14, 15], 16);
const SIGNS = memory.data<u32>([0x80808080, 0x80808080, 0x80808080, 0x80808080], 16);

/** A row of blocks in one plane. Each address is that of column 0. */
export class BlockRow {
  first: usize = 0;
  stride: usize = 0;
  /** The lines around the row, as they were before CDEF. Beyond the frame, any that can be read. */
  above2: usize = 0;
  above1: usize = 0;
  below1: usize = 0;
  below2: usize = 0;
  /** From Cb to Cr for narrow blocks, and else 0. */
  toCr: usize = 0;
  /** That a block takes in a patch. */
  lines: i32 = 0;
  /** With the depth's share. */
  damping: i32 = 0;
}

/** The lines that a block of some height takes in a patch. */
// @inline
export function patchLines(height: i32): i32 {
  return WIDE ? height : height >> 1;
}

// @inline
function copyLine(to: usize, from: usize): void {
  v128.store(to, v128.load(from));
  v128.store(to, v128.load(from, 16), 16);
}

// @inline
function zipBytes(to: usize, a: v128, b: v128): void {
  v128.store(to, zipLow8(a, b));
  v128.store(to, zipHigh8(a, b), 16);
}

// @inline
function zipWords(to: usize, a: v128, b: v128): void {
  v128.store(to, zipLow16(a, b));
  v128.store(to, zipHigh16(a, b), 16);
}

// @inline
function loadSigned(at: usize, signs: v128): v128 {
  return v128.xor(v128.load(at), signs);
}

/** For the 8x8 block at column `x`. */
export function gatherSquare(patch: usize, row: BlockRow, x: i32): void {
  const left: usize = (x - 4) << SAMPLE_SHIFT;
  const stride = row.stride;
  const at = row.first + left;
  if (WIDE) {
    copyLine(patch, row.above2 + left);
    copyLine(patch + 32, row.above1 + left);
    copyLine(patch + 64, at);
    copyLine(patch + 96, at + stride);
    copyLine(patch + 128, at + 2 * stride);
    copyLine(patch + 160, at + 3 * stride);
    copyLine(patch + 192, at + 4 * stride);
    copyLine(patch + 224, at + 5 * stride);
    copyLine(patch + 256, at + 6 * stride);
    copyLine(patch + 288, at + 7 * stride);
    copyLine(patch + 320, row.below1 + left);
    copyLine(patch + 352, row.below2 + left);
    return;
  }
  const signs = v128.load(SIGNS);
  const r2 = loadSigned(at + 2 * stride, signs);
  const r3 = loadSigned(at + 3 * stride, signs);
  const r4 = loadSigned(at + 4 * stride, signs);
  const r5 = loadSigned(at + 5 * stride, signs);
  zipBytes(patch, loadSigned(row.above2 + left, signs), r2);
  zipBytes(patch + 32, loadSigned(row.above1 + left, signs), r3);
  zipBytes(patch + 64, loadSigned(at, signs), r4);
  zipBytes(patch + 96, loadSigned(at + stride, signs), r5);
  zipBytes(patch + 128, r2, loadSigned(at + 6 * stride, signs));
  zipBytes(patch + 160, r3, loadSigned(at + 7 * stride, signs));
  zipBytes(patch + 192, r4, loadSigned(row.below1 + left, signs));
  zipBytes(patch + 224, r5, loadSigned(row.below2 + left, signs));
}

// @inline
function loadBoth(cb: usize, cr: usize, signs: v128): v128 {
  return v128.xor(zipLow8(v128.load64_zero(cb), v128.load64_zero(cr)), signs);
}

/** For the two blocks at column `x` that are four samples wide, and four or eight high. */
export function gatherNarrow(patch: usize, cb: BlockRow, cr: BlockRow, x: i32, height: i32): void {
  const left: usize = (x - 2) << SAMPLE_SHIFT;
  const stride = cb.stride;
  let u = cb.first + left;
  let v = cr.first + left;
  if (WIDE) {
    zipWords(patch, v128.load(cb.above2 + left), v128.load(cr.above2 + left));
    zipWords(patch + 32, v128.load(cb.above1 + left), v128.load(cr.above1 + left));
    for (; height; height -= 2, patch += 64, u += 2 * stride, v += 2 * stride) {
      zipWords(patch + 64, v128.load(u), v128.load(v));
      zipWords(patch + 96, v128.load(u + stride), v128.load(v + stride));
    }
    zipWords(patch + 64, v128.load(cb.below1 + left), v128.load(cr.below1 + left));
    zipWords(patch + 96, v128.load(cb.below2 + left), v128.load(cr.below2 + left));
    return;
  }
  const signs = v128.load(SIGNS);
  const above2 = loadBoth(cb.above2 + left, cr.above2 + left, signs);
  const above1 = loadBoth(cb.above1 + left, cr.above1 + left, signs);
  const r0 = loadBoth(u, v, signs);
  const r1 = loadBoth(u + stride, v + stride, signs);
  const r2 = loadBoth(u + 2 * stride, v + 2 * stride, signs);
  const r3 = loadBoth(u + 3 * stride, v + 3 * stride, signs);
  const below1 = loadBoth(cb.below1 + left, cr.below1 + left, signs);
  const below2 = loadBoth(cb.below2 + left, cr.below2 + left, signs);
  if (height == 4) {
    zipWords(patch, above2, r0);
    zipWords(patch + 32, above1, r1);
    zipWords(patch + 64, r0, r2);
    zipWords(patch + 96, r1, r3);
    zipWords(patch + 128, r2, below1);
    zipWords(patch + 160, r3, below2);
    return;
  }
  const r4 = loadBoth(u + 4 * stride, v + 4 * stride, signs);
  const r5 = loadBoth(u + 5 * stride, v + 5 * stride, signs);
  zipWords(patch, above2, r2);
  zipWords(patch + 32, above1, r3);
  zipWords(patch + 64, r0, r4);
  zipWords(patch + 96, r1, r5);
  zipWords(patch + 128, r2, loadBoth(u + 6 * stride, v + 6 * stride, signs));
  zipWords(patch + 160, r3, loadBoth(u + 7 * stride, v + 7 * stride, signs));
  zipWords(patch + 192, r4, below1);
  zipWords(patch + 224, r5, below2);
}

/** Fills `mask`, which is laid out like a patch, with ones for the samples inside the frame. */
export function markAvailable(mask: usize, edges: i32, isNarrow: bool, lines: i32): void {
  const upperHalf: u32 = WIDE ? ~0 : isNarrow ? 0x0000ffff : 0x00ff00ff;
  const lowerHalf: u32 = WIDE ? ~0 : ~upperHalf;
  for (let line = -2; line < lines + 2; line++, mask += PATCH_STRIDE) {
    let inside: u32 = ~0;
    if (line < 0 && edges & Edge.Top) inside = ~upperHalf;
    if (line >= lines && edges & Edge.Bottom) inside = ~lowerHalf;
    const lanes = i32x4.splat(inside);
    v128.store(mask, lanes);
    v128.store(mask, lanes, 16);
    if (edges & Edge.Left) store<u64>(mask, 0);
    if (edges & Edge.Right) store<u64>(mask, 0, 24);
  }
}

/** Puts a line of a patch back. `toCr` leads from Cb to Cr, or is 0 for a square; `toLower` leads to the lower half. */
// @inline
export function scatterLine(to: usize, toCr: usize, toLower: usize, line: v128): void {
  if (WIDE) {
    if (toCr) {
      const planes = reorder(line, v128.load(UNZIP_WORDS));
      storeLow64(to, planes);
      v128.store64_lane(to + toCr, planes, 1);
    } else v128.store(to, line);
    return;
  }
  const samples = v128.xor(line, v128.load(SIGNS));
  if (toCr) {
    const quarters = reorder(samples, v128.load(UNZIP_FOUR));
    storeLow32(to, quarters);
    v128.store32_lane(to + toCr, quarters, 1);
    v128.store32_lane(to + toLower, quarters, 2);
    v128.store32_lane(to + toLower + toCr, quarters, 3);
  } else {
    const halves = reorder(samples, v128.load(UNZIP_TWO));
    storeLow64(to, halves);
    v128.store64_lane(to + toLower, halves, 1);
  }
}
