// 8.8.1 and 8.8.2

import { Lanes, prepareFilters, Taps } from '../../superblock/deblocking/edge';
import { chromaMaps, filterGroups, groupsOf, LENGTH_STEP, LINE_BYTES } from '../../superblock/deblocking/maps';
import { lumaMap, span } from '../../superblock/deblocking/maps';
import { prefetchRange } from '../../superblock/prefetch';
import { DEBLOCKING_SCRATCH } from '../memory-map';
import { job, Pic, sampleAt, Thread } from '../state';
import { unitAt } from './edges';

/** Gives the entries of a line that have one length another. */
// @inline
function changeLength(at: usize, from: i32, to: i32): void {
  const entries = v128.load(at);
  const hasLength = i8x16.eq(v128.and(entries, i8x16.splat(i8(3 * LENGTH_STEP))), i8x16.splat(i8(from * LENGTH_STEP)));
  v128.store(at, i8x16.add(entries, v128.and(hasLength, i8x16.splat(i8((to - from) * LENGTH_STEP)))));
}

function keepOnly(map: usize, line: i32, end: i32, spacing: i32, wanted: v128): void {
  for (; line < end; line += spacing) {
    v128.store(map + line * LINE_BYTES, v128.and(v128.load(map + line * LINE_BYTES), wanted));
  }
}

/** Applies the rules that depend on where an edge is, and returns the map's groups. Counts are odd only for chroma. */
function settleMap(map: usize, isChroma: bool, isVertical: bool, isFirst: bool, lines: i32, places: i32): u64 {
  // Every 32 samples, 4x4 transforms get the filter of 8x8 ones.
  changeLength(map, 1, 2);
  if (lines > 8) changeLength(map + 8 * LINE_BYTES, 1, 2);
  // Where the frame ends within 8x8 samples of chroma, the longest filter has no room.
  if (lines & 1) changeLength(map + (lines - 1) * LINE_BYTES, 3, 2);
  // Such samples at the right have no horizontal edge inside.
  if (!isVertical && places & 1) keepOnly(map, 1, lines, 2, v128.not(span(true, places - 1, 1)));
  // Blocks may pass the frame's edge.
  if (places < 16 >> i32(isChroma)) keepOnly(map, 0, lines, 1, span(isChroma, 0, places));

  return groupsOf(map, lines) & ~u64(isFirst ? 15 : 0);
}

function filterVertical(map: usize, groups: u64, first: usize, second: usize, stride: usize): void {
  filterGroups(Taps.Vp9, Lanes.Columns, map, groups, first, second, stride);
}

function filterHorizontal(map: usize, groups: u64, first: usize, second: usize, stride: usize): void {
  if (WIDE || !second) filterGroups(Taps.Vp9, Lanes.Row, map, groups, first, second, stride);
  else filterGroups(Taps.Vp9, Lanes.TwoRows, map, groups, first, second, stride);
}

function filterSuperblock(column: i32, row: i32): void {
  const unit = unitAt(column, row);
  const subX = Pic.subX,
    subY = Pic.subY;
  let width = 2 * min(Pic.columns - column, 8),
    height = 2 * min(Pic.rows - row, 8);

  const luma = sampleAt(0, 8 * column, 8 * row);
  let map = lumaMap(unit, true);
  filterVertical(map, settleMap(map, false, true, column == 0, width, height), luma, 0, Pic.lumaStride);
  map = lumaMap(unit, false);
  filterHorizontal(map, settleMap(map, false, false, row == 0, height, width), luma, 0, Pic.lumaStride);

  const x = (8 * column) >> subX,
    y = (8 * row) >> subY;
  width >>= subX;
  height >>= subY;
  map = chromaMaps(unit, true, subX + subY);
  for (let place = 0; place < height; place += 8, map += (16 * LINE_BYTES) >> subX) {
    const groups = settleMap(map, true, true, column == 0, width, height - place);
    filterVertical(map, groups, sampleAt(1, x, y + 4 * place), sampleAt(2, x, y + 4 * place), Pic.chromaStride);
  }
  map = chromaMaps(unit, false, subX + subY);
  for (let place = 0; place < width; place += 8, map += (16 * LINE_BYTES) >> subY) {
    const groups = settleMap(map, true, false, row == 0, height, width - place);
    filterHorizontal(map, groups, sampleAt(1, x + 4 * place, y), sampleAt(2, x + 4 * place, y), Pic.chromaStride);
  }
}

/** Filters a row of superblocks. All but the last 8 lines of each plane are then final. */
export function deblockRow(row: i32): void {
  const scratch = Thread.scratch + DEBLOCKING_SCRATCH;
  prepareFilters(scratch, job().loop_filter_sharpness);
  prefetchRange(unitAt(0, 8 * row), unitAt(Pic.columns + 7, 8 * row), scratch);
  for (let plane = 0; plane < 3; plane++) {
    const lines = plane ? 64 >> Pic.subY : 64;
    prefetchRange(sampleAt(plane, 0, row * lines), sampleAt(plane, 0, (row + 1) * lines), scratch);
  }
  for (let column = 0; column < Pic.columns; column += 8) filterSuperblock(column, 8 * row);
}
