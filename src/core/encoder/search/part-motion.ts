// Chooses the motion of one part by rough cost: among references and lists, both lists at once, and merging.

import { copyVectors } from '../../common/copy';
import { isRoundedByDecoder, roundedVector } from '../../extension/bandwidth';
import { mergeChoices } from '../../extension/encoder/merge-list';
import { mergesUnskipped } from '../../extension/inferred-motion';
import { isUniOnly, listMotion, pocDistance, referenceOf, refIdxOf, scaleVector } from '../../hevc/motion';
import { Cu, job, slice, Thread } from '../../hevc/state';
import { MOTION_BYTES } from '../../hevc/structures';
import { SEEDS, TRIAL_PARTS } from '../memory-map';
import { encoding } from '../state';
import { Bandwidth } from '../structures';
import { Counted, Counting } from '../syntax/bins';
import { putPredictionUnit } from '../syntax/prediction-unit';
import { codeOf, NOT_MERGED, Part, PART_BYTES, recordOf } from '../units';
import { isRestricted } from './bandwidth';
import { IMPOSSIBLE, Lambda } from './cost';
import { listPredictors, setVector, vectorBits } from './predictors';
import { parentHasOneMotion } from './trials';
import {
  aimAt,
  averageWith,
  Found,
  predictionError,
  refineVector,
  searchFractions,
  searchIn,
  searchWholeSamples,
  tryStart,
  tryVector,
} from './vector-search';

/** Parts in scratch memory. The first two are the best of each list alone. */
enum Slot {
  Both = 2,
  Merged,
  /** What the search found for the whole unit. */
  Whole,
}

/** A reference is given up where its best whole vector costs this many times that of an earlier one. */
const OUTRANKED: f32 = 1.05;

/** The best reference of each list for the latest whole unit of each size, four bits each. Its parts look only there. */
let wholeReferences = 0;
/** Of the best motion so far. */
let bestCost: f32 = 0;

// @inline
function slot(index: i32): Part {
  return changetype<Part>(Thread.scratch + TRIAL_PARTS + index * PART_BYTES);
}

// @inline
function copyPart(to: Part, from: Part): Part {
  copyVectors(changetype<usize>(to), changetype<usize>(from), PART_BYTES);
  return to;
}

/** The unit's own motion before it was split, where `searchOwnMotion` found any. */
// @inline
export function wholeMotion(): Part {
  return slot(Slot.Whole);
}

/** The vector that the latest whole unit of a size found. */
// @inline
function seedAddress(log2Size: i32, list: i32, refIdx: i32): usize {
  return Thread.scratch + SEEDS + (((log2Size - 3) << 7) | (list << 6) | (refIdx << 2));
}

// @inline
function frameOf(list: i32, motion: u64): usize {
  return referenceOf(list, refIdxOf(motion)).frame;
}

// @inline
function partBits(part: Part): f32 {
  Counted.bits = 0;
  putPredictionUnit<Counting>(part, false);
  return Counted.bits;
}

/** The Hadamard distance of the part's luma prediction + lambda * its bits. */
function roughCostOf(part: Part): f32 {
  const list = i32(part.motion1 != 0);
  const motion = listMotion(recordOf(part), list);
  aimAt(part);
  searchIn(frameOf(list, motion));
  if (list && part.motion0) averageWith(frameOf(0, part.motion0), lumaVector(part, part.motion0));
  return predictionError(lumaVector(part, motion)) + Lambda.rough * partBits(part);
}

// @inline
function isRoundedLater(part: Part): bool {
  return EXTENSION && isRoundedByDecoder(part.width, part.height, recordOf(part));
}

// @inline
function lumaVector(part: Part, motion: u64): u32 {
  return isRoundedLater(part) ? roundedVector(u32(motion), false) : u32(motion);
}

/** Gives the part the best motion that it can send itself, and returns its rough cost. */
export function searchOwnMotion(part: Part): f32 {
  const isWhole = part.width == part.height;
  part.mergeIdx = NOT_MERGED;
  bestCost = IMPOSSIBLE;
  aimAt(part);
  const error0 = searchList(copyPart(slot(0), part), 0, isWhole);
  if (slice().list1Length) {
    const error1 = searchList(copyPart(slot(1), part), 1, isWhole);
    if (!isUniOnly(part.width, part.height)) offer(part, slot(Slot.Both), searchBoth(i32(error1 >= error0), isWhole));
    offer(part, slot(1), error1);
  }
  offer(part, slot(0), error0);
  if (isWhole) copyPart(wholeMotion(), part);
  return bestCost;
}

/** Makes `candidate`, whose prediction has `error`, the part's motion if it is the best so far. */
function offer(part: Part, candidate: Part, error: f32): void {
  let cost = error + Lambda.rough * partBits(candidate);
  if (cost < bestCost && isRestricted(candidate)) {
    if (encoding().bandwidth == Bandwidth.Forbid) return;
    roundVectors(candidate);
    cost = roughCostOf(candidate);
  } else if (cost < bestCost && isRoundedLater(candidate)) cost = roughCostOf(candidate);
  if (cost >= bestCost) return;
  bestCost = cost;
  copyPart(part, candidate);
}

