// Records why each block came out as it did. The stages that decide are generic in `T`, and compiled once as
// `Traced` and once as `Untraced`: explanations come from the decoding code itself, and cost nothing when off.

import { CandidateField, MotionField, Source, Status, TraceKind } from './trace-layout';
import { BitsField, TraceField } from '../common/trace-row';
import { spendBits } from '../common/trace-residual';
import { copyVectors, fillVectors } from '../common/copy';
import { mvX, mvY } from '../common/vectors';
import { bitsReadSince, Cabac } from './cabac';
import { listMotion, pocDistance, refIdxOf, tagOf } from './motion';
import { job } from './state';
import { Substream } from './structures';

export class Traced {}
export class Untraced {}

// @inline
export function traces<T>(): bool {
  return idof<T>() == idof<Traced>();
}

const ROW_BYTES = TraceField.Count * 2;

export class Trace {
  static first: usize = 0;
  static next: usize = 0;
  /** What the rows that follow are about. */
  static ownerX: i32 = 0;
  static ownerY: i32 = 0;
  static list: i32 = 0;
}

export function startTrace(substream: Substream): void {
  const cellsBefore = substream.address << (2 * (job().CtbLog2SizeY - 3));
  Trace.first = Trace.next = job().traceRows + cellsBefore * job().traceRowsPerCell * ROW_BYTES;
}

export function endTrace(substream: Substream): void {
  substream.traceCount = i32(Trace.next - Trace.first) / ROW_BYTES;
}

/** What was read since the last call is of this kind. */
// @inline
export function countBits(kind: BitsField): void {
  if (job().traceRows) traceBits(kind);
}

export function traceBits(kind: BitsField): void {
  spendBits(kind, bitsReadSince(Cabac.end));
}

export function traceOwner(x: i32, y: i32, list: i32): void {
  Trace.ownerX = x;
  Trace.ownerY = y;
  Trace.list = list;
}

// @inline
export function setField(row: usize, field: i32, value: i32): void {
  store<i16>(row + 2 * field, value);
}

export function newRow(kind: TraceKind): usize {
  const row = Trace.next;
  Trace.next += ROW_BYTES;
  fillVectors(row, i16x8.splat(0), ROW_BYTES);
  setField(row, TraceField.Kind, kind);
  setField(row, TraceField.OwnerX, Trace.ownerX);
  setField(row, TraceField.OwnerY, Trace.ownerY);
  return row;
}

// @inline
export function rowAfter(row: usize, count: i32): usize {
  return row + count * ROW_BYTES;
}

// @inline
export function lastRow(): usize {
  return rowAfter(Trace.next, -1);
}

/** A candidate that is not listed yet, with the motion of `record`. */
export function traceCandidate(source: Source, status: Status, x: i32, y: i32, record: usize): usize {
  if (EXTENSION && source == Source.BelowLeft && job().below_left_off_flag) status = Status.Off;
  const row = newRow(TraceKind.Candidate);
  setField(row, CandidateField.List, Trace.list);
  setField(row, CandidateField.Source, source);
  setField(row, CandidateField.Status, status);
  setField(row, CandidateField.X, x);
  setField(row, CandidateField.Y, y);
  setField(row, CandidateField.Index, -1);
  for (let list = 0; list < 2; list++) traceMotion(row, list, listMotion(record, list), 0);
  return row;
}

/** For a neighbour that is considered a second time. */
export function traceAgain(row: usize): usize {
  const copy = newRow(TraceKind.Candidate);
  copyVectors(copy, row, ROW_BYTES);
  return copy;
}

/** `from` is the motion that was scaled to give `motion`, or 0. */
export function traceMotion(row: usize, list: i32, motion: u64, from: u64): void {
  const fields = row + 2 * (CandidateField.Motion + list * MotionField.Count);
  setField(fields, MotionField.RefIndex, motion ? refIdxOf(motion) : -1);
  setField(fields, MotionField.Distance, pocDistance(tagOf(motion)));
  setField(fields, MotionField.MvX, mvX(u32(motion)));
  setField(fields, MotionField.MvY, mvY(u32(motion)));
  const isScaled = pocDistance(tagOf(from)) != pocDistance(tagOf(motion));
  setField(fields, MotionField.FromDistance, isScaled ? pocDistance(tagOf(from)) : 0);
  setField(fields, MotionField.FromMvX, mvX(u32(from)));
  setField(fields, MotionField.FromMvY, mvY(u32(from)));
}

export function traceStatus(row: usize, status: Status): void {
  setField(row, CandidateField.Status, status);
}

/** The candidate takes place `index` of a list of `length`, if there is such a place. */
export function traceListed(row: usize, index: i32, length: i32): void {
  traceStatus(row, index < length ? Status.Listed : Status.NotNeeded);
  if (index < length) setField(row, CandidateField.Index, index);
}

export function traceChoice(index: i32, status: Status, difference: u32): void {
  const row = newRow(TraceKind.Choice);
  setField(row, CandidateField.List, Trace.list);
  setField(row, CandidateField.Index, index);
  traceStatus(row, status);
  traceMotion(row, 0, difference, 0);
}
