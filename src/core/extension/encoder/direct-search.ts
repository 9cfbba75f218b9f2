// direct-p, direct-b and direct-hypotheses in the search.

import { predictParts } from '../../encoder/reconstruction';
import { isRestricted } from '../../encoder/search/bandwidth';
import { distortionOf, IMPOSSIBLE, Lambda, roughError } from '../../encoder/search/cost';
import { codeInterUnit, newInterTrial, PROMISING, weighWithoutResidual } from '../../encoder/search/inter';
import { consider, Trials } from '../../encoder/search/trials';
import { codeOf, Part, partOf, recordOf, Unit } from '../../encoder/units';
import { Cu, job, PartMode, sampleAddress } from '../../hevc/state';
import { hypothesisMotion } from '../direct-hypotheses';
import { directPart, DirectParts, motionAddress } from '../direct-parts';
import { mayBeDirect, submodeCount } from '../direct-unit';
import { Hypothesis } from '../methods';
import { Choice, hasHypothesis } from './choice';
import { searchHypothesisVector } from './hypothesis-search';

/** The direct unit with the least rough cost. */
class Best {
  static choice: i32 = 0;
  static roughCost: f32 = 0;
}

/** Skips with each submode, and codes a residual for the best. */
export function searchDirect(): void {
  Best.roughCost = IMPOSSIBLE;
  for (let submode = 0; submode < submodeCount(); submode++) trySkipped(Choice.Direct + submode, 0);
  if (Best.roughCost == IMPOSSIBLE) return;
  if (job().direct_hypotheses_idc == Hypothesis.Spatial) trySkipped(Best.choice + Choice.WithHypothesis, 0);
  codeBest(0);
}

/** After that: looks for the vector that best makes up for what the best submode lacks. */
export function searchCodedHypothesis(): void {
  if (Best.roughCost == IMPOSSIBLE) return;
  predictParts(newDirectTrial(Best.choice, 0));
  const difference = searchHypothesisVector();
  Best.roughCost = IMPOSSIBLE;
  trySkipped(Best.choice + Choice.WithHypothesis, difference);
  codeBest(difference);
}

function newDirectTrial(choice: i32, difference: u32): Unit {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  partOf(unit, 0).extensionChoice = choice;
  codeOf(partOf(unit, 0), 0).difference = difference;
  return unit;
}

function trySkipped(choice: i32, difference: u32): void {
  const size = 1 << Cu.log2Size;
  const unit = newDirectTrial(choice, difference);
  predictParts(unit);
  if (hasRestrictedPart(unit)) return;
  consider(unit, weighWithoutResidual(unit, distortionOf(Cu.x, Cu.y, size)));
  const error = roughError(sampleAddress(job(), 0, Cu.x, Cu.y), job().lumaStride, size, size);
  const roughCost = error + Lambda.rough * unit.bits;
  if (roughCost >= Best.roughCost) return;
  Best.roughCost = roughCost;
  Best.choice = choice;
}

/** What cannot have a residual must not keep other predictions from being tried with one. */
function codeBest(difference: u32): void {
  if (!mayBeDirect(false) || Best.roughCost >= PROMISING * Trials.bestRoughCost) return;
  Trials.bestRoughCost = min(Trials.bestRoughCost, Best.roughCost);
  codeInterUnit(newDirectTrial(Best.choice, difference));
}

/** Inherited vectors cannot be rounded. The unit's second part, which it does not use, is overwritten. */
function hasRestrictedPart(unit: Unit): bool {
  const spare = partOf(unit, 1);
  for (let index = 0; index < DirectParts.count; index++) {
    const part = directPart(index);
    if (isRestrictedAs(spare, part.width, part.height, v128.load(motionAddress(part.x, part.y)))) return true;
  }
  const whole = partOf(unit, 0);
  if (!hasHypothesis(whole)) return false;
  return isRestrictedAs(spare, whole.width, whole.height, i64x2(hypothesisMotion(codeOf(whole, 0).difference), 0));
}

function isRestrictedAs(spare: Part, width: i32, height: i32, motion: v128): bool {
  spare.width = width;
  spare.height = height;
  v128.store(recordOf(spare), motion);
  return isRestricted(spare);
}
