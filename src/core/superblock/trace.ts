// Records why each block came out as it did. A parser asks `isTracing()` before it calls anything else here.

import { fillVectors } from '../common/copy';
import { addLevel, endBlock, forgetBlock, levelsHead } from '../common/trace-residual';
import { TraceField } from '../common/trace-row';
import { mvX, mvY } from '../common/vectors';
import { CandidateField, TraceKind, VectorField } from './trace-layout';

const ROW_BYTES: usize = 2 * TraceField.Count;
const HEAD_BYTES: usize = 6;

class Trace {
  static first: usize = 0;
  /** 0 without a trace. */
  static next: usize = 0;
  /** The next free candidate of the last row, or else `next`. */
  static candidate: usize = 0;
  /** What the rows that follow are about. */
  static ownerX: i32 = 0;
  static ownerY: i32 = 0;
}

// @inline
export function isTracing(): bool {
  return Trace.next != 0;
}

/** Goes on with a stretch that has `count` rows. `rows` is 0 for no trace. */
export function resumeTrace(rows: usize, count: i32): void {
  Trace.first = rows;
  Trace.candidate = Trace.next = rows ? rows + count * ROW_BYTES : 0;
  forgetBlock();
}

export function tracedRowCount(): i32 {
  return i32((Trace.next - Trace.first) / ROW_BYTES);
}

export function traceOwner(x: i32, y: i32): void {
  Trace.ownerX = x;
  Trace.ownerY = y;
}

// @inline
export function setField(row: usize, field: i32, value: i32): void {
  store<i16>(row + 2 * field, value);
}

export function newRow(kind: TraceKind): usize {
  const row = Trace.next;
  Trace.candidate = Trace.next = row + ROW_BYTES;
  fillVectors(row, i16x8.splat(0), ROW_BYTES);
  setField(row, TraceField.Kind, kind);
  setField(row, TraceField.OwnerX, Trace.ownerX);
  setField(row, TraceField.OwnerY, Trace.ownerY);
  return row;
}

/** The next entry of a list. */
export function traceCandidate(origin: i32, x: i32, y: i32, weight: i32, first: u32, second: u32): void {
  const fields = Trace.candidate == Trace.next ? newRow(TraceKind.Candidates) + HEAD_BYTES : Trace.candidate;
  Trace.candidate = fields + 2 * CandidateField.Count;
  setField(fields, CandidateField.Origin, (weight << 4) | origin);
  setField(fields, CandidateField.X, x);
  setField(fields, CandidateField.Y, y);
  setVector(fields, CandidateField.Vectors, first);
  setVector(fields, CandidateField.Vectors + 2, second);
}

export function traceVector(list: i32, index: i32, difference: u32): void {
  const row = newRow(TraceKind.Vector);
  setField(row, VectorField.List, list);
  setField(row, VectorField.Index, index);
  setVector(row, VectorField.DifferenceX, difference);
}

function setVector(row: usize, field: i32, vector: u32): void {
  setField(row, field, mvX(vector));
  setField(row, field + 1, mvY(vector));
}

/**
 * The levels of one transform block, which starts at `left` and `top` of the block's plane. Each of its `count` words
 * is level << (columnShift + 5) | column << columnShift | row.
 */
export function traceLevels(
  plane: i32,
  left: i32,
  top: i32,
  width: i32,
  height: i32,
  words: usize,
  count: i32,
  columnShift: i32,
): void {
  const head = levelsHead(plane, left, top, width | (ctz(height) << 7));
  // A row holds levels of eight columns, so it fills best if they come together.
  for (let group = 0; group < 4; group++) {
    for (let at = 0; at < count; at++) {
      const word = load<i32>(words + 4 * at);
      const column = (word >> columnShift) & 31;
      if (column >> 3 != group) continue;
      if (addLevel(Trace.next, head, (column << 5) | (word & 31), word >> (columnShift + 5))) Trace.next += ROW_BYTES;
    }
  }
  Trace.candidate = Trace.next;
}

/** Ends the block at a luma position. The caller fills in the `UnitField`s. */
export function traceUnit(x: i32, y: i32): usize {
  traceOwner(x, y);
  const row = newRow(TraceKind.Unit);
  endBlock(row);
  return row;
}
