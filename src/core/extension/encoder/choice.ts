// How the encoder notes the tools in its decisions. `Part.extensionChoice` is the `Predictor` of a part that sends its own
// motion. A unit that is coded in the place of a merge candidate has one of the values here.

import { counts } from '../../encoder/state';
import { NOT_MERGED, Part, partOf, Unit } from '../../encoder/units';
import { MotionRecords } from '../../hevc/motion';
import { isChromaUni } from '../chroma-uni';
import { predictDirect } from '../direct-p';
import { Predictor } from '../mv-mode';

export enum Choice {
  CandidateSkip = 1 << 20,
  /** The submode is added to it. */
  Direct = 1 << 21,
}

// @inline
export function isDirect(unit: Unit): bool {
  return partOf(unit, 0).extensionChoice >= Choice.Direct;
}

// @inline
export function submodeOf(part: Part): i32 {
  return part.extensionChoice - Choice.Direct;
}

/** In a part that is not merged. */
// @inline
export function hasToolPredictor(part: Part): bool {
  return part.extensionChoice != Predictor.Standard;
}

/**
 * Predicts the current unit, and keeps its motion only if it `isFinal`. Its edges stay marked either way: deblocking
 * passes over a motion edge that has the same motion on both sides.
 */
export function predictDirectUnit(unit: Unit, isFinal: bool): void {
  const records = MotionRecords.next;
  predictDirect(submodeOf(partOf(unit, 0)));
  if (!isFinal) MotionRecords.next = records;
}

export function countTools(part: Part): void {
  const chosen = counts();
  const predictor = part.mergeIdx == NOT_MERGED ? part.extensionChoice : 0;
  chosen.direct += i32(part.extensionChoice >= Choice.Direct);
  chosen.candidates += i32(predictor == Predictor.Candidates || part.extensionChoice == Choice.CandidateSkip);
  chosen.median += i32(predictor == Predictor.Median);
  chosen.template += i32(predictor == Predictor.Template);
  chosen.chromaUni += i32(part.motion0 != 0 && part.motion1 != 0 && isChromaUni(part.width, part.height));
}
