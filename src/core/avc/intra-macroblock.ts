// 7.3.5.1 and 8.3: the modes of an intra macroblock, and its samples.

import { parseChromaMode, parseIntraMode } from './elements';
import { Has } from './kernels/intra-edges';
import { LargeMode, predict16x16, predictChroma } from './kernels/intra-large';
import { predict4x4, predict8x8, SmallMode } from './kernels/intra-small';
import { Direction, predictAsOldX264 } from './lossless';
import { Qp } from './qp';
import { aboveOf, addFlags, Flag, leftOf, Record, zigzagBlock } from './record';
import {
  decodeChroma,
  decodeLuma16x16,
  decodeLuma4x4,
  decodeLuma8x8,
  lumaAt,
  scaleFor4x4,
  scaleFor8x8,
} from './residual';
import { rightOf } from './samples';
import { keepPrediction, keepsStages } from './stage-copies';
import { Mb, Pic, Plane } from './state';
import { lineAbove, planeOfMacroblock } from './unfiltered-lines';

/** The `Has` that each `SmallMode` and each `LargeMode` needs. */
const SMALL_NEEDS = memory.data<u8>([2, 1, 0, 2, 7, 7, 7, 2, 1]);
const LARGE_NEEDS = memory.data<u8>([2, 17, 0, 23]);

// @inline
function modeAt(entry: usize): i32 {
  return load<i8>(entry, Record.IntraModes);
}

/** 8.3.1.1 and 8.3.2.1 */
export function parseSmallModes(has8x8: bool): void {
  for (let index = 0; index < 16; index += has8x8 ? 4 : 1) {
    const block = zigzagBlock(index);
    const lesser = min(modeAt(leftOf(block, 1)), modeAt(aboveOf(block, 1)));
    const predicted = select<i32>(SmallMode.Dc, lesser, lesser < 0);
    const remaining = parseIntraMode();
    const mode = select<i32>(predicted, remaining + i32(remaining >= predicted), remaining < 0);
    if (has8x8) {
      store<u16>(Mb.record + block, mode * 0x101, Record.IntraModes);
      store<u16>(Mb.record + block + 4, mode * 0x101, Record.IntraModes);
    } else store<u8>(Mb.record + block, mode, Record.IntraModes);
  }
}

export function parseLargeChromaMode(): LargeMode {
  if (!Pic.chromaHeight) return LargeMode.Dc;
  const mode = parseChromaMode();
  addFlags(select<i32>(Flag.HasChromaMode, 0, mode));
  return select<i32>(LargeMode.Plane, LargeMode.Dc - mode, mode == LargeMode.Plane);
}

/** 1 if intra prediction may use that block of a neighbour. */
// @inline
function isUsable(record: usize, block: i32): i32 {
  return i32(modeAt(record + block) >= 0);
}

/** In an MBAFF frame the lines to the left may come from two macroblocks in turns. */
// @inline
function isLeftUsable(block: i32): i32 {
  return isUsable(Mb.left, block) & isUsable(Mb.leftCorner, block);
}

// @inline
function demand(needs: usize, mode: i32, has: i32): void {
  if (i32(load<u8>(needs + mode)) & ~has) Mb.isFaulty = true;
}

