// The rows that explain the tools. Only the lab's build has them, so they are skipped at run time, not compiled out.

import { CandidateField, Source, Status } from '../hevc/trace-layout';
import { job } from '../hevc/state';
import { lastRow, setField, Trace, traceCandidate, traceChoice, traceMotion } from '../hevc/trace';

// @inline
export function isTraced(): bool {
  return job().traceRows != 0;
}

/** A vector that a tool looked at or made: `motion`, scaled from `original`. Either may be 0. Returns its row. */
export function traceVector(source: Source, status: Status, x: i32, y: i32, motion: u64, original: u64): usize {
  const row = traceCandidate(source, status, x, y, 0);
  traceMotion(row, Trace.list, motion, original);
  return row;
}

/** Ends the rows of a vector that a tool predicted. `isInferred` says that the part sends nothing for it. */
export function traceToolChoice(index: i32, difference: u32, isInferred: bool): void {
  traceChoice(index, Status.Listed, difference);
  setField(lastRow(), CandidateField.Source, job().merge_idc);
  setField(lastRow(), CandidateField.X, i32(isInferred));
}
