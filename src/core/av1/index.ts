// The AV1 core: what the host calls.

import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { applyGrain } from './grain/synthesis';
import { initInterTables } from './inter/prediction';
import { SCRATCH_BYTES, TABLES_END } from './memory-map';
import { initParsingTables } from './parsing/tile';
import { initReconstructionTables } from './reconstruction';
import { initRestorationTables } from './restoration/stripes';
import { enterJob, Thread } from './state';
import { Step, Task } from './structures';
import { runFilters, runTile } from './tasks';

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
  if (PARSE_ONLY) return;
  initReconstructionTables();
  initInterTables();
  initRestorationTables();
}

/** Once for each instance, with zeroed memory that is its own. */
export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
}

/** Takes the oldest task of a queue and does it. */
export function runTask(queue: usize): TaskResult {
  const address = takeTask(queue);
  if (!address) return TaskResult.QueueEmpty;
  const task = changetype<Task>(address);
  if (!PARSE_ONLY && task.steps == Step.Grain) applyGrain(task.job);
  else {
    enterJob(task.job);
    Thread.tile = task.tile;
    if (PARSE_ONLY || task.steps & (Step.Parse | Step.Reconstruct)) runTile(task.steps);
    else runFilters(task.steps);
  }
  return atomic.sub<i32>(task.job, 1) == 1 ? TaskResult.PictureDone : TaskResult.TaskDone;
}
