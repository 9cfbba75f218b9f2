// Writes, or counts the bits of, what ../prediction-unit.ts parses.

import { putBin } from '../../encoder/syntax/bins';
import { putMvd } from '../../encoder/syntax/vector-difference';
import { codeOf, Part } from '../../encoder/units';
import { Cu, job } from '../../hevc/state';
import { candidateContext, ExtensionContext } from '../contexts';
import { directFlagContext } from '../direct-runs';
import { mayBeDirect, submodeCount } from '../direct-unit';
import { mergesUnskipped } from '../inferred-motion';
import { Hypothesis, MergeMethod } from '../methods';
import { allowedPredictors, IMPLICIT_PREDICTORS, Predictor, skipsWithCandidates } from '../mv-mode';
import { Choice, hasHypothesis, submodeOf } from './choice';
import { followsRun } from './runs';

/** `VectorCode.predictor` for a candidate. The size of its set is kept, since the set is gone when it is written. */
// @inline
export function candidateCode(index: i32, count: i32): i32 {
  return index | (count << 8);
}

/** Comes before merge_idx. Returns whether a tool takes its place. */
export function putToolPart<W>(part: Part, isSkipped: bool): bool {
  const isDirect = part.extensionChoice >= Choice.Direct;
  const isWhole = min(part.width, part.height) == 1 << Cu.log2Size;
  if (isWhole && mayBeDirect(isSkipped) && (isSkipped || mergesUnskipped()))
    putBin<W>(directFlagContext(isSkipped, followsRun()), isDirect);
  if (isDirect) {
    putDirect<W>(part);
    return true;
  }
  const isCandidateSkip = part.extensionChoice == Choice.CandidateSkip;
  if (isSkipped && skipsWithCandidates()) putBin<W>(ExtensionContext.SkipCandidateFlag, isCandidateSkip);
  if (!isCandidateSkip) return job().merge_idc != MergeMethod.Standard;
  putCandidateIdx<W>(codeOf(part, 0).predictor);
  if (part.motion1) putCandidateIdx<W>(codeOf(part, 1).predictor);
  return true;
}

function putDirect<W>(part: Part): void {
  const submode = submodeOf(part);
  for (let bin = 0; bin <= submode && bin < submodeCount() - 1; bin++)
    putBin<W>(ExtensionContext.DirectSubmode + bin, bin < submode);
  const hypotheses = job().direct_hypotheses_idc;
  if (hypotheses != Hypothesis.Off) putBin<W>(ExtensionContext.DirectHypothesisFlag, hasHypothesis(part));
  if (hypotheses == Hypothesis.Coded && hasHypothesis(part)) putMvd<W>(codeOf(part, 0).difference);
}

/** mv_implicit_flag and mv_template_flag */
export function putPredictorFlags<W>(predictor: Predictor): void {
  const allowed = allowedPredictors();
  const isImplicit = (predictor & IMPLICIT_PREDICTORS) != 0;
  if (allowed & IMPLICIT_PREDICTORS && allowed & ~IMPLICIT_PREDICTORS)
    putBin<W>(ExtensionContext.MvImplicitFlag, isImplicit);
  if (isImplicit && (allowed & IMPLICIT_PREDICTORS) == IMPLICIT_PREDICTORS) {
    putBin<W>(ExtensionContext.MvTemplateFlag, predictor == Predictor.Template);
  }
}

/** Of a `candidateCode`. An implicit predictor has the code 0, which has no bins. */
export function putCandidateIdx<W>(code: i32): void {
  const index = code & 255;
  for (let bin = 0; bin <= index && bin < (code >> 8) - 1; bin++) putBin<W>(candidateContext(bin), bin < index);
}
