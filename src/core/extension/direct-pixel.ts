// direct-p=pixel: the samples of the previous picture move on along their own vectors.

import { fillVectors } from '../common/copy';
import { referenceOf } from '../hevc/motion';
import { getSample, rightOf, setSample } from '../hevc/plain/samples';
import { Cu, job, planeCount, planeOf, sampleAddress, shiftXOf, shiftYOf, strideOf } from '../hevc/state';
import { clip3 } from '../common/math';
import { awaitProgress } from '../common/progress';
import { mvX, mvY } from '../common/vectors';
import { countWork } from '../common/work';
import { Step } from '../common/work-structures';
import { extensionScratch, TOOL_WORKSPACE } from './memory-map';
import { projectedVector } from './motion-field';

/** In luma samples. What moves further is not carried, so that a unit need look only this far around itself. */
const REACH = 32;
/** No vector within reach. */
const HOLE: u32 = 0x80008000;

/** Averages the carried samples into the unit's block projection, which is in the picture already. */
export function blendCarriedSamples(): void {
  const size = 1 << Cu.log2Size;
  // Interpolation reads one more chroma line.
  awaitProgress(referenceOf(0, 0).frame, Cu.y + size + REACH + 4);
  countWork(Step.PlainSamples, 4 * size * size + ((size + 2 * REACH) * (size + 2 * REACH)) / 4);
  carryVectors(size);
  for (let cIdx = 0; cIdx < planeCount(job()); cIdx++) blendPlane(cIdx, size);
}

/** Of the vector that arrives at a luma position, counted from the unit's corner. */
// @inline
function arrivalAddress(x: i32, y: i32): usize {
  return extensionScratch(TOOL_WORKSPACE) + 4 * ((y << Cu.log2Size) + x);
}

function carryVectors(size: i32): void {
  fillVectors(arrivalAddress(0, 0), i32x4.splat(HOLE), 4 * size * size);
  const right = min(job().width, Cu.x + size + REACH);
  const bottom = min(job().height, Cu.y + size + REACH);
  for (let y = max(0, Cu.y - REACH); y < bottom; y += 4) {
    for (let x = max(0, Cu.x - REACH); x < right; x += 4) {
      const vector = projectedVector(0, x, y);
      const backX = (mvX(vector) + 2) >> 2;
      const backY = (mvY(vector) + 2) >> 2;
      if (max(abs(backX), abs(backY)) <= REACH) land(x - backX - Cu.x, y - backY - Cu.y, size, vector);
    }
  }
}

/** 4x4 samples arrive, and cover those that arrived before. */
// @inline
function land(left: i32, top: i32, size: i32, vector: u32): void {
  for (let y = max(top, 0); y < min(top + 4, size); y++)
    for (let x = max(left, 0); x < min(left + 4, size); x++) store<u32>(arrivalAddress(x, y), vector);
}

function blendPlane(cIdx: i32, size: i32): void {
  const picture = job();
  const shiftX = shiftXOf(picture, cIdx);
  const shiftY = shiftYOf(picture, cIdx);
  const stride = strideOf(picture, cIdx);
  const previous = planeOf(picture, referenceOf(0, 0).frame, cIdx);
  const lastX = (picture.width >> shiftX) - 1;
  const lastY = (picture.height >> shiftY) - 1;
  for (let y = 0; y < size; y += 1 << shiftY) {
    let at = sampleAddress(picture, cIdx, Cu.x, Cu.y + y);
    for (let x = 0; x < size; x += 1 << shiftX, at = rightOf(at, 1)) {
      const vector = load<u32>(arrivalAddress(x, y));
      if (vector == HOLE) continue;
      const eighthsX = (8 * (Cu.x + x) + 2 * mvX(vector)) >> shiftX;
      const eighthsY = (8 * (Cu.y + y) + 2 * mvY(vector)) >> shiftY;
      const upper = between(previous + clip3(0, lastY, eighthsY >> 3) * stride, eighthsX, lastX);
      const lower = between(previous + clip3(0, lastY, (eighthsY >> 3) + 1) * stride, eighthsX, lastX);
      const carried = (8 * upper + (lower - upper) * (eighthsY & 7) + 32) >> 6;
      setSample(at, (getSample(at) + carried + 1) >> 1);
    }
  }
}

/** Eight times the value between two samples of a line. */
// @inline
function between(line: usize, eighths: i32, lastX: i32): i32 {
  const left = getSample(rightOf(line, clip3(0, lastX, eighths >> 3)));
  const right = getSample(rightOf(line, clip3(0, lastX, (eighths >> 3) + 1)));
  return 8 * left + (right - left) * (eighths & 7);
}
