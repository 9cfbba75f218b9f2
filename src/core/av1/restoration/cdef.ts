// 7.15 and 7.15.1, in place. A block is filtered only after the next has been gathered, which reads its last columns.

import { floorLog2 } from '../../common/math';
import { bitDepth, SAMPLE_SHIFT } from '../../superblock/samples';
import { CdefUnit } from '../records';
import { cdefUnitAt, job, Pic, sampleAt, strideOf } from '../state';
import { findDirection } from './cdef-direction';
import { Destination, filterBlock } from './cdef-filter';
import { BlockRow, Edge, gatherNarrow, gatherSquare, PATCH_BYTES, patchLines } from './cdef-patch';
import { Pair, savedPair, savedStride, saveLinesAbove, subYOf } from './lines';
import { stageScratch } from './scratch';

/** Cdef_Uv_Dir for 4:2:2, four bits each. */
const DIRECTIONS_422: u32 = 0x66654207;

/** The bytes of an entry of `Job.cdefStrengths`. */
const LUMA_STRENGTHS: u32 = 0x0000ffff;
const CHROMA_STRENGTHS: u32 = 0xffff0000;
const PRIMARY_STRENGTHS: u32 = 0x00ff00ff;

/** A block between gathering and filtering. It is followed by a patch and room for its mask, for each plane. */
class Gathered {
  x: i32 = 0;
  strengths: u32 = 0;
  /** As `findDirection` gives it. */
  found: i32 = 0;
  edges: i32 = 0;
}

const GATHERED_BYTES: usize = 64 + 6 * PATCH_BYTES;

// @inline
function blockRowOf(plane: i32): BlockRow {
  return changetype<BlockRow>(stageScratch() + 32 + 32 * plane);
}

// @inline
function destinationOf(plane: i32): Destination {
  return changetype<Destination>(stageScratch() + (plane ? 160 : 128));
}

// @inline
function gatheredAt(count: i32): Gathered {
  return changetype<Gathered>(stageScratch() + 256 + (count & 1) * GATHERED_BYTES);
}

// @inline
function patchOf(block: Gathered, plane: i32): usize {
  return changetype<usize>(block) + 64 + 2 * plane * PATCH_BYTES;
}

// @inline
function strengthsAt(index: i32): u32 {
  return load<u32>(job().cdefStrengths + 4 * index) & (Pic.hasChroma ? ~0 : LUMA_STRENGTHS);
}

/** A bit for each plane that CDEF may change in this frame. */
export function cdefPlanes(): i32 {
  if (!job().usesCdef) return 0;
  let strengths: u32 = 0;
  for (let index = 0; index < 1 << job().cdef_bits; index++) strengths |= strengthsAt(index);
  return (strengths & LUMA_STRENGTHS ? 1 : 0) | (strengths & CHROMA_STRENGTHS ? 6 : 0);
}

/** A bit for each block to filter, in the row of the unit that holds the luma line `y`. */
// @inline
function blocksOf(unit: CdefUnit, y: i32): i32 {
  if (unit.index < 0 || !strengthsAt(unit.index)) return 0;
  return load<u8>(changetype<usize>(unit) + ((y >> 3) & 7), offsetof<CdefUnit>('coded'));
}

function hasBlocks(y: i32): bool {
  for (let column = 0; column < Pic.columns; column += 16) if (blocksOf(cdefUnitAt(column, y >> 2), y)) return true;
  return false;
}

// @inline
function gather(block: Gathered, x: i32, strengths: u32, rowEdges: i32): void {
  block.x = x;
  block.strengths = strengths;
  block.edges = rowEdges | (x == 0 ? Edge.Left : 0) | (x + 8 == 4 * Pic.columns ? Edge.Right : 0);
  const luma = blockRowOf(0);
  const found = strengths & PRIMARY_STRENGTHS ? findDirection(luma.first + (x << SAMPLE_SHIFT), luma.stride) : 0;
  block.found = found;
  if (strengths & LUMA_STRENGTHS) gatherSquare(patchOf(block, 0), luma, x);
  if (!(strengths & CHROMA_STRENGTHS)) return;
  if (Pic.subX) gatherNarrow(patchOf(block, 1), blockRowOf(1), blockRowOf(2), x >> 1, 8 >> Pic.subY);
  else for (let plane = 1; plane < 3; plane++) gatherSquare(patchOf(block, plane), blockRowOf(plane), x);
}

