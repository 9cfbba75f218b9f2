// 8.4.1.1 and 8.4.1.3: predicts a vector from the neighbours A (left), B (above) and C (above right, or else above left).
// A neighbour is the address of its vector; one without the list has the vector 0.

import { Rule } from './trace-layout';
import { refIndexAt } from './motion';
import { aboveOf, absent, leftOf, LIST_BYTES, Record, UNAVAILABLE, UNUSED, zigzagBlock } from './record';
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
function medianOf(a: v128, b: v128, c: v128): v128 {
  return i16x8.max_s(i16x8.min_s(a, b), i16x8.min_s(i16x8.max_s(a, b), c));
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
  const median = i32x4.extract_lane(medianOf(v128.load32_zero(a), v128.load32_zero(b), v128.load32_zero(c)), 0);
  const predictor = select<u32>(load<u32>(single), median, isSingle | isLone | isPreferred);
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

/** What spatial direct gives the whole macroblock. */
export class Spatial {
  /** -1 where no neighbour uses the list. */
  static refIndex0: i32 = 0;
  static refIndex1: i32 = 0;
  static vector0: u32 = 0;
  static vector1: u32 = 0;
}

/** A word of a neighbour, with a lane for each list. */
// @inline
function bothLists(at: usize): v128 {
  return v128.load32_lane(at + LIST_BYTES, v128.load32_zero(at), 1);
}

// @inline
function bothRefIndices(neighbour: usize): v128 {
  return i32x4.shr_s(bothLists(neighbour + Record.Sources), 24);
}

/** 8.4.1.2.2: each list takes the neighbours' lowest reference index, and the vector that `predictWhole` gives for it. */
// @inline
export function predictBothLists(): void {
  const a = leftOf(0, 4);
  const b = aboveOf(0, 4);
  const c = neighbourC(0, 4);
  const indicesA = bothRefIndices(a);
  const indicesB = bothRefIndices(b);
  const indicesC = bothRefIndices(c);
  const lowest = i32x4.min_u(i32x4.min_u(indicesA, indicesB), indicesC);
  const matchesA = i32x4.eq(indicesA, lowest);
  const matchesB = i32x4.eq(indicesB, lowest);
  const matchesC = i32x4.eq(indicesC, lowest);
  const isSingle = i32x4.eq(i32x4.add(i32x4.add(matchesA, matchesB), matchesC), i32x4.splat(-1));
  const vectorsA = bothLists(a);
  const vectorsB = bothLists(b);
  const vectorsC = bothLists(c);
  const single = v128.or(
    v128.or(v128.and(vectorsA, matchesA), v128.and(vectorsB, matchesB)),
    v128.and(vectorsC, matchesC),
  );
  const vectors = v128.bitselect(single, medianOf(vectorsA, vectorsB, vectorsC), isSingle);
  const refIndices = i32x4.max_s(lowest, i32x4.splat(UNUSED));
  Spatial.refIndex0 = i32x4.extract_lane(refIndices, 0);
  Spatial.refIndex1 = i32x4.extract_lane(refIndices, 1);
  Spatial.vector0 = i32x4.extract_lane(vectors, 0);
  Spatial.vector1 = i32x4.extract_lane(vectors, 1);
}
