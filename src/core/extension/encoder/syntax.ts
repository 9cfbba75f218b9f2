// Writes, or counts the bits of, what ../prediction-unit.ts parses.

import { putBin } from '../../encoder/syntax/bins';
import { codeOf, Part } from '../../encoder/units';
import { Cu } from '../../hevc/state';
import { candidateContext, ExtensionContext } from '../contexts';
import { mayBeDirect, submodeCount } from '../direct-p';
import { allowedPredictors, IMPLICIT_PREDICTORS, Predictor, skipsWithCandidates } from '../mv-mode';
import { Choice, submodeOf } from './choice';

/** `VectorCode.predictor` for a candidate. The size of its set is kept, since the set is gone when it is written. */
// @inline
export function candidateCode(index: i32, count: i32): i32 {
  return index | (count << 8);
}

/** Comes before merge_idx. Returns whether a tool takes its place. */
export function putToolUnit<W>(part: Part, isSkipped: bool): bool {
  const size = 1 << Cu.log2Size;
  if (part.width != size || part.height != size) return false;
  if (mayBeDirect(isSkipped))
    putBin<W>(ExtensionContext.DirectFlag + i32(isSkipped), part.extensionChoice >= Choice.Direct);
  if (part.extensionChoice >= Choice.Direct) {
    const submode = submodeOf(part);
    for (let bin = 0; bin <= submode && bin < submodeCount() - 1; bin++)
      putBin<W>(ExtensionContext.DirectSubmode + bin, bin < submode);
    return true;
  }
  const isCandidateSkip = part.extensionChoice == Choice.CandidateSkip;
  if (isSkipped && skipsWithCandidates()) putBin<W>(ExtensionContext.SkipCandidateFlag, isCandidateSkip);
  if (!isCandidateSkip) return false;
  putCandidateIdx<W>(codeOf(part, 0).predictor);
  if (part.motion1) putCandidateIdx<W>(codeOf(part, 1).predictor);
  return true;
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
