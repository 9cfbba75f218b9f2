// The rectangle that is being predicted, in luma or in both chroma planes, and how it reads a reference.

import { awaitProgress } from '../../common/progress';
import { padBlockInto, PADDED_STRIDE } from '../../common/reference-block';
import { SAMPLE_SHIFT } from '../../superblock/samples';
import { job, Pic, Thread } from '../state';
import { Frame } from '../structures';
import { NARROW_SAMPLES, PADDED, PADDED_GAP } from './layout';
import { KEPT_STRIDE } from './sinks';

export class Area {
  static isChroma: bool = false;
  static subX: i32 = 0;
  static subY: i32 = 0;
  static x: i32 = 0;
  static y: i32 = 0;
  /** The sides as the specification has them, which choose filters and masks. */
  static fullWidth: i32 = 0;
  static fullHeight: i32 = 0;
  /** What is worked on: whole strips, or the full width of a narrow area. */
  static width: i32 = 0;
  static height: i32 = 0;
  /** Its first sample in the frame, the frame's stride, and the distance from Cb to Cr. */
  static target: usize = 0;
  static stride: usize = 0;
  static gap: usize = 0;
}

// @inline
export function enterLuma(): void {
  Area.isChroma = false;
  Area.subX = 0;
  Area.subY = 0;
  Area.stride = Pic.lumaStride;
  Area.gap = 0;
}

// @inline
export function enterChroma(): void {
  Area.isChroma = true;
  Area.subX = Pic.subX;
  Area.subY = Pic.subY;
  Area.stride = Pic.chromaStride;
  Area.gap = Pic.cr - Pic.cb;
}

/** In samples of the plane. What lies outside the frame is left out. */
// @inline
export function placeArea(x: i32, y: i32, width: i32, height: i32): void {
  Area.x = x;
  Area.y = y;
  Area.fullWidth = width;
  Area.fullHeight = height;
  Area.width = min(width, (((4 * Pic.columns) >> Area.subX) - x + 7) & ~7);
  Area.height = min(height, (((4 * Pic.rows) >> Area.subY) - y + 7) & ~7);
  Area.target = (Area.isChroma ? Pic.cb : Pic.luma) + y * Area.stride + (x << SAMPLE_SHIFT);
}

/** A narrow area is predicted as one strip, with Cb in its left half and Cr in its right. Luma fills both. */
// @inline
export function isNarrow(): bool {
  return Area.fullWidth < 8;
}

/** How many predictions the area takes, one after the other. */
// @inline
export function passCount(): i32 {
  return Area.isChroma && !isNarrow() ? 2 : 1;
}

/** Hands the halves of `NARROW_SAMPLES` to their planes. */
export function spreadNarrow(to: usize, stride: usize, gap: usize): void {
  const bytes = Area.width << SAMPLE_SHIFT;
  let from = Thread.scratch + NARROW_SAMPLES;
  const end = from + Area.height * KEPT_STRIDE;
  do {
    copyFew(to + gap, from + (4 << SAMPLE_SHIFT), bytes);
    copyFew(to, from, bytes);
    to += stride;
  } while ((from += KEPT_STRIDE) < end);
}

// @inline
function copyFew(to: usize, from: usize, bytes: i32): void {
  if (bytes == 4) store<u32>(to, load<u32>(from));
  else if (WIDE) store<u64>(to, load<u64>(from));
  else store<u16>(to, load<u16>(from));
}

/** Of the samples that `fetch` gave last. */
export class Fetched {
  static stride: usize = 0;
  /** From Cb to Cr. */
  static gap: usize = 0;
}

/** The address of a rectangle of a reference, in the area's planes, once it is decoded. It may lie anywhere. */
// @inline
export function fetch(frame: Frame, x: i32, y: i32, width: i32, height: i32): usize {
  awaitProgress(changetype<usize>(frame), max(y + height, 1) << Area.subY);
  const planeWidth = (frame.width + Area.subX) >> Area.subX;
  const planeHeight = (frame.height + Area.subY) >> Area.subY;
  return fetchWithin(frame, planeWidth, planeHeight, x, y, width, height);
}

/** For intra block copy, whose samples are there already, and end with the last whole block. */
// @inline
export function fetchFromTarget(x: i32, y: i32, width: i32, height: i32): usize {
  const frame = changetype<Frame>(job().target);
  return fetchWithin(frame, (4 * Pic.columns) >> Area.subX, (4 * Pic.rows) >> Area.subY, x, y, width, height);
}

// @inline
function fetchWithin(frame: Frame, planeWidth: i32, planeHeight: i32, x: i32, y: i32, width: i32, height: i32): usize {
  const plane = Area.isChroma ? frame.cb : frame.luma;
  Fetched.stride = Area.isChroma ? frame.chromaStride : frame.lumaStride;
  Fetched.gap = Area.isChroma ? frame.cr - plane : 0;
  if ((x | y | (planeWidth - x - width) | (planeHeight - y - height)) >= 0)
    return plane + y * Fetched.stride + (x << SAMPLE_SHIFT);
  return pad(plane, planeWidth, planeHeight, x, y, width, height);
}

function pad(plane: usize, planeWidth: i32, planeHeight: i32, x: i32, y: i32, width: i32, height: i32): usize {
  const padded = Thread.scratch + PADDED;
  for (let index = 0; index <= i32(Area.isChroma); index++) {
    const to = padded + index * PADDED_GAP;
    const from = plane + index * Fetched.gap;
    if (WIDE) padBlockInto<u16>(to, from, Fetched.stride, planeWidth, planeHeight, x, y, width, height);
    else padBlockInto<u8>(to, from, Fetched.stride, planeWidth, planeHeight, x, y, width, height);
  }
  Fetched.stride = PADDED_STRIDE;
  Fetched.gap = Area.isChroma ? PADDED_GAP : 0;
  return padded;
}
