// 8.4.2 and 8.4.3: the intra prediction modes of a coding unit.

import { hasLeft } from './availability';
import { logPart } from './block-log';
import { decodeBin, decodeBypassBits, decodeBypassUnary } from './cabac';
import { Context } from './contexts';
import { IntraMode } from './intra-tables';
import { ABOVE_INTRA_MODES, LEFT_INTRA_MODES } from './memory-map';
import { Ctu, Cu, CuInfo, cuInfoAt, job, PartMode, Thread } from './state';

// Table 8-2
const CHROMA_MODES = memory.data<u8>([0, 26, 10, 1]);
// Table 8-3
// prettier-ignore
const MODES_422 = memory.data<u8>([
  0, 1, 2, 2, 2, 2, 3, 5, 7, 8, 10, 12, 13, 15, 17, 18, 19, 20, 21, 22, 23, 23, 24, 24, 25, 25, 26, 27, 27, 28, 28, 29, 29, 30, 31,
]);
/** The value of intra_chroma_pred_mode that takes the luma mode. */
export const FOLLOWS_LUMA = 4;
export const EVERY_QUARTER: u32 = 0x01010101;

// @inline
export function parseIntraModes(): void {
  const parts = Cu.partMode == PartMode.PartNxN ? 4 : 1;
  const size = 1 << (Cu.log2Size - i32(parts == 4));
  let probable = 0;
  for (let part = 0; part < parts; part++) probable |= decodeBin(Context.PrevIntraLumaPredFlag) << part;

  let modes: u32 = 0;
  for (let part = 0; part < parts; part++) {
    const x = Cu.x + (part & 1) * size;
    const y = Cu.y + (part >> 1) * size;
    const mode = parseLumaMode(x, y, ((probable >> part) & 1) != 0);
    rememberMode(x, y, size, mode);
    modes |= mode << (part << 3);
    if (job().blockRows) logPart(x, y, size, size, mode, -1, 0);
  }
  Cu.lumaModes = parts == 4 ? modes : modes * EVERY_QUARTER;
  if (job().chromaFormat != 0) parseChromaModes(job().chromaFormat == 3 ? parts : 1);
}

// @inline
export function rememberMode(x: i32, y: i32, size: i32, mode: i32): void {
  remember(LEFT_INTRA_MODES, y, size, mode);
  remember(ABOVE_INTRA_MODES, x, size, mode);
}

/** The latest mode of each row or column of the CTB, in steps of 4, is that of the next block's neighbour. */
// @inline
function remember(modes: usize, position: i32, size: i32, mode: i32): void {
  const steps = i8x16(0, 4, 8, 12, 16, 20, 24, 28, 32, 36, 40, 44, 48, 52, 56, 60);
  const covered = i8x16.eq(v128.and(steps, i8x16.splat(i8(-size))), i8x16.splat(i8(position & Ctu.mask)));
  const at = Thread.scratch + modes;
  v128.store(at, v128.bitselect(i8x16.splat(i8(mode)), v128.load(at), covered));
}

// @inline
function remembered(modes: usize, position: i32): i32 {
  return load<u8>(Thread.scratch + modes + ((position & Ctu.mask) >> 2));
}

/** candModeList, a byte for each entry. */
// @inline
export function probableModes(x: i32, y: i32): i32 {
  const leftHasMode = x != Cu.x || (hasLeft(x) && (cuInfoAt(x - 1, y) & CuInfo.HasIntraMode) != 0);
  const aboveHasMode = y != Cu.y || ((y & Ctu.mask) != 0 && (cuInfoAt(x, y - 1) & CuInfo.HasIntraMode) != 0);
  let first = select<i32>(remembered(LEFT_INTRA_MODES, y), IntraMode.Dc, leftHasMode);
  let second = select<i32>(remembered(ABOVE_INTRA_MODES, x), IntraMode.Dc, aboveHasMode);
  let third: i32 = IntraMode.Vertical;
  if (first != second) {
    third = min(first, second) != IntraMode.Planar ? IntraMode.Planar : first + second > 1 ? IntraMode.Dc : third;
  } else if (first > IntraMode.Dc) {
    second = 2 + ((first + 29) & 31);
    third = 2 + ((first - 1) & 31);
  } else {
    first = IntraMode.Planar;
    second = IntraMode.Dc;
  }
  return first | (second << 8) | (third << 16);
}

// @inline
function parseLumaMode(x: i32, y: i32, isProbable: bool): i32 {
  const probable = probableModes(x, y);
  if (isProbable) return (probable >> (decodeBypassUnary(2) << 3)) & 255;

  const first = probable & 255;
  const second = (probable >> 8) & 255;
  const third = probable >> 16;
  const lowest = min(min(first, second), third);
  const highest = max(max(first, second), third);
  let mode = decodeBypassBits(5);
  mode += i32(mode >= lowest);
  mode += i32(mode >= first + second + third - lowest - highest);
  return mode + i32(mode >= highest);
}

// @inline
export function chromaModeOf(intra_chroma_pred_mode: i32, lumaMode: i32): i32 {
  let mode = lumaMode;
  if (intra_chroma_pred_mode != FOLLOWS_LUMA) {
    const named = i32(load<u8>(CHROMA_MODES + intra_chroma_pred_mode));
    mode = named == lumaMode ? IntraMode.AboveRight : named;
  }
  return job().chromaFormat == 2 ? i32(load<u8>(MODES_422 + mode)) : mode;
}

// @inline
function parseChromaModes(parts: i32): void {
  let modes: u32 = 0;
  let followers: u32 = 0;
  for (let part = 0; part < parts; part++) {
    const choice = decodeBin(Context.IntraChromaPredMode) ? decodeBypassBits(2) : FOLLOWS_LUMA;
    followers |= i32(choice == FOLLOWS_LUMA) << part;
    modes |= chromaModeOf(choice, (Cu.lumaModes >> (part << 3)) & 255) << (part << 3);
  }
  Cu.chromaModes = parts == 4 ? modes : modes * EVERY_QUARTER;
  Cu.chromaFollowsLuma = parts == 4 ? followers : followers * 15;
}
