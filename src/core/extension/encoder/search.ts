// The order in which the tools and the standard's inter modes are tried.

import { predictParts } from '../../encoder/reconstruction';
import { distortionOf } from '../../encoder/search/cost';
import { newInterTrial, searchInter, weighWithoutResidual } from '../../encoder/search/inter';
import { sendMotion, takeMergeCandidate } from '../../encoder/search/part-motion';
import { bestUnit, consider, isGoodEnough, isSkipBest } from '../../encoder/search/trials';
import { counts, encoding } from '../../encoder/state';
import { NOT_MERGED, partOf, Unit } from '../../encoder/units';
import { Cu, job, PartMode, slice } from '../../hevc/state';
import { mayBeDirect } from '../direct-unit';
import { mergesUnskipped } from '../inferred-motion';
import { Hypothesis } from '../methods';
import { skipsWithCandidates } from '../mv-mode';
import { searchCandidateSkip } from './candidate-skip';
import { isDirect } from './choice';
import { searchCodedHypothesis, searchDirect } from './direct-search';
import { isNearPerfect } from './early-exit';
import { mergeChoices } from './merge-list';
import { forgetPredictors } from './predictors';

export function searchWithTools(): void {
  const hasDirect = mayBeDirect(true);
  const isDirectFirst = hasDirect && encoding().directFirst != 0;
  forgetPredictors();
  if (!mergesUnskipped()) trySkippedCopy();
  if (isDirectFirst) {
    searchDirect();
    if (isNearPerfect() && isDirect(bestUnit())) {
      counts().directExits++;
      return;
    }
  }
  if (skipsWithCandidates()) searchCandidateSkip();
  searchInter();
  if (!hasDirect) return;
  if (!isDirectFirst) searchDirect();
  if (mergesUnskipped() && !slice().list1Length) tryCodedCopy();
  if (job().direct_hypotheses_idc == Hypothesis.Coded && !(isSkipBest() && isGoodEnough())) searchCodedHypothesis();
}

/** The zero-motion copy of merge=zero. */
function trySkippedCopy(): void {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  const size = 1 << Cu.log2Size;
  if (takeMergeCandidate(partOf(unit, 0), mergeChoices(Cu.x, Cu.y, size, size), 0)) tryWithoutResidual(unit);
}

/** Direct P's zero-motion copy where skipping means something else: the zero vector, sent as a difference. */
function tryCodedCopy(): void {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  partOf(unit, 0).mergeIdx = NOT_MERGED;
  sendMotion(partOf(unit, 0), 0, 0, 0);
  tryWithoutResidual(unit);
}

function tryWithoutResidual(unit: Unit): void {
  predictParts(unit);
  consider(unit, weighWithoutResidual(unit, distortionOf(Cu.x, Cu.y, 1 << Cu.log2Size)));
}
