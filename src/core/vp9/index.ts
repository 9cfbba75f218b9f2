// The VP9 core: what the host calls.

import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { SCRATCH_BYTES, TABLES_END } from './memory-map';
import { initParsingTables } from './parsing/tile';
import { initReconstructionTables } from './reconstruction';
import { Thread } from './state';
import { Job, Task } from './structures';
import { doTask } from './tasks';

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
  initParsingTables();
  if (!PARSE_ONLY) initReconstructionTables();
}

/** Once for each instance, with zeroed memory that is its own. */
export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
}

/** Takes the oldest task of a queue and does it. */
export function runTask(queue: usize): TaskResult {
  const task = takeTask(queue);
  if (!task) return TaskResult.QueueEmpty;
  doTask(changetype<Task>(task));
  const isLast = atomic.sub<i32>(Thread.job, 1, offsetof<Job>('tasksLeft')) == 1;
  return isLast ? TaskResult.PictureDone : TaskResult.TaskDone;
}
