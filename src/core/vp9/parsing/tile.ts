// 6.4.1 and 6.4.2. A thread takes turns between its tiles, one row of superblocks at a time.

import { resumeTrace, tracedRowCount } from '../../superblock/trace';
import { leaveLog, resumeLog } from '../block-log';
import { DETAILS } from '../memory-map';
import { awaitLegacy, job, publishLegacy, Thread, tile } from '../state';
import { Job, TILE_PADDING_BYTES } from '../structures';
import { concealSuperblock, readPartition } from './block';
import { bitsReadSince, Coder, startCoder } from './bool-decoder';
import { initDifferences, loadProbabilities, saveProbabilities, shareCounts, takeSharedCounts } from './probabilities';
import { setUpCompound } from './references';
import { initScans } from './scans';
import { ABOVE_FLAGS, initNoBlock, Parser } from './state';

/** How far an intact tile may be from ending with its data. Encoders differ in how they flush. */
const SLACK_BITS = 64;

export function initParsingTables(): void {
  initNoBlock();
  initDifferences();
  initScans();
}

/** For a task that parses some columns of tiles. */
export function startParsing(hasFirstColumn: bool): void {
  loadProbabilities();
  if (job().savedProbabilities && !job().adapts && hasFirstColumn) saveProbabilities();
  awaitLegacy(job().previousSegmentIds);
  awaitLegacy(job().previousGrid);
  if (!job().FrameIsIntra) setUpCompound();
  memory.fill(Thread.scratch + ABOVE_FLAGS, 0, job().gridStride);
  Parser.usedReferences = 0;
}

/** The last task to end completes what the frame leaves to later ones. */
export function endParsing(columns: i32): void {
  if (job().counts) shareCounts();
  atomic.or<i32>(Thread.job + offsetof<Job>('usedReferences'), Parser.usedReferences);
  if (atomic.sub<i32>(Thread.job + offsetof<Job>('columnsLeftToParse'), columns) != columns) return;
  if (job().counts) takeSharedCounts();
  if (job().adapts) saveProbabilities();
  if (job().segmentIds) publishLegacy(job().segmentIds);
  publishLegacy(job().grid);
}

/** Goes on with `Thread.tile` at a row of 8x8 blocks. */
export function resumeTile(row: i32): void {
  const current = tile();
  Parser.firstColumn = current.MiColStart;
  Parser.endColumn = current.MiColEnd;
  Parser.leftFlags = 0;
  Coder.last = current.data + current.dataBytes + TILE_PADDING_BYTES - 4;
  if (row == current.MiRowStart) {
    Parser.nextBlock = current.blocks;
    Parser.nextDetail = current.details;
    if (startCoder(current.data) || current.dataBytes == 0) current.isLost = current.damaged = 1;
  } else {
    Parser.nextBlock = current.nextBlock;
    Parser.nextDetail = current.nextDetail;
    Coder.value = (u64(current.valueHigh) << 32) | u32(current.valueLow);
    Coder.range = current.range;
    Coder.next = current.nextData;
  }
  if (current.blockRows) resumeLog();
  resumeTrace(current.traceRows, current.traceCount);
}

export function leaveTile(isAtEnd: bool): void {
  const current = tile();
  current.nextBlock = Parser.nextBlock;
  current.nextDetail = Parser.nextDetail;
  current.valueLow = i32(Coder.value);
  current.valueHigh = i32(Coder.value >> 32);
  current.range = Coder.range;
  current.nextData = Coder.next;
  if (current.blockRows) leaveLog(isAtEnd);
  current.traceCount = tracedRowCount();
  if (isAtEnd && hasDataLeft()) current.damaged = 1;
}

/** 9.2.3: only zeros may follow the last symbol. */
function hasDataLeft(): bool {
  for (let at = (bitsReadSince(tile().data) + SLACK_BITS) >> 3; at < tile().dataBytes; at++)
    if (load<u8>(tile().data + at)) return true;
  return false;
}

export function parseSuperblock(column: i32, row: i32): void {
  const current = tile();
  if (!current.details) Parser.nextDetail = Thread.scratch + DETAILS;
  if (current.isLost) {
    concealSuperblock(column, row);
    return;
  }
  const aboveFlags = Thread.scratch + ABOVE_FLAGS + column;
  Parser.aboveFlags = load<u64>(aboveFlags);
  readPartition(column, row, 3);
  store<u64>(aboveFlags, Parser.aboveFlags);
  if (bitsReadSince(current.data) - SLACK_BITS > 8 * current.dataBytes) current.isLost = current.damaged = 1;
}
