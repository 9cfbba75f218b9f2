// 8.7 and 8.7.2.1: finds the strength of each edge of a row of macroblocks, and has it filtered.

import { swapHalves } from '../common/simd';
import { doubled, Filter, filterChroma, filterFullChroma, filterLuma, qpsAcross, STRONG } from './edge-filter';
import { Horizontal, isVertical, Vertical } from './kernels/edge-direction';
import { filterMixedLeftEdge, filterMixedUpperEdge } from './mixed-edges';
import { coarseMotionEdges, fineMotionEdges } from './motion-edges';
import { lineInPair, placeMacroblock, recordCovering } from './neighbours';
import { codedOf, Flag, flagsOf, has, Record, recordAt } from './record';
import { job, Mb, Pic } from './state';
import { MACROBLOCK_BYTES, Slice, Structure } from './structures';
import { thresholdsAt } from './thresholds';

/** disable_deblocking_filter_idc */
enum Disable {
  Nowhere,
  Everywhere,
  AtSliceEdges,
}

const EVERY_BYTE: u32 = 0x01010101;

export function deblockRow(row: i32): void {
  if (job().MbaffFrameFlag) deblockPairs(row);
  else if (Pic.isWide) deblockMacroblocks<u16>(row);
  else deblockMacroblocks<u8>(row);
}

/** Sets the filter up for the current macroblock. Returns its slice, or 0 if it is to be left alone. */
// @inline
function enterSlice(): usize {
  const header = changetype<Slice>(load<usize>(Mb.record, Record.Slice));
  if (!changetype<usize>(header) || header.disable_deblocking_filter_idc == Disable.Everywhere) return 0;
  Filter.tableA = thresholdsAt(header.FilterOffsetA);
  Filter.tableB = thresholdsAt(header.FilterOffsetB);
  return changetype<usize>(header);
}

/** The neighbour, or 0 if the edge to it is not filtered. */
// @inline
function across(neighbour: usize, header: usize): usize {
  const stopsAtSlice = changetype<Slice>(header).disable_deblocking_filter_idc == Disable.AtSliceEdges;
  return stopsAtSlice && load<usize>(neighbour, Record.Slice) != header ? 0 : neighbour;
}

function deblockMacroblocks<S>(row: i32): void {
  const isField = i32(job().structure != Structure.Frame);
  placeMacroblock(0, row, isField);
  const toAbove = row > isField ? recordAt(0, row - 1 - isField) - Mb.record : 0;
  for (let column = 0; column < job().widthInMbs; column++) {
    const header = enterSlice();
    if (header) {
      const left = column ? across(Mb.record - MACROBLOCK_BYTES, header) : 0;
      deblockMacroblock<S>(left, toAbove ? across(Mb.record + toAbove, header) : 0);
    }
    Mb.record += MACROBLOCK_BYTES;
    Mb.luma += 16 * sizeof<S>();
    Mb.cb += 8 * sizeof<S>();
  }
}

function deblockPairs(upperRow: i32): void {
  for (let index = 0; index < 2 * job().widthInMbs; index++) {
    const column = index >> 1;
    const isField = has(recordAt(column, upperRow), Flag.Field);
    placeMacroblock(column, upperRow + (index & 1), i32(isField));
    const header = enterSlice();
    if (!header) continue;
    let left = column ? across(Mb.record - MACROBLOCK_BYTES, header) : 0;
    const line = lineInPair(-1);
    const above = upperRow > 0 || line >= 0 ? across(recordCovering(column, line), header) : 0;
    if (left && has(left, Flag.Field) != isField) {
      filterMixedLeftEdge();
      left = 0;
    }
    if (Pic.isWide) deblockMacroblock<u16>(left, above);
    else deblockMacroblock<u8>(left, above);
  }
}

