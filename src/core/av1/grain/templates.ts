// 7.18.3.2 and 7.18.3.3: each plane has a template of grain, from which every block of 32x32 luma samples takes a piece.

import { clip3 } from '../../common/math';
import { bitDepth, roundShift } from '../../superblock/samples';
import { whiteNoise } from './noise-table';
import { GrainJob, GrainPlane } from './structures';

/** In bytes. The values have 16 bits. */
export const TEMPLATE_STRIDE: usize = 176;
export const TEMPLATE_BYTES: usize = 73 * TEMPLATE_STRIDE;
/** What the filter leaves alone at the top and the sides. */
export const MARGIN = 3;

/** The next state of RandomRegister. Its top bits are the random number. */
// @inline
export function shuffled(state: i32): i32 {
  return (state >> 1) | (((state ^ (state >> 1) ^ (state >> 3) ^ (state >> 12)) & 1) << 15);
}

/** The state that a row of blocks starts from. */
// @inline
export function stripeSeed(job: GrainJob, stripe: i32): i32 {
  return job.grain_seed ^ (((stripe * 37 + 178) & 255) << 8) ^ ((stripe * 173 + 105) & 255);
}

// @inline
export function planeOf(job: GrainJob, plane: i32): GrainPlane {
  return changetype<GrainPlane>(job.planes + plane * offsetof<GrainPlane>());
}

/** GrainMax. GrainMin is its complement. */
// @inline
export function largestGrain(): i32 {
  return (128 << (bitDepth() - 8)) - 1;
}

// @inline
export function grainAt(template: usize, x: i32, y: i32): usize {
  return template + y * TEMPLATE_STRIDE + 2 * x;
}

// @inline
export function templateWidth(subX: i32): i32 {
  return subX ? 44 : 82;
}

// @inline
export function templateHeight(subY: i32): i32 {
  return subY ? 38 : 73;
}

export function fillWithNoise(job: GrainJob, plane: i32, template: usize, subX: i32, subY: i32): void {
  const shift = 12 - bitDepth() + job.grain_scale_shift;
  const noise = whiteNoise();
  let state = job.grain_seed ^ (plane == 0 ? 0 : plane == 1 ? 0xb524 : 0x49d8);
  for (let y = 0; y < templateHeight(subY); y++) {
    for (let x = 0; x < templateWidth(subX); x++) {
      state = shuffled(state);
      store<i16>(grainAt(template, x, y), roundShift(i32(load<i16>(noise + 2 * (state >> 5))), shift));
    }
  }
}

/** The mean of luma's grain at a place in a template of chroma. */
// @inline
export function lumaGrainAt(lumaTemplate: usize, x: i32, y: i32, subX: i32, subY: i32): i32 {
  const upper = grainAt(lumaTemplate, ((x - MARGIN) << subX) + MARGIN, ((y - MARGIN) << subY) + MARGIN);
  const lower = upper + subY * TEMPLATE_STRIDE;
  const left = i32(load<i16>(upper)) + i32(load<i16>(lower));
  return roundShift(left + i32(load<i16>(upper + 2 * subX)) + i32(load<i16>(lower + 2 * subX)), 2);
}

/** The auto-regressive filter. `lumaTemplate` is 0 unless a template of chroma follows it. */
export function correlate(
  job: GrainJob,
  weights: usize,
  template: usize,
  lumaTemplate: usize,
  subX: i32,
  subY: i32,
): void {
  const shift = job.ar_coeff_shift;
  const largest = largestGrain();
  for (let y = MARGIN; y < templateHeight(subY); y++) {
    let third = i32(load<i16>(grainAt(template, 0, y))),
      second = i32(load<i16>(grainAt(template, 1, y))),
      first = i32(load<i16>(grainAt(template, 2, y)));
    for (let x = MARGIN; x < templateWidth(subX) - MARGIN; x++) {
      const corner = grainAt(template, x - MARGIN, y - MARGIN);
      let sums = i32x4.dot_i16x8_s(v128.load(corner), v128.load(weights));
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(corner, TEMPLATE_STRIDE), v128.load(weights, 16)));
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(v128.load(corner, 2 * TEMPLATE_STRIDE), v128.load(weights, 32)));
      sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
      let sum = i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
      if (lumaTemplate) sum += lumaGrainAt(lumaTemplate, x, y, subX, subY) * i32(load<i16>(weights, 54));
      sum += third * i32(load<i16>(weights, 48)) + second * i32(load<i16>(weights, 50));
      sum += first * i32(load<i16>(weights, 52));
      third = second;
      second = first;
      first = clip3(~largest, largest, i32(load<i16>(grainAt(template, x, y))) + roundShift(sum, shift));
      store<i16>(grainAt(template, x, y), first);
    }
  }
}
