// The AV1 core: what the host calls.

import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { SCRATCH_BYTES } from './memory-map';
import { Thread } from './state';

export function scratchBytes(): usize {
  return SCRATCH_BYTES;
}

export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
}

export function runTask(queue: usize): TaskResult {
  return takeTask(queue) ? TaskResult.TaskDone : TaskResult.QueueEmpty;
}
