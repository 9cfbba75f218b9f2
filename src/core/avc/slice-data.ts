// 7.3.4: walks the macroblocks of one slice.

import { bitsReadSince, Cabac, decodeTerminate, startCabac } from '../common/cabac';
import { Bits, readBits, readUnsigned } from './bits';
import { dropLoggedUnit, endLoggedSlice, endLoggedUnit, startLoggedSlice } from './block-log';
import { decodeFlag, decodeSkipFlag } from './cabac-elements';
import { Context, initContexts } from './contexts';
import { clearRecord, decodeMacroblock } from './macroblock';
import { COEFFICIENTS, DC_LEVELS } from './memory-map';
import { Around, findNeighbours, findPairNeighbours, placeMacroblock, stepRight, whatIsAround } from './neighbours';
import { prefetchRow } from './prefetch';
import { Qp, setQp } from './qp';
import { Flag, has, recordAt } from './record';
import { buildLists, selectLists } from './references';
import { advance, Walk } from './rows';
import { job, Mb, Pic, slice, Thread } from './state';
import { SliceType, Structure } from './structures';

/** How many more macroblocks mb_skip_run skips; -1 if it is to be read. */
let skipRun = 0;

/** Decodes from `Walk.address` until the slice ends, breaks a rule, or would run into the next at `limit`. */
export function decodeSliceData(limit: i32): void {
  const picture = job();
  const first = Walk.address;
  startSlice();
  let hasMore: bool;
  do {
    if (picture.MbaffFrameFlag) decodePair(whatIsAround(Walk.column, Walk.address - first));
    else {
      const width = picture.widthInMbs;
      if (Walk.address - first > width && Walk.column > 0 && Walk.column + 1 < width) stepRight();
      else enterMacroblock(Walk.address - first);
      decodeMacroblock(parseSkip());
    }
    if (Mb.isFaulty || hasOverrun()) {
      memory.fill(Thread.scratch + COEFFICIENTS, 0, DC_LEVELS + 64 - COEFFICIENTS);
      if (picture.blockRows) dropLoggedUnit();
      return;
    }
    if (picture.blockRows) endLoggedUnit();
    hasMore = Pic.isCabac ? !decodeTerminate() : skipRun > 0 || i32(Bits.position) < slice().dataBitEnd;
    advance();
  } while (hasMore && Walk.address < limit);
  if (hasMore) picture.damaged = 1;
  else if (picture.blockRows) endLoggedSlice();
}

function startSlice(): void {
  const header = slice();
  Pic.sliceType = header.slice_type;
  Pic.isCabac = header.entropy_coding_mode_flag != 0;
  Mb.isFaulty = false;
  setQp(header.SliceQPY);
  Qp.delta = 0;
  if (job().MbaffFrameFlag) {
    buildLists(Structure.Top);
    buildLists(Structure.Bottom);
  }
  buildLists(job().structure);
  if (Pic.isCabac) {
    initContexts();
    Cabac.end = header.dataEnd;
    startCabac(header.data + (header.dataBitOffset >> 3));
  } else {
    Bits.first = header.dataEnd - 8;
    Bits.position = header.dataBitOffset;
    skipRun = -1;
  }
  if (job().blockRows) startLoggedSlice();
}

// @inline
function hasOverrun(): bool {
  return Pic.isCabac ? bitsReadSince(Cabac.end) > 0 : i32(Bits.position) > slice().dataBitEnd;
}

function parseSkip(): bool {
  if (Pic.sliceType == SliceType.I) return false;
  if (Pic.isCabac) return decodeSkipFlag();
  if (skipRun < 0) skipRun = readUnsigned();
  return skipRun-- > 0;
}

/** `before` macroblocks of the slice come before it. */
function enterMacroblock(before: i32): void {
  if (!PARSE_ONLY && Walk.column == 0 && job().structure == Structure.Frame) prefetchRow(Walk.row);
  placeMacroblock(Walk.column, Walk.row, i32(job().structure != Structure.Frame));
  findNeighbours(whatIsAround(Walk.column, before));
}

function enterHalf(isBottom: i32, isField: i32, around: i32): void {
  placeMacroblock(Walk.column, Walk.row + isBottom, isField);
  findPairNeighbours(around);
  selectLists(isField ? Structure.Top + isBottom : Structure.Frame);
}

/** mb_field_decoding_flag comes with the first macroblock that is not skipped. Until then it is inferred (7.4.4). */
function decodePair(around: i32): void {
  const isLeftField = i32((around & Around.Left) != 0 && has(recordAt(Walk.column - 1, Walk.row), Flag.Field));
  const isAboveField = i32((around & Around.Above) != 0 && has(recordAt(Walk.column, Walk.row - 2), Flag.Field));
  if (!PARSE_ONLY && Walk.column == 0) {
    prefetchRow(Walk.row);
    prefetchRow(Walk.row + 1);
  }
  const inferred = around & Around.Left ? isLeftField : isAboveField;
  enterHalf(0, inferred, around);
  const skipsTop = parseSkip();
  let skipsBottom = false;
  if (skipsTop) {
    clearRecord();
    enterHalf(1, inferred, around);
    skipsBottom = parseSkip();
  }
  let isField = inferred;
  if (!skipsBottom) {
    isField = Pic.isCabac ? decodeFlag(Context.MbFieldDecodingFlag + isLeftField + isAboveField) : readBits(1);
  }
  if (skipsTop || isField != inferred) enterHalf(0, isField, around);
  decodeMacroblock(skipsTop);
  enterHalf(1, isField, around);
  decodeMacroblock(skipsTop ? skipsBottom : parseSkip());
}
