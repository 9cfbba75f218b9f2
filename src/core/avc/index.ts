// The H.264 core: what the host calls.

import { initCabacTables } from '../common/cabac';
import { takeTask } from '../common/task-queue';
import { TaskResult } from '../common/task-structures';
import { initSignificanceContexts } from './cabac-levels';
import { initCodeTables } from './cavlc-levels';
import { concealUntil } from './concealment';
import { initIntraGathers } from './kernels/intra-small';
import { SCRATCH_BYTES, TABLES_END } from './memory-map';
import { initAbsentRecord } from './neighbours';
import { enterPlane } from './planes';
import { rowsPerUnit, startWalk, Walk } from './rows';
import { decodeSliceData } from './slice-data';
import { job, Pic, slice, Thread } from './state';
import { Job, Slice } from './structures';
import { initThresholds } from './thresholds';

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
  initCodeTables();
  if (PARSE_ONLY) return;
  initIntraGathers();
  initThresholds();
}

/** Once for each instance, with zeroed memory that is its own. */
export function initThread(scratch: usize): void {
  Thread.scratch = scratch;
  initAbsentRecord();
  initSignificanceContexts();
}

/** Takes the oldest picture of a queue and decodes it. */
export function runTask(queue: usize): TaskResult {
  Thread.job = takeTask(queue);
  if (!Thread.job) return TaskResult.QueueEmpty;
  decodePicture(job());
  atomic.store<i32>(Thread.job, 1, offsetof<Job>('isDone'));
  return TaskResult.PictureDone;
}

/** Every unit is either decoded or concealed, once and in order, so the picture's progress always reaches its end. */
function decodePicture(picture: Job): void {
  Pic.isWide = picture.sampleShift != 0;
  Pic.width = picture.widthInMbs << 4;
  Pic.hasFullChroma = picture.chromaFormat == 3;
  Pic.chromaHeight = Pic.hasFullChroma ? 0 : picture.chromaFormat << 3;
  Pic.isUsual = picture.chromaFormat == 1 && !picture.qpprime_y_zero_transform_bypass_flag;
  Pic.cbToCr = picture.cbToCr;
  Pic.largestChroma = (1 << picture.chromaDepth) - 1;
  Pic.isTraced = picture.traceRows != 0;
  enterPlane(0);
  const units = picture.widthInMbs * (picture.frameHeightInMbs / rowsPerUnit());
  startWalk();
  for (Thread.slice = picture.firstSlice; Thread.slice; Thread.slice = slice().next) {
    const next = changetype<Slice>(slice().next);
    concealUntil(min(slice().first_mb_in_slice, units));
    if (Walk.address < units) decodeSliceData(slice().next ? min(next.first_mb_in_slice, units) : units);
  }
  concealUntil(units);
}
