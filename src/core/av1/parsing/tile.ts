// 5.11.2: a tile, superblock by superblock. From the first that is faulty on, the rest of the tile is concealed.

import { publishProgress } from '../../common/progress';
import { BitsField } from '../../common/trace-row';
import { resumeTrace, tracedRowCount } from '../../superblock/trace';
import { DETAILS } from '../memory-map';
import { Block } from '../records';
import { job, Pic, Thread, tile } from '../state';
import { BLOCK_BYTES, Frame, Job } from '../structures';
import { addConcealedBlock, clearBlock } from './block';
import { loadCdfs, saveCdfs } from './cdfs';
import { endsRightly, hasOverrun, initCoderTables, startCoder } from './coder';
import { initReciprocals, prepareMotionField, projectMotion } from './motion-field';
import { Parser } from './neighbours';
import { readPartition } from './partition';
import { readRestorationUnits, resetRestorationPredictors } from './restoration-units';
import { initScans } from './scans';
import {
  ABOVE_LEVELS,
  ABOVE_LEVELS_STRIDE,
  ABOVE_SEG_PREDICTED,
  ABOVE_TX_SIDES,
  ABSENT,
  LEFT_LEVELS,
  LEFT_SEG_PREDICTED,
  LEFT_TX_SIDES,
  scratch,
} from './scratch';
import { clearCdefUnits, Running } from './superblock-values';
import { countBits } from './trace';
import { LARGEST_TX_LOG2 } from './transform-sizes';

export function initParsingTables(): void {
  initCoderTables();
  initScans();
  initReciprocals();
}

export function startParsing(): void {
  Parser.firstColumn = tile().MiColStart;
  Parser.endColumn = tile().MiColEnd;
  Parser.firstRow = tile().MiRowStart;
  Parser.endRow = tile().MiRowEnd;
  Parser.nextBlock = tile().blocks;
  Parser.nextDetail = tile().details;
  Parser.bitsSpent = 0;
  Parser.isFaulty = tile().dataBytes == 0;
  Running.qIndex = job().base_q_idx;
  Running.deltaLf = 0;
  resumeTrace(tile().traceRows, 0);
  if (!Parser.isFaulty) startCoder(tile().data, tile().dataBytes, !job().disable_cdf_update);
  loadCdfs();
  if (job().disable_frame_end_update_cdf && tile().index == 0) saveCdfs();
  prepareMotionField();
  resetRestorationPredictors();
  clearBlock(changetype<Block>(scratch(ABSENT)));

  const columns = Parser.endColumn - Parser.firstColumn;
  memory.fill(scratch(ABOVE_LEVELS), 0, 3 * ABOVE_LEVELS_STRIDE);
  memory.fill(scratch(ABOVE_TX_SIDES) + Parser.firstColumn, u8(LARGEST_TX_LOG2), columns);
  memory.fill(scratch(ABOVE_SEG_PREDICTED) + Parser.firstColumn, 0, columns);
}

export function startParsingRow(row: i32): void {
  memory.fill(scratch(LEFT_LEVELS), 0, 48);
  memory.fill(scratch(LEFT_TX_SIDES), u8(LARGEST_TX_LOG2), 32);
  memory.fill(scratch(LEFT_SEG_PREDICTED), 0, 32);
  if (job().use_ref_frame_mvs && !Parser.isFaulty) projectMotion(row);
}

/** Returns the end of its records. They start where those of the superblock before end. */
export function parseSuperblock(column: i32, row: i32): usize {
  const first = Parser.nextBlock;
  if (!tile().details) Parser.nextDetail = scratch(DETAILS);
  clearCdefUnits(column, row);
  if (!Parser.isFaulty) {
    Running.awaitsDeltas = job().delta_q_present != 0;
    Running.previousQIndex = Running.qIndex;
    countBits(BitsField.Partition);
    readRestorationUnits(column, row);
    countBits(BitsField.Filters);
    readPartition(column, row, ctz(Pic.superblockSide), true);
    if (hasOverrun()) Parser.isFaulty = true;
  }
  if (Parser.isFaulty) {
    tile().damaged = 1;
    Parser.nextBlock = first;
    clearCdefUnits(column, row);
    addConcealedBlock(column, row);
  } else if (column + Pic.superblockSide >= Parser.endColumn && row + Pic.superblockSide >= Parser.endRow) {
    if (!endsRightly()) tile().damaged = 1;
    changetype<Block>(Parser.nextBlock - BLOCK_BYTES).bits += 8 * tile().dataBytes - Parser.bitsSpent;
  }
  return Parser.nextBlock;
}

export function endParsing(): void {
  tile().traceCount = tracedRowCount();
  if (!job().disable_frame_end_update_cdf && tile().index == job().context_update_tile_id) saveCdfs();
  if (atomic.sub<i32>(Thread.job, 1, offsetof<Job>('tilesLeftToParse')) == 1) {
    publishProgress(job().frame + offsetof<Frame>('isParsed'), 1);
  }
}
