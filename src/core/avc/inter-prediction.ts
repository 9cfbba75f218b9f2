// 8.4.2: predicts the parts of a macroblock. Kernels write too far to the right, which the order of parts allows.

import { PADDED_STRIDE, padBlockInto } from '../common/reference-block';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { interpolateChroma4, interpolateChroma8 } from './kernels/chroma-interpolation';
import { interpolateLuma } from './kernels/luma-interpolation';
import { isBytes } from './kernels/samples';
import { averageBlock, blendBytes, weighBlock } from './kernels/weighting';
import { PADDED_REFERENCE, PREDICTION, PREDICTION_STRIDE } from './memory-map';
import { firstPart, motionAt, Part, PART_BYTES, Parts, refIndexAt } from './motion';
import { nextPlane } from './planes';
import { LIST_BYTES } from './record';
import { awaitLines, EVEN_WEIGHT, implicitWeightAt, referenceOf, View, viewOf } from './references';
import { Mb, Pic, Plane, slice, Thread } from './state';
import { Reference, SliceType, Weighted } from './structures';

/** The part being predicted, in luma samples of its field or frame. */
class Area {
  static x: i32 = 0;
  static y: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
  static chromaHeight: i32 = 0;
  static luma: usize = 0;
  static cb: usize = 0;
}

const SECOND_CB: usize = PREDICTION + 16 * PREDICTION_STRIDE;
const SECOND_CB_TO_CR: usize = 16;
const PADDED_CB_TO_CR: usize = 64;

// @inline
export function predictParts(): void {
  do {
    let part = firstPart();
    do {
      if (Pic.isWide) predictPart<u16>(changetype<Part>(part));
      else predictPart<u8>(changetype<Part>(part));
    } while ((part += PART_BYTES) < Parts.end);
  } while (nextPlane());
}

function predictPart<S>(part: Part): void {
  const x = (i32(part.block) & 3) << 2;
  const y = i32(part.block) & 12;
  Area.x = (Mb.column << 4) + x;
  Area.y = Mb.y + y;
  Area.width = i32(part.width) << 2;
  Area.height = i32(part.height) << 2;
  Area.chromaHeight = (i32(part.height) * Pic.chromaHeight) >> 2;
  Area.luma = Mb.luma + y * Mb.lumaStride + x * sizeof<S>();
  Area.cb = Mb.cb + ((y * Pic.chromaHeight) >> 4) * Mb.chromaStride + (x >> 1) * sizeof<S>();

  const motion = motionAt(0, part.block);
  const refIndex0 = refIndexAt(motion);
  const refIndex1 = Pic.sliceType == SliceType.B ? refIndexAt(motion + LIST_BYTES) : -1;
  const list = i32(refIndex0 < 0);
  const first = viewOf(list, select<i32>(refIndex1, refIndex0, list));
  fetch<S>(first, load<u32>(motion + list * LIST_BYTES), false);
  if ((refIndex0 | refIndex1) < 0) {
    if (referenceOf(first).weighted) weigh<S>(referenceOf(first), referenceOf(first), 0);
    return;
  }
  const second = viewOf(1, refIndex1);
  fetch<S>(second, load<u32>(motion, LIST_BYTES), true);
  if (referenceOf(first).weighted | referenceOf(second).weighted) weigh<S>(referenceOf(first), referenceOf(second), 1);
  else blend<S>(slice().hasImplicitWeights ? load<i16>(implicitWeightAt(refIndex0, refIndex1)) : EVEN_WEIGHT);
}

/** 8.4.2.2: the first prediction goes into the picture, the second into the thread's scratch memory. */
function fetch<S>(view: View, vector: u32, isSecond: bool): void {
  const x = Area.x + (mvX(vector) >> 2);
  const y = Area.y + (mvY(vector) >> 2);
  const width = Area.width;
  const height = Area.height;
  awaitLines(view, y + height + 4);
  // If luma stays inside with room for its filter, so does chroma.
  const reachesOutside = ((x - 2) | (y - 2) | (Pic.width - 3 - x - width) | (Mb.planeHeight - 3 - y - height)) < 0;
  let stride = Mb.lumaStride;
  const plane = view.luma + Plane.offset;
  let from = plane + y * stride + x * sizeof<S>();
  if (reachesOutside) {
    from = Thread.scratch + PADDED_REFERENCE;
    padBlockInto<S>(from, plane, stride, Pic.width, Mb.planeHeight, x - 2, y - 2, width + 5, height + 5);
    stride = PADDED_STRIDE;
    from += 2 * PADDED_STRIDE + 2 * sizeof<S>();
  }
  const to = select<usize>(Thread.scratch + PREDICTION, Area.luma, isSecond);
  const toStride = select<usize>(PREDICTION_STRIDE, Mb.lumaStride, isSecond);
  interpolateLuma<S>(to, toStride, from, stride, width, height, vector & 3, (vector >> 16) & 3);
  if (Pic.chromaHeight) fetchChroma<S>(view, vector, isSecond, reachesOutside);
}

