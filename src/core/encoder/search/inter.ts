// Tries the ways to predict the current unit from other pictures: merged, with motion of its own, and in two parts.

import { mergeChoices } from '../../extension/encoder/merge-list';
import { mayEndSearch } from '../../extension/encoder/early-exit';
import { mergesUnskipped } from '../../extension/inferred-motion';
import { fillMotionMap, listMotion, refIdxOf } from '../../hevc/motion';
import { Cu, job, PartMode, sampleAddress, slice } from '../../hevc/state';
import { predictParts } from '../reconstruction';
import { counts, encoding } from '../state';
import { Counted, Counting } from '../syntax/bins';
import { isMergedWhole, putInterPartMode } from '../syntax/coding-unit';
import { divideUnit, NOT_MERGED, Part, partOf, recordOf, Unit, UNIT_BYTES } from '../units';
import { isRestricted } from './bandwidth';
import { distortionOf, IMPOSSIBLE, Lambda, roughError } from './cost';
import { searchMerge, searchOwnMotion, sendMotion, takeMergeCandidate, wholeMotion } from './part-motion';
import { searchTransformTree } from './transform-tree';
import {
  consider,
  hasOneMotion,
  isGoodEnough,
  isSkipBest,
  newTrial,
  noteOneMotion,
  parentHasOneMotion,
  Trials,
  weigh,
} from './trials';

/** A prediction is coded only if its rough cost is within this factor of the best. */
export const PROMISING: f32 = 1.05;

export function searchInter(): void {
  if (!EXTENSION || mergesUnskipped()) searchMergedUnit();
  if (isSkipBest() && isGoodEnough() && (!EXTENSION || mayEndSearch())) return;
  const whole = newInterTrial(PartMode.Part2Nx2N);
  codeIfPromising(whole, searchOwnMotion(partOf(whole, 0)));
  if (isSkipBest() || isGoodEnough() || parentHasOneMotion()) return;

  const unsplit = Trials.bestRoughCost;
  const stacked = searchPartition(PartMode.Part2NxN);
  if (hasOneMotion(Cu.log2Size)) return;
  const sideBySide = searchPartition(PartMode.PartNx2N);
  if (!job().amp_enabled_flag || Cu.log2Size == job().MinCbLog2SizeY) return;
  if (min(stacked, sideBySide) >= unsplit) return;
  const first = stacked < sideBySide ? PartMode.Part2NxnU : PartMode.PartnLx2N;
  searchPartition(first);
  searchPartition(first + 1);
}

/** The last resort where all that was found is restricted: no rule restricts this. */
export function codeWithoutMotion(): void {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  partOf(unit, 0).mergeIdx = NOT_MERGED;
  sendMotion(partOf(unit, 0), 0, 0, 0);
  codeInterUnit(unit);
}

export function newInterTrial(partMode: PartMode): Unit {
  const unit = newTrial(false);
  divideUnit(unit, partMode);
  return unit;
}

/** Skips with each merge candidate, and codes a residual for the one or two that predict best. */
function searchMergedUnit(): void {
  const size = 1 << Cu.log2Size;
  const candidates = mergeChoices(Cu.x, Cu.y, size, size);
  let best = NOT_MERGED;
  let second = NOT_MERGED;
  let secondCost = IMPOSSIBLE;
  for (let mergeIdx = 0; mergeIdx < slice().MaxNumMergeCand; mergeIdx++) {
    const unit = newInterTrial(PartMode.Part2Nx2N);
    if (!takeMergeCandidate(partOf(unit, 0), candidates, mergeIdx)) continue;
    predictParts(unit);
    consider(unit, weighWithoutResidual(unit, distortionOf(Cu.x, Cu.y, size)));
    const error = roughError(sampleAddress(job(), 0, Cu.x, Cu.y), job().lumaStride, size, size);
    const roughCost = error + Lambda.rough * unit.bits;
    if (roughCost >= secondCost) continue;
    const isBest = roughCost < Trials.bestRoughCost;
    second = isBest ? best : mergeIdx;
    best = isBest ? mergeIdx : best;
    secondCost = max(roughCost, Trials.bestRoughCost);
    Trials.bestRoughCost = min(roughCost, Trials.bestRoughCost);
  }
  codeMerged(candidates, best);
  if (!isSkipBest() && secondCost < PROMISING * Trials.bestRoughCost) codeMerged(candidates, second);
}

