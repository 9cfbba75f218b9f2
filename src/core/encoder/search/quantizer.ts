// Chooses the levels of one transform block by cost: each level, then whole sub-blocks, then the last position.
// Costs here are in bits, and relative to leaving all levels zero.

import { Context } from '../../hevc/contexts';
import { scanOf, sigContexts, SigPattern } from '../../hevc/scan-order';
import { Thread } from '../../hevc/state';
import { floorLog2 } from '../../common/math';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { scanCoefficients } from '../kernels/forward-transform';
import { LEVEL_COSTS, SCANNED, SIG_PLACES, SUB_BLOCK_COSTS } from '../memory-map';
import { binBits, costsOf, Counted, Counting } from '../syntax/bins';
import {
  codedNeighbours,
  contextSetOf,
  firstSigContext,
  FLAGGED_LEVELS,
  hidesSign,
  nextRice,
  putLastPosition,
  remainderBits,
  significanceOf,
} from '../syntax/residual-coding';
import { Block, levelsOf } from '../units';
import { IMPOSSIBLE } from './cost';

export class Quantizer {
  /** From a coefficient to its level before rounding. */
  static scale: f32 = 0;
  /** The bits that an error of one level is worth. */
  static errorWeight: f32 = 0;
  /** By how much the chosen levels change the squared error, in levels. */
  static errorChange: f32 = 0;
}

/** Whether the sub-block chosen last has a level above 1. */
let hasGreater1 = false;

/** A sub-block whose coefficients all stay below this many levels is never worth its bits. */
const LEAST_USEFUL: f32 = 0.62;
const LARGEST_LEVEL = 32766;

// @inline
function coefficientAt(step: i32): i32 {
  return load<i16>(Thread.scratch + SCANNED + 2 * step);
}

// @inline
function exactLevel(step: i32): f32 {
  return f32(abs(coefficientAt(step))) * Quantizer.scale;
}

/** The change in squared error from zero to `level`. */
// @inline
function errorChange(exact: f32, level: i32): f32 {
  return f32(level) * (f32(level) - 2 * exact);
}

/** Fills the levels of a block that has its size and scan, from `TRANSFORMED`. Returns whether any is not zero. */
export function chooseLevels(block: Block, isChroma: i32): bool {
  const log2Size = block.log2Size;
  const scan = block.scan;
  const threshold = i32(LEAST_USEFUL / Quantizer.scale);
  const useful = scanCoefficients(log2Size, scan, min(threshold, i16.MAX_VALUE));
  if (!useful) return false;
  let last = (63 - i32(clz(useful))) * 16 + 15;
  while (abs(coefficientAt(last)) <= threshold) last--;

  let total: f32 = 0;
  let coded: u64 = 0;
  let hadGreater1 = false;
  for (let subBlock = last >> 4; subBlock >= 0; subBlock--) {
    const levels = levelsOf(block) + (subBlock << 5);
    const place = i32(load<u8>(scanOf(scan, log2Size - 2) + subBlock));
    const prevCsbf = codedNeighbours(coded, place);
    const isLast = subBlock == last >> 4;
    clearSubBlock(levels);
    let cost = IMPOSSIBLE;
    if ((useful >> subBlock) & 1 || subBlock == 0) {
      const contextSet = contextSetOf(isChroma, subBlock, hadGreater1);
      cost = chooseSubBlock(block, isChroma, isLast ? last : subBlock * 16 + 15, prevCsbf, contextSet);
    }
    if (!isLast && subBlock > 0) {
      const context = Context.CodedSubBlockFlag + isChroma * 2 + i32(prevCsbf != 0);
      cost += binBits(context, true);
      if (cost >= binBits(context, false) || !significanceOf(levels)) {
        cost = binBits(context, false);
        clearSubBlock(levels);
      }
    }
    if (significanceOf(levels)) {
      coded |= u64(1) << place;
      hadGreater1 = hasGreater1;
    }
    store<f32>(Thread.scratch + SUB_BLOCK_COSTS + 4 * subBlock, cost);
    total += cost;
  }
  last = chooseLast(block, isChroma, last, total);
  if (last < 0) return false;
  finishLevels(block, last);
  return true;
}

// @inline
function clearSubBlock(levels: usize): void {
  v128.store(levels, i16x8.splat(0));
  v128.store(levels, i16x8.splat(0), 16);
}

