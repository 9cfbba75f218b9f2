// What a thread is decoding. Static fields compile to wasm globals, of which each thread has its own.

import { CTB_BYTES, Frame, Job, Slice } from './structures';

export class Thread {
  static scratch: usize = 0;
  static job: usize = 0;
  static slice: usize = 0;
  /** As in `Job`; the plain kernels read it here. */
  static sampleShift: i32 = 0;
}

// @inline
export function job(): Job {
  return changetype<Job>(Thread.job);
}

// @inline
export function slice(): Slice {
  return changetype<Slice>(Thread.slice);
}

/** The coding tree unit. */
export class Ctu {
  static record: usize = 0;
  /** CtbSizeY - 1 */
  static mask: i32 = 0;
  /** Which neighbouring CTBs lie in the same slice and tile. */
  static hasLeft: bool = false;
  static hasAbove: bool = false;
  static hasAboveLeft: bool = false;
  static hasAboveRight: bool = false;
  /** The luma column from which another tile's thread may be writing. */
  static writeLimit: i32 = 0;
}

/** Table 7-10 */
export enum PartMode {
  Part2Nx2N,
  Part2NxN,
  PartNx2N,
  PartNxN,
  Part2NxnU,
  Part2NxnD,
  PartnLx2N,
  PartnRx2N,
}

/** The coding unit. */
export class Cu {
  static x: i32 = 0;
  static y: i32 = 0;
  static log2Size: i32 = 0;
  static isIntra: bool = false;
  static isLossless: bool = false;
  static partMode: PartMode = PartMode.Part2Nx2N;
  /** A byte for each quarter of the unit. */
  static lumaModes: u32 = 0;
  static chromaModes: u32 = 0;
  /** A bit for each quarter whose chroma mode follows its luma mode. */
  static chromaFollowsLuma: u32 = 0;
}

/** The bits of an entry of `Job.cuMap`. Its low byte is QpY, signed. */
export enum CuInfo {
  DepthShift = 8,
  Skipped = 1 << 10,
  HasIntraMode = 1 << 11,
  /** The loop filters leave its samples alone. */
  Unfiltered = 1 << 12,
}

// @inline
export function cuInfoAddress(picture: Job, x: i32, y: i32): usize {
  return picture.cuMap + (y >> 3) * picture.cuMapStride + ((x >> 3) << 1);
}

// @inline
export function cuInfoAt(x: i32, y: i32): i32 {
  return load<u16>(cuInfoAddress(job(), x, y));
}

/** What the loop filters need to know of a coding tree block. The SAO parameters and the edges follow it. */
export class Ctb {
  slice: usize = 0;
  tile: i32 = 0;
  hasUnfilteredUnits: i32 = 0;
}

export const CTB_SAO: usize = 16;
export const CTB_EDGES: usize = 64;

// @inline
export function ctbAt(picture: Job, ctbX: i32, ctbY: i32): usize {
  return picture.ctbs + (ctbY * picture.widthInCtbs + ctbX) * CTB_BYTES;
}

// @inline
export function strideOf(picture: Job, cIdx: i32): i32 {
  return cIdx == 0 ? picture.lumaStride : picture.chromaStride;
}

// @inline
export function depthOfPlane(picture: Job, cIdx: i32): i32 {
  return cIdx == 0 ? picture.lumaDepth : picture.chromaDepth;
}

// @inline
export function shiftXOf(picture: Job, cIdx: i32): i32 {
  return cIdx == 0 ? 0 : picture.chromaShiftX;
}

// @inline
export function shiftYOf(picture: Job, cIdx: i32): i32 {
  return cIdx == 0 ? 0 : picture.chromaShiftY;
}

// @inline
export function planeCount(picture: Job): i32 {
  return picture.chromaFormat == 0 ? 1 : 3;
}

// @inline
export function planeOf(picture: Job, frame: usize, cIdx: i32): usize {
  return changetype<Frame>(frame).luma + (cIdx == 0 ? 0 : picture.lumaToCb + (cIdx - 1) * picture.cbToCr);
}

/** The address of the sample of a plane at a luma position. */
// @inline
export function sampleAddress(picture: Job, cIdx: i32, x: i32, y: i32): usize {
  const column = (x >> shiftXOf(picture, cIdx)) << picture.sampleShift;
  return planeOf(picture, picture.frame, cIdx) + (y >> shiftYOf(picture, cIdx)) * strideOf(picture, cIdx) + column;
}

/** A line of `Job.unfilteredLines` or `Job.deblockedLines`. */
// @inline
export function savedLine(picture: Job, lines: usize, row: i32, cIdx: i32): usize {
  return lines + (row * 3 + cIdx) * picture.lumaStride;
}
