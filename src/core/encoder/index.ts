// The encoder's core: what the host calls. It runs on one thread, in a memory of its own.

import { initCabacTables } from '../hevc/cabac';
import { initDctTables } from '../hevc/dct-matrix';
import { initScanTables } from '../hevc/scan-order';
import { job, Thread } from '../hevc/state';
import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { initForwardTables } from './kernels/forward-transform';
import { ENCODER_SCRATCH_BYTES } from './memory-map';
import { encodePicture } from './picture';
import { Current, encoding } from './state';
import { initStateCosts } from './syntax/bins';

/** The host may use all memory from here on. */
export function firstFreeAddress(): usize {
  return __heap_base;
}

export function scratchBytes(): usize {
  return ENCODER_SCRATCH_BYTES;
}

export function initTables(): void {
  initCabacTables();
  initScanTables();
  initDctTables();
}

/** After `initTables`, with zeroed memory. */
export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
  initStateCosts();
  initForwardTables();
}

/** Takes the oldest `Encoding` of a queue and encodes its picture. */
export function runTask(queue: usize): TaskResult {
  Current.encoding = takeTask(queue);
  if (!Current.encoding) return TaskResult.QueueEmpty;
  Thread.job = encoding().job;
  Thread.sampleShift = job().sampleShift;
  encodePicture();
  return TaskResult.PictureDone;
}
