// 7.14.2 to 7.14.5, as far as one block can tell. An edge's filter depends on both of its sides, which may be in different
// tiles. So each 64x64 unit has two sets of maps: of the transforms that start at a line, and of those that end with it.

import { zipLow8 } from '../../common/simd';
import { chromaMaps, clearMaps, LENGTH_STEP, LINE_BYTES, lumaMap } from '../../superblock/deblocking/maps';
import { markLines, span, unitBytes } from '../../superblock/deblocking/maps';
import { Block, endOf, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { job, Pic, referenceOf, segmentOf } from '../state';
import { Job, Segment } from '../structures';
import { Mode, RefFrame } from '../symbols';

// @inline
export function isDeblocked(): bool {
  return (job().loop_filter_level0 | job().loop_filter_level1) != 0;
}

/** From a map of starts to its map of ends. */
// @inline
export function endsOffset(): usize {
  return unitBytes(Pic.subX + Pic.subY);
}

/** The maps of the unit that has a 4x4 block. */
// @inline
export function unitAt(column: i32, row: i32): usize {
  return job().deblockingMemory + ((row >> 4) * (job().gridStride >> 4) + (column >> 4)) * 2 * endsOffset();
}

// @inline
function clampLevels(levels: v128): v128 {
  return i32x4.min_s(i32x4.max_s(levels, i32x4.splat(0)), i32x4.splat(63));
}

/** 7.14.4: a byte each for luma's vertical and horizontal edges, for Cb and for Cr. */
// @inline
function levelsOf(block: Block): v128 {
  const frameLevels = v128.load(changetype<usize>(job()), offsetof<Job>('loop_filter_level0'));
  let levels = frameLevels;
  if (block.deltaLf) {
    const deltas = job().delta_lf_multi ? i32x4.splat(block.deltaLf) : i8x16.splat(i8(block.deltaLf));
    levels = clampLevels(i32x4.add(levels, i32x4.extend_low_i16x8_s(i16x8.extend_low_i8x16_s(deltas))));
  }
  if (job().segmentation_enabled) {
    const segment = changetype<usize>(segmentOf(block.segmentId));
    levels = clampLevels(i32x4.add(levels, v128.load(segment, offsetof<Segment>('altLfYVertical'))));
  }
  if (job().loop_filter_delta_enabled) {
    const isStill = block.yMode == Mode.Global || block.yMode == Mode.GlobalGlobal;
    const modeDelta = select(job().loop_filter_mode_delta0, job().loop_filter_mode_delta1, isStill);
    const delta = i32x4.splat(
      referenceOf(block.ref0).loop_filter_ref_delta + select(modeDelta, 0, block.ref0 > RefFrame.Intra),
    );
    const doubling = v128.and(delta, i32x4.gt_s(levels, i32x4.splat(31)));
    levels = clampLevels(i32x4.add(levels, i32x4.add(delta, doubling)));
  }
  const words = i16x8.narrow_i32x4_u(levels, levels);
  return i8x16.narrow_i16x8_u(words, words);
}

/** One direction of an area whose transforms have one size. A skipped inter block has no edges inside. */
// @inline
function markTransforms(map: usize, line: i32, lines: i32, txLog2: i32, isSolid: bool, entries: v128): void {
  const spacing = isSolid ? lines : 1 << txLog2;
  markLines(map, line, line + lines, spacing, entries);
  markLines(map + endsOffset(), line + spacing - 1, line + lines, spacing, entries);
}

// @inline
function withLength(levels: v128, txLog2: i32, longest: i32): v128 {
  return v128.or(levels, i8x16.splat(i8(LENGTH_STEP * min(txLog2 + 1, longest))));
}

/** The area is within one unit. */
// @inline
function markLuma(column: i32, row: i32, w4: i32, h4: i32, txSize: i32, isSolid: bool, levels: v128): void {
  const unit = unitAt(column, row);
  const x = column & 15,
    y = row & 15;
  const widthLog2 = txWidthLog2(txSize),
    heightLog2 = txHeightLog2(txSize);
  const vertical = withLength(i8x16.splat(i8x16.extract_lane_u(levels, 0)), widthLog2, 3);
  const horizontal = withLength(i8x16.splat(i8x16.extract_lane_u(levels, 1)), heightLog2, 3);
  markTransforms(lumaMap(unit, true), x, w4, widthLog2, isSolid, v128.and(vertical, span(false, y, h4)));
  markTransforms(lumaMap(unit, false), y, h4, heightLog2, isSolid, v128.and(horizontal, span(false, x, w4)));
}

// @inline
function markChroma(column: i32, row: i32, w4: i32, h4: i32, txSize: i32, isSolid: bool, levels: v128): void {
  const unit = unitAt(column, row);
  const subX = Pic.subX,
    subY = Pic.subY;
  const x = (column & 15) >> subX,
    y = (row & 15) >> subY;
  const width = (w4 + subX) >> subX,
    height = (h4 + subY) >> subY;
  const widthLog2 = txWidthLog2(txSize),
    heightLog2 = txHeightLog2(txSize);
  const doubled = zipLow8(levels, levels);
  const pairs = v128.shuffle<i32>(doubled, doubled, 1, 1, 1, 1);

  const vertical = withLength(pairs, widthLog2, 2);
  let map = chromaMaps(unit, true, subX + subY);
  markTransforms(map, x, width, widthLog2, isSolid, v128.and(vertical, span(true, y, height)));
  if (!subY) {
    map += (16 * LINE_BYTES) >> subX;
    markTransforms(map, x, width, widthLog2, isSolid, v128.and(vertical, span(true, y - 8, height)));
  }

  const horizontal = withLength(pairs, heightLog2, 2);
  map = chromaMaps(unit, false, subX + subY);
  markTransforms(map, y, height, heightLog2, isSolid, v128.and(horizontal, span(true, x, width)));
  if (!subX) {
    map += (16 * LINE_BYTES) >> subY;
    markTransforms(map, y, height, heightLog2, isSolid, v128.and(horizontal, span(true, x - 8, width)));
  }
}

/** Takes back the edges at the start of a unit. */
function unmarkFirstLines(unit: usize, isVertical: bool): void {
  const zero = i32x4.splat(0);
  const subAcross = isVertical ? Pic.subX : Pic.subY,
    subAlong = isVertical ? Pic.subY : Pic.subX;
  const chroma = chromaMaps(unit, isVertical, Pic.subX + Pic.subY);
  v128.store(lumaMap(unit, isVertical), zero);
  v128.store(chroma, zero);
  if (!subAlong) v128.store(chroma + ((16 * LINE_BYTES) >> subAcross), zero);
}

/** For every block in decoding order, while its transforms are there. Tiles may do this at the same time. */
export function noteEdges(block: Block): void {
  if (!isDeblocked()) return;
  const levels = levelsOf(block);
  const isSolid = block.isInter && block.skip;
  const hasOwnSizes = block.isInter && !block.skip;
  const left = i32(block.column),
    top = i32(block.row);
  const w4 = min(i32(block.w4), 16),
    h4 = min(i32(block.h4), 16);

  for (let row = top; row < top + i32(block.h4); row += 16) {
    for (let column = left; column < left + i32(block.w4); column += 16) {
      if (((column | row) & 15) == 0) clearMaps(unitAt(column, row), 2 * endsOffset());
      if (!hasOwnSizes) markLuma(column, row, w4, h4, block.txSize, isSolid, levels);
      if (block.hasChroma) markChroma(column, row, w4, h4, block.chromaTxSize, isSolid, levels);
      if (column > left && isSolid) unmarkFirstLines(unitAt(column, row), true);
      if (row > top && isSolid) unmarkFirstLines(unitAt(column, row), false);
    }
  }
  if (!hasOwnSizes) return;
  for (let at = block.transforms; at < block.transformsEnd; at = endOf(changetype<Transform>(at))) {
    const transform = changetype<Transform>(at);
    if (transform.plane) continue;
    const size = transform.size;
    markLuma(transform.x >> 2, transform.y >> 2, 1 << txWidthLog2(size), 1 << txHeightLog2(size), size, true, levels);
  }
}