function codeMerged(candidates: usize, mergeIdx: i32): void {
  if (mergeIdx == NOT_MERGED) return;
  const unit = newInterTrial(PartMode.Part2Nx2N);
  takeMergeCandidate(partOf(unit, 0), candidates, mergeIdx);
  codeInterUnit(unit);
}

export function weighWithoutResidual(unit: Unit, distortion: f32): f32 {
  unit.hasTree = false;
  unit.bytes = i32(UNIT_BYTES);
  unit.isSkipped = isMergedWhole(unit);
  unit.distortion = distortion;
  return weigh(unit);
}

/** Ends the trial of a unit whose motion is chosen, with a residual or without. */
export function codeInterUnit(unit: Unit): void {
  predictParts(unit);
  const plainDistortion = distortionOf(unit.x, unit.y, 1 << unit.log2Size);
  const plainCost = weighWithoutResidual(unit, plainDistortion);
  unit.isSkipped = false;
  searchTransformTree(unit);
  const cost = unit.hasTree ? weigh(unit) : IMPOSSIBLE;
  consider(unit, cost < plainCost ? cost : weighWithoutResidual(unit, plainDistortion));
}

/** `partsCost` is the rough cost of its parts. Returns that of the unit. */
function codeIfPromising(unit: Unit, partsCost: f32): f32 {
  Counted.bits = 0;
  putInterPartMode<Counting>(unit.partMode, unit.log2Size);
  const roughCost = partsCost + Lambda.rough * Counted.bits;
  if (roughCost < PROMISING * Trials.bestRoughCost) codeInterUnit(unit);
  Trials.bestRoughCost = min(Trials.bestRoughCost, roughCost);
  return roughCost;
}

/** Returns the rough cost. */
function searchPartition(partMode: PartMode): f32 {
  const unit = newInterTrial(partMode);
  const first = partOf(unit, 0);
  const second = partOf(unit, 1);
  let cost = searchMerge(first, searchOwnMotion(first));
  if (cost == IMPOSSIBLE) return cost;
  fillMotionMap(first.x, first.y, first.width, first.height, recordOf(first));
  cost += searchMerge(second, searchOwnMotion(second));
  if (cost == IMPOSSIBLE || !encoding().partitionRefine || !haveSameMotion(first, second)) {
    return codeIfPromising(unit, cost);
  }

  noteOneMotion();
  const motion = v128.load(recordOf(first));
  const repeatsWhole = haveSameMotion(first, wholeMotion());
  // One part predicts the same samples as these two, so the split can only gain from better predictors.
  if (cost < Trials.bestRoughCost) codeIfPromising(unit, cost);
  else counts().droppedSplits++;
  if (!repeatsWhole) tryUnsplit(motion);
  return IMPOSSIBLE;
}

// @inline
function haveSameMotion(a: Part, b: Part): bool {
  return a.motion0 == b.motion0 && a.motion1 == b.motion1;
}

/** `partition-refine`: codes the unit in one part, with the motion that both of its parts found. */
function tryUnsplit(record: v128): void {
  const unit = newInterTrial(PartMode.Part2Nx2N);
  const part = partOf(unit, 0);
  v128.store(recordOf(part), record);
  if (isRestricted(part)) return;
  unit.isRefined = true;
  part.mergeIdx = NOT_MERGED;
  for (let list = 0; list < 2; list++) {
    const motion = listMotion(recordOf(part), list);
    if (motion) sendMotion(part, list, refIdxOf(motion), u32(motion));
  }
  codeInterUnit(unit);
}
