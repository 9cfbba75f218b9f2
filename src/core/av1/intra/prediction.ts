// The intra prediction of a block's transforms (5.11.35), and the intra half of an inter-intra block.

import { Block, Palette, paletteColors, Transform } from '../records';
import { txHeightLog2, txWidthLog2 } from '../sizes';
import { sampleAt, strideOf, subXOf, subYOf } from '../state';
import { InterIntraMode, Mode } from '../symbols';
import { averageOfEdges } from './basic';
import { predictFromLuma, predictFromPalette, subsampleLuma } from './colors';
import { EdgeFilter } from './directional';
import { angleOf, predictMode } from './modes';
import { edgeFilterOf, extendAbove, extendLeft, findAvailable } from './neighbours';
import { predictRecursively } from './recursive';

/** MaxLumaW and MaxLumaH */
class LumaEnd {
  static x: i32 = 0;
  static y: i32 = 0;
}

export function predictTransform(at: usize, stride: usize, block: Block, transform: Transform): void {
  const plane: i32 = transform.plane;
  const x: i32 = transform.x;
  const y: i32 = transform.y;
  const width = 4 << txWidthLog2(transform.size);
  const height = 4 << txHeightLog2(transform.size);
  const subX = subXOf(plane);
  const subY = subYOf(plane);
  if (plane == 0) {
    LumaEnd.x = x + width;
    LumaEnd.y = y + height;
  }

  if (plane ? block.paletteSizeUv : block.paletteSizeY) {
    const palette = changetype<Palette>(block.extras);
    const mapStride = 4 * max(i32(block.w4) >> subX, 1);
    const offset = (y - 4 * (i32(block.row) >> subY)) * mapStride + x - 4 * (i32(block.column) >> subX);
    const map = (plane ? palette.chromaMap : palette.lumaMap) + offset;
    predictFromPalette(at, stride, width, height, paletteColors(block.extras, plane), map, mapStride);
    return;
  }

  findAvailable(x, y, width, height, subX, subY);
  const mode: Mode = plane ? block.uvMode : block.yMode;
  if (plane == 0 && block.filterIntra) predictRecursively(at, stride, width, height, block.filterIntra - 1);
  else if (mode == Mode.ChromaFromLuma) {
    // Such a block has one transform in each chroma plane.
    if (plane == 1) {
      const knownWidth = min(width, (LumaEnd.x >> subX) - x);
      subsampleLuma(sampleAt(0, x << subX, y << subY), width, height, knownWidth, (LumaEnd.y >> subY) - y);
    }
    const alpha: i32 = plane == 1 ? block.cflAlphaU : block.cflAlphaV;
    predictFromLuma(at, stride, width, height, averageOfEdges(at, stride, width, height), alpha);
  } else {
    const angle = angleOf(mode, plane ? block.angleDeltaUv : block.angleDeltaY);
    let filter = EdgeFilter.Off;
    if (angle != 0 && angle != 90 && angle != 180) {
      if (angle < 90) extendAbove(block, x, y, width, subX, subY);
      else if (angle > 180) extendLeft(block, x, y, height, subX, subY);
      filter = edgeFilterOf(block, plane, subX, subY);
    }
    predictMode(at, stride, width, height, mode, angle, filter);
  }
}

export function predictIntraHalf(block: Block): void {
  const mode: Mode = i32(block.interIntraMode) == InterIntraMode.Smooth ? Mode.Smooth : block.interIntraMode;
  const planes = block.hasChroma ? 3 : 1;
  for (let plane = 0; plane < planes; plane++) {
    const subX = subXOf(plane);
    const subY = subYOf(plane);
    const x = (4 * i32(block.column)) >> subX;
    const y = (4 * i32(block.row)) >> subY;
    const width = (4 * i32(block.w4)) >> subX;
    const height = (4 * i32(block.h4)) >> subY;
    findAvailable(x, y, width, height, subX, subY);
    predictMode(sampleAt(plane, x, y), strideOf(plane), width, height, mode, angleOf(mode, 0), EdgeFilter.Off);
  }
}
