// 8.5.3.2.2 to 8.5.3.2.5: the merge list, built only as far as the entry that is taken, or in full for a trace.

import { Source, Status } from './trace-layout';
import { hasAbove, hasAboveLeft, hasAboveRight, hasLeft, offersBelowLeft } from './availability';
import { MERGE_LIST } from './memory-map';
import { isSamePrediction, isUniOnly, listMotion, motionOf, newRecord, recordAt, referenceOf } from './motion';
import { Cu, job, slice, Thread } from './state';
import { MOTION_BYTES } from './structures';
import { Collocated, temporalMotion, traceCollocated } from './temporal-motion';
import { lastRow, traceCandidate, traceChoice, traceListed, traceMotion, traceOwner, traces, Untraced } from './trace';

// Table 8-7: l0CandIdx and l1CandIdx.
const COMBINATIONS = memory.data<u8>([0, 1, 1, 0, 0, 2, 2, 0, 1, 2, 2, 1, 0, 3, 3, 0, 1, 3, 3, 1, 2, 3, 3, 2]);

/** The motion record of a merged prediction block. */
// @inline
export function mergedRecord<T>(x: i32, y: i32, width: i32, height: i32, mergeIdx: i32): usize {
  if (traces<T>()) traceOwner(x, y, -1);
  const last = traces<T>() ? slice().MaxNumMergeCand : mergeIdx;
  const sharesList = job().Log2ParMrgLevel > 2 && Cu.log2Size == 3;
  const neighbour = sharesList ? buildList<T>(Cu.x, Cu.y, 8, 8, last) : buildList<T>(x, y, width, height, last);

  const motion0 = listMotion(entry(mergeIdx), 0);
  const motion1 = listMotion(entry(mergeIdx), 1);
  const losesList1 = isUniOnly(width, height) && motion0 != 0 && motion1 != 0;
  if (traces<T>()) traceChoice(mergeIdx, losesList1 ? Status.MadeUni : Status.Listed, 0);
  return neighbour && !losesList1 && !traces<T>() ? neighbour : newRecord(motion0, losesList1 ? 0 : motion1);
}

/** All `MaxNumMergeCand` records, before 8x4 and 4x8 blocks lose list 1. They last until the next list is built. */
export function wholeMergeList(x: i32, y: i32, width: i32, height: i32): usize {
  const last = slice().MaxNumMergeCand - 1;
  if (job().Log2ParMrgLevel > 2 && Cu.log2Size == 3) buildList<Untraced>(Cu.x, Cu.y, 8, 8, last);
  else buildList<Untraced>(x, y, width, height, last);
  return entry(0);
}

// @inline
function entry(index: i32): usize {
  return Thread.scratch + MERGE_LIST + index * MOTION_BYTES;
}

/** The record at a neighbouring position if the block at (x, y) may merge with it, or else 0. */
// @inline
function spatial<T>(source: Source, isAvailable: bool, isSameUnit: bool, x: i32, y: i32, atX: i32, atY: i32): usize {
  const isSameRegion = ((x ^ atX) | (y ^ atY)) >> job().Log2ParMrgLevel == 0;
  const record = isAvailable && !isSameUnit && !isSameRegion ? recordAt(atX, atY) : 0;
  if (traces<T>()) {
    const reason = isSameUnit ? Status.SameUnit : isSameRegion ? Status.SameMergeRegion : Status.Intra;
    // It counts as a duplicate until it is listed.
    traceCandidate(source, record ? Status.Duplicate : isAvailable ? reason : Status.Unavailable, atX, atY, record);
  }
  return record;
}

// @inline
function differ(a: usize, b: usize): bool {
  return v128.any_true(v128.xor(v128.load(a), v128.load(b)));
}

/** Puts the candidate that was traced last into the list. Returns whether the list is long enough. */
// @inline
function append<T>(index: i32, last: i32, motion: v128): bool {
  v128.store(entry(index), motion);
  if (traces<T>()) traceListed(lastRow(), index, last);
  return index == last;
}

