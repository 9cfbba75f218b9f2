// 8.5.2.1 to 8.5.2.3: finds the samples that a block is predicted from.

import { clip3 } from '../../common/math';
import { awaitProgress } from '../../common/progress';
import { padBlockInto, PADDED_STRIDE } from '../../common/reference-block';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { prefetchRectangles } from '../../superblock/prefetch';
import { roundShiftSigned, SAMPLE_SHIFT } from '../../superblock/samples';
import { Block, vectorsOf } from '../records';
import { Pic, referenceOf, sampleAt, strideOf, Thread } from '../state';
import { Frame, Reference } from '../structures';
import { BlockSize, RefFrame } from '../symbols';
import { interpolate, interpolateScaled, PADDED, reachOf } from './interpolation';
import { noteUse, Prefetch, sink } from './prefetch';

const REF_SCALE_SHIFT = 14;
const UNSCALED = 1 << REF_SCALE_SHIFT;

// @inline
function planeOf(frame: Frame, plane: i32): usize {
  return plane == 0 ? frame.luma : plane == 1 ? frame.cb : frame.cr;
}

/** Waits for the lines of a plane up to `end`, or for its first. */
// @inline
function awaitLines(frame: Frame, end: i32, subY: i32): void {
  awaitProgress(changetype<usize>(frame), max(end, 1) << subY);
}

/** Returns a copy with `PADDED_STRIDE`, in which places outside the plane have the nearest sample inside. */
function padded(frame: Frame, plane: i32, x: i32, y: i32, width: i32, height: i32): usize {
  const subX = plane ? Pic.subX : 0;
  const subY = plane ? Pic.subY : 0;
  const to = Thread.scratch + PADDED;
  const stride = plane ? frame.chromaStride : frame.lumaStride;
  const planeWidth = (frame.width + subX) >> subX;
  const planeHeight = (frame.height + subY) >> subY;
  if (WIDE) padBlockInto<u16>(to, planeOf(frame, plane), stride, planeWidth, planeHeight, x, y, width, height);
  else padBlockInto<u8>(to, planeOf(frame, plane), stride, planeWidth, planeHeight, x, y, width, height);
  return to;
}

/**
 * Predicts an area of luma, or of both chroma planes, from a frame of the same size. The vector is not clamped: where
 * that would change it, all samples that it reaches are alike.
 */
// @inline
function predictArea(
  frame: Frame,
  isChroma: bool,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  vector: u32,
  filters: i32,
  isSecond: bool,
): void {
  const subX = isChroma ? Pic.subX : 0;
  const subY = isChroma ? Pic.subY : 0;
  const dx = (2 * mvX(vector)) >> subX;
  const dy = (2 * mvY(vector)) >> subY;
  const left = x + (dx >> 4);
  const top = y + (dy >> 4);
  const xReach = dx & 15 ? 4 : 0;
  const yReach = dy & 15 ? 4 : 0;
  awaitLines(frame, top + height + yReach, subY);
  const spareRight = ((frame.width + subX) >> subX) - (left + width + xReach);
  const spareBelow = ((frame.height + subY) >> subY) - (top + height + yReach);
  const isInside = ((left - xReach) | (top - yReach) | spareRight | spareBelow) >= 0;
  const stride = strideOf(i32(isChroma));
  if (isInside && !Prefetch.isCached && height >= 8) {
    const first = planeOf(frame, i32(isChroma)) + (top - yReach) * stride + ((left - xReach) << SAMPLE_SHIFT);
    const bytes = (width + 2 * xReach) << SAMPLE_SHIFT;
    const lines = height + 2 * yReach;
    if (isChroma) prefetchRectangles(first, frame.cr - frame.cb, stride, bytes, lines, sink());
    else prefetchRectangles(first, stride, 2 * stride, bytes, lines >> 1, sink());
  }
  let plane = i32(isChroma);
  do {
    const from = isInside
      ? planeOf(frame, plane) + top * stride + (left << SAMPLE_SHIFT)
      : padded(frame, plane, left - 3, top - 3, width + 7, height + 7) + 3 * PADDED_STRIDE + (3 << SAMPLE_SHIFT);
    interpolate(
      sampleAt(plane, x, y),
      stride,
      from,
      isInside ? stride : PADDED_STRIDE,
      width,
      height,
      filters + (dx & 15),
      filters + (dy & 15),
      isSecond,
    );
  } while (++plane < 1 + 2 * i32(isChroma));
}

function predictLuma(
  frame: Frame,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  vector: u32,
  filters: i32,
  isSecond: bool,
): void {
  predictArea(frame, false, x, y, width, height, vector, filters, isSecond);
}

function predictChroma(
  frame: Frame,
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  vector: u32,
  filters: i32,
  isSecond: bool,
): void {
  predictArea(frame, true, x, y, width, height, vector, filters, isSecond);
}

// @inline
function scaledBy(scale: i32, value: i32): i32 {
  return i32((i64(value) * scale) >> REF_SCALE_SHIFT);
}

/**
 * Where a prediction starts in a reference of another size, along one axis and in sixteenths of a sample. `first`,
 * `length` and `count` are those of the block and the frame in 8x8 blocks, and `offset` is in samples of the plane.
 */
