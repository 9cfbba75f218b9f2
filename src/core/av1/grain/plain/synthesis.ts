// 7.18.3.3 to 7.18.3.5, one sample at a time.

import { clip3 } from '../../../common/math';
import { bitDepth, Depth, largestSample, loadSample, roundShift, storeSample } from '../../../superblock/samples';
import { sampleIn } from '../../state';
import { Frame } from '../../structures';
import { GrainJob } from '../structures';
import { fillWithNoise, grainAt, largestGrain, lumaGrainAt, MARGIN, planeOf, shuffled, stripeSeed } from '../templates';
import { TEMPLATE_BYTES, templateHeight, templateWidth } from '../templates';

const TEMPLATES = memory.data(i32(3 * TEMPLATE_BYTES), 2);

class Plane {
  static template: usize = 0;
  static subX: i32 = 0;
  static subY: i32 = 0;
}

function clipGrain(grain: i32): i32 {
  return clip3(-largestGrain() - 1, largestGrain(), grain);
}

function templateAt(x: i32, y: i32): i32 {
  return load<i16>(grainAt(Plane.template, x, y));
}

function correlate(job: GrainJob, plane: i32): void {
  for (let y = MARGIN; y < templateHeight(Plane.subY); y++) {
    for (let x = MARGIN; x < templateWidth(Plane.subX) - MARGIN; x++) {
      let sum = 0;
      for (let tap = 0; tap < 28; tap++) {
        const weight = i32(load<i16>(planeOf(job, plane).weights + 2 * tap));
        if (tap < 27) sum += weight * templateAt(x - MARGIN + (tap % 8), y - MARGIN + tap / 8);
        else if (plane && planeOf(job, 0).hasGrain)
          sum += weight * lumaGrainAt(TEMPLATES, x, y, Plane.subX, Plane.subY);
      }
      const grain = clipGrain(templateAt(x, y) + roundShift(sum, job.ar_coeff_shift));
      store<i16>(grainAt(Plane.template, x, y), grain);
    }
  }
}

function blockGrain(job: GrainJob, stripe: i32, block: i32, x: i32, y: i32): i32 {
  let state = stripeSeed(job, stripe);
  for (let i = 0; i <= block; i++) state = shuffled(state);
  const offsetX = state >> 12,
    offsetY = (state >> 8) & 15;
  return templateAt(x + (Plane.subX ? 6 + offsetX : 9 + 2 * offsetX), y + (Plane.subY ? 6 + offsetY : 9 + 2 * offsetY));
}

function overlap(earlier: i32, later: i32, place: i32, subsampling: i32): i32 {
  if (subsampling) return clipGrain(roundShift(23 * earlier + 22 * later, 5));
  return clipGrain(roundShift(place ? 17 * earlier + 27 * later : 27 * earlier + 17 * later, 5));
}

/** NoiseStripe */
function stripeGrain(job: GrainJob, stripe: i32, x: i32, y: i32): i32 {
  const width = 32 >> Plane.subX;
  const grain = blockGrain(job, stripe, x / width, x % width, y);
  if (!job.overlap_flag || x < width || x % width >= 2 - Plane.subX) return grain;
  return overlap(blockGrain(job, stripe, x / width - 1, (x % width) + width, y), grain, x % width, Plane.subX);
}

/** NoiseImage */
function imageGrain(job: GrainJob, x: i32, y: i32): i32 {
  const height = 32 >> Plane.subY;
  const grain = stripeGrain(job, y / height, x, y % height);
  if (!job.overlap_flag || y < height || y % height >= 2 - Plane.subY) return grain;
  return overlap(stripeGrain(job, y / height - 1, x, (y % height) + height), grain, y % height, Plane.subY);
}

/** scale_lut */
function scaleOf(scaling: usize, index: i32): i32 {
  const shift = bitDepth() - 8;
  const x = index >> shift;
  const start = i32(load<u8>(scaling + x));
  return x == 255
    ? start
    : start + roundShift((i32(load<u8>(scaling + x + 1)) - start) * (index - (x << shift)), shift);
}

function withGrain(job: GrainJob, plane: i32, x: i32, y: i32): i32 {
  const source = changetype<Frame>(job.source);
  const settings = planeOf(job, plane);
  const sample = loadSample(sampleIn(source, plane, x, y));
  if (!settings.hasGrain) return sample;
  let index = sample;
  if (plane) {
    const lumaX = x << Plane.subX,
      lumaY = y << Plane.subY;
    const next = loadSample(sampleIn(source, 0, min(lumaX + Plane.subX, source.width - 1), lumaY));
    const luma = roundShift(loadSample(sampleIn(source, 0, lumaX, lumaY)) + next, 1);
    const combined = luma * settings.lumaWeight + sample * settings.chromaWeight;
    index = clip3(0, largestSample(), (combined >> 6) + settings.offset);
  }
  const noise = roundShift(scaleOf(settings.scaling, index) * imageGrain(job, x, y), job.ScalingShift);
  return clip3(settings.lowest, settings.highest, sample + noise);
}

export function applyGrainPlainly(grainJob: usize): void {
  const job = changetype<GrainJob>(grainJob);
  const output = changetype<Frame>(job.output);
  Depth.bits = job.BitDepth;
  for (let plane = 0; plane < job.NumPlanes; plane++) {
    Plane.template = TEMPLATES + plane * TEMPLATE_BYTES;
    Plane.subX = plane ? job.subsampling_x : 0;
    Plane.subY = plane ? job.subsampling_y : 0;
    fillWithNoise(job, plane, Plane.template, Plane.subX, Plane.subY);
    correlate(job, plane);
    for (let y = 0; y < (output.height + Plane.subY) >> Plane.subY; y++) {
      for (let x = 0; x < (output.width + Plane.subX) >> Plane.subX; x++) {
        storeSample(sampleIn(output, plane, x, y), withGrain(job, plane, x, y));
      }
    }
  }
}
