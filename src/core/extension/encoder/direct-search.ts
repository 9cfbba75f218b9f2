// direct-p in the search.

import { predictParts } from '../../encoder/reconstruction';
import { isRestricted } from '../../encoder/search/bandwidth';
import { distortionOf, Lambda, roughError } from '../../encoder/search/cost';
import { codeInterUnit, newInterTrial, weighWithoutResidual } from '../../encoder/search/inter';
import { bestUnit, consider, isSkipBest, Trials } from '../../encoder/search/trials';
import { counts } from '../../encoder/state';
import { Part, partOf, Unit } from '../../encoder/units';
import { Cu, job, PartMode, sampleAddress } from '../../hevc/state';
import { mayBeDirect, submodeCount } from '../direct-p';
import { directPart, DirectParts, motionAddress } from '../direct-parts';
import { Choice } from './choice';

/** A skipped direct unit ends the search if its squared error is worth no more than this many bits a sample. */
const GOOD_ENOUGH: f32 = 1.0 / 64;

/** Skips with each submode, and codes a residual for the best. Returns whether other motion need not be tried. */
export function searchDirect(): bool {
  const size = 1 << Cu.log2Size;
  let best = -1;
  for (let submode = 0; submode < submodeCount(); submode++) {
    const unit = newDirectTrial(submode);
    predictParts(unit);
    if (hasRestrictedPart(partOf(unit, 1))) continue;
    consider(unit, weighWithoutResidual(unit, distortionOf(Cu.x, Cu.y, size)));
    const error = roughError(sampleAddress(job(), 0, Cu.x, Cu.y), job().lumaStride, size, size);
    const roughCost = error + Lambda.rough * unit.bits;
    if (roughCost >= Trials.bestRoughCost) continue;
    Trials.bestRoughCost = roughCost;
    best = submode;
  }
  if (best >= 0 && mayBeDirect(false)) codeInterUnit(newDirectTrial(best));
  // What cannot have a residual must not keep other predictions from being tried with one.
  else Trials.bestRoughCost = Infinity;
  const isGoodEnough = isSkipBest() && bestUnit().distortion <= GOOD_ENOUGH * Lambda.full * f32(size * size);
  counts().directExits += i32(isGoodEnough);
  return isGoodEnough;
}

function newDirectTrial(submode: i32): Unit {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  partOf(unit, 0).extensionChoice = Choice.Direct + submode;
  return unit;
}

/** Inherited vectors cannot be rounded. `spare` is overwritten. */
function hasRestrictedPart(spare: Part): bool {
  for (let index = 0; index < DirectParts.count; index++) {
    const part = directPart(index);
    spare.width = part.width;
    spare.height = part.height;
    spare.motion0 = load<u64>(motionAddress(part.x, part.y));
    if (isRestricted(spare)) return true;
  }
  return false;
}
