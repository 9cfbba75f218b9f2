// Filters CTB rows right behind their decoding, and tells later pictures which lines are final.

import { publishProgress } from '../common/progress';
import { deblockRow } from './deblocking';
import { offsetRow } from './sao';
import { ALL_LINES, Job } from './structures';
import { keepMotion } from './temporal-motion';

/** Deblocking the next row still changes this many lines; chroma counted in luma lines. */
const LINES_IN_FLUX = 4;

/** Counts CTBs of a row as decoded. Whichever thread finds whole rows waiting, and no one at them, filters them. */
export function finishCtbs(picture: Job, row: i32, count: i32): void {
  atomic.add<i32>(picture.rowCounts + 4 * row, count);
  const lock = changetype<usize>(picture) + offsetof<Job>('filterLock');
  while (hasWholeRow(picture) && atomic.cmpxchg<i32>(lock, 0, 1) == 0) {
    for (; hasWholeRow(picture); picture.filteredRows++) {
      if (picture.sampleShift) filterRow<u16>(picture, picture.filteredRows);
      else filterRow<u8>(picture, picture.filteredRows);
    }
    atomic.store<i32>(lock, 0);
  }
}

// @inline
function hasWholeRow(picture: Job): bool {
  const row = atomic.load<i32>(changetype<usize>(picture), offsetof<Job>('filteredRows'));
  return row < picture.heightInCtbs && atomic.load<i32>(picture.rowCounts + 4 * row) == picture.widthInCtbs;
}

function filterRow<S>(picture: Job, row: i32): void {
  const top = row << picture.CtbLog2SizeY;
  const bottom = min(top + (1 << picture.CtbLog2SizeY), picture.height);
  const isLast = bottom == picture.height;
  keepMotion(picture, top, bottom);
  if (PARSE_ONLY) {
    publishProgress(picture.frame, bottom);
    return;
  }
  deblockRow<S>(picture, row);
  if (picture.sample_adaptive_offset_enabled_flag) {
    if (row > 0) offsetRow<S>(picture, row - 1);
    if (isLast) offsetRow<S>(picture, row);
  }
  const readyLines = picture.sample_adaptive_offset_enabled_flag ? top : bottom - LINES_IN_FLUX;
  publishProgress(picture.frame, isLast ? ALL_LINES : readyLines);
}
