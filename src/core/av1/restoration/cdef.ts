// 7.15 and 7.15.1, in place, row of blocks by row. Each step along a row first takes what it needs of its left
// neighbour, and only then is that neighbour filtered.

import { floorLog2 } from '../../common/math';
import { bitDepth, SAMPLE_SHIFT } from '../../superblock/samples';
import { CdefUnit } from '../records';
import { cdefUnitAt, job, Pic, sampleAt, strideOf, subXOf, subYOf } from '../state';
import { filterCross, startCross } from './cdef-cross';
import { findDirection } from './cdef-direction';
import { filterBlock } from './cdef-filter';
import { BlockRow, Edge, gatherNarrow, gatherSquare, PATCH_BYTES, patchLines } from './cdef-patch';
import { Pair, savedPair, savedStride, saveLinesAbove, spareLines } from './lines';
import { stageScratch } from './scratch';

/** Cdef_Uv_Dir for 4:2:2, four bits each. */
const DIRECTIONS_422: u32 = 0x66654207;

/** The bytes of an entry of `Job.cdefStrengths`. */
const LUMA_STRENGTHS: u32 = 0x0000ffff;
const CHROMA_STRENGTHS: u32 = 0xffff0000;
const PRIMARY_STRENGTHS: u32 = 0x00ff00ff;

/** A block to filter. Those of a row are listed in the spare lines. */
class Listed {
  x: i32 = 0;
  strengths: u32 = 0;
  /** As `findDirection` gives it. */
  found: i32 = 0;
  edges: i32 = 0;
}

const LISTED_BYTES: usize = offsetof<Listed>();

// @inline
function listedAt(at: usize): Listed {
  return changetype<Listed>(at);
}

// @inline
function blockRowOf(plane: i32): BlockRow {
  return changetype<BlockRow>(stageScratch() + 64 + 64 * plane);
}

// @inline
function patchAt(turn: i32): usize {
  return stageScratch() + 320 + turn * (2 * PATCH_BYTES + 64);
}

// @inline
function strengthsAt(index: i32): u32 {
  return load<u32>(job().cdefStrengths + 4 * index) & (Pic.hasChroma ? ~0 : LUMA_STRENGTHS);
}

/** The primary strength in the low byte, and the secondary above it. */
// @inline
function strengthsOf(block: Listed, plane: i32): i32 {
  return plane ? block.strengths >> 16 : block.strengths & LUMA_STRENGTHS;
}

/** A bit for each plane that CDEF may change in this frame. */
export function cdefPlanes(): i32 {
  if (!job().usesCdef) return 0;
  let strengths: u32 = 0;
  for (let index = 0; index < 1 << job().cdef_bits; index++) strengths |= strengthsAt(index);
  return (strengths & LUMA_STRENGTHS ? 1 : 0) | (strengths & CHROMA_STRENGTHS ? 6 : 0);
}

/** A bit for each block that is not skipped, in the eight lines of a unit from the luma line `y` on. */
// @inline
function codedBlocks(unit: CdefUnit, y: i32): i32 {
  return unit.index < 0 ? 0 : i32(unit.coded >> u64(y & 56)) & 255;
}

/** Saves as much of the two lines above a row of blocks as CDEF will read. */
export function saveForCdef(plane: i32, y: i32, pair: i32): void {
  const planeStrengths = plane ? CHROMA_STRENGTHS : LUMA_STRENGTHS;
  const width = 4 * Pic.columns;
  let start = 0;
  for (let left = 0; left < width; left += 64) {
    const unit = cdefUnitAt(left >> 2, y >> 2);
    if (codedBlocks(unit, y) && strengthsAt(unit.index) & planeStrengths) continue;
    if (start < left) saveLinesAbove(plane, y, pair, start, left);
    start = left + 64;
  }
  if (start < width) saveLinesAbove(plane, y, pair, start, width);
}

/** Gives the end of the list. */
function listBlocks(y: i32, rowEdges: i32): usize {
  const line = sampleAt(0, 0, y);
  const lastX = 4 * Pic.columns - 8;
  let end = spareLines();
  for (let left = 0; left <= lastX; left += 64) {
    const unit = cdefUnitAt(left >> 2, y >> 2);
    const coded = codedBlocks(unit, y);
    const strengths = coded ? strengthsAt(unit.index) : 0;
    if (!strengths) continue;
    const inFrame = (2 << min(7, (lastX - left) >> 3)) - 1;
    for (let blocks = coded & inFrame; blocks; blocks &= blocks - 1) {
      const x = left + 8 * ctz(blocks);
      const block = listedAt(end);
      block.x = x;
      block.strengths = strengths;
      block.edges = rowEdges | (x == 0 ? Edge.Left : 0) | (x == lastX ? Edge.Right : 0);
      block.found = strengths & PRIMARY_STRENGTHS ? findDirection(line + (x << SAMPLE_SHIFT), Pic.lumaStride) : 0;
      end += LISTED_BYTES;
    }
  }
  return end;
}