function deblockMacroblock<S>(left: usize, above: usize): void {
  const record = Mb.record;
  const flags = flagsOf(record);
  // A missing neighbour is replaced by one that is harmless to read, and its edge masked.
  const leftOrOwn = select<usize>(left, record, left);
  const aboveOrOwn = select<usize>(above, record, above);
  const leftFlags = flagsOf(leftOrOwn);
  const aboveFlags = flagsOf(aboveOrOwn);
  const isMixed = (flags ^ aboveFlags) & Flag.Field;
  const edges =
    select<u32>(0xffff, 0xeeee, left) | select<u32>(0xffff0000, 0xfff00000, i32(above != 0) & i32(!isMixed));

  // A bit for the left edge of each block, and above those for its upper edge. The three sets add up to bS.
  let intra: u32 = u32.MAX_VALUE;
  let coded: u32 = 0;
  let moved: u32 = 0;
  if (!(flags & Flag.Intra)) {
    const own = codedOf(record) & 0xffff;
    intra = select<u32>(0x1111, 0, leftFlags & Flag.Intra) | select<u32>(0xf0000, 0, aboveFlags & Flag.Intra);
    coded = own | ((own << 1) & 0xeeee) | ((codedOf(leftOrOwn) >> 3) & 0x1111);
    coded |= (own | (own << 4) | ((codedOf(aboveOrOwn) >> 12) & 15)) << 16;
    if ((flags | leftFlags | aboveFlags) & Flag.FineMotion)
      moved = fineMotionEdges(record, leftOrOwn, aboveOrOwn, Mb.isField);
    else moved = coarseMotionEdges(record, leftOrOwn, aboveOrOwn, Mb.isField);
  }
  intra &= edges;
  coded = (coded | intra) & edges;
  moved = (moved | coded) & edges;
  if (moved & 0xffff) filterEdges<S, Vertical>(left, moved & 0xffff, coded, intra);
  if (isMixed) filterMixedUpperEdge(above);
  if (moved >> 16) filterEdges<S, Horizontal>(above, moved >> 16, coded >> 16, intra >> 16);
}

/** A byte for each of the four blocks along an edge. */
// @inline
function spread<D>(blocks: u32, edge: i32): u32 {
  if (!isVertical<D>()) return (((blocks >> (4 * edge)) & 15) * 0x204081) & EVERY_BYTE;
  const column = (blocks >> edge) & 0x1111;
  const halves = (column | (column << 8)) & 0x110011;
  return (halves | (halves << 4)) & EVERY_BYTE;
}

function filterEdges<S, D>(neighbour: usize, moved: u32, coded: u32, intra: u32): void {
  const ownQps = load<u32>(Mb.record, Record.Qps);
  // A bit for each edge.
  let edges = isVertical<D>() ? moved | (moved >> 8) : moved | (moved >> 2);
  edges = isVertical<D>() ? (edges | (edges >> 4)) & 15 : (((edges | (edges >> 1)) & 0x1111) * 0x1248) >> 12;
  const lumaEdges = has(Mb.record, Flag.Transform8x8) ? 5 : 15;
  const chromaEdges = Pic.chromaHeight == 0 ? 0 : isVertical<D>() || Pic.chromaHeight == 8 ? 5 : 15;
  for (edges &= lumaEdges | chromaEdges; edges; edges &= edges - 1) {
    const edge = i32(ctz(edges));
    const isStrong = bool(i32(edge == 0) & intra & (isVertical<D>() ? 1 : Mb.isField ^ 1));
    const sum = spread<D>(moved, edge) + spread<D>(coded, edge) + spread<D>(intra, edge);
    const pairs = doubled(i32x4.splat(select<u32>(STRONG * EVERY_BYTE, sum, isStrong)));
    const lines = doubled(pairs);
    const qps = qpsAcross(ownQps, load<u32>(select<usize>(Mb.record, neighbour, edge), Record.Qps));
    if ((lumaEdges >> edge) & 1) {
      const at = Mb.luma + 4 * edge * (isVertical<D>() ? sizeof<S>() : Mb.lumaStride);
      filterLuma<S, D>(at, Mb.lumaStride, lines, isStrong, qps);
      if (Pic.hasFullChroma) filterFullChroma<S, D>(at, Mb.lumaStride, lines, isStrong, qps);
    }
    if (!((chromaEdges >> edge) & 1)) continue;
    const stride = Mb.chromaStride;
    if (!isVertical<D>())
      filterChroma<S, D>(Mb.cb + edge * (Pic.chromaHeight >> 2) * stride, stride, pairs, isStrong, qps);
    else {
      const at = Mb.cb + 2 * edge * sizeof<S>();
      filterChroma<S, D>(at, stride, Pic.chromaHeight == 8 ? pairs : lines, isStrong, qps);
      if (Pic.chromaHeight == 16) filterChroma<S, D>(at + 8 * stride, stride, swapHalves(lines), isStrong, qps);
    }
  }
}
