// Encodes a picture in passes over its CTUs. The SAO parameters come first in each CTU but depend on deblocking,
// which needs the neighbours: so all units are chosen, and kept in a log, before any is written for good.

import { deblockRow } from '../hevc/deblocking';
import { Qp } from '../hevc/qp-prediction';
import { offsetRow } from '../hevc/sao';
import { ctbAt, Ctu, job, PartMode, planeOf, slice, Thread } from '../hevc/state';
import { ALL_LINES, Frame, Substream, SubstreamEnd } from '../hevc/structures';
import { enterCtu, enterSubstream, saveLastLines, saveWavefrontContexts, startCtb } from '../hevc/substream';
import { keepMotion } from '../hevc/temporal-motion';
import { countWork, Work } from '../common/work';
import { Step } from '../common/work-steps';
import { countTools } from '../extension/encoder/choice';
import { startRuns } from '../extension/encoder/runs';
import { SEED_BYTES, SEEDS } from './memory-map';
import { markEdges } from './reconstruction';
import { findQpOffsets } from './search/adaptive-qp';
import { searchQuadtree, startSpending } from './search/coding-tree';
import { squaredError, useQp } from './search/cost';
import { searchSao } from './search/sao';
import { counts, Current, encoding } from './state';
import { BitKind } from './structures';
import { Coder, encodeContinuation, finishCoder, startCoder } from './syntax/arithmetic-coder';
import { refreshBinCosts, Writing } from './syntax/bins';
import { forgetBitsByKind, startKind } from './syntax/bit-kinds';
import { writeQuadtree } from './syntax/coding-unit';
import { refreshMvdCosts } from './syntax/vector-difference';
import { hasSao, putSao } from './syntax/sao-parameters';
import { NOT_MERGED, partCount, partOf, Unit, UnitLog } from './units';

enum Pass {
  Choose,
  Write,
  Measure,
}

export function encodePicture(): void {
  const picture = job();
  Current.toSource = planeOf(picture, encoding().source, 0) - planeOf(picture, picture.frame, 0);
  Work.counters = encoding().work;
  countWork(Step.Picture, picture.width * picture.height);
  memory.fill(Thread.scratch + SEEDS, 0, SEED_BYTES);
  if (encoding().qpOffsets) findQpOffsets();
  UnitLog.end = encoding().units;
  walk(Pass.Choose);
  keepMotion(picture, 0, picture.height);
  if (picture.sampleShift) finishPicture<u16>();
  else finishPicture<u8>();
  changetype<Frame>(picture.frame).readyLines = ALL_LINES;
}

function finishPicture<S>(): void {
  const picture = job();
  for (let row = 0; row < picture.heightInCtbs; row++) deblockRow<S>(picture, row);
  walk(Pass.Write);
  for (let row = 0; row < picture.heightInCtbs; row++) offsetRow<S>(picture, row);
  walk(Pass.Measure);
}

function walk(pass: Pass): void {
  if (pass != Pass.Measure) {
    UnitLog.next = encoding().units;
    Coder.next = encoding().output;
    counts().qpDeltas = 0;
    forgetBitsByKind();
  }
  let errors = encoding().squaredErrors;
  for (let at = encoding().substreams; at; at = changetype<Substream>(at).next, errors += 3 * 8) {
    walkSubstream(pass, changetype<Substream>(at), errors);
  }
}

function walkSubstream(pass: Pass, substream: Substream, errors: usize): void {
  const picture = job();
  enterSubstream(substream);
  if (EXTENSION) startRuns(substream.ctbCount, pass == Pass.Write);
  // Nothing runs beside this thread, so kernels may write into the next tile.
  Ctu.writeLimit = i32.MAX_VALUE;
  if (pass != Pass.Measure) startCoder((substream.data = Coder.next));
  let column = substream.ctbX;
  let row = substream.ctbY;
  for (let index = 0; index < substream.ctbCount; index++) {
    const x = column << picture.CtbLog2SizeY;
    const y = row << picture.CtbLog2SizeY;
    if (pass == Pass.Measure) measureCtu(x, y, errors);
    else {
      enterCtu(substream, index, column, row);
      codeCtu(pass, substream, column, row);
      if (picture.entropy_coding_sync_enabled_flag && column == substream.tileLeft + 1) {
        saveWavefrontContexts(substream, row);
      }
      if (index + 1 < substream.ctbCount || substream.end != SubstreamEnd.EndOfSegment) encodeContinuation();
    }
    if (++column < substream.tileRight) continue;
    column = substream.tileLeft;
    row++;
  }
  if (pass == Pass.Measure) return;
  finishCoder();
  substream.dataEnd = Coder.next;
}

/** Choosing writes the CTU as well, so that the contexts adapt and each unit gets its final QP. */
function codeCtu(pass: Pass, substream: Substream, column: i32, row: i32): void {
  const log2Size = job().CtbLog2SizeY;
  const previousQp = Qp.luma;
  refreshBinCosts();
  if (pass == Pass.Choose) {
    startCtb(substream, column, row);
    refreshMvdCosts();
    startSpending();
    searchQuadtree(column << log2Size, row << log2Size, log2Size);
    for (let at = UnitLog.next; at < UnitLog.end; at += changetype<Unit>(at).bytes) {
      markEdges(changetype<Unit>(at));
      countUnit(changetype<Unit>(at));
    }
    saveLastLines(column, row);
  } else if (hasSao(0) || hasSao(1)) {
    Ctu.record = ctbAt(job(), column, row);
    useQp(slice().SliceQpY);
    startKind<Writing>(BitKind.Filters);
    putSao<Writing>(searchSao(column << log2Size, row << log2Size));
  }
  Qp.luma = previousQp;
  writeQuadtree(column << log2Size, row << log2Size, log2Size);
  startKind<Writing>(BitKind.Other);
}

function countUnit(unit: Unit): void {
  const chosen = counts();
  chosen.units++;
  chosen.skipped += i32(unit.isSkipped);
  chosen.intra += i32(unit.isIntra);
  if (unit.isIntra) return;
  chosen.asymmetric += i32(unit.partMode >= PartMode.Part2NxnU);
  chosen.refined += i32(unit.isRefined);
  for (let index = 0; index < partCount(unit); index++) {
    const part = partOf(unit, index);
    chosen.parts++;
    if (EXTENSION) countTools(part);
    chosen.merged += i32(part.mergeIdx != NOT_MERGED);
    chosen.biPredicted += i32(part.motion0 != 0 && part.motion1 != 0);
    chosen.rounded += i32(part.isRounded);
  }
}

function measureCtu(x: i32, y: i32, errors: usize): void {
  const width = min(Ctu.mask + 1, job().width - x);
  const height = min(Ctu.mask + 1, job().height - y);
  for (let cIdx = 0; cIdx < 3; cIdx++, errors += 8) {
    store<f64>(errors, load<f64>(errors) + f64(squaredError(cIdx, x, y, width, height)));
  }
}
