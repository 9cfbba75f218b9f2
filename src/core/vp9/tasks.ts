// Takes the steps of a task through its tiles, row by row, so that each finds the samples of the last in the cache.

import { awaitProgress, publishProgress } from '../common/progress';
import { layOutMaps } from './deblocking/edges';
import { deblockRow } from './deblocking/rows';
import { prefetchRow } from './inter/prefetch';
import { endParsing, leaveTile, parseSuperblock, resumeTile, startParsing } from './parsing/tile';
import { keepUnfilteredLine, reconstructSuperblock } from './reconstruction';
import { enterJob, job, Pic, Thread, tile } from './state';
import { ALL_LINES, Step, Task, Tile } from './structures';

/** Filtering the next row still changes 8 lines of each plane, and a chroma line may stand for two. */
const UNSETTLED_LINES = 16;

export function doTask(task: Task): void {
  enterJob(task.job);
  const steps = task.steps;
  if (!PARSE_ONLY) layOutMaps((steps & Step.Reconstruct) != 0 && (steps & Step.Deblock) != 0);
  if (steps & Step.Parse) startParsing(task.firstColumn == 0);
  for (let tileRow = 0; tileRow < job().tileRows; tileRow++) {
    const tiles = job().tiles + tileRow * job().tileCols * offsetof<Tile>();
    for (let row = changetype<Tile>(tiles).MiRowStart; row < changetype<Tile>(tiles).MiRowEnd; row += 8) {
      if (!PARSE_ONLY && steps & Step.Deblock && steps & Step.Reconstruct) prefetchRow(row >> 3);
      for (let column = task.firstColumn; column < task.endColumn; column++) {
        Thread.tile = tiles + column * offsetof<Tile>();
        if (steps == Step.Deblock) awaitProgress(Thread.tile + offsetof<Tile>('reconstructedRows'), (row >> 3) + 1);
        else decodeRow(steps, row);
      }
      if (!PARSE_ONLY && steps & Step.Deblock) finishRow(row >> 3);
    }
  }
  if (steps & Step.Parse) endParsing(task.endColumn - task.firstColumn);
}

/** The superblocks of `Thread.tile` that start at a row of 8x8 blocks. */
function decodeRow(steps: i32, row: i32): void {
  const current = tile();
  const parses = (steps & Step.Parse) != 0;
  const reconstructs = !PARSE_ONLY && (steps & Step.Reconstruct) != 0;
  const rowsDone = (row >> 3) + 1;
  if (parses) resumeTile(row);
  else awaitProgress(Thread.tile + offsetof<Tile>('parsedRows'), rowsDone);
  for (let column = current.MiColStart; column < current.MiColEnd; column += 8) {
    if (parses) parseSuperblock(column, row);
    if (reconstructs) reconstructSuperblock(column, row);
  }
  if (parses) {
    leaveTile(row + 8 >= current.MiRowEnd);
    publishProgress(Thread.tile + offsetof<Tile>('parsedRows'), rowsDone);
  }
  if (reconstructs) {
    keepUnfilteredLine(row >> 3);
    publishProgress(Thread.tile + offsetof<Tile>('reconstructedRows'), rowsDone);
  }
}

function finishRow(row: i32): void {
  if (job().loop_filter_level) deblockRow(row);
  publishProgress(job().frame, 8 * (row + 1) >= Pic.rows ? ALL_LINES : 64 * (row + 1) - UNSETTLED_LINES);
}
