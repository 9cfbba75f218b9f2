// 7.3.8.11: parses the levels of one transform block into a list. A core that only parses lists nothing.

import { floorLog2 } from '../common/math';
import {
  alignBypass,
  branchOnBinAt,
  contextAddress,
  decodeBinAt,
  decodeBypassBits,
  decodeBypassUnary,
  isFilled,
  PEEK_BITS,
  peekBypass,
  refill,
  takeBinAt,
  takeBypass,
} from './cabac';
import { Context } from './contexts';
import { LEVELS } from './memory-map';
import { coefficientScan, POSITION_SHIFT, Scan, scanIndexOf, scanOf, sigContexts, SigPattern } from './scan-order';
import { depthOfPlane, job, Thread } from './state';

/** An entry of the list: TransCoeffLevel in 32 bits, then its position. */
export const LEVEL_BYTES: usize = 8;
export const LEVEL_POSITION: usize = 4;

/** How a block is coded, beyond its size and scan. */
export enum Coding {
  /** The transform is skipped or bypassed. */
  Untransformed = 1,
  HidesSigns = 2,
}

/** The transform block being parsed. */
class Block {
  static cIdx: i32 = 0;
  static coding: i32 = 0;
  static scan: usize = 0;
  /** 1 if the sub-block before had a level above 1. */
  static hadGreater1: i32 = 0;
}

const TOP_BIT: u32 = 0x80000000;
/** Keeps a damaged stream's levels within 32 bits. */
const MAX_RICE = 20;

/** log2TransformRange */
// @inline
export function transformRange(cIdx: i32): i32 {
  return job().extended_precision_processing_flag ? max(15, depthOfPlane(job(), cIdx) + 6) : 15;
}

/** Returns the end of the list, which starts at `LEVELS`. */
export function parseLevels(log2Size: i32, cIdx: i32, scan: Scan, coding: i32): usize {
  const isChroma = i32(cIdx != 0);
  const last = parseLastPosition(log2Size, isChroma, scan);
  const lastX = last >> POSITION_SHIFT;
  const lastY = last & 31;
  const lastSubBlock = scanIndexOf(scan, log2Size - 2, lastX >> 2, lastY >> 2);
  const lastStep = scanIndexOf(scan, 2, lastX & 3, lastY & 3);

  // 9.3.4.2.5
  const hasSingleContext = (coding & Coding.Untransformed) != 0 && job().transform_skip_context_enabled_flag != 0;
  let fixedPattern = log2Size == 2 ? SigPattern.Block4x4 : 0;
  let dcContext = Context.SigCoeffFlag + isChroma * 27;
  const offsetAt8x8 = select<i32>(9, 15, i32(scan == Scan.Diagonal) | isChroma);
  const sizeOffset = select<i32>(offsetAt8x8, 21 - 9 * isChroma, log2Size == 3);
  if (hasSingleContext) {
    fixedPattern = SigPattern.Single;
    dcContext = Context.SigCoeffFlag + 42 + isChroma;
  }

  Block.cIdx = cIdx;
  Block.coding = coding;
  Block.scan = coefficientScan(scan);
  Block.hadGreater1 = 0;
  let levels = Thread.scratch + LEVELS;
  // A bit for each sub-block, eight to a line.
  let codedSubBlocks: u64 = 0;
  for (let subBlock = lastSubBlock; subBlock >= 0; subBlock--) {
    const place = i32(load<u8>(scanOf(scan, log2Size - 2) + subBlock));
    const later = u32(codedSubBlocks >> place);
    const prevCsbf = i32(((later >> 1) & u32((place & 7) != 7)) | ((later >> 7) & 2));
    const isLast = subBlock == lastSubBlock;
    const isSignalled = (i32(!isLast) & i32(subBlock > 0)) != 0;
    const flagContext = contextAddress(Context.CodedSubBlockFlag + isChroma * 2 + i32(prevCsbf != 0));
    if (isSignalled && !decodeBinAt(flagContext)) continue;
    codedSubBlocks |= u64(1) << place;

    const isLumaAc = i32(subBlock > 0) & (isChroma ^ 1);
    const contexts = contextAddress(dcContext + select<i32>(0, sizeOffset + 3 * isLumaAc, fixedPattern));
    const offsets = sigContexts(scan, fixedPattern ? fixedPattern : prevCsbf);
    const lastContext = select<usize>(contexts + load<u8>(offsets), contextAddress(dcContext), subBlock);
    const unknown = isLast ? lastStep : 16;
    const significant = unknown ? parseSignificance(contexts, offsets, unknown, lastContext, isSignalled) : 1;
    if (significant == 0) break;
    const origin = ((place & 7) << (POSITION_SHIFT + 2)) | ((place >> 3) << 2);
    levels = parseSubBlock(levels, significant, origin, isLumaAc * 2 + isChroma * 4);
  }
  return levels;
}