// @inline
function fetchChroma<S>(view: View, vector: u32, isSecond: bool, reachesOutside: bool): void {
  const eighthsY = (((Area.y << 2) + mvY(vector)) << (Pic.chromaHeight >> 4)) + view.chromaOffset;
  const x = (Area.x >> 1) + (mvX(vector) >> 3);
  const y = eighthsY >> 3;
  const fractions = (vector & 7) | ((eighthsY & 7) << 3);
  const height = Area.chromaHeight;
  let stride = Mb.chromaStride;
  let from = view.cb + y * stride + x * sizeof<S>();
  let fromCr = Pic.cbToCr;
  if (reachesOutside) {
    from = padChroma<S>(view.cb, x, y);
    stride = PADDED_STRIDE;
    fromCr = PADDED_CB_TO_CR;
  }
  const to = select<usize>(Thread.scratch + SECOND_CB, Area.cb, isSecond);
  const toStride = select<usize>(PREDICTION_STRIDE, Mb.chromaStride, isSecond);
  const toCr = select<usize>(SECOND_CB_TO_CR, Pic.cbToCr, isSecond);
  if (Area.width == 16) interpolateChroma8<S>(to, toStride, from, stride, height, fractions, toCr, fromCr);
  else interpolateChroma4<S>(to, toStride, from, stride, height, fractions, toCr, fromCr);
}

function padChroma<S>(cb: usize, x: i32, y: i32): usize {
  const padded = Thread.scratch + PADDED_REFERENCE;
  const planeHeight = (Mb.planeHeight >> 4) * Pic.chromaHeight;
  for (let plane = 0; plane < 2; plane++) {
    const to = padded + plane * PADDED_CB_TO_CR;
    padBlockInto<S>(
      to,
      cb + plane * Pic.cbToCr,
      Mb.chromaStride,
      Pic.width >> 1,
      planeHeight,
      x,
      y,
      9,
      Area.chromaHeight + 1,
    );
  }
  return padded;
}

/** 8.4.2.3.1, and implicit weights. */
// @inline
function blend<S>(weight: i32): void {
  blendPlane<S>(Area.luma, Mb.lumaStride, PREDICTION, Area.width, Area.height, weight, Plane.largest);
  const height = Area.chromaHeight;
  if (!height) return;
  const width = Area.width >> 1;
  blendPlane<S>(Area.cb, Mb.chromaStride, SECOND_CB, width, height, weight, Pic.largestChroma);
  blendPlane<S>(
    Area.cb + Pic.cbToCr,
    Mb.chromaStride,
    SECOND_CB + SECOND_CB_TO_CR,
    width,
    height,
    weight,
    Pic.largestChroma,
  );
}

// @inline
function blendPlane<S>(
  at: usize,
  stride: usize,
  offset: usize,
  width: i32,
  height: i32,
  weight: i32,
  largest: i32,
): void {
  const second = Thread.scratch + offset;
  if (weight == EVEN_WEIGHT) averageBlock<S>(at, stride, second, width, height);
  else if (isBytes<S>()) blendBytes(at, stride, second, width, height, weight);
  else weighBlock<S>(at, stride, second, width, height, vectorOf(64 - weight, weight), 6, 0, largest);
}

/** 8.4.2.3.2. A single prediction is given as both references. */
function weigh<S>(first: Reference, second: Reference, isBi: i32): void {
  const planes = (first.weighted | second.weighted) & Weighted.Chroma || isBi ? (Pic.chromaHeight ? 3 : 1) : 1;
  for (let cIdx = 0; cIdx < planes; cIdx++) {
    const toWeight = offsetof<Reference>('lumaWeight') + (cIdx + Plane.index) * 8;
    const own = changetype<usize>(first) + toWeight;
    const other = changetype<usize>(second) + toWeight;
    const weights = vectorOf(load<i32>(own), load<i32>(other) * isBi);
    const offset = (load<i32>(own, 4) + load<i32>(other, 4) + 1) >> 1;
    if (cIdx == 0) {
      const shift = (Plane.index ? slice().chroma_log2_weight_denom : slice().luma_log2_weight_denom) + isBi;
      weighBlock<S>(
        Area.luma,
        Mb.lumaStride,
        Thread.scratch + PREDICTION,
        Area.width,
        Area.height,
        weights,
        shift,
        offset,
        Plane.largest,
      );
    } else {
      const at = Area.cb + (cIdx - 1) * Pic.cbToCr;
      const from = Thread.scratch + SECOND_CB + (cIdx - 1) * SECOND_CB_TO_CR;
      const shift = slice().chroma_log2_weight_denom + isBi;
      weighBlock<S>(
        at,
        Mb.chromaStride,
        from,
        Area.width >> 1,
        Area.chromaHeight,
        weights,
        shift,
        offset,
        Pic.largestChroma,
      );
    }
  }
}
