// Counts the encoder's work, which unlike its time is the same in every run. The decoders' builds leave this out.

import { Step } from './work-steps';

export class Work {
  static counters: usize = 0;
}

/** `size` is in samples, unless the step says otherwise. */
// @inline
export function countWork(step: Step, size: i32): void {
  if (!ENCODER) return;
  const at = Work.counters + 16 * step;
  store<f64>(at, load<f64>(at) + 1);
  store<f64>(at, load<f64>(at, 8) + f64(size), 8);
}