/** The sig_coeff_flags of the first `count` steps of the scan, a bit each. After fewer than 16 comes the last level. */
// @registers
function parseSignificance(contexts: usize, offsets: usize, count: i32, lastContext: usize, hasSome: bool): i32 {
  // A bit counts the steps on its way to the sign, which saves a register.
  let significant = i32(count < 16) | (TOP_BIT >> (count - 1));
  let step = offsets + count;
  while (significant >= 0) {
    do significant = significant * 2 + takeBinAt(contexts + load<u8>(--step));
    while (significant >= 0 && isFilled());
    refill();
  }
  return hasSome && significant * 2 == 0 ? 1 : significant * 2 + decodeBinAt(lastContext);
}

/** Lists the levels of one sub-block. The masks have a bit for each of them, the first at the top. */
// @registers
function parseSubBlock(levels: usize, significant: i32, origin: i32, firstContextSet: i32): usize {
  const count = popcnt(significant);
  const flagged = min(count, 8);
  const contextSet = firstContextSet + Block.hadGreater1;
  const greater1 = parseGreater1Flags(flagged, contextSet);
  Block.hadGreater1 = i32(greater1 != 0);
  let escaped = greater1 | ((u32.MAX_VALUE >> flagged) & ~(u32.MAX_VALUE >> count));
  let greater2: u32 = 0;
  if (greater1) {
    const first = TOP_BIT >> clz(greater1);
    greater2 = first & -decodeBinAt(contextAddress(Context.CoeffAbsLevelGreater2Flag + contextSet));
    escaped ^= first ^ greater2;
  }
  if (job().cabac_bypass_alignment_enabled_flag && escaped) alignBypass();

  const mayHideSign = i32((Block.coding & Coding.HidesSigns) != 0);
  const signIsHidden = i32(floorLog2(significant) - ctz(significant) > 3) & mayHideSign;
  const signCount = count - signIsHidden;
  const signs = u32(decodeBypassBits(signCount)) << (32 - signCount);
  if (PARSE_ONLY) {
    if (escaped) addRemainders(0, escaped, greater1, greater2);
    return 0;
  }

  const end = listBaseLevels(levels, significant, greater1, signs, Block.scan, origin);
  let sum = count + i32(popcnt(greater1));
  if (escaped) sum += addRemainders(levels, escaped, greater1, greater2);
  const flip = -(sum & signIsHidden);
  store<i32>(end - LEVEL_BYTES, (load<i32>(end - LEVEL_BYTES) ^ flip) - flip);
  return end;
}

/** 9.3.4.2.3 */
// @registers
function parseLastPosition(log2Size: i32, isChroma: i32, scan: Scan): i32 {
  const offset = select<i32>(15, 3 * (log2Size - 2) + ((log2Size - 1) >> 2), isChroma);
  const shift = select<i32>(log2Size - 2, (log2Size + 1) >> 2, isChroma);
  const limit = 2 * log2Size - 1;
  const xPrefix = parseLastPrefix(contextAddress(Context.LastSigCoeffXPrefix + offset), shift, limit);
  const yPrefix = parseLastPrefix(contextAddress(Context.LastSigCoeffYPrefix + offset), shift, limit);
  const x = addLastSuffix(xPrefix);
  const y = addLastSuffix(yPrefix);
  return select<i32>((y << POSITION_SHIFT) | x, (x << POSITION_SHIFT) | y, scan == Scan.Vertical);
}

// @inline
function parseLastPrefix(contexts: usize, shift: i32, limit: i32): i32 {
  let prefix = 0;
  while (branchOnBinAt(contexts + ((prefix >> shift) << 3)) && ++prefix < limit) refill();
  refill();
  return prefix;
}

// @inline
function addLastSuffix(prefix: i32): i32 {
  if (prefix <= 3) return prefix;
  const bits = (prefix >> 1) - 1;
  return ((2 + (prefix & 1)) << bits) + decodeBypassBits(bits);
}