/** Builds the list up to entry `last`. If that is a neighbour's motion, returns its record so that it can be shared. */
function buildList<T>(x: i32, y: i32, width: i32, height: i32, last: i32): usize {
  const right = x + width;
  const bottom = y + height;
  const cuSize = 1 << Cu.log2Size;
  let count = 0;

  // The second of two parts does not merge with the first: the unit would not have been split.
  const a1 = spatial<T>(Source.Left, hasLeft(x), x != Cu.x && height == cuSize, x, y, x - 1, bottom - 1);
  if (a1 && append<T>(count++, last, v128.load(a1))) return a1;
  const b1 = spatial<T>(Source.Above, hasAbove(y), y != Cu.y && width == cuSize, x, y, right - 1, y - 1);
  if (b1 && differ(b1, a1) && append<T>(count++, last, v128.load(b1))) return b1;
  const b0 = spatial<T>(Source.AboveRight, hasAboveRight(right, y), false, x, y, right, y - 1);
  if (b0 && differ(b0, b1) && append<T>(count++, last, v128.load(b0))) return b0;
  const a0 = spatial<T>(Source.BelowLeft, offersBelowLeft(x, bottom), false, x, y, x - 1, bottom);
  if (a0 && differ(a0, a1) && append<T>(count++, last, v128.load(a0))) return a0;
  if (count < 4) {
    const b2 = spatial<T>(Source.AboveLeft, hasAboveLeft(x, y), false, x, y, x - 1, y - 1);
    if (b2 && differ(b2, a1) && differ(b2, b1) && append<T>(count++, last, v128.load(b2))) return b2;
  } else if (traces<T>()) traceCandidate(Source.AboveLeft, Status.NotNeeded, x - 1, y - 1, 0);

  const temporal = temporalCandidate<T>(x, y, width, height);
  if (!v128.any_true(temporal) || !append<T>(count++, last, temporal)) fillList<T>(count, last);
  return 0;
}

// @inline
function temporalCandidate<T>(x: i32, y: i32, width: i32, height: i32): v128 {
  const motion1 = slice().list1Length ? temporalMotion<T>(x, y, width, height, 1, referenceOf(1, 0).tag) : 0;
  const original1 = Collocated.original;
  const motion0 = temporalMotion<T>(x, y, width, height, 0, referenceOf(0, 0).tag);
  if (traces<T>()) {
    const row = traceCollocated(x, y, width, height);
    traceMotion(row, 0, motion0, motion0 ? Collocated.original : 0);
    traceMotion(row, 1, motion1, motion1 ? original1 : 0);
  }
  return i64x2(motion0, motion1);
}

/** Combined bi-predictive candidates, then zero vectors. */
// @inline
function fillList<T>(count: i32, last: i32): void {
  const isB = slice().list1Length != 0;
  const end = traces<T>() ? last : last + 1;
  const combinations = isB ? count * (count - 1) : 0;
  for (let combIdx = 0; combIdx < combinations && count < end; combIdx++) {
    const index0 = load<u8>(COMBINATIONS + 2 * combIdx);
    const index1 = load<u8>(COMBINATIONS + 2 * combIdx, 1);
    const motion0 = listMotion(entry(index0), 0);
    const motion1 = listMotion(entry(index1), 1);
    if (!motion0 || !motion1 || isSamePrediction(motion0, motion1)) continue;
    appendMade<T>(Source.Combined, index0, index1, count++, motion0, motion1);
  }
  for (let zeroIdx = 0; count < end; zeroIdx++) {
    const refIdx = zeroIdx < slice().list0Length && (!isB || zeroIdx < slice().list1Length) ? zeroIdx : 0;
    const motion1 = isB ? motionOf(0, referenceOf(1, refIdx).tag) : 0;
    appendMade<T>(Source.Zero, 0, 0, count++, motionOf(0, referenceOf(0, refIdx).tag), motion1);
  }
}

// @inline
function appendMade<T>(source: Source, index0: i32, index1: i32, index: i32, motion0: u64, motion1: u64): void {
  v128.store(entry(index), i64x2(motion0, motion1));
  if (traces<T>()) traceListed(traceCandidate(source, Status.Listed, index0, index1, entry(index)), index, index + 1);
}