// @inline
function filterPlane(block: Gathered, plane: i32, x: i32, direction: i32, primary: i32, secondary: i32): void {
  const to = blockRowOf(plane).first + (x << SAMPLE_SHIFT);
  filterBlock(destinationOf(plane), to, patchOf(block, plane), direction, primary, secondary, block.edges);
}

function filter(block: Gathered): void {
  const shift = bitDepth() - 8;
  const strengths = block.strengths;
  const variance = block.found >> 3;
  let direction = block.found & 7;
  let primary = i32(strengths & 255) << shift;
  let secondary = i32((strengths >> 8) & 255) << shift;
  const adjusted = variance ? (primary * (4 + min(floorLog2((variance >> 6) | 1), 12)) + 8) >> 4 : 0;
  if (adjusted | secondary) filterPlane(block, 0, block.x, primary ? direction : 0, adjusted, secondary);
  if (!(strengths & CHROMA_STRENGTHS)) return;

  primary = i32((strengths >> 16) & 255) << shift;
  secondary = i32(strengths >> 24) << shift;
  if (Pic.subX != Pic.subY) direction = (DIRECTIONS_422 >> (4 * direction)) & 7;
  if (!primary) direction = 0;
  filterPlane(block, 1, block.x >> Pic.subX, direction, primary, secondary);
  if (!Pic.subX) filterPlane(block, 2, block.x, direction, primary, secondary);
}

function filterRow(y: i32, edges: i32): void {
  let count = 0;
  for (let column = 0; column < Pic.columns; column += 16) {
    const unit = cdefUnitAt(column, y >> 2);
    const inFrame = (1 << min(8, (Pic.columns - column) >> 1)) - 1;
    for (let blocks = blocksOf(unit, y) & inFrame; blocks; blocks &= blocks - 1) {
      gather(gatheredAt(count), 4 * column + 8 * ctz(blocks), strengthsAt(unit.index), edges);
      if (count++) filter(gatheredAt(count));
    }
  }
  if (count) filter(gatheredAt(count - 1));
}

/** `pairAbove` tells where the lines above were saved, or is -1 if the frame still has them. */
function locateRow(plane: i32, y: i32, edges: i32, pairAbove: i32): void {
  const row = blockRowOf(plane);
  const stride = strideOf(plane);
  const first = sampleAt(plane, 0, y >> subYOf(plane));
  row.first = first;
  row.stride = stride;
  row.above2 = edges & Edge.Top ? first : pairAbove < 0 ? first - 2 * stride : savedPair(plane, pairAbove);
  row.above1 = row.above2 + (pairAbove < 0 ? stride : savedStride());
  row.below1 = edges & Edge.Bottom ? first : first + (8 >> subYOf(plane)) * stride;
  row.below2 = row.below1 + stride;
}

function describeDestination(plane: i32): void {
  const destination = destinationOf(plane);
  destination.stride = strideOf(plane);
  destination.toCr = plane && Pic.subX ? Pic.cr - Pic.cb : 0;
  destination.lines = patchLines(8 >> subYOf(plane));
  destination.damping = job().CdefDamping + bitDepth() - 8 - plane;
}

/** `planes` is what `cdefPlanes` gives. The end of the stripe above has been saved for them. */
export function applyCdef(stripe: i32, planes: i32): void {
  describeDestination(0);
  describeDestination(1);
  const end = min(64 * stripe + 56, 4 * Pic.rows);
  let pairAbove = stripe ? Pair.StripeEnd + (~stripe & 1) : -1;
  for (let y = max(0, 64 * stripe - 8); y < end; y += 8) {
    if (!hasBlocks(y)) {
      pairAbove = -1;
      continue;
    }
    const edges = (y == 0 ? Edge.Top : 0) | (y + 8 == 4 * Pic.rows ? Edge.Bottom : 0);
    const pair = Pair.RowEnd + ((y >> 3) & 1);
    for (let plane = 0; plane < job().NumPlanes; plane++) {
      locateRow(plane, y, edges, pairAbove);
      if (y + 8 < end && (planes >> plane) & 1) saveLinesAbove(plane, y + 8, pair);
    }
    filterRow(y, edges);
    pairAbove = pair;
  }
}
