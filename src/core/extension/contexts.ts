import { Context } from '../hevc/contexts';

/**
 * The extension's context variables. They take the places of the range extensions, which its profile leaves out: so
 * they are initialized, saved and restored with the others.
 */
export enum ExtensionContext {
  DirectFlag = Context.Log2ResScaleAbsPlus1,
  DirectSubmode = DirectFlag + 2,
  SkipCandidateFlag = DirectSubmode + 2,
  MvImplicitFlag = SkipCandidateFlag + 1,
  MvTemplateFlag = MvImplicitFlag + 1,
  MvCandidateIdx = MvTemplateFlag + 1,
  DirectHypothesisFlag = Context.CuChromaQpOffsetFlag,
  DirectRunLength = Context.CuChromaQpOffsetIdx,
  /** The only one that starts at 139, not 154. */
  DirectFlagAfterRun = Context.ExplicitRdpcmFlag,
}

/** Of bin `binIdx` of mv_candidate_idx. */
// @inline
export function candidateContext(binIdx: i32): i32 {
  return ExtensionContext.MvCandidateIdx + min(binIdx, 2);
}
