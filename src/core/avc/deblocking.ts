// 8.7 and 8.7.2.1: finds the strength of each edge of a row of macroblocks, and has it filtered.

import { swapHalves } from '../common/simd';
import { doubled, filterChroma, filterFullChroma, filterLuma, qpsAcross } from './edge-filter';
import { filterLossyChroma, filterLossyLuma, filtersChroma, filtersLuma, meanQps } from './edge-filter';
import { Horizontal, isVertical, Vertical } from './kernels/edge-direction';
import { isBytes } from './kernels/samples';
import { STRENGTHS } from './memory-map';
import { filterMixedLeftEdge, filterMixedUpperEdge } from './mixed-edges';
import { coarseMotionEdges, fineMotionEdges, outerMotionEdges } from './motion-edges';
import { lineInPair, placeMacroblock, recordCovering } from './neighbours';
import { codedOf, Flag, flagsOf, has, Record, recordAt } from './record';
import { job, Mb, Pic, Thread } from './state';
import { MACROBLOCK_BYTES, Slice, Structure } from './structures';
import { Filter, thresholdsAt } from './thresholds';

/** disable_deblocking_filter_idc */
enum Disable {
  Nowhere,
  Everywhere,
  AtSliceEdges,
}

/** bS beside an intra macroblock, unless `isStrongTo` makes it 4. */
const INTRA: i8 = 3;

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
  // A missing neighbour is replaced by one that is harmless to read, and its edge masked.
  const leftOrOwn = select<usize>(left, record, left);
  const aboveOrOwn = select<usize>(above, record, above);
  const flags = flagsOf(record);
  const leftFlags = flagsOf(leftOrOwn);
  const aboveFlags = flagsOf(aboveOrOwn);
  const isMixed = (flags ^ aboveFlags) & Flag.Field;
  let vertical = i8x16.splat(INTRA);
  let horizontal = vertical;
  if (!(flags & Flag.Intra)) {
    // A bit for the left edge of each block, and above those for its upper edge. The two sets add up to bS.
    const own = codedOf(record) & 0xffff;
    let coded = own | ((own << 1) & 0xeeee) | ((codedOf(leftOrOwn) >> 3) & 0x1111);
    coded |= (own | (own << 4) | ((codedOf(aboveOrOwn) >> 12) & 15)) << 16;
    let moved = coded;
    if ((flags | leftFlags | aboveFlags) & Flag.FineMotion)
      moved |= fineMotionEdges(record, leftOrOwn, aboveOrOwn, Mb.isField);
    else if (load<bool>(record, Record.IsWhole)) moved |= outerMotionEdges(record, leftOrOwn, aboveOrOwn, Mb.isField);
    else moved |= coarseMotionEdges(record, leftOrOwn, aboveOrOwn, Mb.isField);
    if (!(moved | isMixed | ((leftFlags | aboveFlags) & Flag.Intra))) return;
    vertical = strengthsOf<Vertical>(moved, coded, leftFlags);
    horizontal = strengthsOf<Horizontal>(moved, coded, aboveFlags);
  }
  const strengths = Thread.scratch + STRENGTHS;
  v128.store(strengths, vertical);
  v128.store(strengths, horizontal, 16);
  const verticalEdges = edgesOf(vertical, i32(left == 0));
  const horizontalEdges = edgesOf(horizontal, i32(above == 0) | i32(isMixed != 0));
  if (verticalEdges) filterEdges<S, Vertical>(verticalEdges, leftOrOwn);
  if (isMixed) filterMixedUpperEdge(above);
  if (horizontalEdges) filterEdges<S, Horizontal>(horizontalEdges, aboveOrOwn);
}

/** -1 for each edge of a block that is in the set. A word is an edge of the macroblock, and a byte a block along it. */
// @inline
function spread<D>(blocks: u32): v128 {
  const pairs = doubled(i32x4.splat(blocks));
  if (isVertical<D>()) {
    const bits = i32x4(0x10011001, 0x20022002, 0x40044004, 0x80088008);
    return i8x16.eq(v128.and(v128.shuffle<i32>(pairs, pairs, 0, 0, 0, 0), bits), bits);
  }
  const fours = doubled(pairs);
  const bits = i32x4(0x08040201, 0x80402010, 0x08040201, 0x80402010);
  return i8x16.eq(v128.and(v128.shuffle<i32>(fours, fours, 2, 2, 3, 3), bits), bits);
}

