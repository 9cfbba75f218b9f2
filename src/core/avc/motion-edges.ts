// 8.7.2.1: where the motion on the two sides of an edge differs enough for bS 1.
//
// The result has a bit for each block whose left edge does, and sixteen bits higher for each whose upper edge does.

import { zipLow64 } from '../common/simd';
import { LIST_BYTES, Record } from './record';

/** For each set of quarters, the blocks along their left edges, and along their upper edges. */
// prettier-ignore
const LEFT_BLOCKS = memory.data<u16>([
  0, 0x11, 0x44, 0x55, 0x1100, 0x1111, 0x1144, 0x1155, 0x4400, 0x4411, 0x4444, 0x4455, 0x5500, 0x5511, 0x5544, 0x5555,
]);
// prettier-ignore
const UPPER_BLOCKS = memory.data<u16>([
  0, 0x3, 0xc, 0xf, 0x300, 0x303, 0x30c, 0x30f, 0xc00, 0xc03, 0xc0c, 0xc0f, 0xf00, 0xf03, 0xf0c, 0xf0f,
]);

/** For each set of the quarters around a macroblock, the edges that they touch. */
// prettier-ignore
const OUTER_BLOCKS = memory.data<u32>([
  0, 0x11, 0x1100, 0x1111, 0x30000, 0x30011, 0x31100, 0x31111,
  0xc0000, 0xc0011, 0xc1100, 0xc1111, 0xf0000, 0xf0011, 0xf1100, 0xf1111,
]);

/** The largest difference of vectors that does not count. A field has half the lines. */
// @inline
function toleranceOf(isField: i32): v128 {
  return i32x4.splat(0x30003 - (isField << 17));
}

// @inline
function mismatch(vectors: v128, pictures: v128, otherVectors: v128, otherPictures: v128, tolerance: v128): v128 {
  const excess = i16x8.sub_sat_u(i16x8.abs(i16x8.sub_sat_s(vectors, otherVectors)), tolerance);
  return v128.or(excess, v128.xor(pictures, otherPictures));
}

/** A bit for each lane in which the lists of p match those of q neither straight nor crosswise. */
// @inline
function compare(
  p0: v128,
  pPictures0: v128,
  p1: v128,
  pPictures1: v128,
  q0: v128,
  qPictures0: v128,
  q1: v128,
  qPictures1: v128,
  tolerance: v128,
): i32 {
  const straight = v128.or(
    mismatch(p0, pPictures0, q0, qPictures0, tolerance),
    mismatch(p1, pPictures1, q1, qPictures1, tolerance),
  );
  const crossed = v128.or(
    mismatch(p0, pPictures0, q1, qPictures1, tolerance),
    mismatch(p1, pPictures1, q0, qPictures0, tolerance),
  );
  return i32x4.bitmask(i32x4.eq(i32x4.min_u(straight, crossed), i32x4.splat(0))) ^ 15;
}

// @inline
function quartersLeftOf(own: v128, left: usize): v128 {
  return v128.or(i64x2.shl(own, 32), i64x2.shr_u(v128.load(left), 32));
}

// @inline
function quartersAbove(own: v128, above: usize): v128 {
  return zipLow64(v128.load64_zero(above, 8), own);
}

/** The two quarters to the left, and the two above. */
// @inline
function quartersAround(left: usize, above: usize, offset: usize): v128 {
  return v128.shuffle<i32>(v128.load(left + offset), v128.load(above + offset), 1, 3, 6, 7);
}

/** Where the macroblock has one motion, and so has each quarter of its neighbours. */
// @inline
export function outerMotionEdges(record: usize, left: usize, above: usize, isField: i32): u32 {
  const differing = compare(
    quartersAround(left, above, Record.Corners),
    quartersAround(left, above, Record.Pictures),
    quartersAround(left, above, Record.Corners + 16),
    quartersAround(left, above, Record.Pictures + 16),
    v128.load(record, Record.Corners),
    v128.load(record, Record.Pictures),
    v128.load(record, Record.Corners + 16),
    v128.load(record, Record.Pictures + 16),
    toleranceOf(isField),
  );
  return load<u32>(OUTER_BLOCKS + differing * 4);
}

/** Where each quarter of the three macroblocks has one motion. */
// @inline
export function coarseMotionEdges(record: usize, left: usize, above: usize, isField: i32): u32 {
  const tolerance = toleranceOf(isField);
  const q0 = v128.load(record, Record.Corners),
    q1 = v128.load(record, Record.Corners + 16);
  const pictures0 = v128.load(record, Record.Pictures),
    pictures1 = v128.load(record, Record.Pictures + 16);
  const vertical = compare(
    quartersLeftOf(q0, left + Record.Corners),
    quartersLeftOf(pictures0, left + Record.Pictures),
    quartersLeftOf(q1, left + Record.Corners + 16),
    quartersLeftOf(pictures1, left + Record.Pictures + 16),
    q0,
    pictures0,
    q1,
    pictures1,
    tolerance,
  );
  const horizontal = compare(
    quartersAbove(q0, above + Record.Corners),
    quartersAbove(pictures0, above + Record.Pictures),
    quartersAbove(q1, above + Record.Corners + 16),
    quartersAbove(pictures1, above + Record.Pictures + 16),
    q0,
    pictures0,
    q1,
    pictures1,
    tolerance,
  );
  return u32(load<u16>(LEFT_BLOCKS + vertical * 2)) | (u32(load<u16>(UPPER_BLOCKS + horizontal * 2)) << 16);
}

// @inline
function picturesOfRow(record: usize, list: i32, row: i32): v128 {
  const quarters = v128.load64_zero(record + list * 16 + (row >> 1) * 8, Record.Pictures);
  return v128.shuffle<i32>(quarters, quarters, 0, 0, 1, 1);
}

/** P slices leave list 1 unwritten. */
// @inline
function vectorsOfRow(record: usize, list: i32, row: i32): v128 {
  const vectors = v128.load(record + list * LIST_BYTES + row * 16);
  return list ? v128.andnot(vectors, i32x4.eq(picturesOfRow(record, 1, row), i32x4.splat(0))) : vectors;
}

// @inline
function shiftIn(left: v128, own: v128): v128 {
  return v128.shuffle<i32>(left, own, 3, 4, 5, 6);
}

export function fineMotionEdges(record: usize, left: usize, above: usize, isField: i32): u32 {
  const tolerance = toleranceOf(isField);
  let edges: u32 = 0;
  let p0 = vectorsOfRow(above, 0, 3),
    p1 = vectorsOfRow(above, 1, 3);
  let above0 = picturesOfRow(above, 0, 3),
    above1 = picturesOfRow(above, 1, 3);
  for (let row = 0; row < 4; row++) {
    const q0 = vectorsOfRow(record, 0, row),
      q1 = vectorsOfRow(record, 1, row);
    const pictures0 = picturesOfRow(record, 0, row),
      pictures1 = picturesOfRow(record, 1, row);
    const horizontal = compare(p0, above0, p1, above1, q0, pictures0, q1, pictures1, tolerance);
    const vertical = compare(
      shiftIn(vectorsOfRow(left, 0, row), q0),
      shiftIn(picturesOfRow(left, 0, row), pictures0),
      shiftIn(vectorsOfRow(left, 1, row), q1),
      shiftIn(picturesOfRow(left, 1, row), pictures1),
      q0,
      pictures0,
      q1,
      pictures1,
      tolerance,
    );
    edges |= (vertical | (horizontal << 16)) << (4 * row);
    p0 = q0;
    p1 = q1;
    above0 = pictures0;
    above1 = pictures1;
  }
  return edges;
}
