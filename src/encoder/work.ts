// What the steps that the core counts are worth.

import { Step } from '../core/common/work-steps.js';

/** Two for each step. */
export const WORK_COUNTERS = 2 * Step.Count;

/**
 * Nanoseconds for taking a step, and for each unit of its size, as fitted to processor time on one machine. A step also
 * stands for what goes with it and is not counted, such as writing the levels that are transformed back.
 */
const WEIGHTS: Record<Exclude<Step, Step.Count>, [each: number, bySize: number]> = {
  [Step.Picture]: [0, 50],
  [Step.Trial]: [350, 0],
  [Step.VectorPrice]: [14, 3],
  [Step.AbsoluteError]: [15, 0.06],
  [Step.HadamardError]: [14, 0.2],
  [Step.SquaredError]: [13, 0.11],
  [Step.InterPrediction]: [160, 0.19],
  [Step.IntraPrediction]: [30, 0.7],
  [Step.ForwardTransform]: [35, 0.45],
  [Step.InverseTransform]: [850, 1],
  [Step.Levels]: [600, 0],
  [Step.SaoSearch]: [1500, 4],
  [Step.PlainSamples]: [0, 6],
};

export function workOf(counters: ArrayLike<number>): number {
  return Object.values(WEIGHTS)
    .flat()
    .reduce((sum, weight, index) => sum + weight * counters[index], 0);
}
