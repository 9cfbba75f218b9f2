// What all choices minimise: distortion + lambda * bits.

import { Qp, qpOfPlane } from '../../hevc/qp-prediction';
import { job, sampleAddress, shiftXOf, shiftYOf, slice, strideOf } from '../../hevc/state';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { satd, ssd } from '../kernels/distortion';
import { Current, encoding } from '../state';
import { LAMBDA_UNIT } from '../structures';

export const IMPOSSIBLE: f32 = Infinity;

export class Lambda {
  /** For squared errors. */
  static full: f32 = 0;
  /** For absolute ones, which rank candidates before any is coded. */
  static rough: f32 = 0;
  /** Chroma errors count for more where chroma has the finer quantizer. */
  static cbWeight: f32 = 1;
  static crWeight: f32 = 1;
}

/** Found by trial, like the other factors of the search. */
const ROUGH_SCALE: f32 = 1.4;
const THIRDS_OF_OCTAVE = memory.data<f32>([1, 1.259921, 1.587401]);

// @inline
export function powerOfTwo(exponent: i32): f32 {
  return reinterpret<f32>((127 + exponent) << 23);
}

/** By how much squared errors grow when the QP does by `steps`. */
function errorRatio(steps: i32): f32 {
  const above = steps + 60;
  return load<f32>(THIRDS_OF_OCTAVE + (above % 3) * 4) * powerOfTwo(above / 3 - 20);
}

export function useQp(qp: i32): void {
  Qp.luma = qp;
  Lambda.full = (f32(encoding().lambda) / f32(LAMBDA_UNIT)) * errorRatio(qp - slice().SliceQpY);
  Lambda.rough = ROUGH_SCALE * sqrt(Lambda.full);
  Lambda.cbWeight = errorRatio(qpOfPlane(0) - qpOfPlane(1));
  Lambda.crWeight = errorRatio(qpOfPlane(0) - qpOfPlane(2));
}

// @inline
export function weightOf(cIdx: i32): f32 {
  return cIdx == 0 ? 1 : cIdx == 1 ? Lambda.cbWeight : Lambda.crWeight;
}

/** The Hadamard distance from the source of the picture's samples at `at`. */
// @inline
export function roughError(at: usize, stride: usize, width: i32, height: i32): f32 {
  const source = at + Current.toSource;
  countWork(Step.HadamardError, width * height);
  return f32(
    job().sampleShift ? satd<u16>(at, source, stride, width, height) : satd<u8>(at, source, stride, width, height),
  );
}

/** Of one plane of the picture, in an area given in luma samples. */
export function squaredError(cIdx: i32, x: i32, y: i32, width: i32, height: i32): u32 {
  const picture = job();
  const at = sampleAddress(picture, cIdx, x, y);
  const stride = strideOf(picture, cIdx);
  width >>= shiftXOf(picture, cIdx);
  height >>= shiftYOf(picture, cIdx);
  countWork(Step.SquaredError, width * height);
  if (picture.sampleShift) return ssd<u16>(at, at + Current.toSource, stride, width, height);
  return ssd<u8>(at, at + Current.toSource, stride, width, height);
}

/** Of all planes of a square. */
export function distortionOf(x: i32, y: i32, size: i32): f32 {
  let distortion: f32 = 0;
  for (let cIdx = 0; cIdx < 3; cIdx++) distortion += weightOf(cIdx) * f32(squaredError(cIdx, x, y, size, size));
  return distortion;
}
