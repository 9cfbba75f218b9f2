// Chooses the coding quadtree: each node is coded whole, then split, and the cheaper is kept.

import { MotionRecords } from '../../hevc/motion';
import { job, slice } from '../../hevc/state';
import { searchWithTools } from '../../extension/encoder/search';
import { reconstructUnit } from '../reconstruction';
import { encoding } from '../state';
import { binBits } from '../syntax/bins';
import { hasSplitFlag, isInsidePicture, noteUnit, splitContext } from '../syntax/coding-unit';
import { Unit, UnitLog } from '../units';
import { qpFor } from './adaptive-qp';
import { IMPOSSIBLE, Lambda, useQp } from './cost';
import { codeWithoutMotion, searchInter } from './inter';
import { searchIntra } from './intra';
import { bestUnit, isGoodEnough, isSkipBest, startTrials, Trials } from './trials';

/** Running totals, kept apart because lambda may differ between a node and its children. */
class Spent {
  static distortion: f64 = 0;
  static bits: f64 = 0;
}

/** A split is given up once its first children cost this much more than their share of the whole. */
const SHARE_SLACK: f32 = 0.35;

/** Appends the node's units to the log, and reconstructs them. */
export function searchQuadtree(x: i32, y: i32, log2Size: i32): void {
  const picture = job();
  useQp(qpFor(x, y, log2Size));
  startTrials(x, y, log2Size);
  if (isInsidePicture(x, y, log2Size)) searchUnit();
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
  keepUnit(whole);
}

export function startSpending(): void {
  Spent.distortion = Spent.bits = 0;
}

function searchUnit(): void {
  const isPredicted = slice().list0Length != 0;
  if (EXTENSION && isPredicted) searchWithTools();
  else if (isPredicted) searchInter();
  if (!isPredicted || (encoding().allowsIntra && !isSkipBest())) searchIntra();
  else if (Trials.bestCost == IMPOSSIBLE) codeWithoutMotion();
}

function keepUnit(unit: Unit): void {
  memory.copy(UnitLog.end, changetype<usize>(unit), unit.bytes);
  UnitLog.end += unit.bytes;
  reconstructUnit(unit);
  noteUnit(unit, unit.qp);
}
