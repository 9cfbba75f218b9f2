// direct-runs in the encoder. A run length is a bin for each further unit and one to end it, all in one context. So
// until the picture's units are all known, each unit counts or writes its own bin: that costs the same.

import { BitKind } from '../../encoder/structures';
import { putBin, writes, Writing } from '../../encoder/syntax/bins';
import { startKind } from '../../encoder/syntax/bit-kinds';
import { partOf, Unit, UnitLog } from '../../encoder/units';
import { Ctu } from '../../hevc/state';
import { ExtensionContext } from '../contexts';
import { formsRun } from '../direct-runs';
import { LONGEST_RUN } from '../methods';
import { hasHypothesis, isDirect } from './choice';

const NO_RUN = 0;

/** A run is known by the `extensionChoice` of its units. */
class Runs {
  /** That of the unit before the current one, and of the last one that was written. */
  static previous: i32 = NO_RUN;
  static written: i32 = NO_RUN;
  /** The log holds the whole picture, and what is written now is the stream. */
  static isFinal: bool = false;
  /** Then: the units that the run still covers, and the CTUs of the substream that are not begun. */
  static unitsLeft: i32 = 0;
  static ctusLeft: i32 = 0;
}

/** At the start of each substream. */
export function startRuns(ctbCount: i32, isFinal: bool): void {
  Runs.previous = Runs.written = NO_RUN;
  Runs.isFinal = isFinal;
  Runs.unitsLeft = 0;
  Runs.ctusLeft = ctbCount;
}

function runOf(unit: Unit): i32 {
  const part = partOf(unit, 0);
  return !unit.isIntra && isDirect(unit) && formsRun(unit.isSkipped, hasHypothesis(part))
    ? part.extensionChoice
    : NO_RUN;
}

// @inline
function startsCtu(unit: Unit): bool {
  return ((unit.x | unit.y) & Ctu.mask) == 0;
}

/** After each unit that the search keeps, and again after it is written. */
export function noteRun(unit: Unit): void {
  Runs.previous = runOf(unit);
}

/** Whether the unit before the current one is part of a run. */
// @inline
export function followsRun(): bool {
  return Runs.previous != NO_RUN;
}

/** Comes before cu_skip_flag. Returns whether a run covers the unit. */
export function putRunMember<W>(unit: Unit): bool {
  if (writes<W>()) {
    // The search has gone on to the end of the CTU.
    Runs.previous = Runs.written;
    Runs.written = runOf(unit);
  }
  if (writes<W>() && Runs.isFinal) {
    Runs.ctusLeft -= i32(startsCtu(unit));
    if (Runs.unitsLeft == 0) return false;
    Runs.unitsLeft--;
    return true;
  }
  if (!followsRun()) return false;
  const continues = runOf(unit) == Runs.previous;
  putBin<W>(ExtensionContext.DirectRunLength, continues);
  return continues;
}

/** Ends a unit that no run covers: direct_run_length, if it starts one. */
export function putRunLength(unit: Unit): void {
  const run = runOf(unit);
  if (!Runs.isFinal || run == NO_RUN) return;
  // It stands for the skip flags.
  startKind<Writing>(BitKind.Mode);
  let ctusLeft = Runs.ctusLeft;
  for (let at = UnitLog.next; at < UnitLog.end && Runs.unitsLeft < LONGEST_RUN; at += changetype<Unit>(at).bytes) {
    ctusLeft -= i32(startsCtu(changetype<Unit>(at)));
    if (ctusLeft < 0 || runOf(changetype<Unit>(at)) != run) break;
    putBin<Writing>(ExtensionContext.DirectRunLength, true);
    Runs.unitsLeft++;
  }
  if (Runs.unitsLeft < LONGEST_RUN) putBin<Writing>(ExtensionContext.DirectRunLength, false);
}