export function decodeSmallBlocks(pattern: i32, has8x8: bool): void {
  // A bit for each block.
  const isAboveUsable = isUsable(Mb.above, 12);
  const isRightUsable = isUsable(Mb.aboveRight, 12);
  const left = 0xeeee + isLeftUsable(3) * 0x11 + isLeftUsable(11) * 0x1100;
  const above = 0xfff0 + isAboveUsable * 15;
  let corner = 0xeee0 + isAboveUsable * 14 + isUsable(Mb.aboveLeft, 15);
  corner += (isUsable(Mb.leftCorner, 3) << 4) + (isUsable(Mb.leftCorner, 7) << 8) + (isUsable(Mb.leftCorner, 11) << 12);
  const right = has8x8 ? 0x100 + isAboveUsable + isRightUsable * 4 : 0x5750 + isAboveUsable * 7 + isRightUsable * 8;

  const firstLine = lineAbove(0);
  const stride = Mb.lumaStride;
  if (has8x8) scaleFor8x8();
  else scaleFor4x4(Plane.index);
  for (let index = 0; index < 16; index += has8x8 ? 4 : 1) {
    const block = zigzagBlock(index);
    const mode = modeAt(Mb.record + block);
    const at = lumaAt(block);
    const line = select<usize>(rightOf(firstLine, block << 2), at - stride, block < 4);
    let has = ((left >> block) & 1) * Has.Left + ((above >> block) & 1) * Has.Above;
    has += ((corner >> block) & 1) * Has.Corner + ((right >> block) & 1) * Has.AboveRight;
    demand(SMALL_NEEDS, mode, has);
    if (!PARSE_ONLY) predictSmallBlock(at, stride, line, mode, has, has8x8);
    if (!((pattern >> (index >> 2)) & 1)) continue;
    if (has8x8) decodeLuma8x8(block, mode as Direction);
    else decodeLuma4x4(block, at, mode as Direction);
  }
}

// @inline
function predictSmallBlock(at: usize, stride: usize, line: usize, mode: SmallMode, has: i32, is8x8: bool): void {
  if (is8x8) {
    if (Pic.isWide) predict8x8<u16>(at, stride, line, mode, has, Plane.largest);
    else predict8x8<u8>(at, stride, line, mode, has, 255);
    if (Qp.isLossless) predictAsOldX264(at, stride, line, mode as Direction);
  } else if (Pic.isWide) predict4x4<u16>(at, stride, line, mode, has, Plane.largest);
  else predict4x4<u8>(at, stride, line, mode, has, 255);
  if (keepsStages()) keepPrediction(at, stride, is8x8 ? 8 : 4, is8x8 ? 8 : 4);
}

// @inline
function aroundMacroblock(): i32 {
  const left = isLeftUsable(3) * Has.Left + isLeftUsable(11) * Has.LowerLeft;
  return left + isUsable(Mb.above, 12) * Has.Above + isUsable(Mb.aboveLeft, 15) * Has.Corner;
}

export function decodeLargeLuma(mode: LargeMode, hasAc: bool): void {
  let has = aroundMacroblock();
  demand(LARGE_NEEDS, mode, has);
  if (!(has & Has.LowerLeft)) has &= ~Has.Left;
  if (!PARSE_ONLY) {
    if (Pic.isWide) predict16x16<u16>(Mb.luma, Mb.lumaStride, lineAbove(0), mode, has, Plane.largest);
    else predict16x16<u8>(Mb.luma, Mb.lumaStride, lineAbove(0), mode, has, 255);
    if (keepsStages()) keepPrediction(Mb.luma, Mb.lumaStride, 16, 16);
  }
  decodeLuma16x16(hasAc, mode as Direction);
}

export function decodeIntraChroma(mode: LargeMode, pattern: i32): void {
  const has = aroundMacroblock();
  demand(LARGE_NEEDS, mode, has);
  for (let cIdx = 1; !PARSE_ONLY && cIdx < 3; cIdx++) {
    const at = planeOfMacroblock(cIdx);
    if (Pic.isWide)
      predictChroma<u16>(at, Mb.chromaStride, lineAbove(cIdx), Pic.chromaHeight, mode, has, Pic.largestChroma);
    else predictChroma<u8>(at, Mb.chromaStride, lineAbove(cIdx), Pic.chromaHeight, mode, has, 255);
    if (keepsStages()) keepPrediction(at, Mb.chromaStride, 8, Pic.chromaHeight);
  }
  if (pattern > 15) decodeChroma(pattern > 31, mode as Direction);
}