/** The width of the run from a block on that `filterCross` can take, or 0. */
// @inline
function crossWidth(first: usize, end: usize, plane: i32): i32 {
  const strengths = strengthsOf(listedAt(first), plane);
  if (strengths & 255 || subXOf(plane)) return 0;
  let width = 0;
  for (let at = first; at < end; at += LISTED_BYTES, width += 8) {
    const block = listedAt(at);
    if (block.edges || block.x != listedAt(first).x + width || strengthsOf(block, plane) != strengths) break;
  }
  return WIDE || width > 8 ? width : 0;
}

// @inline
function secondaryOf(block: Listed, plane: i32): i32 {
  return (strengthsOf(block, plane) >> 8) << (bitDepth() - 8);
}

// @inline
function filterPatch(block: Listed, plane: i32, patch: usize): void {
  let primary = (strengthsOf(block, plane) & 255) << (bitDepth() - 8);
  let direction = block.found & 7;
  if (subXOf(plane) != subYOf(plane)) direction = (DIRECTIONS_422 >> (4 * direction)) & 7;
  if (!primary) direction = 0;
  if (plane == 0) {
    const variance = block.found >> 3;
    primary = variance ? (primary * (4 + min(floorLog2((variance >> 6) | 1), 12)) + 8) >> 4 : 0;
  }
  const secondary = secondaryOf(block, plane);
  if (!(primary | secondary)) return;
  filterBlock(blockRowOf(plane), block.x >> subXOf(plane), patch, direction, primary, secondary, block.edges);
}

/** Narrow blocks of Cb take those of Cr along. */
function filterListed(plane: i32, end: usize): void {
  const row = blockRowOf(plane);
  let waiting: usize = 0;
  let waitingWidth = 0;
  let at = spareLines();
  for (let turn = 0; at < end || waiting; turn ^= 1) {
    while (at < end && !strengthsOf(listedAt(at), plane)) at += LISTED_BYTES;
    let width = 0;
    if (at < end) {
      const block = listedAt(at);
      width = crossWidth(at, end, plane);
      if (width) startCross(patchAt(turn), row, block.x, secondaryOf(block, plane));
      else if (row.toCr) gatherNarrow(patchAt(turn), row, blockRowOf(2), block.x >> 1, 8 >> Pic.subY);
      else gatherSquare(patchAt(turn), row, block.x);
    }
    const last = listedAt(waiting);
    if (waitingWidth) filterCross(patchAt(turn ^ 1), row, last.x, waitingWidth, secondaryOf(last, plane));
    else if (waiting) filterPatch(last, plane, patchAt(turn ^ 1));
    waiting = at < end ? at : 0;
    waitingWidth = width;
    at += LISTED_BYTES * max(1, width >> 3);
  }
}

/** `pairAbove` tells where the lines above were saved, or is -1 if the frame still has them. */
function locateRow(plane: i32, y: i32, edges: i32, pairAbove: i32): void {
  const row = blockRowOf(plane);
  const stride = strideOf(plane);
  const height = 8 >> subYOf(plane);
  const first = sampleAt(plane, 0, y >> subYOf(plane));
  row.first = first;
  row.stride = stride;
  row.above2 = edges & Edge.Top ? first : pairAbove < 0 ? first - 2 * stride : savedPair(plane, pairAbove);
  row.above1 = row.above2 + (pairAbove < 0 ? stride : savedStride());
  row.below1 = edges & Edge.Bottom ? first : first + height * stride;
  row.below2 = row.below1 + stride;
  row.toCr = subXOf(plane) ? Pic.cr - Pic.cb : 0;
  row.lines = patchLines(height);
  row.damping = job().CdefDamping + bitDepth() - (plane ? 9 : 8);
}

/** `planes` is what `cdefPlanes` gives. The end of the stripe above has been saved for them. */
export function applyCdef(stripe: i32, planes: i32): void {
  const bottom = min(64 * stripe + 56, 4 * Pic.rows);
  let pairAbove = stripe ? Pair.StripeEnd + (~stripe & 1) : -1;
  for (let y = max(0, 64 * stripe - 8); y < bottom; y += 8) {
    const edges = (y == 0 ? Edge.Top : 0) | (y + 8 == 4 * Pic.rows ? Edge.Bottom : 0);
    const end = listBlocks(y, edges);
    if (end == spareLines()) {
      pairAbove = -1;
      continue;
    }
    const pair = Pair.RowEnd + ((y >> 3) & 1);
    // Cr comes before Cb, which may take it along.
    for (let plane = 2; plane >= 0; plane--) {
      if (!((planes >> plane) & 1)) continue;
      locateRow(plane, y, edges, pairAbove);
      if (y + 8 < bottom) saveForCdef(plane, y + 8, pair);
      if (plane < 2 || !Pic.subX) filterListed(plane, end);
    }
    pairAbove = pair;
  }
}
