// 8.7 and 8.7.2.1: in an MBAFF frame, the edges between a field and a frame macroblock. Motion is not compared there.

import { doubled, filterChroma, filterFullChroma, filterLuma, qpsAcross, STRONG } from './edge-filter';
import { Horizontal, Vertical } from './kernels/edge-direction';
import { WORKSPACE } from './memory-map';
import { blockCovering, lineInPair, recordCovering } from './neighbours';
import { codedOf, Flag, flagsOf, Record, recordAt } from './record';
import { Mb, Pic, Thread } from './state';

// @inline
function hasIntraSide(neighbour: usize): bool {
  return ((flagsOf(Mb.record) | flagsOf(neighbour)) & Flag.Intra) != 0;
}

// @inline
function qpsBetween(neighbour: usize): u32 {
  return qpsAcross(load<u32>(Mb.record, Record.Qps), load<u32>(neighbour, Record.Qps));
}

/** bS between two inter blocks. */
// @inline
function strengthOf(block: i32, neighbour: usize, other: i32): i32 {
  return 1 + (((codedOf(Mb.record) >> block) | (codedOf(neighbour) >> other)) & 1);
}

function luma<D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  if (Pic.isWide) filterLuma<u16, D>(at, stride, strengths, isStrong, qps);
  else filterLuma<u8, D>(at, stride, strengths, isStrong, qps);
  if (!Pic.hasFullChroma) return;
  if (Pic.isWide) filterFullChroma<u16, D>(at, stride, strengths, isStrong, qps);
  else filterFullChroma<u8, D>(at, stride, strengths, isStrong, qps);
}

function chroma<D>(at: usize, stride: usize, strengths: v128, isStrong: bool, qps: u32): void {
  if (Pic.isWide) filterChroma<u16, D>(at, stride, strengths, isStrong, qps);
  else filterChroma<u8, D>(at, stride, strengths, isStrong, qps);
}

/** Once for each macroblock of the pair to the left, on the lines that touch it. */
export function filterMixedLeftEdge(): void {
  const strengths = Thread.scratch + WORKSPACE;
  for (let half = 0; half < 2; half++) {
    const neighbour = recordAt(Mb.column - 1, (Mb.row & ~1) + half);
    const isStrong = hasIntraSide(neighbour);
    for (let y = 0; y < 16; y++) {
      const line = lineInPair(y);
      const strength = isStrong ? STRONG : strengthOf(y & 12, neighbour, blockCovering(neighbour, line) + 3);
      store<u8>(strengths + y, recordCovering(Mb.column - 1, line) == neighbour ? strength : 0);
    }
    luma<Vertical>(Mb.luma, Mb.lumaStride, v128.load(strengths), isStrong, qpsBetween(neighbour));
    // A line of 4:2:0 chroma goes with a luma line of the same field.
    if (Pic.chromaHeight == 8) {
      for (let y = 0; y < 8; y++) store<u8>(strengths + y, load<u8>(strengths + 2 * y - (Mb.isField ? 0 : y & 1)));
    }
    for (let y = 0; y < Pic.chromaHeight; y += 8) {
      chroma<Vertical>(
        Mb.cb + y * Mb.chromaStride,
        Mb.chromaStride,
        v128.load(strengths + y),
        isStrong,
        qpsBetween(neighbour),
      );
    }
  }
}

/** A frame macroblock below a field pair is filtered against each of its fields. */
export function filterMixedUpperEdge(above: usize): void {
  if (Mb.isField) filterUpperEdge(above, 0, 0);
  else for (let parity = 0; parity < 2; parity++) filterUpperEdge(recordAt(Mb.column, Mb.row - 2 + parity), parity, 1);
}

function filterUpperEdge(above: usize, line: i32, strideShift: i32): void {
  let strengths = 0;
  for (let x = 0; x < 4; x++) strengths |= (hasIntraSide(above) ? 3 : strengthOf(x, above, 12 + x)) << (8 * x);
  const pairs = doubled(i32x4.splat(strengths));
  luma<Horizontal>(
    Mb.luma + line * Mb.lumaStride,
    Mb.lumaStride << strideShift,
    doubled(pairs),
    false,
    qpsBetween(above),
  );
  if (!Pic.chromaHeight) return;
  chroma<Horizontal>(Mb.cb + line * Mb.chromaStride, Mb.chromaStride << strideShift, pairs, false, qpsBetween(above));
}