/** 9.3.4.2.6 */
// @inline
function parseGreater1Flags(count: i32, contextSet: i32): u32 {
  const contexts = contextAddress(Context.CoeffAbsLevelGreater1Flag + contextSet * 4);
  // A byte for each flag: greater1Ctx counts up to 3, and stays 0 after a flag that is set.
  let offsets = ((u64(0x03030303) << 32) | 0x03030201) << 3;
  let flags = i32(TOP_BIT >> count);
  do {
    do {
      const flag = takeBinAt(contexts + (u32(offsets) & 255));
      offsets = (offsets >> 8) & (i64(flag) - 1);
      flags = flags * 2 + flag;
    } while (flags >= 0 && isFilled());
    refill();
  } while (flags >= 0);
  return flags << (32 - count);
}

// @inline
function listBaseLevels(entry: usize, significant: i32, greater1: u32, signs: u32, scan: usize, origin: i32): usize {
  do {
    const step = floorLog2(significant);
    const sign = i32(signs) >> 31;
    store<i32>(entry, ((1 + i32(greater1 >> 31)) ^ sign) - sign);
    store<i32>(entry, origin + load<u8>(scan + step), LEVEL_POSITION);
    entry += LEVEL_BYTES;
    greater1 <<= 1;
    signs <<= 1;
    significant ^= 1 << step;
  } while (significant);
  return entry;
}

/** Adds coeff_abs_level_remaining (9.3.3.11) to a sub-block's levels. Returns by how much they grew in all. */
// @inline
function addRemainders(levels: usize, escaped: u32, greater1: u32, greater2: u32): i32 {
  const cIdx = Block.cIdx;
  const isPersistent = job().persistent_rice_adaptation_enabled_flag != 0;
  let statistic: usize = 0;
  let rice = 0;
  if (isPersistent) {
    statistic = contextAddress(Context.StatCoeff) + (cIdx == 0 ? 2 : 0) + (Block.coding & Coding.Untransformed);
    rice = load<u8>(statistic) >> 2;
  }
  const maxRice = isPersistent ? MAX_RICE : 4;
  let sum = 0;
  do {
    const index = clz(escaped);
    const bit = TOP_BIT >> index;
    escaped ^= bit;
    const remaining = parseRemaining(rice, cIdx);
    if (statistic) {
      updateStatCoeff(statistic, remaining);
      statistic = 0;
    }
    const growth = remaining + i32(bit == greater2);
    const magnitude = 1 + i32((greater1 & bit) != 0) + growth;
    if (!PARSE_ONLY) {
      const entry = levels + index * LEVEL_BYTES;
      const sign = load<i32>(entry) >> 31;
      store<i32>(entry, (magnitude ^ sign) - sign);
    }
    sum += growth;
    rice += i32(magnitude > 3 << rice) & i32(rice < maxRice);
  } while (escaped);
  return sum;
}

// @inline
function updateStatCoeff(statistic: usize, remaining: i32): void {
  const value = i32(load<u8>(statistic));
  if (remaining >= 3 << (value >> 2)) store<u8>(statistic, min(value + 1, MAX_RICE * 4));
  else if (2 * remaining < 1 << (value >> 2) && value > 0) store<u8>(statistic, value - 1);
}

// @inline
function parseRemaining(rice: i32, cIdx: i32): i32 {
  const peeked = peekBypass();
  const prefix = i32(clz(~(peeked << (32 - PEEK_BITS))));
  const extension = max(prefix - 3, 0);
  const suffixLength = rice + extension;
  // The limited prefix of extended precision is never shorter than 10.
  if (prefix >= 10 || prefix + 1 + suffixLength > PEEK_BITS) return parseLongRemaining(rice, cIdx);
  const suffix = takeBypass(peeked, prefix + 1 + suffixLength) & ((1 << suffixLength) - 1);
  return ((min(prefix, 3) + (1 << extension) - 1) << rice) + suffix;
}

/** 9.3.3.11 and 9.3.3.12, bin by bin. */
// @inline
function parseLongRemaining(rice: i32, cIdx: i32): i32 {
  const range = transformRange(cIdx);
  const limit = 32 - range;
  const isLimited = job().extended_precision_processing_flag != 0;
  const prefix = decodeBypassUnary(isLimited ? limit : 32);
  const extension = max(prefix - 3, 0);
  const suffixLength = isLimited && prefix == limit ? range : min(rice + extension, PEEK_BITS);
  const remaining = ((min(prefix, 3) + (1 << extension) - 1) << rice) + decodeBypassBits(suffixLength);
  return remaining & 0xffffff;
}