/** bS in an inter macroblock, laid out as by `spread`. */
// @inline
function strengthsOf<D>(moved: u32, coded: u32, neighbourFlags: i32): v128 {
  const outer = select<i32>(i32(INTRA) * 0x01010101, 0, neighbourFlags & Flag.Intra);
  const sums = i8x16.abs(i8x16.add(spread<D>(moved), spread<D>(coded)));
  return v128.or(sums, i32x4.replace_lane(i32x4.splat(0), 0, outer));
}

/** A bit for each edge that has a strength. */
// @inline
function edgesOf(strengths: v128, lacksNeighbour: i32): i32 {
  return (i32x4.bitmask(i32x4.eq(strengths, i32x4.splat(0))) | lacksNeighbour) ^ 15;
}

/** The strengths of an edge, with a byte for each two lines. */
// @inline
function pairsAt<D>(edge: i32): v128 {
  return doubled(v128.load32_zero(Thread.scratch + STRENGTHS + (isVertical<D>() ? 0 : 16) + 4 * edge));
}

/** Whether the outer edge has bS 4. */
// @inline
function isStrongTo<D>(neighbour: usize): bool {
  const isIntra = ((flagsOf(Mb.record) | flagsOf(neighbour)) & Flag.Intra) != 0;
  return isVertical<D>() ? isIntra : bool(i32(isIntra) & ~Mb.isField);
}

// @inline
function filterEdges<S, D>(edges: i32, neighbour: usize): void {
  if (isBytes<S>() && Pic.isUsual) filterUsualEdges<D>(edges, neighbour);
  else filterAnyEdges<S, D>(edges, neighbour);
}

/** `filterAnyEdges` in short, for 8-bit 4:2:0 without lossless macroblocks. */
function filterUsualEdges<D>(edges: i32, neighbour: usize): void {
  const ownQps = load<u32>(Mb.record, Record.Qps);
  if (edges & 1) {
    const qps = meanQps(ownQps, load<u32>(neighbour, Record.Qps));
    const isStrong = isStrongTo<D>(neighbour);
    filterUsualLuma<D>(0, isStrong, qps);
    filterUsualChroma<D>(0, isStrong, qps);
  }
  if (!has(Mb.record, Flag.Transform8x8) && edges & 10) {
    for (edges &= 14; edges; edges &= edges - 1) {
      filterUsualLuma<D>(ctz(edges), false, ownQps);
      if (ctz(edges) == 2) filterUsualChroma<D>(2, false, ownQps);
    }
  } else if (edges & 4) {
    filterUsualLuma<D>(2, false, ownQps);
    filterUsualChroma<D>(2, false, ownQps);
  }
}

// @inline
function filterUsualLuma<D>(edge: i32, isStrong: bool, qps: u32): void {
  const at = Mb.luma + 4 * edge * (isVertical<D>() ? 1 : Mb.lumaStride);
  if (filtersLuma(qps)) filterLossyLuma<u8, D>(at, Mb.lumaStride, doubled(pairsAt<D>(edge)), isStrong, qps);
}

// @inline
function filterUsualChroma<D>(edge: i32, isStrong: bool, qps: u32): void {
  const at = Mb.cb + 2 * edge * (isVertical<D>() ? 1 : Mb.chromaStride);
  if (filtersChroma(qps)) filterLossyChroma<u8, D>(at, Mb.chromaStride, pairsAt<D>(edge), isStrong, qps);
}

function filterAnyEdges<S, D>(edges: i32, neighbour: usize): void {
  const ownQps = load<u32>(Mb.record, Record.Qps);
  const lumaEdges = has(Mb.record, Flag.Transform8x8) ? 5 : 15;
  const chromaEdges = Pic.chromaHeight == 0 ? 0 : isVertical<D>() || Pic.chromaHeight == 8 ? 5 : 15;
  for (edges &= lumaEdges | chromaEdges; edges; edges &= edges - 1) {
    const edge = i32(ctz(edges));
    const isStrong = edge == 0 && isStrongTo<D>(neighbour);
    const pairs = pairsAt<D>(edge);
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