function roundVectors(part: Part): void {
  part.isRounded = true;
  for (let list = 0; list < 2; list++) {
    const motion = listMotion(recordOf(part), list);
    if (motion) sendMotion(part, list, refIdxOf(motion), roundedVector(u32(motion), true));
  }
}

export function sendMotion(part: Part, list: i32, refIdx: i32, vector: u32): void {
  listPredictors(part, list, refIdx);
  setVector(part, vector);
}

/** Gives `part` its best motion from one list, and returns the error of that prediction. */
function searchList(part: Part, list: i32, isWhole: bool): f32 {
  const length = list ? slice().list1Length : slice().list0Length;
  const shift = 8 * (Cu.log2Size - 3) + 4 * list;
  // Where the parent moves as one, its reference and the neighbourhood of its vector will do.
  const followsParent = isWhole && parentHasOneMotion();
  const known = (wholeReferences >> (followsParent ? shift + 8 : shift)) & 15;
  let least = IMPOSSIBLE;
  let leastWhole = IMPOSSIBLE;
  for (let refIdx = 0; refIdx < length; refIdx++) {
    if ((!isWhole || followsParent) && refIdx != known) continue;
    const reference = referenceOf(list, refIdx);
    const seed = seedAddress(Cu.log2Size, list, refIdx);
    listPredictors(part, list, refIdx);
    searchIn(reference.frame);
    if (isWhole && !followsParent && list && reference.frame == referenceOf(0, 0).frame) {
      // List 0 has searched this picture.
      tryVector(load<u32>(seedAddress(Cu.log2Size, 0, 0)));
    } else {
      tryStart(load<u32>(seed));
      if (isWhole) tryRelatedStarts(list, refIdx);
      searchWholeSamples(isWhole && !followsParent && (Cu.log2Size > 3 || refIdx == 0));
      leastWhole = min(leastWhole, Found.cost);
      if (Found.cost <= OUTRANKED * leastWhole) searchFractions();
      else Found.cost = IMPOSSIBLE;
    }
    if (isWhole) store<u32>(seed, Found.vector);
    if (Found.cost >= least) continue;
    least = Found.cost;
    setVector(part, Found.vector);
  }
  if (isWhole) {
    wholeReferences = (wholeReferences & ~(15 << shift)) | (refIdxOf(listMotion(recordOf(part), list)) << shift);
  }
  return least - Lambda.rough * codeOf(part, list).bits;
}

/** What the parent found, and what this unit found in the nearest picture. */
function tryRelatedStarts(list: i32, refIdx: i32): void {
  if (Cu.log2Size < job().CtbLog2SizeY) tryStart(load<u32>(seedAddress(Cu.log2Size + 1, list, refIdx)));
  if (!list && !refIdx) return;
  const nearest = load<u32>(seedAddress(Cu.log2Size, 0, 0));
  tryStart(scaleVector(nearest, pocDistance(referenceOf(0, 0).tag), pocDistance(referenceOf(list, refIdx).tag)));
}

/** Pairs the best of each list, and lets each vector in turn adapt to the other, `list` first. Returns the error. */
function searchBoth(list: i32, isWhole: bool): f32 {
  const part = copyPart(slot(Slot.Both), slot(0));
  sendMotion(part, 1, refIdxOf(slot(1).motion1), u32(slot(1).motion1));
  for (let rounds = isWhole ? 2 : 1; rounds > 0; rounds--, list ^= 1) {
    const motion = listMotion(recordOf(part), list);
    const other = listMotion(recordOf(part), list ^ 1);
    listPredictors(part, list, refIdxOf(motion));
    searchIn(frameOf(list, motion));
    averageWith(frameOf(list ^ 1, other), u32(other));
    tryVector(u32(motion));
    refineVector(encoding().allowsFractions ? 1 : 4);
    setVector(part, Found.vector);
  }
  return Found.cost - Lambda.rough * vectorBits(Found.vector);
}

/** Gives the part entry `mergeIdx` of a merge list. Returns false if that repeats an earlier one, or is not allowed. */
export function takeMergeCandidate(part: Part, candidates: usize, mergeIdx: i32): bool {
  const motion = v128.load(candidates + mergeIdx * MOTION_BYTES);
  for (let index = 0; index < mergeIdx; index++) {
    if (!v128.any_true(v128.xor(motion, v128.load(candidates + index * MOTION_BYTES)))) return false;
  }
  v128.store(recordOf(part), motion);
  if (isUniOnly(part.width, part.height) && part.motion0) part.motion1 = 0;
  part.mergeIdx = mergeIdx;
  part.isRounded = false;
  return !isRestricted(part);
}

/** Merges the part where that is cheaper than `cost`. Returns its rough cost. */
export function searchMerge(part: Part, cost: f32): f32 {
  if (EXTENSION && !mergesUnskipped()) return cost;
  const candidates = mergeChoices(part.x, part.y, part.width, part.height);
  const merged = copyPart(slot(Slot.Merged), part);
  for (let mergeIdx = 0; mergeIdx < slice().MaxNumMergeCand; mergeIdx++) {
    const mergedCost = takeMergeCandidate(merged, candidates, mergeIdx) ? roughCostOf(merged) : IMPOSSIBLE;
    if (mergedCost >= cost) continue;
    cost = mergedCost;
    copyPart(part, merged);
  }
  return cost;
}
