// 8.4.1.1 and 8.4.1.3: predicts a vector from the neighbours A (left), B (above) and C (above right, or else above left).
// A neighbour is the address of its vector; one without the list has the vector 0.

import { Rule } from './trace-layout';
import { refIndexAt } from './motion';
import { aboveOf, absent, leftOf, LIST_BYTES, UNAVAILABLE, zigzagBlock } from './record';
import { Mb, Pic } from './state';
import { tracePrediction, traceRule } from './trace';

/** For `predictVector`: no neighbour is preferred. The others are `Rule.PreferredA` to `Rule.PreferredC`. */
export const NO_PREFERENCE = 0;

// @inline
function aboveRightOf(block: i32, width: i32): usize {
  const isBeyond = (block & 3) + width == 4;
  if (block < 4) return select<usize>(Mb.aboveRight + 48, Mb.above + (12 + block + width) * 4, isBeyond);
  const other = block - 4 + width;
  return select<usize>(absent(), Mb.record + other * 4, i32(isBeyond) | i32(zigzagBlock(other) > zigzagBlock(block)));
}

// @inline
function aboveLeftOf(block: i32): usize {
  if (block & 3) return aboveOf(block - 1, 4);
  return select<usize>(Mb.leftCorner + (block - 1) * 4, Mb.aboveLeft + 60, block);
}

// @inline
function neighbourC(block: i32, width: i32): usize {
  const aboveRight = aboveRightOf(block, width);
  return refIndexAt(aboveRight) == UNAVAILABLE ? aboveLeftOf(block) : aboveRight;
}

// @inline
function medianOf(a: usize, b: usize, c: usize): u32 {
  const first = v128.load32_zero(a);
  const second = v128.load32_zero(b);
  const upper = i16x8.min_s(i16x8.max_s(first, second), v128.load32_zero(c));
  return i32x4.extract_lane(i16x8.max_s(i16x8.min_s(first, second), upper), 0);
}

/** The size is in blocks. */
// @inline
export function predictVector(list: i32, block: i32, width: i32, refIndex: i32, preferred: i32): u32 {
  const a = leftOf(block, 4) + list * LIST_BYTES;
  const b = aboveOf(block, 4) + list * LIST_BYTES;
  const c = neighbourC(block, width) + list * LIST_BYTES;
  const matchesA = i32(refIndexAt(a) == refIndex);
  const matchesB = i32(refIndexAt(b) == refIndex);
  const matchesC = i32(refIndexAt(c) == refIndex);
  const isSingle = i32(matchesA + matchesB + matchesC == 1);
  let single = select<usize>(b, select<usize>(c, a, matchesC), matchesB);
  const isLone = i32(refIndexAt(b) == UNAVAILABLE) & i32(refIndexAt(c) == UNAVAILABLE);
  let isPreferred = 0;
  if (preferred != NO_PREFERENCE) {
    const favourite = select<usize>(a, select<usize>(b, c, preferred == Rule.PreferredB), preferred == Rule.PreferredA);
    isPreferred = i32(refIndexAt(favourite) == refIndex);
    single = select<usize>(favourite, single, isPreferred);
  }
  const predictor = select<u32>(load<u32>(single), medianOf(a, b, c), isSingle | isLone | isPreferred);
  if (Pic.isTraced) {
    const only = Rule.OnlyA + matchesB + 2 * matchesC;
    const rule = isPreferred ? preferred : isLone ? Rule.LoneA : isSingle ? only : Rule.Median;
    tracePrediction(list, refIndex, rule, predictor, a, b, c, c != aboveRightOf(block, width) + list * LIST_BYTES);
  }
  return predictor;
}

export function predictWhole(list: i32, refIndex: i32): u32 {
  return predictVector(list, 0, 4, refIndex, NO_PREFERENCE);
}

// @inline
function standsStill(motion: usize): i32 {
  return i32((load<u32>(motion) | refIndexAt(motion)) == 0);
}

// @inline
export function predictSkip(): u32 {
  const isAtBorder = i32(Mb.left == absent()) | i32(Mb.above == absent());
  const isZero = isAtBorder | standsStill(leftOf(0, 4)) | standsStill(aboveOf(0, 4));
  const predictor = predictWhole(0, 0);
  if (Pic.isTraced && isZero) traceRule(isAtBorder ? Rule.ZeroAtBorder : Rule.ZeroLikeNeighbour, 0);
  return select<u32>(0, predictor, isZero);
}

/** 8.4.1.2.2: MinPositive of the neighbours' reference indices; negative if there is none. */
// @inline
export function lowestRefIndex(list: i32): i32 {
  const a = u32(refIndexAt(leftOf(0, 4) + list * LIST_BYTES));
  const b = u32(refIndexAt(aboveOf(0, 4) + list * LIST_BYTES));
  return max(i32(min(min(a, b), u32(refIndexAt(neighbourC(0, 4) + list * LIST_BYTES)))), -1);
}
