// 7.18.3.4 and 7.18.3.5

import { copyBlock } from '../../common/copy';
import { awaitProgress } from '../../common/progress';
import { clamp16, storeLow64, zipHigh16, zipLow16 } from '../../common/simd';
import { loadLanes, pairOf } from '../../superblock/lanes';
import { bitDepth, Depth, largestSample, roundShift, SAMPLE_SHIFT } from '../../superblock/samples';
import { GRAIN_SCRATCH, SCRATCH_END } from '../memory-map';
import { sampleIn, strideIn, Thread } from '../state';
import { Frame } from '../structures';
import { GrainJob, GrainPlane } from './structures';
import { correlate, fillWithNoise, grainAt, largestGrain, planeOf, shuffled, stripeSeed } from './templates';
import { TEMPLATE_BYTES, TEMPLATE_STRIDE } from './templates';

const BLOCK_SIDE = 32;
/** 16 bits for each value of a sample. */
const SCALES_BYTES: usize = 2 << 12;

// Offsets into the scratch memory. Each plane has a template and scales.
const TEMPLATES: usize = 0;
const SCALES: usize = TEMPLATES + 3 * TEMPLATE_BYTES;
/** A block's grain where it overlaps, in the layout of a template, and beside it that of the block above. */
const BLENDED: usize = SCALES + 3 * SCALES_BYTES;
if (GRAIN_SCRATCH + BLENDED + BLOCK_SIDE * TEMPLATE_STRIDE > SCRATCH_END)
  ERROR('Film grain overruns its share of the scratch memory.');

// Where blocks overlap: the weights of the earlier and of the later one for each of four samples, without and with subsampling.
const OVERLAP_WEIGHTS = memory.data<i16>([27, 17, 17, 27, 0, 32, 0, 32, 23, 22, 0, 32, 0, 32, 0, 32], 16);
const LANE_INDICES = memory.data<i16>([0, 1, 2, 3, 4, 5, 6, 7], 16);

// @inline
function scratchAt(offset: usize): usize {
  return Thread.scratch + GRAIN_SCRATCH + offset;
}

/** scale_lut for every sample, as a fraction of 1 << 15. */
function fillScales(scales: usize, scaling: usize, scalingShift: i32): void {
  const extraBits = bitDepth() - 8;
  for (let sample = 0; sample <= largestSample(); sample++) {
    const x = sample >> extraBits;
    const start = i32(load<u8>(scaling + x)),
      end = i32(load<u8>(scaling + min(x + 1, 255)));
    const scale = start + roundShift((end - start) * (sample - (x << extraBits)), extraBits);
    store<i16>(scales + 2 * sample, scale << (15 - scalingShift));
  }
}

/** Pairs of an earlier and a later block's grain, blended into the low four lanes. */
// @inline
function blend(pairs: v128, weights: v128): v128 {
  const sums = i32x4.shr_s(i32x4.add(i32x4.dot_i16x8_s(pairs, weights), i32x4.splat(16)), 5);
  const largest = i16x8.splat(i16(largestGrain()));
  return clamp16(i16x8.narrow_i32x4_s(sums, sums), v128.not(largest), largest);
}

/** Copies rows of a block's grain. `left` is where that of the block before it goes on, or 0. */
function blendWithLeft(to: usize, grain: usize, left: usize, rows: i32, subX: i32): void {
  copyBlock(to, TEMPLATE_STRIDE, grain, TEMPLATE_STRIDE, (2 * BLOCK_SIDE) >> subX, rows);
  if (!left) return;
  const weights = v128.load(OVERLAP_WEIGHTS + 16 * subX);
  for (let at: usize = 0; at < usize(rows) * TEMPLATE_STRIDE; at += TEMPLATE_STRIDE) {
    storeLow64(to + at, blend(zipLow16(v128.load64_zero(left + at), v128.load64_zero(grain + at)), weights));
  }
}

