// direct-runs: a skipped direct unit says how many of the next units are like it. Those send nothing of their own.

import { decodeBin } from '../hevc/cabac';
import { job } from '../hevc/state';
import { ExtensionContext } from './contexts';
import { Hypothesis, LONGEST_RUN } from './methods';

/** The run that is being decoded. */
export class Run {
  /** direct_run_length, or -1 outside a run. */
  static length: i32 = -1;
  /** Of the current unit; 0 in the one that sends the length. */
  static place: i32 = 0;
  /** The unit before the current one was the last of a run. */
  static hasJustEnded: bool = false;
}

/** No run reaches into the next substream. */
// @inline
export function forgetRun(): void {
  Run.length = -1;
}

/** Whether a direct unit is part of a run. One that sends a vector cannot be repeated. */
export function formsRun(isSkipped: bool, hasHypothesis: bool): bool {
  return (
    job().direct_runs_flag != 0 && isSkipped && !(hasHypothesis && job().direct_hypotheses_idc == Hypothesis.Coded)
  );
}

/** Of direct_flag. After a run it is seldom 1, or the run would have gone on. */
// @inline
export function directFlagContext(isSkipped: bool, followsRun: bool): i32 {
  return isSkipped && followsRun ? ExtensionContext.DirectFlagAfterRun : ExtensionContext.DirectFlag + i32(isSkipped);
}

/** At the start of each unit of a P or B slice. Returns whether a run covers it. */
export function continuesRun(): bool {
  Run.hasJustEnded = Run.place == Run.length;
  if (Run.hasJustEnded) forgetRun();
  Run.place = Run.length < 0 ? 0 : Run.place + 1;
  return Run.place > 0;
}

export function parseRunLength(): void {
  Run.length = 0;
  while (Run.length < LONGEST_RUN && decodeBin(ExtensionContext.DirectRunLength)) Run.length++;
}
