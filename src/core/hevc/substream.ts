// 7.3.8.1 and 9.3.1: walks the coding tree units of one substream.

import { QpRestart } from './trace-layout';
import { copyBlock, copyVectors, fillVectors } from '../common/copy';
import { awaitProgress, PROGRESS_BYTES, publishProgress } from '../common/progress';
import { BitsField } from '../common/trace-row';
import { forgetRun } from '../extension/direct-runs';
import { enterDependentSegment, followsRowAbove, takeQpFromRowAbove } from '../extension/qp-restart';
import { endLog, startLog } from './block-log';
import { bitsReadSince, Cabac, contextAddress, decodeTerminate, startCabac } from './cabac';
import { decodeQuadtree } from './coding-unit';
import { concealCtb } from './concealment';
import { initContexts } from './contexts';
import { finishCtbs } from './loop-filters';
import { WORKSPACE } from './memory-map';
import { MotionRecords } from './motion';
import { prefetchArea } from './prefetch';
import { restartQp } from './qp-prediction';
import { parseSao } from './sao-parameters';
import { keepArea } from './stage-copies';
import { Ctb, ctbAt, Ctu, job, planeCount, sampleAddress, savedLine, shiftXOf, slice, Thread } from './state';
import { CONTEXT_BYTES, CTB_BYTES, MOTION_BYTES, Substream, SubstreamEnd } from './structures';
import { countBits, endTrace, startTrace } from './trace';

export function decodeSubstream(substream: Substream): void {
  const picture = job();
  const hasWavefronts = picture.entropy_coding_sync_enabled_flag != 0;
  enterSubstream(substream);
  if (EXTENSION) forgetRun();
  if (picture.blockRows) startLog(substream);
  if (picture.traceRows) startTrace(substream);

  let isLost = substream.data == 0;
  Cabac.end = substream.dataEnd;
  if (!isLost) startCabac(substream.data);
  let column = substream.ctbX;
  let row = substream.ctbY;
  let uncounted = 0;
  for (let index = 0; index < substream.ctbCount; index++) {
    if (hasWavefronts && row > substream.tileTop) {
      const needed =
        EXTENSION && followsRowAbove(substream) ? substream.tileRight : min(column + 2, substream.tileRight);
      awaitProgress(wavefrontProgress(substream, row - 1), needed);
    }
    enterCtu(substream, index, column, row);
    startCtb(substream, column, row);
    if (isLost) concealCtb(column << picture.CtbLog2SizeY, row << picture.CtbLog2SizeY);
    else {
      if (slice().slice_sao_luma_flag | slice().slice_sao_chroma_flag) {
        countBits(BitsField.Partition);
        parseSao();
        countBits(BitsField.Filters);
      }
      decodeQuadtree(column << picture.CtbLog2SizeY, row << picture.CtbLog2SizeY, picture.CtbLog2SizeY, 0);
      isLost = !endsAsExpected(substream, index == substream.ctbCount - 1);
      if (isLost) picture.damaged = 1;
    }
    saveLastLines(column, row);
    if (picture.predictionFrame) keepCtb(picture.unfilteredFrame, column, row);
    if (picture.predictionFrame && isLost) keepCtb(picture.predictionFrame, column, row);

    column++;
    uncounted++;
    if (hasWavefronts) {
      if (column == substream.tileLeft + 2) saveWavefrontContexts(substream, row);
      publishProgress(wavefrontProgress(substream, row), column);
    }
    if (column == substream.tileRight) {
      finishCtbs(picture, row++, uncounted);
      column = substream.tileLeft;
      uncounted = 0;
    }
  }
  if (picture.blockRows) endLog(substream);
  if (picture.traceRows) endTrace(substream);
  if (uncounted) finishCtbs(picture, row, uncounted);
}

// @inline
export function enterSubstream(substream: Substream): void {
  const picture = job();
  Thread.slice = substream.slice;
  Ctu.mask = (1 << picture.CtbLog2SizeY) - 1;
  Ctu.writeLimit =
    substream.tileRight < picture.widthInCtbs ? substream.tileRight << picture.CtbLog2SizeY : i32.MAX_VALUE;
  // The smallest block with motion has 32 samples.
  MotionRecords.next = picture.motionRecords + (substream.address << (2 * picture.CtbLog2SizeY - 5)) * MOTION_BYTES;
}

