// 7.14.1 and 7.14.2

import { Lanes, prepareFilters, Taps } from '../../superblock/deblocking/edge';
import { BYTES_3F, choose, constant } from '../../superblock/deblocking/lanes';
import { chromaMaps, filterGroups, groupsOf, LINE_BYTES, lumaMap, span } from '../../superblock/deblocking/maps';
import { prefetchRange } from '../../superblock/prefetch';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { DEBLOCKING_SCRATCH } from '../memory-map';
import { job, Pic, sampleAt, subYOf, Thread } from '../state';
import { endsOffset, isDeblocked, unitAt } from './edges';

/**
 * Turns a map of starts into one of edges, and returns its groups. An edge takes the shorter filter of its two sides, and the
 * level of the side before it if its own is 0. `ends` leads to the map of ends.
 * `endsBefore` is the line of ends before the first, or 0 at the frame's edge.
 */
function meetEnds(map: usize, ends: usize, endsBefore: usize, lines: i32, wanted: v128): u64 {
  const zero = i32x4.splat(0);
  const levelBits = constant(BYTES_3F);
  let before = endsBefore ? v128.load(endsBefore) : zero;
  for (let at = map, end = map + lines * LINE_BYTES; at < end; at += LINE_BYTES) {
    const after = v128.load(at);
    const length = v128.andnot(i8x16.min_u(before, after), levelBits);
    const level = v128.and(choose(i8x16.eq(v128.and(after, levelBits), zero), before, after), levelBits);
    const isIdle = i8x16.eq(i8x16.min_u(length, level), zero);
    v128.store(at, v128.and(v128.or(length, level), v128.andnot(wanted, isIdle)));
    before = v128.load(at + ends);
  }
  return groupsOf(map, lines);
}

/** How many places of a unit are inside the frame. `rest` counts luma samples from its start. */
// @inline
function placesWithin(rest: i32, subsampling: i32): i32 {
  return ((min(rest, 64) - 1) >> (2 + subsampling)) + 1;
}

/** Of a group's four entries, those whose plane is filtered in this frame. */
// @inline
function filteredChroma(): i32 {
  return Pic.hasChroma ? (job().loop_filter_level2 ? 0xffff : 0) | (job().loop_filter_level3 ? 0xffff0000 : 0) : 0;
}

// @inline
function filterUnit(isVertical: bool, x: i32, y: i32): void {
  const unit = unitAt(x >> 2, y >> 2);
  const restAcross = isVertical ? job().FrameWidth - x : job().FrameHeight - y;
  const restAlong = isVertical ? job().FrameHeight - y : job().FrameWidth - x;
  const isFirst = (isVertical ? x : y) == 0;
  // From a map to the ends of the same in the unit before.
  const back = (isVertical ? unitAt((x >> 2) - 16, y >> 2) : unitAt(x >> 2, (y >> 2) - 16)) - unit + endsOffset();

  let map = lumaMap(unit, isVertical);
  let wanted = span(false, 0, placesWithin(restAlong, 0));
  let endsBefore: usize = isFirst ? 0 : map + back + 15 * LINE_BYTES;
  let groups = meetEnds(map, endsOffset(), endsBefore, placesWithin(restAcross, 0), wanted);
  filterGroups(Taps.Av1Luma, isVertical ? Lanes.Columns : Lanes.Row, map, groups, sampleAt(0, x, y), 0, Pic.lumaStride);

  const planes = filteredChroma();
  if (!planes) return;
  const subAcross = isVertical ? Pic.subX : Pic.subY;
  const places = placesWithin(restAlong, isVertical ? Pic.subY : Pic.subX);
  const mapBytes = (16 * LINE_BYTES) >> subAcross;
  map = chromaMaps(unit, isVertical, Pic.subX + Pic.subY);
  for (let place = 0; place < places; place += 8, map += mapBytes) {
    wanted = v128.and(span(true, 0, places - place), i32x4.splat(planes));
    endsBefore = isFirst ? 0 : map + back + mapBytes - LINE_BYTES;
    groups = meetEnds(map, endsOffset(), endsBefore, placesWithin(restAcross, subAcross), wanted);
    const along: usize = isVertical ? Pic.chromaStride : 1 << SAMPLE_SHIFT;
    const cb = sampleAt(1, x >> Pic.subX, y >> Pic.subY) + 4 * place * along;
    const lanes = isVertical ? Lanes.Columns : Lanes.TwoRows;
    filterGroups(Taps.Av1Chroma, lanes, map, groups, cb, cb + Pic.cr - Pic.cb, Pic.chromaStride);
  }
}

function filterVerticalEdges(x: i32, y: i32): void {
  filterUnit(true, x, y);
}

function filterHorizontalEdges(x: i32, y: i32): void {
  filterUnit(false, x, y);
}

/** Filters the edges of 64 luma lines, and their chroma. All but the last 8 of those lines are then deblocked. */
export function deblockRow(row: i32): void {
  const y = 64 * row;
  if (!isDeblocked() || y >= job().FrameHeight) return;
  const scratch = Thread.scratch + DEBLOCKING_SCRATCH;
  prepareFilters(scratch, job().loop_filter_sharpness);
  prefetchRange(unitAt(0, y >> 2), unitAt(0, (y >> 2) + 16), scratch);
  for (let plane = 0; plane < (filteredChroma() ? 3 : 1); plane++) {
    const subY = subYOf(plane);
    prefetchRange(sampleAt(plane, 0, y >> subY), sampleAt(plane, 0, (y + 64) >> subY), scratch);
  }
  // A unit's horizontal edges wait for the first vertical edge of the next, which reaches into it.
  const width = job().FrameWidth;
  for (let x = 0; x < width + 64; x += 64) {
    if (x < width) filterVerticalEdges(x, y);
    if (x) filterHorizontalEdges(x - 64, y);
  }
}
