// AssemblyScript, for tests. Each export runs a kernel of intra prediction or of the residual, or else its plain twin.

import { Depth } from '../superblock/samples';
import { averageOfEdges } from './intra/basic';
import { predictFromLuma, predictFromPalette, subsampleLuma } from './intra/colors';
import { EdgeFilter } from './intra/directional';
import { Available } from './intra/edges';
import { angleOf, predictMode } from './intra/modes';
import {
  Area,
  predictFromLumaPlain,
  predictFromPalettePlain,
  predictModePlain,
  predictRecursivelyPlain,
} from './intra/plain/prediction';
import { predictRecursively } from './intra/recursive';
import { Transform } from './records';
import { initAngles } from './residual/butterflies';
import { Quantizer } from './residual/dequantization';
import { addLossless, addResidual } from './residual/inverse-transform';
import { chooseMatrix, FLAT_LEVEL, initMatrices, Matrix } from './residual/matrices';
import { initCosines } from './residual/plain/lines';
import { addResidualPlain } from './residual/plain/residual';
import { txHeightLog2, txWidthLog2 } from './sizes';
import { Pic, Thread } from './state';
import { Mode, TxSize } from './symbols';

export { weightAt } from './residual/matrices';

let isSimd = false;

export function init(scratch: usize, stride: usize): void {
  initAngles();
  initCosines();
  initMatrices();
  Thread.scratch = scratch;
  Area.stride = Pic.lumaStride = stride;
}

export function choose(useSimd: bool, depth: i32, at: usize, size: TxSize, above: i32, left: i32): void {
  isSimd = useSimd;
  Depth.bits = depth;
  Area.at = at;
  Area.w = 4 << txWidthLog2(size);
  Area.h = 4 << txHeightLog2(size);
  Available.above = above;
  Available.left = left;
}

export function byMode(mode: Mode, angleDelta: i32, filter: EdgeFilter): void {
  if (isSimd) predictMode(Area.at, Area.stride, Area.w, Area.h, mode, angleOf(mode, angleDelta), filter);
  else predictModePlain(mode, angleOf(mode, angleDelta), filter);
}

export function recursively(mode: i32): void {
  if (isSimd) predictRecursively(Area.at, Area.stride, Area.w, Area.h, mode);
  else predictRecursivelyPlain(mode);
}

export function fromPalette(colors: usize, map: usize): void {
  if (isSimd) predictFromPalette(Area.at, Area.stride, Area.w, Area.h, colors, map, Area.w);
  else predictFromPalettePlain(colors, map, Area.w);
}

export function fromLuma(luma: usize, subX: i32, subY: i32, knownWidth: i32, knownHeight: i32, alpha: i32): void {
  Pic.subX = subX;
  Pic.subY = subY;
  if (isSimd) {
    subsampleLuma(luma, Area.w, Area.h, knownWidth, knownHeight);
    predictFromLuma(Area.at, Area.stride, Area.w, Area.h, averageOfEdges(Area.at, Area.stride, Area.w, Area.h), alpha);
  } else predictFromLumaPlain(luma, subX, subY, knownWidth, knownHeight, alpha);
}

export function quantize(dc: i32, ac: i32, level: i32, isChroma: bool, size: TxSize): void {
  Quantizer.dc = dc;
  Quantizer.ac = ac;
  Matrix.first = 0;
  if (level < FLAT_LEVEL) chooseMatrix(level, isChroma, txWidthLog2(size), txHeightLog2(size));
}

/** Only the twin can tell that the levels do not conform. */
export function residual(address: usize, isLossless: bool): bool {
  const transform = changetype<Transform>(address);
  if (!isSimd) return addResidualPlain(Area.at, Area.stride, transform, isLossless);
  if (isLossless) addLossless(Area.at, Area.stride, transform);
  else addResidual(Area.at, Area.stride, transform);
  return true;
}
