// What a thread works on. Static fields compile to wasm globals, of which each thread has its own.

import { Depth, SAMPLE_SHIFT } from '../superblock/samples';
import { Block, CdefUnit } from './records';
import { CDEF_UNIT_BYTES, Frame, Job, Reference, Restoration, Segment, Tile } from './structures';

export class Thread {
  static scratch: usize = 0;
  static job: usize = 0;
  static tile: usize = 0;
}

/** What is asked most often of the job. */
export class Pic {
  static columns: i32 = 0;
  static rows: i32 = 0;
  static subX: i32 = 0;
  static subY: i32 = 0;
  static hasChroma: bool = false;
  /** The side of a superblock in 4x4 blocks: 16 or 32. */
  static superblockSide: i32 = 0;
  static grid: usize = 0;
  /** In bytes. */
  static gridStride: usize = 0;
  /** The planes of `Job.target`. */
  static luma: usize = 0;
  static cb: usize = 0;
  static cr: usize = 0;
  static lumaStride: usize = 0;
  static chromaStride: usize = 0;
}

export function enterJob(address: usize): void {
  Thread.job = address;
  const target = changetype<Frame>(job().target);
  Depth.bits = job().BitDepth;
  Pic.columns = job().MiCols;
  Pic.rows = job().MiRows;
  Pic.subX = job().subsampling_x;
  Pic.subY = job().subsampling_y;
  Pic.hasChroma = job().NumPlanes > 1;
  Pic.superblockSide = 16 << job().use_128x128_superblock;
  Pic.grid = job().grid;
  Pic.gridStride = 4 * job().gridStride;
  Pic.luma = target.luma;
  Pic.cb = target.cb;
  Pic.cr = target.cr;
  Pic.lumaStride = target.lumaStride;
  Pic.chromaStride = target.chromaStride;
}

// @inline
export function job(): Job {
  return changetype<Job>(Thread.job);
}

// @inline
export function tile(): Tile {
  return changetype<Tile>(Thread.tile);
}

// @inline
export function referenceOf(refFrame: i32): Reference {
  return changetype<Reference>(job().references + refFrame * offsetof<Reference>());
}

// @inline
export function segmentOf(segmentId: i32): Segment {
  return changetype<Segment>(job().segments + segmentId * offsetof<Segment>());
}

// @inline
export function restorationOf(plane: i32): Restoration {
  return changetype<Restoration>(job().restorations + plane * offsetof<Restoration>());
}

// @inline
export function gridAt(column: i32, row: i32): usize {
  return Pic.grid + row * Pic.gridStride + 4 * column;
}

/** The block that covers a place inside the frame, once that is parsed. */
// @inline
export function blockAt(column: i32, row: i32): Block {
  return changetype<Block>(load<usize>(gridAt(column, row)));
}

// @inline
export function cdefUnitAt(column: i32, row: i32): CdefUnit {
  return changetype<CdefUnit>(
    job().cdefUnits + ((row >> 4) * (job().gridStride >> 4) + (column >> 4)) * CDEF_UNIT_BYTES,
  );
}

// @inline
export function strideOf(plane: i32): usize {
  return plane ? Pic.chromaStride : Pic.lumaStride;
}

/** A sample of `Job.target`. */
// @inline
export function sampleAt(plane: i32, x: i32, y: i32): usize {
  return (plane == 0 ? Pic.luma : plane == 1 ? Pic.cb : Pic.cr) + y * strideOf(plane) + (x << SAMPLE_SHIFT);
}

// @inline
export function strideIn(frame: Frame, plane: i32): usize {
  return plane ? frame.chromaStride : frame.lumaStride;
}

/** A sample of any frame. */
// @inline
export function sampleIn(frame: Frame, plane: i32, x: i32, y: i32): usize {
  return (
    (plane == 0 ? frame.luma : plane == 1 ? frame.cb : frame.cr) + y * strideIn(frame, plane) + (x << SAMPLE_SHIFT)
  );
}

// @inline
export function subXOf(plane: i32): i32 {
  return plane ? Pic.subX : 0;
}

// @inline
export function subYOf(plane: i32): i32 {
  return plane ? Pic.subY : 0;
}

const UNSCALED = 1 << 14;

// @inline
export function isScaled(reference: Reference): bool {
  return ((reference.xScale ^ UNSCALED) | (reference.yScale ^ UNSCALED)) != 0;
}

/** MAX_FRAME_DISTANCE */
export const MAX_DISTANCE = 31;

/** get_relative_dist */
export function relativeDistance(a: i32, b: i32): i32 {
  const bits = job().OrderHintBits;
  return bits ? ((a - b) << (32 - bits)) >> (32 - bits) : 0;
}