/** Finds the neighbours of the substream's CTU number `index`, and starts contexts and QP afresh where that is due. */
// @inline
export function enterCtu(substream: Substream, index: i32, column: i32, row: i32): void {
  const tileWidth = substream.tileRight - substream.tileLeft;
  const before = substream.ctbsBefore + index;
  Ctu.hasLeft = column > substream.tileLeft && before >= 1;
  Ctu.hasAbove = before >= tileWidth;
  Ctu.hasAboveLeft = column > substream.tileLeft && before > tileWidth;
  Ctu.hasAboveRight = column + 1 < substream.tileRight && before >= tileWidth - 1;
  if (before == 0 || (job().entropy_coding_sync_enabled_flag && column == substream.tileLeft)) restart(substream, row);
  else if (EXTENSION && index == 0) enterDependentSegment();
}

export function saveWavefrontContexts(substream: Substream, row: i32): void {
  copyVectors(wavefrontContexts(substream, row), contextAddress(0), CONTEXT_BYTES);
}

// @inline
function wavefrontProgress(substream: Substream, row: i32): usize {
  return job().wavefrontProgress + (substream.tileColumn * job().heightInCtbs + row) * PROGRESS_BYTES;
}

// @inline
function wavefrontContexts(substream: Substream, row: i32): usize {
  return job().wavefrontContexts + (substream.tileColumn * job().heightInCtbs + row) * CONTEXT_BYTES;
}

/** At the start of a slice, a tile or a wavefront row. A dependent segment elsewhere goes on with the thread's state. */
function restart(substream: Substream, row: i32): void {
  if (Ctu.hasAboveRight) copyVectors(contextAddress(0), wavefrontContexts(substream, row - 1), CONTEXT_BYTES);
  else initContexts();
  if (EXTENSION && followsRowAbove(substream)) return takeQpFromRowAbove(substream, row);
  const startsTile = substream.ctbX == substream.tileLeft && row == substream.tileTop;
  restartQp(substream.startsSlice ? QpRestart.Slice : startsTile ? QpRestart.Tile : QpRestart.Wavefront);
}

// @inline
export function startCtb(substream: Substream, column: i32, row: i32): void {
  // Without loop filters, no record outlasts its CTB.
  Ctu.record = PARSE_ONLY ? Thread.scratch + WORKSPACE : ctbAt(job(), column, row);
  if (PARSE_ONLY) return;
  fillVectors(Ctu.record, i32x4.splat(0), CTB_BYTES);
  changetype<Ctb>(Ctu.record).slice = substream.slice;
  changetype<Ctb>(Ctu.record).tile = substream.tile;
  const size = Ctu.mask + 1;
  prefetchArea(job(), job().frame, column * size, row * size, size, size);
}

/** Reads end_of_slice_segment_flag. The host knows where the next segment starts, so any surprise means damage. */
// @inline
function endsAsExpected(substream: Substream, isLast: bool): bool {
  const endsSegment = decodeTerminate();
  return endsSegment == (isLast && substream.end == SubstreamEnd.EndOfSegment) && bitsReadSince(Cabac.end) <= 0;
}

function keepCtb(frame: usize, column: i32, row: i32): void {
  const size = Ctu.mask + 1;
  keepArea(frame, column * size, row * size, size, size);
}

/** Intra prediction in the next row needs these lines as they are before loop filtering. */
export function saveLastLines(column: i32, row: i32): void {
  if (PARSE_ONLY) return;
  const picture = job();
  if (row + 1 == picture.heightInCtbs) return;
  const x = column << picture.CtbLog2SizeY;
  const y = ((row + 1) << picture.CtbLog2SizeY) - 1;
  for (let cIdx = 0; cIdx < planeCount(picture); cIdx++) {
    const bytes = 1 << (picture.CtbLog2SizeY - shiftXOf(picture, cIdx) + picture.sampleShift);
    const line = savedLine(picture, picture.unfilteredLines, row, cIdx);
    copyBlock(line + column * bytes, 0, sampleAddress(picture, cIdx, x, y), 0, bytes, 1);
  }
}
