// 5.11.7, 5.11.22, 5.11.24 and 5.11.42 to 5.11.45: the modes of an intra block.

import { Block } from '../records';
import { job, Pic } from '../state';
import { BlockSize, Mode } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag, readOfMany } from './coder';
import { above, Here, left, sizeGroup } from './neighbours';
import { readPaletteColors } from './palette';
import { cdfAt } from './scratch';

/** Intra_Mode_Context */
const MODE_CLASSES = memory.data<u8>([0, 1, 2, 3, 4, 4, 4, 4, 3, 0, 1, 2, 0]);

export function readIntraModes(block: Block): void {
  const longerSide = max(Here.w4, Here.h4);
  const yMode = readOfMany(job().FrameIsIntra ? keyFrameCdf() : cdfAt(Cdf.YMode, 32 * sizeGroup()), 13);
  block.yMode = u8(yMode);
  block.angleDeltaY = i8(readAngleDelta(block, yMode));
  if (block.hasChroma) {
    const allowsCfl = i32(block.isLossless ? Here.w4 >> Pic.subX <= 1 && Here.h4 >> Pic.subY <= 1 : longerSide <= 8);
    const uvMode = readOfMany(cdfAt(Cdf.UvMode, 32 * (13 * allowsCfl + yMode)), 13 + allowsCfl);
    block.uvMode = u8(uvMode);
    if (uvMode == Mode.ChromaFromLuma) readCflAlphas(block);
    block.angleDeltaUv = i8(readAngleDelta(block, uvMode));
  }
  if (job().allow_screen_content_tools && i32(block.size) >= BlockSize.B8x8 && longerSide <= 16)
    readPaletteColors(block);
  if (yMode != Mode.Dc || !job().enable_filter_intra || block.paletteSizeY || longerSide > 8) return;
  if (readFlag(cdfAt(Cdf.UseFilterIntra, 4 * i32(block.size)))) {
    block.filterIntra = u8(1 + readOfMany(cdfAt(Cdf.FilterIntraMode), 5));
  }
}

// @inline
function keyFrameCdf(): usize {
  const ofAbove = i32(load<u8>(MODE_CLASSES + above().yMode));
  return cdfAt(Cdf.KeyYMode, 32 * (5 * ofAbove + i32(load<u8>(MODE_CLASSES + left().yMode))));
}

// @inline
function readAngleDelta(block: Block, mode: i32): i32 {
  if (i32(block.size) < BlockSize.B8x8 || u32(mode - Mode.Vertical) > u32(Mode.D67 - Mode.Vertical)) return 0;
  return readOfMany(cdfAt(Cdf.AngleDelta, 16 * (mode - Mode.Vertical)), 7) - 3;
}

function readCflAlphas(block: Block): void {
  const signs = readOfMany(cdfAt(Cdf.CflSigns), 8) + 1;
  block.cflAlphaU = i8(readCflAlpha(signs / 3, signs % 3));
  block.cflAlphaV = i8(readCflAlpha(signs % 3, signs / 3));
}

/** A sign is 0 for zero, 1 for negative and 2 for positive. */
function readCflAlpha(sign: i32, otherSign: i32): i32 {
  if (sign == 0) return 0;
  const size = 1 + readOfMany(cdfAt(Cdf.CflAlpha, 32 * (3 * (sign - 1) + otherSign)), 16);
  return sign == 1 ? -size : size;
}
