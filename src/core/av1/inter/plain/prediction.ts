// 7.11.3 sample by sample, as the specification has it, for a block that takes nothing from its neighbours.
// Only the tables, the wedges and the shear are shared with the kernels.

import { clip3 } from '../../../common/math';
import { mvX, mvY } from '../../../common/vectors';
import {
  bitDepth,
  largestSample,
  loadSample,
  roundShift,
  SAMPLE_SHIFT,
  storeSample,
} from '../../../superblock/samples';
import { Block } from '../../records';
import { job, Pic, referenceOf, relativeDistance, sampleAt } from '../../state';
import { Frame, Reference } from '../../structures';
import { CompoundType, InterIntraMode, InterpolationFilter, RefFrame, WarpType } from '../../symbols';
import { Mask, useWedge } from '../masks';
import { halvedFilters, intraWeights, warpFilters } from '../tables';
import { roundShiftLong, setUpShear, Shear, WarpModel } from '../warp-model';

const DISTANCE_RATIOS = memory.data<u8>([2, 3, 2, 5, 2, 7]);
const DISTANCE_WEIGHTS = memory.data<u8>([9, 7, 11, 5, 12, 4, 13, 3]);
const LUMA_WEIGHTS = memory.data(128 * 128);

class Plane {
  static index: i32 = 0;
  static subX: i32 = 0;
  static subY: i32 = 0;
  static x: i32 = 0;
  static y: i32 = 0;
  static width: i32 = 0;
  static height: i32 = 0;
  static round0: i32 = 0;
  static round1: i32 = 0;
}

function referenceSample(reference: Reference, x: i32, y: i32): i32 {
  const frame = changetype<Frame>(reference.frame);
  const column = clip3(0, ((frame.width + Plane.subX) >> Plane.subX) - 1, x);
  const row = clip3(0, ((frame.height + Plane.subY) >> Plane.subY) - 1, y);
  const first = Plane.index == 0 ? frame.luma : Plane.index == 1 ? frame.cb : frame.cr;
  return loadSample(first + row * (Plane.index ? frame.chromaStride : frame.lumaStride) + (column << SAMPLE_SHIFT));
}

/** Eight taps along a row, around `x`. */
function rowSum(reference: Reference, taps: usize, x: i32, y: i32): i32 {
  let sum = 0;
  for (let t = 0; t < 8; t++) sum += i32(load<i8>(taps + t)) * referenceSample(reference, x + t - 3, y);
  return sum;
}

function subsampleTaps(type: i32, side: i32, position: i32): usize {
  const kind = side > 4 || type == InterpolationFilter.Bilinear ? type : type == InterpolationFilter.Smooth ? 5 : 4;
  return halvedFilters() + 8 * (16 * kind + ((position >> 6) & 15));
}

function scaledPosition(origin: i32, index: i32, move: i32, subsampling: i32, scale: i32): i32 {
  const base = i64((origin << 4) + ((2 * move) >> subsampling) + 8) * scale - (8 << 14);
  return i32(roundShiftLong(base, 8)) + 32 + index * roundShift(scale, 4);
}

function translatedSample(block: Block, reference: Reference, mv: u32, column: i32, row: i32): i32 {
  const x = scaledPosition(Plane.x, column, mvX(mv), Plane.subX, reference.xScale);
  const y = scaledPosition(Plane.y, row, mvY(mv), Plane.subY, reference.yScale);
  const across = subsampleTaps(block.horizontalFilter, Plane.width, x);
  const down = subsampleTaps(block.verticalFilter, Plane.height, y);
  let sum = 0;
  for (let t = 0; t < 8; t++) {
    const intermediate = roundShift(2 * rowSum(reference, across, x >> 10, (y >> 10) + t - 3), Plane.round0);
    sum += 2 * i32(load<i8>(down + t)) * intermediate;
  }
  return roundShift(sum, Plane.round1);
}

function warpTaps(phase: i32): usize {
  return warpFilters() + 8 * (roundShift(phase, 10) + 64);
}

function warpedSample(reference: Reference, model: WarpModel, column: i32, row: i32): i32 {
  const srcX = i64((Plane.x + (column & ~7) + 4) << Plane.subX);
  const srcY = i64((Plane.y + (row & ~7) + 4) << Plane.subY);
  const x4 = i32((srcX * model.xPerX + srcY * model.xPerY + model.x) >> Plane.subX);
  const y4 = i32((srcX * model.yPerX + srcY * model.yPerY + model.y) >> Plane.subY);
  const right = (column & 7) - 4;
  const below = (row & 7) - 4;
  const down = warpTaps((y4 & 0xffff) + Shear.gamma * right + Shear.delta * below);
  let sum = 0;
  for (let t = 0; t < 8; t++) {
    const line = below + t - 3;
    const across = warpTaps((x4 & 0xffff) + Shear.alpha * right + Shear.beta * line);
    const intermediate = roundShift(rowSum(reference, across, (x4 >> 16) + right, (y4 >> 16) + line), Plane.round0);
    sum += i32(load<i8>(down + t)) * intermediate;
  }
  return roundShift(sum, Plane.round1);
}

