// Chooses the coding quadtree: each node is coded whole, then split, and the cheaper is kept.

import { ABOVE_INTRA_MODES, LEFT_INTRA_MODES } from '../../hevc/memory-map';
import { MotionRecords } from '../../hevc/motion';
import { Qp } from '../../hevc/qp-prediction';
import { job, slice, Thread } from '../../hevc/state';
import { searchWithTools } from '../../extension/encoder/search';
import { reconstructUnit } from '../reconstruction';
import { encoding } from '../state';
import { binBits } from '../syntax/bins';
import { groupLog2Size, hasSplitFlag, isInsidePicture, noteUnit, splitContext } from '../syntax/coding-unit';
import { Unit, UnitLog } from '../units';
import { qpFor } from './adaptive-qp';
import { IMPOSSIBLE, Lambda, useQp } from './cost';
import { codeInterUnit, codeWithoutMotion, searchInter } from './inter';
import { searchIntra } from './intra';
import { GroupQp, nextOffset, qpDeltaBits, settleQps, startGroup } from './qp-by-cost';
import { bestUnit, copyOfBest, isGoodEnough, isSkipBest, startTrials, Trials } from './trials';

/** Running totals, kept apart because lambda may differ between a node and its children. */
class Spent {
  static distortion: f64 = 0;
  static bits: f64 = 0;
}

/** A split is given up once its first children cost this much more than their share of the whole. */
const SHARE_SLACK: f32 = 0.35;

/** Appends the node's units to the log, and reconstructs them. */
export function searchQuadtree(x: i32, y: i32, log2Size: i32): void {
  const isByCost = encoding().choosesQpByCost != 0;
  if (isByCost && log2Size >= groupLog2Size()) startGroup(x, y, log2Size);
  if (isByCost && log2Size == groupLog2Size()) searchGroup(x, y, log2Size);
  else searchNode(x, y, log2Size);
}

function searchNode(x: i32, y: i32, log2Size: i32): void {
  const picture = job();
  useQp(qpFor(x, y, log2Size));
  if (encoding().choosesQpByCost) Qp.luma = GroupQp.qp;
  startTrials(x, y, log2Size);
  if (isInsidePicture(x, y, log2Size)) searchUnit();
  if (encoding().choosesQpByCost && log2Size > groupLog2Size()) retryAtOtherQps();
  const whole = bestUnit();
  const lambda = Lambda.full;
  const hasFlag = hasSplitFlag(x, y, log2Size);
  const wholeFlagBits = hasFlag ? binBits(splitContext(x, y, log2Size), false) : 0;
  const wholeCost = Trials.bestCost + lambda * wholeFlagBits;
  const distortion = Spent.distortion;
  const bits = Spent.bits;

  if (log2Size > picture.MinCbLog2SizeY && !isGoodEnough()) {
    const logEnd = UnitLog.end;
    const records = MotionRecords.next;
    if (hasFlag) Spent.bits += binBits(splitContext(x, y, log2Size), true);
    let cost: f64 = 0;
    for (let child = 0; child < 4 && cost < wholeCost; child++) {
      const left = x + ((child & 1) << (log2Size - 1));
      const top = y + ((child >> 1) << (log2Size - 1));
      if (left < picture.width && top < picture.height) searchQuadtree(left, top, log2Size - 1);
      cost = Spent.distortion - distortion + lambda * (Spent.bits - bits);
      if (cost > wholeCost * (f32(child + 1) / 4 + SHARE_SLACK)) cost = IMPOSSIBLE;
    }
    if (cost < wholeCost) return;
    UnitLog.end = logEnd;
    MotionRecords.next = records;
  }
  Spent.distortion = distortion + whole.distortion;
  Spent.bits = bits + whole.bits + wholeFlagBits;
  memory.copy(UnitLog.end, changetype<usize>(whole), whole.bytes);
  UnitLog.end += whole.bytes;
  keepUnit(whole);
}

/** For a unit that is larger than a group, and so is a group by itself. Its prediction stays as it is. */
function retryAtOtherQps(): void {
  if (Trials.bestCost == IMPOSSIBLE) return;
  const sliceQp = slice().SliceQpY;
  for (
    let offset = nextOffset(0, 0);
    offset && bestUnit().hasTree;
    offset = nextOffset(offset, bestUnit().qp - sliceQp)
  ) {
    Qp.luma = sliceQp + offset;
    if (bestUnit().isIntra) searchIntra();
    else codeInterUnit(copyOfBest());
  }
  if (!bestUnit().hasTree) bestUnit().qp = GroupQp.predicted;
}

/** Searches the group's whole tree at each QP. A trial goes into the log behind the best one so far. */
function searchGroup(x: i32, y: i32, log2Size: i32): void {
  const start = UnitLog.end;
  const records = MotionRecords.next;
  const distortion = Spent.distortion;
  const bits = Spent.bits;
  // A trial overwrites the intra modes of the group's neighbours.
  const leftModes = v128.load(Thread.scratch + LEFT_INTRA_MODES);
  const aboveModes = v128.load(Thread.scratch + ABOVE_INTRA_MODES);
  let bestDistortion: f64 = IMPOSSIBLE;
  let bestBits: f64 = 0;
  let best = 0;
  let offset = 0;
  do {
    const trial = UnitLog.end;
    MotionRecords.next = records;
    v128.store(Thread.scratch + LEFT_INTRA_MODES, leftModes);
    v128.store(Thread.scratch + ABOVE_INTRA_MODES, aboveModes);
    Spent.distortion = Spent.bits = 0;
    GroupQp.qp = slice().SliceQpY + offset;
    searchNode(x, y, log2Size);
    const sendsQp = settleQps(trial);
    if (sendsQp) Spent.bits += qpDeltaBits(GroupQp.qp);
    if (Spent.distortion + Lambda.full * Spent.bits < bestDistortion + Lambda.full * bestBits) {
      bestDistortion = Spent.distortion;
      bestBits = Spent.bits;
      best = offset;
      memory.copy(start, trial, UnitLog.end - trial);
      UnitLog.end -= trial - start;
    } else UnitLog.end = trial;
    offset = sendsQp || offset ? nextOffset(offset, best) : 0;
  } while (offset);

  Spent.distortion = distortion + bestDistortion;
  Spent.bits = bits + bestBits;
  MotionRecords.next = records;
  for (let at = start; at < UnitLog.end; at += changetype<Unit>(at).bytes) keepUnit(changetype<Unit>(at));
}

export function startSpending(): void {
  Spent.distortion = Spent.bits = 0;
  GroupQp.previous = Qp.luma;
}

function searchUnit(): void {
  const isPredicted = slice().list0Length != 0;
  if (EXTENSION && isPredicted) searchWithTools();
  else if (isPredicted) searchInter();
  if (!isPredicted || (encoding().allowsIntra && !isSkipBest())) searchIntra();
  else if (Trials.bestCost == IMPOSSIBLE) codeWithoutMotion();
}

/** Makes it what later units are predicted from. */
function keepUnit(unit: Unit): void {
  GroupQp.previous = unit.qp;
  reconstructUnit(unit);
  noteUnit(unit, unit.qp);
}
