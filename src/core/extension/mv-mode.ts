// "Choosing the predictor": mv-mode=block|depth|slice|skip.

import { PartTool } from '../../blocks/layout';
import { Cu, job, slice } from '../hevc/state';
import { CandidateSet, Implicit, MergeMethod, MvMode } from './methods';

/** A way to predict a coded vector. Each is a bit, so that they form sets, and is the tool that block data shows. */
export enum Predictor {
  Standard = 1 << 15,
  Candidates = PartTool.Candidates,
  Median = PartTool.Median,
  Template = PartTool.Template,
}

export const IMPLICIT_PREDICTORS: i32 = Predictor.Median | Predictor.Template;

/** The switches that take merging out take the standard's two predictors with it. */
// @inline
function explicitPredictor(): Predictor {
  if (job().mv_candidates_idc != CandidateSet.Standard) return Predictor.Candidates;
  return job().merge_idc == MergeMethod.Standard ? Predictor.Standard : Predictor.Median;
}

/** The set from which a part of the current unit chooses. Flags are sent only where it has several. */
export function allowedPredictors(): i32 {
  const picture = job();
  const explicit = explicitPredictor();
  const method = picture.mv_implicit_idc;
  if (method == Implicit.Off) return explicit;
  const implicit =
    (method == Implicit.Template ? 0 : Predictor.Median) | (method == Implicit.Median ? 0 : Predictor.Template);
  switch (picture.mv_mode_idc) {
    case MvMode.Block:
      return explicit | implicit;
    case MvMode.Depth:
      return picture.CtbLog2SizeY - Cu.log2Size < 2 ? explicit : implicit;
    case MvMode.Slice:
      return slice().slice_mv_implicit_flag ? implicit : explicit;
    default:
      return implicit;
  }
}

/** Whether a skipped unit may pick from the larger set, which no other unit then uses. */
// @inline
export function skipsWithCandidates(): bool {
  return job().mv_mode_idc == MvMode.Skip && job().mv_candidates_idc != CandidateSet.Standard;
}
