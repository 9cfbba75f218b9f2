// Steps through the picture by units: macroblocks, or pairs of them. Each finished row is deblocked while its samples
// are still in the cache, and then other threads may refer to it.

import { publishProgress } from '../common/progress';
import { deblockRow } from './deblocking';
import { progressOf } from './references';
import { job } from './state';
import { ALL_LINES, Structure } from './structures';
import { saveLastLines } from './unfiltered-lines';

export class Walk {
  static address: i32 = 0;
  static column: i32 = 0;
  /** As `Mb.row`; of the upper macroblock of a pair. */
  static row: i32 = 0;
}

/** Deblocking the next row changes three lines of luma and one of chroma, in a frame or in each field. */
const UNFINISHED_LINES = 4;

/** How many rows of the frame's macroblocks a row of units spans. */
// @inline
export function rowsPerUnit(): i32 {
  return job().MbaffFrameFlag || job().structure != Structure.Frame ? 2 : 1;
}

export function startWalk(): void {
  Walk.address = Walk.column = 0;
  Walk.row = i32(job().structure == Structure.Bottom);
}

// @inline
export function advance(): void {
  Walk.address++;
  if (++Walk.column == job().widthInMbs) finishRow();
}

function finishRow(): void {
  const picture = job();
  const rows = rowsPerUnit();
  if (!PARSE_ONLY) {
    saveLastLines();
    deblockRow(Walk.row);
  }
  const done = (Walk.row & -rows) + rows;
  const lines = done == picture.frameHeightInMbs ? ALL_LINES : 16 * done - UNFINISHED_LINES * rows;
  if (picture.structure & Structure.Top) publishProgress(progressOf(picture.frame, Structure.Top), lines);
  if (picture.structure & Structure.Bottom) publishProgress(progressOf(picture.frame, Structure.Bottom), lines);
  Walk.column = 0;
  Walk.row += rows;
}
