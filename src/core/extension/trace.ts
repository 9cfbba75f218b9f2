// The rows that explain the tools. Only the lab's build has them, so they are skipped at run time, not compiled out.

import { CandidateField, Source, Status, TraceKind } from '../hevc/trace-layout';
import { job } from '../hevc/state';
import { newRow, setField, Trace, traceCandidate, traceMotion } from '../hevc/trace';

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

/** Ends the rows of one part of a direct unit. */
export function traceDirect(submode: i32): void {
  const row = newRow(TraceKind.Direct);
  setField(row, CandidateField.Source, job().direct_p_idc);
  setField(row, CandidateField.Index, submode);
}