/** The block's mode is taken to be a global one. */
function predictedSample(block: Block, refFrame: i32, mv: u32, column: i32, row: i32): i32 {
  const reference = referenceOf(refFrame);
  const model = changetype<WarpModel>(changetype<usize>(reference) + offsetof<Reference>('gm_params0'));
  const isUnscaled = reference.xScale == 1 << 14 && reference.yScale == 1 << 14;
  const mayWarp = min(Plane.width, Plane.height) >= 8 && reference.gmType > WarpType.Translation && isUnscaled;
  if (mayWarp && setUpShear(model)) return warpedSample(reference, model, column, row);
  return translatedSample(block, reference, mv, column, row);
}

function forwardWeight(block: Block): i32 {
  const d1 = min(abs(relativeDistance(referenceOf(block.ref0).orderHint, job().OrderHint)), 31);
  const d0 = min(abs(relativeDistance(referenceOf(block.ref1).orderHint, job().OrderHint)), 31);
  const order = i32(d0 <= d1);
  let step = d0 && d1 ? 0 : 3;
  for (; step < 3; step++) {
    const lead =
      d0 * load<u8>(DISTANCE_RATIOS + 2 * step + order) - d1 * load<u8>(DISTANCE_RATIOS + 2 * step + 1 - order);
    if (order ? lead > 0 : lead < 0) break;
  }
  return load<u8>(DISTANCE_WEIGHTS + 2 * step + order);
}

function intraWeight(mode: InterIntraMode, column: i32, row: i32): i32 {
  if (mode == InterIntraMode.Dc) return 32;
  const index = mode == InterIntraMode.Vertical ? row : mode == InterIntraMode.Horizontal ? column : min(row, column);
  return load<u8>(intraWeights() + (index * 128) / max(Plane.width, Plane.height));
}

function lumaWeight(block: Block, column: i32, row: i32, difference: i32): i32 {
  if (block.compoundType == CompoundType.Wedge) {
    useWedge(block, block.ref1 == RefFrame.Intra ? 0 : block.maskSign);
    return load<u8>(Mask.at + row * Mask.stride + column);
  }
  const weight = min(38 + roundShift(abs(difference), bitDepth() - 8 + 14 - Plane.round0 - Plane.round1) / 16, 64);
  return block.maskSign ? 64 - weight : weight;
}

/** Of the first prediction, or of the intra one, out of 64. */
function weightAt(block: Block, column: i32, row: i32, difference: i32): i32 {
  if (block.compoundType == CompoundType.Average) return 32;
  if (block.compoundType == CompoundType.Distance) return 4 * forwardWeight(block);
  if (block.compoundType == CompoundType.Intra) return intraWeight(block.interIntraMode, column, row);
  const at = LUMA_WEIGHTS + 128 * (row << Plane.subY) + (column << Plane.subX);
  if (Plane.index == 0) store<u8>(at, lumaWeight(block, column, row, difference));
  let sum = 0;
  for (let y = 0; y <= Plane.subY; y++) for (let x = 0; x <= Plane.subX; x++) sum += load<u8>(at + 128 * y + x);
  return roundShift(sum, Plane.subX + Plane.subY);
}

function finalSample(block: Block, column: i32, row: i32, present: i32): i32 {
  const first = predictedSample(block, block.ref0, block.mv0, column, row);
  if (block.ref1 == RefFrame.None) return first;
  if (block.ref1 == RefFrame.Intra) {
    const intra = weightAt(block, column, row, 0);
    return roundShift(intra * present + (64 - intra) * clip3(0, largestSample(), first), 6);
  }
  const second = predictedSample(block, block.ref1, block.mv1, column, row);
  const weight = weightAt(block, column, row, first - second);
  return roundShift(weight * first + (64 - weight) * second, 6 + 14 - Plane.round0 - Plane.round1);
}

export function predictPlainly(block: Block): void {
  Plane.round0 = bitDepth() == 12 ? 5 : 3;
  Plane.round1 = block.ref1 > RefFrame.Intra ? 7 : 14 - Plane.round0;
  for (Plane.index = 0; Plane.index < (block.hasChroma ? 3 : 1); Plane.index++) {
    Plane.subX = Plane.index ? Pic.subX : 0;
    Plane.subY = Plane.index ? Pic.subY : 0;
    Plane.x = (4 * i32(block.column)) >> Plane.subX;
    Plane.y = (4 * i32(block.row)) >> Plane.subY;
    Plane.width = (4 * i32(block.w4)) >> Plane.subX;
    Plane.height = (4 * i32(block.h4)) >> Plane.subY;
    for (let row = 0; row < Plane.height; row++) {
      for (let column = 0; column < Plane.width; column++) {
        const at = sampleAt(Plane.index, Plane.x + column, Plane.y + row);
        storeSample(at, clip3(0, largestSample(), finalSample(block, column, row, loadSample(at))));
      }
    }
  }
}