function blendWithAbove(grain: usize, above: usize, subX: i32, subY: i32): void {
  for (let row = 0; row < 2 - subY; row++) {
    const weights = v128.load32_splat(OVERLAP_WEIGHTS + 16 * subY + 4 * row);
    for (let x = 0; x < BLOCK_SIDE >> subX; x += 4) {
      const pairs = zipLow16(v128.load64_zero(grainAt(above, x, row)), v128.load64_zero(grainAt(grain, x, row)));
      storeLow64(grainAt(grain, x, row), blend(pairs, weights));
    }
  }
}

/** Where a block's piece of a template starts. `state` is RandomRegister. */
// @inline
function pieceOf(plane: i32, state: i32, subX: i32, subY: i32): usize {
  const x = state >> 12,
    y = (state >> 8) & 15;
  return grainAt(scratchAt(TEMPLATES + plane * TEMPLATE_BYTES), subX ? 6 + x : 9 + 2 * x, subY ? 6 + y : 9 + 2 * y);
}

// @inline
function lookUp(scales: usize, indices: v128): v128 {
  const offsets = i16x8.add(indices, indices);
  let found = v128.load32_zero(scales + i16x8.extract_lane_u(offsets, 0));
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 1), found, 1);
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 2), found, 2);
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 3), found, 3);
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 4), found, 4);
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 5), found, 5);
  found = v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 6), found, 6);
  return v128.load16_lane(scales + i16x8.extract_lane_u(offsets, 7), found, 7);
}

/** The means of eight pairs of luma samples. The pairs from `wholePairs` on lack their second. */
// @inline
function lumaMeans(at: usize, wholePairs: i32): v128 {
  let even: v128, odd: v128;
  if (WIDE) {
    const left = v128.load(at),
      right = v128.load(at, 16),
      low = i32x4.splat(0xffff);
    even = i16x8.narrow_i32x4_u(v128.and(left, low), v128.and(right, low));
    odd = i16x8.narrow_i32x4_u(i32x4.shr_u(left, 16), i32x4.shr_u(right, 16));
  } else {
    even = v128.and(v128.load(at), i16x8.splat(0xff));
    odd = i16x8.shr_u(v128.load(at), 8);
  }
  if (wholePairs < 8)
    odd = v128.bitselect(odd, even, i16x8.lt_s(v128.load(LANE_INDICES), i16x8.splat(i16(wholePairs))));
  return i16x8.avgr_u(even, odd);
}

/** Adds `rows` rows of grain to the block at `x` and `y`, which count luma samples. */
// @inline
function addGrain(isChroma: bool, job: GrainJob, plane: i32, x: i32, y: i32, rows: i32, grain: usize): void {
  const source = changetype<Frame>(job.source);
  const settings: GrainPlane = planeOf(job, plane);
  const subX = isChroma ? job.subsampling_x : 0,
    subY = isChroma ? job.subsampling_y : 0;
  const scales = scratchAt(SCALES + plane * SCALES_BYTES);
  const lowest = i16x8.splat(i16(settings.lowest)),
    highest = i16x8.splat(i16(settings.highest)),
    largest = i16x8.splat(i16(largestSample()));
  const weights = i32x4.splat(pairOf(settings.lumaWeight, settings.chromaWeight));
  const offset = i16x8.splat(i16(settings.offset));
  const wholePairs = (source.width - x) >> 1;
  const width = (min(source.width - x, BLOCK_SIDE) + subX) >> subX;
  const stride = strideIn(source, plane);
  const toOutput = sampleIn(changetype<Frame>(job.output), plane, 0, 0) - sampleIn(source, plane, 0, 0);

  let line = sampleIn(source, plane, x >> subX, y >> subY);
  let lumaLine = sampleIn(source, 0, x, y);
  for (; rows; rows--, line += stride, lumaLine += source.lumaStride << subY, grain += TEMPLATE_STRIDE) {
    for (let i = 0; i < width; i += 8) {
      const at = line + (i << SAMPLE_SHIFT);
      const samples = loadLanes(at);
      let indices = samples;
      if (isChroma) {
        const lumaAt = lumaLine + (i << (SAMPLE_SHIFT + subX));
        const luma = subX ? lumaMeans(lumaAt, wholePairs - i) : loadLanes(lumaAt);
        const low = i32x4.shr_s(i32x4.dot_i16x8_s(zipLow16(luma, samples), weights), 6);
        const high = i32x4.shr_s(i32x4.dot_i16x8_s(zipHigh16(luma, samples), weights), 6);
        indices = i16x8.max_s(i16x8.add(i16x8.narrow_i32x4_s(low, high), offset), i16x8.splat(0));
      }
      // Past the frame's edge, samples may be anything.
      if (isChroma || WIDE) indices = i16x8.min_u(indices, largest);
      const noise = i16x8.q15mulr_sat_s(v128.load(grain + 2 * i), lookUp(scales, indices));
      const results = clamp16(i16x8.add(samples, noise), lowest, highest);
      if (WIDE) v128.store(at + toOutput, results);
      else storeLow64(at + toOutput, i8x16.narrow_i16x8_u(results, results));
    }
  }
}

