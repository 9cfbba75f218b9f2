// How the encoder notes the tools in its decisions. `Part.extensionChoice` is the `Predictor` of a part that sends its own
// motion. A unit that is coded in the place of a merge candidate has one of the values here.

import { PartTool } from '../../../blocks/layout';
import { counts } from '../../encoder/state';
import { codeOf, NOT_MERGED, Part, partOf, recordOf, Unit } from '../../encoder/units';
import { MotionRecords } from '../../hevc/motion';
import { job } from '../../hevc/state';
import { bandwidthTools, Merging } from '../bandwidth';
import { DirectUnit, predictDirect } from '../direct-unit';
import { MergeMethod } from '../methods';
import { Predictor } from '../mv-mode';

export enum Choice {
  CandidateSkip = 1 << 20,
  /** The submode is added to it, and `WithHypothesis` may be. */
  Direct = 1 << 21,
  /** The code of list 0 holds the difference of its vector. */
  WithHypothesis = 4,
}

// @inline
export function isDirect(unit: Unit): bool {
  return partOf(unit, 0).extensionChoice >= Choice.Direct;
}

// @inline
export function submodeOf(part: Part): i32 {
  return part.extensionChoice & (Choice.WithHypothesis - 1);
}

/** Of a direct unit's part. */
// @inline
export function hasHypothesis(part: Part): bool {
  return (part.extensionChoice & Choice.WithHypothesis) != 0;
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
  const part = partOf(unit, 0);
  DirectUnit.submode = submodeOf(part);
  DirectUnit.hasHypothesis = hasHypothesis(part);
  DirectUnit.difference = codeOf(part, 0).difference;
  Merging.isMerged = true;
  predictDirect();
  if (!isFinal) MotionRecords.next = records;
}

export function countTools(part: Part): void {
  const chosen = counts();
  const predictor = part.mergeIdx == NOT_MERGED ? part.extensionChoice : 0;
  const isInferred = part.mergeIdx != NOT_MERGED && part.extensionChoice < Choice.CandidateSkip;
  chosen.direct += i32(part.extensionChoice >= Choice.Direct);
  chosen.candidates += i32(predictor == Predictor.Candidates || part.extensionChoice == Choice.CandidateSkip);
  chosen.median += i32(predictor == Predictor.Median || (isInferred && job().merge_idc == MergeMethod.Median));
  chosen.template += i32(predictor == Predictor.Template);
  Merging.isMerged = part.mergeIdx != NOT_MERGED;
  chosen.chromaUni += i32((bandwidthTools(part.width, part.height, recordOf(part)) & PartTool.ChromaUni) != 0);
}
