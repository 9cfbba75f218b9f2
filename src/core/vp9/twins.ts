// An entry for tests, which runs each kernel of reconstruction or its plain twin.

import { Depth, SAMPLE_SHIFT } from '../superblock/samples';
import { initByteFilters } from './inter/byte-filters';
import { interpolate, interpolateScaled } from './inter/interpolation';
import { interpolatePlainly } from './inter/plain/interpolation';
import { predictIntraPlainly } from './intra/plain/prediction';
import { predictIntra } from './intra/prediction';
import { SCRATCH_BYTES } from './memory-map';
import { Transform } from './records';
import { initButterflies } from './residual/butterflies';
import { addLosslessResidual } from './residual/lossless';
import { addResidualPlainly } from './residual/plain/transform';
import { addResidual } from './residual/transform';
import { Pic, sampleAt, Thread } from './state';

class Twins {
  static isPlain: bool = false;
}

/** The scratch memory, and a tile after it, are zeros. */
export function init(scratch: usize, stride: usize): void {
  Thread.scratch = scratch;
  Thread.tile = scratch + SCRATCH_BYTES;
  Pic.lumaStride = stride;
  initButterflies();
  if (RELAXED) initByteFilters();
}

export function choose(isPlain: bool, depth: i32, plane: usize): void {
  Twins.isPlain = isPlain;
  Depth.bits = depth;
  Pic.luma = plane;
}

/** The frame has `columns` and `rows` of 8x8 blocks. */
export function intra(
  record: usize,
  size: i32,
  mode: i32,
  x: i32,
  y: i32,
  hasRight: bool,
  columns: i32,
  rows: i32,
): void {
  const transform = changetype<Transform>(record);
  transform.size = u8(size);
  transform.mode = u8(mode);
  transform.x = u16(x);
  transform.y = u16(y);
  transform.hasRight = hasRight;
  Pic.columns = columns;
  Pic.rows = rows;
  if (Twins.isPlain) predictIntraPlainly(sampleAt(0, x, y), Pic.lumaStride, transform);
  else predictIntra(sampleAt(0, x, y), Pic.lumaStride, transform);
}

/** The levels follow the record. The twin returns whether an intact stream may have them. */
export function residual(
  record: usize,
  size: i32,
  type: i32,
  count: i32,
  dcStep: i32,
  acStep: i32,
  isLossless: bool,
): bool {
  const transform = changetype<Transform>(record);
  transform.size = u8(size);
  transform.type = u8(type);
  transform.count = u16(count);
  if (Twins.isPlain) return addResidualPlainly(Pic.luma, Pic.lumaStride, transform, dcStep, acStep, isLossless);
  if (isLossless) addLosslessResidual(Pic.luma, Pic.lumaStride, transform, dcStep, acStep);
  else addResidual(Pic.luma, Pic.lumaStride, transform, dcStep, acStep);
  return true;
}

/** `from` is where the first tap lies. */
export function inter(
  from: usize,
  width: i32,
  height: i32,
  xFilter: i32,
  yFilter: i32,
  xStep: i32,
  yStep: i32,
  isSecond: bool,
): void {
  const stride = Pic.lumaStride;
  if (Twins.isPlain)
    interpolatePlainly(Pic.luma, from, stride, width, height, xFilter, yFilter, xStep, yStep, isSecond);
  else if (xStep != 16 || yStep != 16)
    interpolateScaled(Pic.luma, stride, from, stride, width, height, xFilter, yFilter, xStep, yStep, isSecond);
  else
    interpolate(
      Pic.luma,
      stride,
      from + 3 * stride + (3 << SAMPLE_SHIFT),
      stride,
      width,
      height,
      xFilter,
      yFilter,
      isSecond,
    );
}
