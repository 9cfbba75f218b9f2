// The HEVC core: what the host calls.

import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { initCabacTables } from './cabac';
import { initDctTables } from './dct-matrix';
import { SCRATCH_BYTES, TABLES_END } from './memory-map';
import { initScanTables } from './scan-order';
import { job, Thread } from './state';
import { Job, Substream } from './structures';
import { decodeSubstream } from './substream';

/** The host may use all memory from here on. */
export function firstFreeAddress(): usize {
  return __heap_base;
}

export function scratchBytes(): usize {
  return SCRATCH_BYTES;
}

/** Once for each memory, before any other instance uses it. */
export function initTables(): void {
  if (i32(TABLES_END) > ASC_MEMORY_BASE) ERROR('The computed tables overlap the data segments.');
  initCabacTables();
  initScanTables();
  if (!PARSE_ONLY) initDctTables();
}

/** Once for each instance, with zeroed memory that is its own. */
export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
}

/** Takes the oldest task of a queue and decodes it. */
export function runTask(queue: usize): TaskResult {
  let next = takeTask(queue);
  if (!next) return TaskResult.QueueEmpty;
  Thread.job = changetype<Substream>(next).job;
  Thread.sampleShift = job().sampleShift;
  for (; next; next = changetype<Substream>(next).next) decodeSubstream(changetype<Substream>(next));
  const isLast = atomic.sub<i32>(Thread.job, 1, offsetof<Job>('pendingTasks')) == 1;
  return isLast ? TaskResult.PictureDone : TaskResult.TaskDone;
}
