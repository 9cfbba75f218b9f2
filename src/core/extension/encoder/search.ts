// What the tools try before the standard's inter modes.

import { mayBeDirect } from '../direct-p';
import { skipsWithCandidates } from '../mv-mode';
import { searchCandidateSkip } from './candidate-skip';
import { searchDirect } from './direct-search';
import { forgetPredictors } from './predictors';

/** Returns whether the current unit needs no further search for motion. */
export function searchToolUnits(): bool {
  forgetPredictors();
  if (mayBeDirect(true) && searchDirect()) return true;
  if (skipsWithCandidates()) searchCandidateSkip();
  return false;
}
