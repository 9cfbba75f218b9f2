// The filters beside their plain twins, for tests.

import { SCRATCH_BYTES } from '../memory-map';
import { enterJob, Thread } from '../state';
import { initRestorationTables } from './stripes';

export { applyCdefPlain } from './plain/cdef';
export { restorePlain } from './plain/restoration';
export { upscalePlain } from './plain/upscaling';
export { restoreStripe } from './stripes';

export function scratchBytes(): usize {
  return SCRATCH_BYTES;
}

export function enter(job: usize, scratch: usize): void {
  initRestorationTables();
  Thread.scratch = scratch;
  enterJob(job);
}
