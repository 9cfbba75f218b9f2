// The steps of a frame. Each follows the one before it row by row, on the same thread or on another.

import { awaitProgress, publishProgress } from '../common/progress';
import { logSuperblock } from './block-log';
import { deblockRow } from './deblocking/rows';
import { endParsing, parseSuperblock, startParsing, startParsingRow } from './parsing/tile';
import { reconstructSuperblock } from './reconstruction';
import { restoreStripe } from './restoration/stripes';
import { blockAt, job, Pic, Thread, tile } from './state';
import { ALL_LINES, BLOCK_BYTES, Frame, Job, Step, Tile } from './structures';

/** A stripe ends this many lines above the row of the same number. */
const STRIPE_OFFSET = 8;

export function runTile(steps: i32): void {
  const parses = PARSE_ONLY || (steps & Step.Parse) != 0;
  const reconstructs = !PARSE_ONLY && (steps & Step.Reconstruct) != 0;
  const side = Pic.superblockSide;
  if (parses) startParsing();
  for (let row = tile().MiRowStart, first = tile().blocks; row < tile().MiRowEnd; row += side) {
    const rowsDone = row / side + 1;
    if (parses) startParsingRow(row);
    else awaitProgress(Thread.tile + offsetof<Tile>('parsedRows'), rowsDone);
    for (let column = tile().MiColStart; column < tile().MiColEnd; column += side) {
      const end = parses ? parseSuperblock(column, row) : endOfRecords(column, row);
      if (parses && tile().blockRows) logSuperblock(first, end);
      if (!PARSE_ONLY && reconstructs) reconstructSuperblock(first, end);
      first = end;
    }
    if (parses && row + side >= tile().MiRowEnd) endParsing();
    publishProgress(
      Thread.tile + (reconstructs ? offsetof<Tile>('reconstructedRows') : offsetof<Tile>('parsedRows')),
      rowsDone,
    );
    if (!PARSE_ONLY && steps & Step.Deblock && tile().MiColEnd == Pic.columns) filterAbove(row, steps);
  }
}

/** The last block of a superblock covers its lower right corner. */
// @inline
function endOfRecords(column: i32, row: i32): usize {
  const side = Pic.superblockSide;
  return changetype<usize>(blockAt(min(column + side, Pic.columns) - 1, min(row + side, Pic.rows) - 1)) + BLOCK_BYTES;
}

/** A task that filters the whole frame. */
export function runFilters(steps: i32): void {
  if (!(steps & Step.Deblock)) {
    for (let rows = 1; rows <= rowCount(); rows++) {
      awaitProgress(Thread.job + offsetof<Job>('deblockedRows'), rows);
      restoreUpTo(rows);
    }
    return;
  }
  const tileRowBytes = job().TileCols * offsetof<Tile>();
  for (let row = 0, tiles = job().tiles; row < Pic.rows; row += Pic.superblockSide) {
    if (row >= changetype<Tile>(tiles).MiRowEnd) tiles += tileRowBytes;
    for (let each = tiles; each < tiles + tileRowBytes; each += offsetof<Tile>()) {
      awaitProgress(each + offsetof<Tile>('reconstructedRows'), row / Pic.superblockSide + 1);
    }
    filterAbove(row, steps);
  }
}

/** Rows of 64 lines. */
// @inline
function rowCount(): i32 {
  return (Pic.rows + 15) >> 4;
}

/** The superblocks at `row` are reconstructed. They stay unfiltered while those below are predicted from them. */
function filterAbove(row: i32, steps: i32): void {
  const end = row + Pic.superblockSide >= Pic.rows ? rowCount() : row >> 4;
  for (let next = job().deblockedRows; next < end; next++) {
    deblockRow(next);
    publishProgress(Thread.job + offsetof<Job>('deblockedRows'), next + 1);
    if (steps & Step.Restore) restoreUpTo(next + 1);
  }
}

function restoreUpTo(deblockedRows: i32): void {
  restoreStripe(deblockedRows - 1);
  const lines = 64 * deblockedRows - STRIPE_OFFSET;
  const isLast = deblockedRows == rowCount();
  if (isLast && lines < job().FrameHeight) restoreStripe(deblockedRows);
  publishProgress(job().frame + offsetof<Frame>('finalLines'), isLast ? ALL_LINES : lines);
}
