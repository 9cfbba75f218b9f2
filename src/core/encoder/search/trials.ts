// The best way found so far to code the current unit, and the one being tried. Each size has its own two.

import { copyVectors, fillVectors } from '../../common/copy';
import { countWork } from '../../common/work';
import { Step } from '../../common/work-steps';
import { Qp } from '../../hevc/qp-prediction';
import { Cu, job, Thread } from '../../hevc/state';
import { TRIAL_UNIT_BYTES, TRIAL_UNITS } from '../memory-map';
import { encoding } from '../state';
import { Counted, Counting } from '../syntax/bins';
import { groupLog2Size, putCodingUnit } from '../syntax/coding-unit';
import { enterUnit, Unit, UNIT_BYTES } from '../units';
import { IMPOSSIBLE, Lambda, powerOfTwo } from './cost';
import { qpDeltaBits } from './qp-by-cost';

export class Trials {
  static best: usize = 0;
  static spare: usize = 0;
  static bestCost: f32 = 0;
  /** The least Hadamard distance + lambda * bits of any inter prediction. */
  static bestRoughCost: f32 = 0;
  /** A bit for the current unit and for each that holds it, by log2Size: see `hasOneMotion`. */
  static oneMotionSizes: i32 = 0;
}

/** For each sample along a side of the unit. */
const CHEAP_BITS: f32 = 2;
/** Besides, for each sample of a skipped unit. */
const CHEAP_SKIP_BITS: f32 = 0.1;

export function startTrials(x: i32, y: i32, log2Size: i32): void {
  Cu.x = x;
  Cu.y = y;
  Cu.log2Size = log2Size;
  Trials.best = Thread.scratch + TRIAL_UNITS + (log2Size - 3) * 2 * TRIAL_UNIT_BYTES;
  Trials.spare = Trials.best + TRIAL_UNIT_BYTES;
  Trials.bestCost = Trials.bestRoughCost = IMPOSSIBLE;
  Trials.oneMotionSizes &= log2Size == job().CtbLog2SizeY ? 0 : ~(1 << log2Size);
}

export function noteOneMotion(): void {
  Trials.oneMotionSizes |= 1 << Cu.log2Size;
}

/** With `partition-refine`: whether both halves of a split found the same motion. */
// @inline
export function hasOneMotion(log2Size: i32): bool {
  return (Trials.oneMotionSizes & (1 << log2Size)) != 0;
}

// @inline
export function parentHasOneMotion(): bool {
  return hasOneMotion(Cu.log2Size + 1);
}

/** Only valid once some trial was possible. */
// @inline
export function bestUnit(): Unit {
  return changetype<Unit>(Trials.best);
}

// @inline
export function isSkipBest(): bool {
  return Trials.bestCost != IMPOSSIBLE && bestUnit().isSkipped;
}

/** Whether the best so far costs so little that other ways, which take more bits, will hardly beat it. */
export function isGoodEnough(): bool {
  const side = powerOfTwo(Cu.log2Size);
  const bits = CHEAP_BITS * side + (isSkipBest() ? CHEAP_SKIP_BITS * side * side : 0);
  return Trials.bestCost < Lambda.full * bits;
}

/** An unsplit unit without a residual, which becomes the current one. */
export function newTrial(isIntra: bool): Unit {
  countWork(Step.Trial, 0);
  fillVectors(Trials.spare, i32x4.splat(0), UNIT_BYTES);
  const unit = changetype<Unit>(Trials.spare);
  unit.bytes = i32(UNIT_BYTES);
  unit.x = Cu.x;
  unit.y = Cu.y;
  unit.log2Size = Cu.log2Size;
  unit.qp = Qp.luma;
  unit.isIntra = isIntra;
  enterUnit(unit);
  return unit;
}

/** A trial with the prediction of the best so far, at the current QP. */
export function copyOfBest(): Unit {
  const unit = newTrial(false);
  copyVectors(changetype<usize>(unit), Trials.best, UNIT_BYTES);
  unit.qp = Qp.luma;
  enterUnit(unit);
  return unit;
}

/** Sets the bits of a unit whose distortion is known, and returns its cost. */
export function weigh(unit: Unit): f32 {
  Counted.bits = 0;
  putCodingUnit<Counting>(unit);
  unit.bits = Counted.bits;
  if (encoding().choosesQpByCost && unit.hasTree && unit.log2Size > groupLog2Size()) unit.bits += qpDeltaBits(unit.qp);
  return unit.distortion + Lambda.full * unit.bits;
}

/** Ends the trial, and keeps it if it is the best. */
export function consider(unit: Unit, cost: f32): void {
  if (cost >= Trials.bestCost) return;
  Trials.bestCost = cost;
  Trials.spare = Trials.best;
  Trials.best = changetype<usize>(unit);
}
