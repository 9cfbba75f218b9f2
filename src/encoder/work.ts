// What the steps that the core counts are worth.

import { Step } from '../core/common/work-structures.js';

/** Two for each step. */
export const WORK_COUNTERS = 2 * Step.Count;

/** Nanoseconds for taking a step, and for each unit of its size, as fitted to processor time on one machine. */
const WEIGHTS: Record<Exclude<Step, Step.Count>, [each: number, bySize: number]> = {
  [Step.Picture]: [0, 10],
  [Step.Trial]: [300, 0],
  [Step.VectorPrice]: [5, 3],
  [Step.AbsoluteError]: [15, 0.08],
  [Step.HadamardError]: [10, 0.3],
  [Step.SquaredError]: [10, 0.15],
  [Step.InterPrediction]: [20, 0.15],
  [Step.IntraPrediction]: [30, 0.3],
  [Step.ForwardTransform]: [40, 1.5],
  [Step.InverseTransform]: [40, 1],
  [Step.Levels]: [150, 0],
  [Step.SaoSearch]: [2000, 6],
  [Step.PlainSamples]: [0, 3],
};

export function workOf(counters: ArrayLike<number>): number {
  return Object.values(WEIGHTS)
    .flat()
    .reduce((sum, weight, index) => sum + weight * counters[index], 0);
}
