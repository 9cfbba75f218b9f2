// 8.5.3.2.6 and 8.5.3.2.7: the predictor of a coded motion vector.

import { Source, Status } from './trace-layout';
import { hasAbove, hasAboveLeft, hasAboveRight, hasLeft, offersBelowLeft } from './availability';
import { listMotion, motionOf, pocDistance, recordAt, scaleVector, tagOf } from './motion';
import { Tag } from './structures';
import { Collocated, temporalMotion, traceCollocated } from './temporal-motion';
import {
  lastRow,
  rowAfter,
  Trace,
  traceAgain,
  traceCandidate,
  traceListed,
  traceMotion,
  traceOwner,
  traces,
  traceStatus,
} from './trace';

const PREDICTORS = 2;

/** While tracing: the row of the first neighbour, the row that gave a vector last, and the row that gave predictor A. */
class Rows {
  static neighbours: usize = 0;
  static found: usize = 0;
  static a: usize = 0;
}

// @inline
function neighbour<T>(source: Source, isAvailable: bool, x: i32, y: i32): usize {
  const record = isAvailable ? recordAt(x, y) : 0;
  if (traces<T>())
    traceCandidate(source, record ? Status.NotNeeded : isAvailable ? Status.Intra : Status.Unavailable, x, y, record);
  return record;
}

function traceAttempt(source: Source, motion: u64, original: u64): void {
  let row = rowAfter(Rows.neighbours, source);
  if (row == Rows.a) row = traceAgain(row);
  traceStatus(row, motion ? Status.Duplicate : Status.Unsuitable);
  if (!motion) return;
  traceMotion(row, Trace.list, motion, original);
  traceMotion(row, Trace.list ^ 1, 0, 0);
  Rows.found = row;
}

/** A neighbour's motion into the very picture that `tag` names, or 0. */
// @inline
function exact<T>(source: Source, record: usize, list: i32, tag: i32): u64 {
  const picture = Tag.Used | 0xffff;
  const same = listMotion(record, list);
  const other = listMotion(record, list ^ 1);
  const motion = select<u64>(
    select<u64>(0, other, (tagOf(other) ^ tag) & picture),
    same,
    (tagOf(same) ^ tag) & picture,
  );
  if (traces<T>() && record) traceAttempt(source, motion ? motionOf(u32(motion), tag) : 0, 0);
  return motion;
}

/** A neighbour's motion, stretched to the picture that `tag` names, or 0. */
function scaled<T>(source: Source, record: usize, list: i32, tag: i32): u64 {
  const kind = Tag.Used | Tag.LongTerm;
  let original = listMotion(record, list);
  if ((tagOf(original) ^ tag) & kind) original = listMotion(record, list ^ 1);
  const distance = tag & Tag.LongTerm ? 0 : pocDistance(tagOf(original));
  const motion =
    (tagOf(original) ^ tag) & kind ? 0 : motionOf(scaleVector(u32(original), distance, pocDistance(tag)), tag);
  if (traces<T>() && record) traceAttempt(source, motion, distance ? original : 0);
  return motion;
}

export function predictVector<T>(x: i32, y: i32, width: i32, height: i32, list: i32, tag: i32, mvpFlag: i32): u32 {
  const right = x + width;
  const bottom = y + height;
  if (traces<T>()) {
    traceOwner(x, y, list);
    Rows.neighbours = Trace.next;
    Rows.a = 0;
  }
  const a0 = neighbour<T>(Source.BelowLeft, offersBelowLeft(x, bottom), x - 1, bottom);
  const a1 = neighbour<T>(Source.Left, hasLeft(x), x - 1, bottom - 1);
  let a = exact<T>(Source.BelowLeft, a0, list, tag);
  if (!a) a = exact<T>(Source.Left, a1, list, tag);
  if (!a && a0) a = scaled<T>(Source.BelowLeft, a0, list, tag);
  if (!a && a1) a = scaled<T>(Source.Left, a1, list, tag);
  if (a && mvpFlag == 0 && !traces<T>()) return u32(a);
  if (traces<T>() && a) Rows.a = Rows.found;

  const b0 = neighbour<T>(Source.AboveRight, hasAboveRight(right, y), right, y - 1);
  const b1 = neighbour<T>(Source.Above, hasAbove(y), right - 1, y - 1);
  const b2 = neighbour<T>(Source.AboveLeft, hasAboveLeft(x, y), x - 1, y - 1);
  let b = exact<T>(Source.AboveRight, b0, list, tag);
  if (!b) b = exact<T>(Source.Above, b1, list, tag);
  if (!b) b = exact<T>(Source.AboveLeft, b2, list, tag);
  if (!(a0 | a1)) {
    // With nothing on the left, the one scaling that a block is allowed goes to the neighbours above.
    a = b;
    if (traces<T>() && a) Rows.a = Rows.found;
    b = scaled<T>(Source.AboveRight, b0, list, tag);
    if (!b) b = scaled<T>(Source.Above, b1, list, tag);
    if (!b) b = scaled<T>(Source.AboveLeft, b2, list, tag);
  }

  // The list is two vectors, the first in the low half.
  let predictors = u64(u32(a));
  let count = i32(a != 0);
  if (traces<T>() && a) traceListed(Rows.a, 0, PREDICTORS);
  if (b && !(a && u32(a) == u32(b))) {
    if (traces<T>()) traceListed(Rows.found, count, PREDICTORS);
    predictors |= u64(u32(b)) << (32 * count++);
  }
  if (count <= (traces<T>() ? PREDICTORS - 1 : mvpFlag)) {
    const temporal = temporalMotion<T>(x, y, width, height, list, tag);
    if (traces<T>()) traceRest(traceCollocated(x, y, width, height), temporal, count, tag);
    predictors |= u64(u32(temporal)) << (32 * count);
  } else if (traces<T>()) traceCandidate(Source.CollocatedCorner, Status.NotNeeded, right, bottom, 0);
  return u32(predictors >> (32 * mvpFlag));
}

/** The temporal candidate, and the zero vectors that fill the list. */
function traceRest(row: usize, temporal: u64, count: i32, tag: i32): void {
  if (temporal) {
    traceMotion(row, Trace.list, temporal, Collocated.original);
    traceListed(row, count++, PREDICTORS);
  }
  for (; count < PREDICTORS; count++) {
    traceListed(traceCandidate(Source.Zero, Status.Listed, 0, 0, 0), count, PREDICTORS);
    traceMotion(lastRow(), Trace.list, motionOf(0, tag), 0);
  }
}