function addGrainToStripe(job: GrainJob, plane: i32, y: i32, rows: i32): void {
  const subX = plane ? job.subsampling_x : 0,
    subY = plane ? job.subsampling_y : 0;
  const pastRight: usize = (2 * BLOCK_SIDE) >> subX,
    pastBottom: usize = (BLOCK_SIDE >> subY) * TEMPLATE_STRIDE;
  let state = stripeSeed(job, y / BLOCK_SIDE),
    stateAbove = stripeSeed(job, y / BLOCK_SIDE - 1);
  let left: usize = 0,
    aboveLeft: usize = 0;
  for (let x = 0; x < changetype<Frame>(job.source).width; x += BLOCK_SIDE) {
    state = shuffled(state);
    let grain = pieceOf(plane, state, subX, subY);
    if (job.overlap_flag) {
      blendWithLeft(scratchAt(BLENDED), grain, left, rows, subX);
      left = grain + pastRight;
      grain = scratchAt(BLENDED);
    }
    if (job.overlap_flag && y) {
      stateAbove = shuffled(stateAbove);
      const above = pieceOf(plane, stateAbove, subX, subY) + pastBottom;
      blendWithLeft(grain + pastRight, above, aboveLeft, 2 - subY, subX);
      aboveLeft = above + pastRight;
      blendWithAbove(grain, grain + pastRight, subX, subY);
    }
    if (plane) addGrain(true, job, plane, x, y, rows, grain);
    else addGrain(false, job, 0, x, y, rows, grain);
  }
}

/** Follows the progress of its source. */
export function applyGrain(grainJob: usize): void {
  const job = changetype<GrainJob>(grainJob);
  const source = changetype<Frame>(job.source);
  Depth.bits = job.BitDepth;
  for (let plane = 0; plane < job.NumPlanes; plane++) {
    const settings = planeOf(job, plane);
    if (!settings.hasGrain) continue;
    const subX = plane ? job.subsampling_x : 0,
      subY = plane ? job.subsampling_y : 0;
    const template = scratchAt(TEMPLATES + plane * TEMPLATE_BYTES);
    fillWithNoise(job, plane, template, subX, subY);
    correlate(
      job,
      settings.weights,
      template,
      plane && planeOf(job, 0).hasGrain ? scratchAt(TEMPLATES) : 0,
      subX,
      subY,
    );
    fillScales(scratchAt(SCALES + plane * SCALES_BYTES), settings.scaling, job.ScalingShift);
  }

  for (let y = 0; y < source.height; y += BLOCK_SIDE) {
    const lines = min(source.height - y, BLOCK_SIDE);
    awaitProgress(job.source + offsetof<Frame>('finalLines'), y + lines);
    for (let plane = 0; plane < job.NumPlanes; plane++) {
      const subX = plane ? job.subsampling_x : 0,
        subY = plane ? job.subsampling_y : 0;
      const rows = (lines + subY) >> subY;
      if (planeOf(job, plane).hasGrain) addGrainToStripe(job, plane, y, rows);
      else {
        const to = sampleIn(changetype<Frame>(job.output), plane, 0, y >> subY);
        const stride = strideIn(source, plane);
        const bytes = ((source.width + subX) >> subX) << SAMPLE_SHIFT;
        copyBlock(to, stride, sampleIn(source, plane, 0, y >> subY), stride, bytes, rows);
      }
    }
  }
}