/** Sets the magnitudes from step `from` back to the start of its sub-block. Returns their cost. */
function chooseSubBlock(block: Block, isChroma: i32, from: i32, prevCsbf: i32, contextSet: i32): f32 {
  countWork(Step.Levels, (from & 15) + 1);
  const scratch = Thread.scratch;
  const sigCosts = costsOf(firstSigContext(block.log2Size, isChroma, block.scan, from >> 4));
  const offsets = sigContexts(block.scan, block.log2Size == 2 ? SigPattern.Block4x4 : prevCsbf);
  const greater1Costs = costsOf(Context.CoeffAbsLevelGreater1Flag + contextSet * 4);
  const greater2Costs = costsOf(Context.CoeffAbsLevelGreater2Flag + contextSet);
  const weight = Quantizer.errorWeight;
  let total: f32 = 0;
  let count = 0;
  let rice = 0;
  let greater1Ctx = 1;
  for (let step = from; step >= (from & ~15); step--) {
    const sig = step ? sigCosts + load<u8>(offsets + (step & 15)) : costsOf(Context.SigCoeffFlag + isChroma * 27);
    const exact = exactLevel(step);
    let cost = load<f32>(sig);
    if (exact > 0.5) {
      const greater1 = greater1Costs + (greater1Ctx << 3);
      const base = count >= FLAGGED_LEVELS ? 1 : greater1Ctx ? 3 : 2;
      const nearest = min(i32(exact + 0.5), LARGEST_LEVEL);
      let best = 0;
      for (let level = max(nearest - 1, 1); level <= nearest; level++) {
        let bits = load<f32>(sig, 4) + 1;
        if (base > 1) bits += load<f32>(greater1 + (i32(level > 1) << 2));
        if (base > 2 && level > 1) bits += load<f32>(greater2Costs + (i32(level > 2) << 2));
        if (level >= base) bits += f32(remainderBits(level - base, rice));
        const levelCost = bits + weight * errorChange(exact, level);
        if (levelCost >= cost) continue;
        cost = levelCost;
        best = level;
      }
      if (best) {
        store<i16>(levelsOf(block) + 2 * step, best);
        if (best >= base) rice = nextRice(rice, best);
        if (base == 3) greater1Ctx = best > 1 ? 0 : min(greater1Ctx + 1, 3);
        count++;
      }
    }
    store<f32>(scratch + LEVEL_COSTS + 4 * step, cost);
    store<usize>(scratch + SIG_PLACES + 4 * step, sig);
    total += cost;
  }
  hasGreater1 = greater1Ctx == 0;
  return total;
}

/** Tries dropping the levels of 1 at the end. Returns the step of the last one to keep, or -1. */
function chooseLast(block: Block, isChroma: i32, from: i32, total: f32): i32 {
  let best = -1;
  let bestCost: f32 = 0;
  for (let subBlock = from >> 4; subBlock >= 0; subBlock--) {
    total -= load<f32>(Thread.scratch + SUB_BLOCK_COSTS + 4 * subBlock);
    let cost = total;
    const significant = significanceOf(levelsOf(block) + (subBlock << 5));
    if (!significant) continue;
    const first = subBlock * 16;
    const end = first + floorLog2(significant);
    for (let step = first; step <= end; step++) cost += load<f32>(Thread.scratch + LEVEL_COSTS + 4 * step);
    for (let step = end; step >= first; step--) {
      const level = load<i16>(levelsOf(block) + 2 * step);
      if (level) {
        Counted.bits = cost - load<f32>(load<usize>(Thread.scratch + SIG_PLACES + 4 * step), 4);
        if (Counted.bits < bestCost) putLastPosition<Counting>(step, block.log2Size, isChroma, block.scan);
        if (Counted.bits < bestCost) {
          bestCost = Counted.bits;
          best = step;
        }
        if (level > 1) return best;
      }
      cost -= load<f32>(Thread.scratch + LEVEL_COSTS + 4 * step);
    }
  }
  return best;
}

/** Cuts the magnitudes off after `last`, and gives them their signs. */
function finishLevels(block: Block, last: i32): void {
  const levels = levelsOf(block);
  for (let step = last + 1; step & 15; step++) store<i16>(levels + 2 * step, 0);
  let change: f32 = 0;
  for (let first = 0; first <= last; first += 16) {
    const significant = significanceOf(levels + 2 * first);
    if (significant && hidesSign(significant)) hideSign(levels, first + ctz(significant), min(first + 15, last));
    for (let rest = significanceOf(levels + 2 * first); rest; rest &= rest - 1) {
      const step = first + ctz(rest);
      const level = i32(load<i16>(levels + 2 * step));
      change += errorChange(exactLevel(step), level);
      store<i16>(levels + 2 * step, coefficientAt(step) < 0 ? -level : level);
      block.last = step;
    }
  }
  Quantizer.errorChange = change;
}

/** About how many bits more a magnitude takes than the one below it. */
// @inline
function bitsToReach(level: i32, step: i32): f32 {
  if (level > 1) return level == 2 ? 2 : 1.2;
  const sig = load<usize>(Thread.scratch + SIG_PLACES + 4 * step);
  return load<f32>(sig, 4) - load<f32>(sig) + 1.6;
}

/** Makes the sum of a sub-block's magnitudes odd if its first level, at `hidden`, is negative, and else even. */
function hideSign(levels: usize, hidden: i32, end: i32): void {
  const isNegative = coefficientAt(hidden) < 0;
  let sum = i32(isNegative);
  for (let step = hidden; step <= end; step++) sum += load<i16>(levels + 2 * step);
  if (!(sum & 1)) return;

  let bestCost = IMPOSSIBLE;
  let bestStep = hidden;
  let bestLevel = 0;
  for (let step = hidden & ~15; step <= end; step++) {
    // A new first level would take over the hidden sign.
    if (step < hidden && coefficientAt(step) < 0 != isNegative) continue;
    const level = i32(load<i16>(levels + 2 * step));
    const excess = (f32(level) - exactLevel(step)) * 2;
    const up = Quantizer.errorWeight * (1 + excess) + bitsToReach(level + 1, step);
    const mayFall = level > i32(step == hidden);
    const down = mayFall ? Quantizer.errorWeight * (1 - excess) - bitsToReach(level, step) : IMPOSSIBLE;
    if (min(up, down) >= bestCost) continue;
    bestCost = min(up, down);
    bestStep = step;
    bestLevel = up < down ? level + 1 : level - 1;
  }
  store<i16>(levels + 2 * bestStep, bestLevel);
}
