// 5.11.20 and 5.11.25: whether a block is inter, and which frames it refers to. The contexts are in 8.3.2.

import { Block } from '../records';
import { job, segmentOf, Thread } from '../state';
import { Job } from '../structures';
import { RefFrame } from '../symbols';
import { Cdf } from './cdf-layout';
import { readFlag } from './coder';
import { above, Here, left } from './neighbours';
import { cdfAt } from './scratch';

// Sets of references, with four bits for each as `neighbourCounts` has them.
const LAST = 15 << (4 * RefFrame.Last);
const LAST2 = 15 << (4 * RefFrame.Last2);
const LAST3 = 15 << (4 * RefFrame.Last3);
const GOLDEN = 15 << (4 * RefFrame.Golden);
const BACKWARD = 15 << (4 * RefFrame.Backward);
const ALT2 = 15 << (4 * RefFrame.Alt2);
const ALT = 15 << (4 * RefFrame.Alt);
const PAST = LAST | LAST2 | LAST3 | GOLDEN;
const FUTURE = BACKWARD | ALT2 | ALT;

// @inline
export function readIsInter(block: Block): bool {
  if (block.skipMode) return true;
  const segment = segmentOf(block.segmentId);
  if (segment.refFrame >= 0) return segment.refFrame != RefFrame.Intra;
  if (segment.isGlobalMv) return true;
  const intras = i32(Here.hasAbove && !above().isInter) + i32(Here.hasLeft && !left().isInter);
  const context = Here.hasAbove && Here.hasLeft ? intras + (intras >> 1) : 2 * intras;
  return readFlag(cdfAt(Cdf.IsInter, 4 * context)) != 0;
}

export function readReferences(block: Block): void {
  const segment = segmentOf(block.segmentId);
  if (block.skipMode) setPair(block, job().SkipModeFrame0, job().SkipModeFrame1);
  else if (segment.refFrame >= 0) block.ref0 = i8(segment.refFrame);
  else if (segment.isSkipped | segment.isGlobalMv) block.ref0 = i8(RefFrame.Last);
  else if (
    !job().reference_select ||
    min(Here.w4, Here.h4) < 2 ||
    !readFlag(cdfAt(Cdf.CompMode, 4 * compoundContext()))
  )
    block.ref0 = i8(readSingle(neighbourCounts()));
  else if (readFlag(cdfAt(Cdf.CompRefType, 4 * pairKindContext()))) readOpposedPair(block, neighbourCounts());
  else readOneSidedPair(block, neighbourCounts());
  const used = (1 << i32(block.ref0)) | (1 << max<i32>(block.ref1, 0));
  if (used & ~job().usedReferences) atomic.or<i32>(Thread.job, used, offsetof<Job>('usedReferences'));
}

// @inline
function setPair(block: Block, first: i32, second: i32): void {
  block.ref0 = i8(first);
  block.ref1 = i8(second);
}

// @inline
function neighbourCounts(): i32 {
  return countsOf(above()) + countsOf(left());
}

// @inline
function countsOf(block: Block): i32 {
  return (1 << (4 * i32(block.ref0))) + (1 << (4 * max(i32(block.ref1), 0)));
}

/** Reads which of two sets holds the reference. `kind` has `stride` CDFs for each context, and this is number `which`. */
// @inline
function choose(kind: Cdf, stride: i32, which: i32, counts: i32, first: i32, second: i32): i32 {
  const ofFirst = ((counts & first) * 0x11111111) >>> 28;
  const ofSecond = ((counts & second) * 0x11111111) >>> 28;
  return readFlag(cdfAt(kind, 4 * (stride * (i32(ofFirst >= ofSecond) + i32(ofFirst > ofSecond)) + which)));
}

function readSingle(counts: i32): RefFrame {
  if (choose(Cdf.SingleRef, 6, 0, counts, PAST, FUTURE)) {
    if (choose(Cdf.SingleRef, 6, 1, counts, BACKWARD | ALT2, ALT)) return RefFrame.Alt;
    return RefFrame.Backward + choose(Cdf.SingleRef, 6, 5, counts, BACKWARD, ALT2);
  }
  if (choose(Cdf.SingleRef, 6, 2, counts, LAST | LAST2, LAST3 | GOLDEN)) {
    return RefFrame.Last3 + choose(Cdf.SingleRef, 6, 4, counts, LAST3, GOLDEN);
  }
  return RefFrame.Last + choose(Cdf.SingleRef, 6, 3, counts, LAST, LAST2);
}

function readOpposedPair(block: Block, counts: i32): void {
  const first = choose(Cdf.CompRef, 3, 0, counts, LAST | LAST2, LAST3 | GOLDEN)
    ? RefFrame.Last3 + choose(Cdf.CompRef, 3, 2, counts, LAST3, GOLDEN)
    : RefFrame.Last + choose(Cdf.CompRef, 3, 1, counts, LAST, LAST2);
  if (choose(Cdf.CompBwdRef, 2, 0, counts, BACKWARD | ALT2, ALT)) setPair(block, first, RefFrame.Alt);
  else setPair(block, first, RefFrame.Backward + choose(Cdf.CompBwdRef, 2, 1, counts, BACKWARD, ALT2));
}

function readOneSidedPair(block: Block, counts: i32): void {
  if (choose(Cdf.UniCompRef, 3, 0, counts, PAST, FUTURE)) setPair(block, RefFrame.Backward, RefFrame.Alt);
  else if (!choose(Cdf.UniCompRef, 3, 1, counts, LAST2, LAST3 | GOLDEN)) setPair(block, RefFrame.Last, RefFrame.Last2);
  else setPair(block, RefFrame.Last, RefFrame.Last3 + choose(Cdf.UniCompRef, 3, 2, counts, LAST3, GOLDEN));
}

// @inline
export function isCompound(block: Block): bool {
  return block.ref1 > RefFrame.Intra;
}

// @inline
function looksAhead(block: Block): bool {
  return block.ref0 >= RefFrame.Backward;
}

// @inline
function isOneSided(block: Block): bool {
  return isCompound(block) && looksAhead(block) == block.ref1 >= RefFrame.Backward;
}

function compoundContext(): i32 {
  if (Here.hasAbove && Here.hasLeft) {
    if (isCompound(above()) == isCompound(left())) {
      return isCompound(above()) ? 4 : i32(looksAhead(above()) != looksAhead(left()));
    }
    const single = isCompound(above()) ? left() : above();
    return 2 + i32(looksAhead(single) || !single.isInter);
  }
  if (!Here.hasAbove && !Here.hasLeft) return 1;
  const only = Here.hasAbove ? above() : left();
  return isCompound(only) ? 3 : i32(looksAhead(only));
}

function pairKindContext(): i32 {
  const compounds = i32(isCompound(above())) + i32(isCompound(left()));
  const oneSided = i32(isOneSided(above())) + i32(isOneSided(left()));
  if (!above().isInter || !left().isInter) {
    if (compounds == 0) return 2;
    return Here.hasAbove && Here.hasLeft ? 1 + 2 * oneSided : 4 * oneSided;
  }
  const agree = i32(looksAhead(above()) == looksAhead(left()));
  if (compounds == 0) return 1 + 2 * agree;
  if (compounds == 1) return oneSided ? 3 + agree : 1;
  if (oneSided < 2) return 2 * oneSided;
  return 3 + i32((above().ref0 == RefFrame.Backward) == (left().ref0 == RefFrame.Backward));
}
