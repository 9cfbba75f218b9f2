// mv-mode=skip in the search: a skipped unit that picks its vectors from the larger set.

import { predictParts } from '../../encoder/reconstruction';
import { isRestricted } from '../../encoder/search/bandwidth';
import { distortionOf, IMPOSSIBLE } from '../../encoder/search/cost';
import { newInterTrial, weighWithoutResidual } from '../../encoder/search/inter';
import { consider } from '../../encoder/search/trials';
import { codeOf, Part, partOf, setMotion } from '../../encoder/units';
import { motionOf, referenceOf } from '../../hevc/motion';
import { Cu, PartMode, slice } from '../../hevc/state';
import { candidateAt, listCandidates } from '../mv-candidates';
import { setPart } from '../part';
import { Choice } from './choice';
import { candidateCode } from './syntax';

/** Tries each candidate of list 0 with the first of list 1, and then the others of list 1 with the best of list 0. */
export function searchCandidateSkip(): void {
  setPart(Cu.x, Cu.y, 1 << Cu.log2Size, 1 << Cu.log2Size);
  let least = IMPOSSIBLE;
  let best = 0;
  for (let index = 0, count = countOf(0); index < count; index++) {
    const cost = trySkip(index, 0);
    if (cost >= least) continue;
    least = cost;
    best = index;
  }
  for (let index = 1, count = slice().list1Length ? countOf(1) : 0; index < count; index++) trySkip(best, index);
}

// @inline
function countOf(list: i32): i32 {
  return listCandidates(list, referenceOf(list, 0).tag);
}

function take(part: Part, list: i32, index: i32): void {
  codeOf(part, list).predictor = candidateCode(index, countOf(list));
  setMotion(part, list, motionOf(candidateAt(index), referenceOf(list, 0).tag));
}

function trySkip(index0: i32, index1: i32): f32 {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  const part = partOf(unit, 0);
  part.extensionChoice = Choice.CandidateSkip;
  take(part, 0, index0);
  if (slice().list1Length) take(part, 1, index1);
  if (isRestricted(part)) return IMPOSSIBLE;
  predictParts(unit);
  const cost = weighWithoutResidual(unit, distortionOf(Cu.x, Cu.y, 1 << Cu.log2Size));
  consider(unit, cost);
  return cost;
}
