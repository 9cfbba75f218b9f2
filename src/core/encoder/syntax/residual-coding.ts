// 7.3.8.11: writes the levels of one transform block.

import { Context } from '../../hevc/contexts';
import { Scan, scanOf, sigContexts, SigPattern } from '../../hevc/scan-order';
import { job } from '../../hevc/state';
import { floorLog2 } from '../../common/math';
import { Block, levelsOf } from '../units';
import { putBin, putBypass, putBypassUnary, putExpGolomb } from './bins';

/** How many levels of a sub-block have a coeff_abs_level_greater1_flag. */
export const FLAGGED_LEVELS = 8;
const LONGEST_RICE_PREFIX = 4;

/** A bit for each of a sub-block's levels that is not zero. */
// @inline
export function significanceOf(levels: usize): i32 {
  const zero = i16x8.splat(0);
  return i8x16.bitmask(i8x16.eq(i8x16.narrow_i16x8_s(v128.load(levels), v128.load(levels, 16)), zero)) ^ 0xffff;
}

// @inline
export function hidesSign(significant: i32): bool {
  return job().sign_data_hiding_enabled_flag != 0 && floorLog2(significant) - ctz(significant) > 3;
}

/** prevCsbf. `coded` has a bit for each sub-block, eight to a line. */
// @inline
export function codedNeighbours(coded: u64, place: i32): i32 {
  const later = u32(coded >> place);
  return ((later >> 1) & u32((place & 7) != 7)) | ((later >> 7) & 2);
}

/** 9.3.4.2.5: the context that `sigContexts` count from. */
// @inline
export function firstSigContext(log2Size: i32, isChroma: i32, scan: Scan, subBlock: i32): i32 {
  const dc = Context.SigCoeffFlag + isChroma * 27;
  if (log2Size == 2) return dc;
  const sizeOffset = log2Size == 3 ? (scan == Scan.Diagonal || isChroma ? 9 : 15) : 21 - 9 * isChroma;
  return dc + sizeOffset + (subBlock > 0 && !isChroma ? 3 : 0);
}

/** ctxSet of 9.3.4.2.6, counted through luma and chroma. */
// @inline
export function contextSetOf(isChroma: i32, subBlock: i32, hadGreater1: bool): i32 {
  return (isChroma ? 4 : subBlock > 0 ? 2 : 0) + i32(hadGreater1);
}

// @inline
export function nextRice(rice: i32, magnitude: i32): i32 {
  return min(rice + i32(magnitude > 3 << rice), 4);
}

export function putLevels<W>(block: Block, isChroma: i32): void {
  const log2Size = block.log2Size;
  const scan = block.scan;
  const last = block.last;
  putLastPosition<W>(last, log2Size, isChroma, scan);

  let coded: u64 = 0;
  let hadGreater1 = false;
  for (let subBlock = last >> 4; subBlock >= 0; subBlock--) {
    const levels = levelsOf(block) + (subBlock << 5);
    const significant = significanceOf(levels);
    const place = i32(load<u8>(scanOf(scan, log2Size - 2) + subBlock));
    const prevCsbf = codedNeighbours(coded, place);
    const isLast = subBlock == last >> 4;
    const isSignalled = !isLast && subBlock > 0;
    if (isSignalled) {
      putBin<W>(Context.CodedSubBlockFlag + isChroma * 2 + i32(prevCsbf != 0), significant != 0);
      if (!significant) continue;
    }
    coded |= u64(1) << place;

    const first = firstSigContext(log2Size, isChroma, scan, subBlock);
    const offsets = sigContexts(scan, log2Size == 2 ? SigPattern.Block4x4 : prevCsbf);
    const unknown = isLast ? last & 15 : 16;
    for (let step = unknown - 1; step > 0; step--) {
      putBin<W>(first + (load<u8>(offsets + step) >> 3), ((significant >> step) & 1) != 0);
    }
    if (unknown > 0 && !(isSignalled && significant == 1)) {
      const context = subBlock == 0 ? Context.SigCoeffFlag + isChroma * 27 : first + (load<u8>(offsets) >> 3);
      putBin<W>(context, (significant & 1) != 0);
    }
    if (significant) hadGreater1 = putSubBlock<W>(levels, significant, contextSetOf(isChroma, subBlock, hadGreater1));
  }
}

