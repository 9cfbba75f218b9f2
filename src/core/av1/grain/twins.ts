// Film grain beside its plain twin, for tests.

import { Thread } from '../state';

export { applyGrainPlainly } from './plain/synthesis';
export { applyGrain } from './synthesis';

export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
}
