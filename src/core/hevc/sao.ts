// 8.7.3: sample adaptive offset for a CTB row.
//
// Every CTB must see its neighbours as they were before. So results wait in a block of their own until the next CTB
// is done, and each row saves its last line for the row below.

import { copyBlock, copyVectors } from '../common/copy';
import { filtersAcross } from './deblocking';
import { offsetBands, offsetEdges } from './kernels/sao';
import { SAO_BLOCKS, SAO_STRIDE } from './memory-map';
import { offsetBandsPlain, offsetEdgesPlain } from './plain/sao';
import { EdgeClass, firstNeighbourX, offsetsOf, saoOf, SaoType } from './sao-parameters';
import {
  Ctb,
  ctbAt,
  CuInfo,
  cuInfoAddress,
  depthOfPlane,
  planeCount,
  sampleAddress,
  savedLine,
  shiftXOf,
  shiftYOf,
  strideOf,
  Thread,
} from './state';
import { Job } from './structures';

/** The CTB being filtered, in samples of its plane. */
class Area {
  static result: usize = 0;
  static source: usize = 0;
  static stride: usize = 0;
  static width: i32 = 0;
  static height: i32 = 0;
}

export function offsetRow<S>(picture: Job, row: i32): void {
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) offsetPlane<S>(picture, row, cIdx);
}

function offsetPlane<S>(picture: Job, row: i32, cIdx: i32): void {
  const top = row << picture.CtbLog2SizeY;
  const ctbWidth = 1 << (picture.CtbLog2SizeY - shiftXOf(picture, cIdx));
  const planeWidth = picture.width >> shiftXOf(picture, cIdx);
  const height = min(1 << picture.CtbLog2SizeY, picture.height - top) >> shiftYOf(picture, cIdx);
  const stride: usize = strideOf(picture, cIdx);
  const start = sampleAddress(picture, cIdx, 0, top);
  const lineAbove = savedLine(picture, picture.deblockedLines, ~row & 1, cIdx);
  const lastLine = start + (height - 1) * stride;
  copyVectors(savedLine(picture, picture.deblockedLines, row & 1, cIdx), lastLine, planeWidth * sizeof<S>());

  Area.stride = stride;
  Area.height = height;
  let isWaiting = false;
  for (let column = 0; column <= picture.widthInCtbs; column++) {
    const waitingResult = Area.result;
    const waitingSource = Area.source;
    const waitingWidth = Area.width;
    const isOn = column < picture.widthInCtbs && saoOf(ctbAt(picture, column, row), cIdx).type != SaoType.Off;
    if (isOn) {
      const x = column * ctbWidth;
      Area.result = Thread.scratch + SAO_BLOCKS + (column & 1) * 64 * SAO_STRIDE;
      Area.source = start + x * sizeof<S>();
      Area.width = min(ctbWidth, planeWidth - x);
      offsetCtb<S>(picture, column, row, cIdx, lineAbove + x * sizeof<S>());
    }
    if (isWaiting) copyBlock(waitingSource, stride, waitingResult, SAO_STRIDE, waitingWidth * sizeof<S>(), height);
    isWaiting = isOn;
  }
}

// @inline
function offsetCtb<S>(picture: Job, column: i32, row: i32, cIdx: i32, above: usize): void {
  const ctb = ctbAt(picture, column, row);
  const sao = saoOf(ctb, cIdx);
  const offsets = offsetsOf(sao);
  const depth = depthOfPlane(picture, cIdx);
  if (sao.type == SaoType.Band) {
    if (picture.usesSimd)
      offsetBands<S>(Area.result, Area.source, Area.stride, Area.width, Area.height, offsets, sao.variant);
    else offsetBandsPlain(Area.result, Area.source, Area.stride, Area.width, Area.height, offsets, sao.variant, depth);
  } else {
    if (picture.usesSimd)
      offsetEdges<S>(Area.result, Area.source, Area.stride, above, Area.width, Area.height, offsets, sao.variant);
    else
      offsetEdgesPlain(
        Area.result,
        Area.source,
        Area.stride,
        above,
        Area.width,
        Area.height,
        offsets,
        sao.variant,
        depth,
      );
    const dx = firstNeighbourX(sao.variant);
    const dy = sao.variant == EdgeClass.Horizontal ? 0 : -1;
    restoreBorder<S>(picture, column, row, dx, dy);
    restoreBorder<S>(picture, column, row, -dx, -dy);
  }
  if (changetype<Ctb>(ctb).hasUnfilteredUnits) restoreUnfilteredUnits<S>(picture, column, row, cIdx);
}

// @inline
function isClosed(picture: Job, column: i32, row: i32, dx: i32, dy: i32): bool {
  if (u32(column + dx) >= u32(picture.widthInCtbs) || u32(row + dy) >= u32(picture.heightInCtbs)) return true;
  return !filtersAcross(picture, ctbAt(picture, column, row), ctbAt(picture, column + dx, row + dy));
}

/** Undoes the offset of the samples whose neighbour at (dx, dy) lies in a CTB that they may not look into. */
function restoreBorder<S>(picture: Job, column: i32, row: i32, dx: i32, dy: i32): void {
  const borderX = dx < 0 ? 0 : Area.width - 1;
  const borderY = dy < 0 ? 0 : Area.height - 1;
  if (dx && isClosed(picture, column, row, dx, 0)) restore<S>(borderX, i32(dy < 0), 1, Area.height - abs(dy));
  if (dy && isClosed(picture, column, row, 0, dy)) restore<S>(i32(dx < 0), borderY, Area.width - abs(dx), 1);
  if (dx && dy && isClosed(picture, column, row, dx, dy)) restore<S>(borderX, borderY, 1, 1);
}

function restoreUnfilteredUnits<S>(picture: Job, column: i32, row: i32, cIdx: i32): void {
  const shiftX = shiftXOf(picture, cIdx);
  const shiftY = shiftYOf(picture, cIdx);
  const left = column << picture.CtbLog2SizeY;
  const top = row << picture.CtbLog2SizeY;
  for (let y = 0; y < Area.height; y += 8 >> shiftY) {
    for (let x = 0; x < Area.width; x += 8 >> shiftX) {
      const info = load<u16>(cuInfoAddress(picture, left + (x << shiftX), top + (y << shiftY)));
      if (info & CuInfo.Unfiltered) restore<S>(x, y, 8 >> shiftX, 8 >> shiftY);
    }
  }
}

function restore<S>(left: i32, top: i32, width: i32, height: i32): void {
  for (let y = top; y < top + height; y++) {
    for (let x = left; x < left + width; x++) {
      store<S>(
        Area.result + y * SAO_STRIDE + x * sizeof<S>(),
        load<S>(Area.source + y * Area.stride + x * sizeof<S>()),
      );
    }
  }
}