function scaledStart(first: i32, length: i32, count: i32, offset: i32, sub: i32, component: i32, scale: i32): i32 {
  const beyond = (4 + ((8 * length) >> sub)) << 4;
  const low = ((-128 * first) >> sub) - beyond;
  const high = ((128 * (count - first - length)) >> sub) + beyond - 16;
  const shift = scaledBy(scale, clip3(low, high, (2 * component) >> sub));
  // The fraction comes from the place in luma, for chroma too.
  return (
    16 * scaledBy(scale, ((8 * first) >> sub) + offset) + (scaledBy(scale, 16 * (8 * first + offset)) & 15) + shift
  );
}

/** `left` and `top` count from the block's corner. */
function predictScaled(
  block: Block,
  reference: Reference,
  plane: i32,
  left: i32,
  top: i32,
  width: i32,
  height: i32,
  vector: u32,
  isSecond: bool,
): void {
  const subX = plane ? Pic.subX : 0;
  const subY = plane ? Pic.subY : 0;
  const frame = changetype<Frame>(reference.frame);
  const xStep = scaledBy(reference.xScale, 16);
  const yStep = scaledBy(reference.yScale, 16);
  let x = scaledStart(block.column, block.w8, Pic.columns, left, subX, mvX(vector), reference.xScale);
  const y = scaledStart(block.row, block.h8, Pic.rows, top, subY, mvY(vector), reference.yScale);
  const lines = reachOf(height, y & 15, yStep);
  awaitLines(frame, (y >> 4) - 3 + lines, subY);
  const to = sampleAt(plane, ((8 * i32(block.column)) >> subX) + left, ((8 * i32(block.row)) >> subY) + top);
  const filters = 16 * i32(block.filter);
  for (let done = 0; done < width; done += 8, x += 8 * xStep) {
    const from = padded(frame, plane, (x >> 4) - 3, (y >> 4) - 3, reachOf(8, x & 15, xStep), lines);
    interpolateScaled(
      to + (done << SAMPLE_SHIFT),
      strideOf(plane),
      from,
      PADDED_STRIDE,
      min(width, 8),
      height,
      filters + (x & 15),
      filters + (y & 15),
      xStep,
      yStep,
      isSecond,
    );
  }
}

/** A part of a block, in luma or in both chroma planes. `left` and `top` count from the block's corner. */
// @inline
function predictPart(
  block: Block,
  list: i32,
  isChroma: bool,
  left: i32,
  top: i32,
  width: i32,
  height: i32,
  vector: u32,
): void {
  const reference = referenceOf(list ? block.ref1 : block.ref0);
  const frame = changetype<Frame>(reference.frame);
  const x = 8 * i32(block.column);
  const y = 8 * i32(block.row);
  const filters = 16 * i32(block.filter);
  if (reference.xScale != UNSCALED || reference.yScale != UNSCALED) {
    predictScaled(block, reference, i32(isChroma), left, top, width, height, vector, list != 0);
    if (isChroma) predictScaled(block, reference, 2, left, top, width, height, vector, list != 0);
  } else if (isChroma)
    predictChroma(frame, (x >> Pic.subX) + left, (y >> Pic.subY) + top, width, height, vector, filters, list != 0);
  else predictLuma(frame, x + left, y + top, width, height, vector, filters, list != 0);
}

/** The mean of the quarters that a 4x4 block of chroma covers, rounded away from 0. */
function chromaVector(block: Block, list: i32, first: i32): u32 {
  let x = 0;
  let y = 0;
  for (let row = 0; row <= Pic.subY; row++) {
    for (let column = 0; column <= Pic.subX; column++) {
      const vector = load<u32>(vectorsOf(block, first + 2 * row + column) + 4 * list);
      x += mvX(vector);
      y += mvY(vector);
    }
  }
  return vectorOf(roundShiftSigned(x, Pic.subX + Pic.subY), roundShiftSigned(y, Pic.subX + Pic.subY));
}

function predictQuarters(block: Block, list: i32): void {
  for (let quarter = 0; quarter < 4; quarter++)
    predictPart(
      block,
      list,
      false,
      4 * (quarter & 1),
      2 * (quarter & 2),
      4,
      4,
      load<u32>(vectorsOf(block, quarter) + 4 * list),
    );
  // Chroma blocks take the quarters by their own count, so in 4:2:2 the lower one starts at the second.
  let index = 0;
  for (let top = 0; top < 8 >> Pic.subY; top += 4) {
    for (let left = 0; left < 8 >> Pic.subX; left += 4)
      predictPart(block, list, true, left, top, 4, 4, chromaVector(block, list, index++));
  }
}

/** Writes the prediction of all planes into `Job.frame`. */
export function predictInter(block: Block): void {
  const width = 8 * i32(block.w8);
  const height = 8 * min<i32>(block.h8, Pic.rows - block.row);
  for (let list = 0; list <= i32(block.ref1 > RefFrame.Intra); list++) {
    noteUse(list ? block.ref1 : block.ref0, i32(block.w8) * block.h8);
    if (i32(block.size) < BlockSize.B8x8) predictQuarters(block, list);
    else {
      const vector = list ? block.mv1 : block.mv0;
      predictPart(block, list, false, 0, 0, width, height, vector);
      predictPart(block, list, true, 0, 0, width >> Pic.subX, height >> Pic.subY, vector);
    }
  }
}
