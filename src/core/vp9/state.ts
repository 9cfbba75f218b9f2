// What a thread works on. Static fields compile to wasm globals, of which each thread has its own.

import { awaitProgress, publishProgress } from '../common/progress';
import { Depth, SAMPLE_SHIFT } from '../superblock/samples';
import { Block } from './records';
import { Frame, Job, LEGACY_HEAD_BYTES, Reference, Segment, Tile } from './structures';

export class Thread {
  static scratch: usize = 0;
  static job: usize = 0;
  static tile: usize = 0;
}

/** What is asked most often of the job. */
export class Pic {
  /** MiCols and MiRows */
  static columns: i32 = 0;
  static rows: i32 = 0;
  static subX: i32 = 0;
  static subY: i32 = 0;
  static grid: usize = 0;
  /** In bytes. */
  static gridStride: usize = 0;
  /** The planes of `Job.frame`. */
  static luma: usize = 0;
  static cb: usize = 0;
  static cr: usize = 0;
  static lumaStride: usize = 0;
  static chromaStride: usize = 0;
}

export function enterJob(address: usize): void {
  Thread.job = address;
  const frame = changetype<Frame>(job().frame);
  Depth.bits = job().BitDepth;
  Pic.columns = job().MiCols;
  Pic.rows = job().MiRows;
  Pic.subX = job().subsampling_x;
  Pic.subY = job().subsampling_y;
  Pic.grid = contentsOf(job().grid);
  Pic.gridStride = 4 * job().gridStride;
  Pic.luma = frame.luma;
  Pic.cb = frame.cb;
  Pic.cr = frame.cr;
  Pic.lumaStride = frame.lumaStride;
  Pic.chromaStride = frame.chromaStride;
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
export function gridAt(column: i32, row: i32): usize {
  return Pic.grid + row * Pic.gridStride + 4 * column;
}

/** The block that covers a place inside the frame, once that is parsed. */
// @inline
export function blockAt(column: i32, row: i32): Block {
  return changetype<Block>(load<usize>(gridAt(column, row)));
}

// @inline
export function strideOf(plane: i32): usize {
  return plane ? Pic.chromaStride : Pic.lumaStride;
}

/** A sample of `Job.frame`. */
// @inline
export function sampleAt(plane: i32, x: i32, y: i32): usize {
  return (plane == 0 ? Pic.luma : plane == 1 ? Pic.cb : Pic.cr) + y * strideOf(plane) + (x << SAMPLE_SHIFT);
}

// @inline
export function contentsOf(legacy: usize): usize {
  return legacy + LEGACY_HEAD_BYTES;
}

/** There is nothing to wait for with 0. */
export function awaitLegacy(legacy: usize): void {
  if (legacy) awaitProgress(legacy, 1);
}

export function publishLegacy(legacy: usize): void {
  publishProgress(legacy, 1);
}