/** Returns whether some coeff_abs_level_greater1_flag was 1. */
// @inline
function putSubBlock<W>(levels: usize, significant: i32, contextSet: i32): bool {
  let firstGreater1 = -1;
  let signs = 0;
  let count = 0;
  let sum = 0;
  for (let rest = significant; rest; count++) {
    const step = floorLog2(rest);
    const level = i32(load<i16>(levels + 2 * step));
    rest ^= 1 << step;
    signs = signs * 2 + i32(level < 0);
    sum += abs(level);
    if (count >= FLAGGED_LEVELS) continue;
    const greater1Ctx = firstGreater1 < 0 ? min(count + 1, 3) : 0;
    putBin<W>(Context.CoeffAbsLevelGreater1Flag + contextSet * 4 + greater1Ctx, abs(level) > 1);
    if (firstGreater1 < 0 && abs(level) > 1) firstGreater1 = step;
  }
  if (firstGreater1 >= 0) {
    putBin<W>(Context.CoeffAbsLevelGreater2Flag + contextSet, abs(i32(load<i16>(levels + 2 * firstGreater1))) > 2);
  }
  const hidden = i32(hidesSign(significant));
  putBypass<W>(signs >> hidden, count - hidden);
  if (sum > count || count > FLAGGED_LEVELS) putRemainders<W>(levels, significant, firstGreater1);
  return firstGreater1 >= 0;
}

/** 9.3.3.11 */
// @inline
function putRemainders<W>(levels: usize, significant: i32, firstGreater1: i32): void {
  for (let count = 0, rice = 0; significant; count++) {
    const step = floorLog2(significant);
    significant ^= 1 << step;
    const magnitude = abs(i32(load<i16>(levels + 2 * step)));
    const remaining = magnitude - (count >= FLAGGED_LEVELS ? 1 : step == firstGreater1 ? 3 : 2);
    if (remaining < 0) continue;
    const prefix = min(remaining >> rice, LONGEST_RICE_PREFIX);
    putBypassUnary<W>(prefix, LONGEST_RICE_PREFIX);
    if (prefix < LONGEST_RICE_PREFIX) putBypass<W>(remaining & ((1 << rice) - 1), rice);
    else putExpGolomb<W>(remaining - (LONGEST_RICE_PREFIX << rice), rice + 1);
    rice = nextRice(rice, magnitude);
  }
}

/** The length of coeff_abs_level_remaining. */
// @inline
export function remainderBits(remaining: i32, rice: i32): i32 {
  const prefix = remaining >> rice;
  return prefix < LONGEST_RICE_PREFIX ? prefix + 1 + rice : 3 + rice + 2 * floorLog2(prefix - 2);
}

/** 9.3.4.2.3. `last` is a step of the scan. */
export function putLastPosition<W>(last: i32, log2Size: i32, isChroma: i32, scan: Scan): void {
  const outer = i32(load<u8>(scanOf(scan, log2Size - 2) + (last >> 4)));
  const inner = i32(load<u8>(scanOf(scan, 2) + (last & 15)));
  const column = ((outer & 7) << 2) + (inner & 7);
  const row = ((outer >> 3) << 2) + (inner >> 3);
  const x = scan == Scan.Vertical ? row : column;
  const y = scan == Scan.Vertical ? column : row;
  const offset = isChroma ? 15 : 3 * (log2Size - 2) + ((log2Size - 1) >> 2);
  const shift = isChroma ? log2Size - 2 : (log2Size + 1) >> 2;
  putLastPrefix<W>(x, Context.LastSigCoeffXPrefix + offset, shift, 2 * log2Size - 1);
  putLastPrefix<W>(y, Context.LastSigCoeffYPrefix + offset, shift, 2 * log2Size - 1);
  putLastSuffix<W>(x);
  putLastSuffix<W>(y);
}

// @inline
function putLastPrefix<W>(position: i32, context: i32, shift: i32, limit: i32): void {
  const bits = floorLog2(position) - 1;
  const prefix = position < 4 ? position : 2 * bits + (position >> bits);
  for (let bin = 0; bin < prefix; bin++) putBin<W>(context + (bin >> shift), true);
  if (prefix < limit) putBin<W>(context + (prefix >> shift), false);
}

// @inline
function putLastSuffix<W>(position: i32): void {
  const bits = floorLog2(position) - 1;
  if (position >= 4) putBypass<W>(position & ((1 << bits) - 1), bits);
}
