// direct-p=pixel and direct-b=pixel: the samples of the collocated picture move on along their own vectors.

import { fillVectors } from '../common/copy';
import { referenceOf } from '../hevc/motion';
import { getSample, rightOf, setSample } from '../hevc/plain/samples';
import { Cu, job, planeCount, planeOf, sampleAddress, shiftXOf, shiftYOf, slice, strideOf } from '../hevc/state';
import { clip3 } from '../common/math';
import { awaitProgress } from '../common/progress';
import { mvX, mvY } from '../common/vectors';
import { countWork } from '../common/work';
import { Step } from '../common/work-steps';
import { shareOf } from './direct-b';
import { extensionScratch, TOOL_WORKSPACE } from './memory-map';
import { Direction } from './methods';
import { fieldMotion } from './motion-field';

/** In luma samples. What moves further is not carried, so that a unit need look only this far around itself. */
const REACH = 32;
/** No vector within reach. */
const HOLE: u32 = 0x80008000;

/** Averages the carried samples into the unit's block projection, which is in the picture already. */
export function blendCarriedSamples(direction: Direction): void {
  const size = 1 << Cu.log2Size;
  const first = i32(direction == Direction.Backward);
  const last = i32(direction != Direction.Forward);
  // Interpolation reads one more chroma line.
  for (let list = first; list <= last; list++) awaitProgress(referenceOf(list, 0).frame, Cu.y + size + REACH + 4);
  countWork(Step.PlainSamples, (4 * size * size + ((size + 2 * REACH) * (size + 2 * REACH)) / 4) << (last - first));
  carryVectors(size);
  for (let cIdx = 0; cIdx < planeCount(job()); cIdx++) blendPlane(cIdx, size, first, last);
}

/** Of the vectors for both lists that arrive at a luma position, counted from the unit's corner. */
// @inline
function arrivalAddress(x: i32, y: i32): usize {
  return extensionScratch(TOOL_WORKSPACE) + 8 * ((y << Cu.log2Size) + x);
}

// @inline
function wholeSamples(quarters: i32): i32 {
  return (quarters + 2) >> 2;
}

// @inline
function isWithinReach(vector: u32): bool {
  return max(abs(wholeSamples(mvX(vector))), abs(wholeSamples(mvY(vector)))) <= REACH;
}

function carryVectors(size: i32): void {
  fillVectors(arrivalAddress(0, 0), i32x4.splat(HOLE), 8 * size * size);
  const collocatedList = i32(slice().list1Length != 0);
  const right = min(job().width, Cu.x + size + REACH);
  const bottom = min(job().height, Cu.y + size + REACH);
  for (let y = max(0, Cu.y - REACH); y < bottom; y += 4) {
    for (let x = max(0, Cu.x - REACH); x < right; x += 4) {
      const collocated = fieldMotion(collocatedList, 0, x, y);
      const back = u32(shareOf(collocated, collocatedList));
      const vector0 = collocatedList ? u32(shareOf(collocated, 0)) : back;
      if (!isWithinReach(back) || !isWithinReach(vector0)) continue;
      const vectors = u64(vector0) | (u64(back) << 32);
      land(x - wholeSamples(mvX(back)) - Cu.x, y - wholeSamples(mvY(back)) - Cu.y, size, vectors);
    }
  }
}

/** 4x4 samples arrive, and cover those that arrived before. */
// @inline
function land(left: i32, top: i32, size: i32, vectors: u64): void {
  for (let y = max(top, 0); y < min(top + 4, size); y++)
    for (let x = max(left, 0); x < min(left + 4, size); x++) store<u64>(arrivalAddress(x, y), vectors);
}

/** The samples come from the lists `first` and `last`, which may be the same. */
function blendPlane(cIdx: i32, size: i32, first: i32, last: i32): void {
  const picture = job();
  const firstPlane = planeOf(picture, referenceOf(first, 0).frame, cIdx);
  const lastPlane = planeOf(picture, referenceOf(last, 0).frame, cIdx);
  for (let y = 0; y < size; y += 1 << shiftYOf(picture, cIdx)) {
    let at = sampleAddress(picture, cIdx, Cu.x, Cu.y + y);
    for (let x = 0; x < size; x += 1 << shiftXOf(picture, cIdx), at = rightOf(at, 1)) {
      const arrival = arrivalAddress(x, y);
      if (load<u32>(arrival) == HOLE) continue;
      let carried = displaced(firstPlane, cIdx, Cu.x + x, Cu.y + y, load<u32>(arrival + 4 * first));
      if (last != first)
        carried = (carried + displaced(lastPlane, cIdx, Cu.x + x, Cu.y + y, load<u32>(arrival, 4)) + 1) >> 1;
      setSample(at, (getSample(at) + carried + 1) >> 1);
    }
  }
}

/** The plane's bilinear interpolation at a luma position plus a vector. */
// @inline
function displaced(plane: usize, cIdx: i32, x: i32, y: i32, vector: u32): i32 {
  const picture = job();
  const lastX = (picture.width >> shiftXOf(picture, cIdx)) - 1;
  const lastY = (picture.height >> shiftYOf(picture, cIdx)) - 1;
  const eighthsX = (8 * x + 2 * mvX(vector)) >> shiftXOf(picture, cIdx);
  const eighthsY = (8 * y + 2 * mvY(vector)) >> shiftYOf(picture, cIdx);
  const upper = between(plane + clip3(0, lastY, eighthsY >> 3) * strideOf(picture, cIdx), eighthsX, lastX);
  const lower = between(plane + clip3(0, lastY, (eighthsY >> 3) + 1) * strideOf(picture, cIdx), eighthsX, lastX);
  return (8 * upper + (lower - upper) * (eighthsY & 7) + 32) >> 6;
}

/** Eight times the value between two samples of a line. */
// @inline
function between(line: usize, eighths: i32, lastX: i32): i32 {
  const left = getSample(rightOf(line, clip3(0, lastX, eighths >> 3)));
  const right = getSample(rightOf(line, clip3(0, lastX, (eighths >> 3) + 1)));
  return 8 * left + (right - left) * (eighths & 7);
}
