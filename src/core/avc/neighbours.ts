// 6.4.8 to 6.4.12: places a macroblock and finds its neighbours.
//
// In an MBAFF frame a neighbour may be a field macroblock where the current one is not, or the other way round. It is
// then copied into a record of the current kind, so that no other stage knows the difference.

import { copyVectors, fillVectors } from '../common/copy';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { ADAPTED } from './memory-map';
import { MAX_MVD_SIZE } from './motion';
import { absent, codedOf, Flag, has, levelsOffset, LIST_BYTES, NO_TOTAL, patternOf } from './record';
import { Record, recordAt, UNAVAILABLE } from './record';
import { rightOf } from './samples';
import { job, Mb, Pic, Thread } from './state';
import { Frame, MACROBLOCK_BYTES } from './structures';

/** Which neighbouring macroblocks, or pairs, lie in the same slice. */
export enum Around {
  Left = 1,
  Above = 2,
  AboveRight = 4,
  AboveLeft = 8,
}

export function initAbsentRecord(): void {
  const record = absent();
  for (let list = 0; list < 2; list++) {
    fillVectors(record + list * LIST_BYTES + Record.Sources, i32x4.splat(UNAVAILABLE << 24), 64);
  }
  store<u8>(record, 15, Record.Pattern);
  v128.store(record, i8x16.splat(-1), Record.IntraModes);
  fillVectors(record + Record.TotalCoeffs, i8x16.splat(i8(NO_TOTAL)), 32);
  for (let cIdx = 1; cIdx < 3; cIdx++)
    v128.store(record + levelsOffset(cIdx), i8x16.splat(i8(NO_TOTAL)), Record.TotalCoeffs);
}

export function placeMacroblock(column: i32, row: i32, isField: i32): void {
  const picture = job();
  const plane = changetype<Frame>(picture.frame).luma;
  const parity = row & isField;
  const bytes = (column << 3) << picture.sampleShift;
  Mb.column = column;
  Mb.row = row;
  Mb.isField = isField;
  Mb.y = (row >> isField) << 4;
  Mb.record = recordAt(column, row);
  if (PARSE_ONLY) return;
  Mb.planeHeight = (picture.frameHeightInMbs << 4) >> isField;
  Mb.luma = plane + (((row - parity) << 4) + parity) * picture.lumaStride + 2 * bytes;
  Mb.cb = plane + picture.lumaToCb + ((row - parity) * Pic.chromaHeight + parity) * picture.chromaStride + bytes;
  Mb.lumaStride = picture.lumaStride << isField;
  Mb.chromaStride = picture.chromaStride << isField;
}

/** `before` macroblocks or pairs of the slice come before this one. */
// @inline
export function whatIsAround(column: i32, before: i32): i32 {
  const width = job().widthInMbs;
  const hasLeft = i32(column > 0);
  return (
    (hasLeft & i32(before > 0)) * Around.Left +
    i32(before >= width) * Around.Above +
    (i32(column + 1 < width) & i32(before >= width - 1)) * Around.AboveRight +
    (hasLeft & i32(before > width)) * Around.AboveLeft
  );
}

// @inline
export function findNeighbours(around: i32): void {
  const none = absent();
  const above = recordAt(Mb.column, Mb.row - 1 - Mb.isField);
  Mb.left = Mb.leftCorner = select<usize>(Mb.record - MACROBLOCK_BYTES, none, around & Around.Left);
  Mb.above = select<usize>(above, none, around & Around.Above);
  Mb.aboveRight = select<usize>(above + MACROBLOCK_BYTES, none, around & Around.AboveRight);
  Mb.aboveLeft = select<usize>(above - MACROBLOCK_BYTES, none, around & Around.AboveLeft);
}

/** `placeMacroblock` and `findNeighbours` in short, for the next macroblock if all its neighbours are available. */
// @inline
export function stepRight(): void {
  const record = Mb.record;
  const above = Mb.aboveRight;
  Mb.column++;
  Mb.record = record + MACROBLOCK_BYTES;
  Mb.left = record;
  Mb.leftCorner = record;
  Mb.aboveLeft = above - MACROBLOCK_BYTES;
  Mb.above = above;
  Mb.aboveRight = above + MACROBLOCK_BYTES;
  if (PARSE_ONLY) return;
  Mb.luma = rightOf(Mb.luma, 16);
  Mb.cb = rightOf(Mb.cb, 8);
}

/** Table 6-4 says at length that a neighbour is whatever covers the neighbouring line of the frame. */
export function findPairNeighbours(around: i32): void {
  const none = absent();
  const column = Mb.column;
  const adapted = Thread.scratch + ADAPTED;
  const hasLeft = (around & Around.Left) != 0;
  if (hasLeft && has(recordAt(column - 1, Mb.row), Flag.Field) != bool(Mb.isField)) {
    Mb.left = adaptLeft(adapted, 0);
    Mb.leftCorner = adaptLeft(adapted + MACROBLOCK_BYTES, 3);
  } else Mb.left = Mb.leftCorner = hasLeft ? Mb.record - MACROBLOCK_BYTES : none;

  if (lineInPair(-1) >= 0) around = Around.Above | (hasLeft ? Around.AboveLeft : 0);
  Mb.above = around & Around.Above ? adaptAbove(adapted + 2 * MACROBLOCK_BYTES, column) : none;
  Mb.aboveRight = around & Around.AboveRight ? adaptAbove(adapted + 3 * MACROBLOCK_BYTES, column + 1) : none;
  Mb.aboveLeft = around & Around.AboveLeft ? adaptAbove(adapted + 4 * MACROBLOCK_BYTES, column - 1) : none;
}

/** Which line of its pair a line of the current macroblock is, in a plane whose macroblocks have `height` lines. */
// @inline
export function lineInPair(y: i32, height: i32 = 16): i32 {
  return Mb.isField ? 2 * y + (Mb.row & 1) : y + (Mb.row & 1) * height;
}

/** The macroblock of a column that covers a line of the current pair, or a line just above it. */
export function recordCovering(column: i32, line: i32, height: i32 = 16): usize {
  if (line < 0) {
    const isField = has(recordAt(column, Mb.row - 2), Flag.Field);
    return recordAt(column, (Mb.row & ~1) + (isField ? line : -1));
  }
  const isField = has(recordAt(column, Mb.row & ~1), Flag.Field);
  return recordAt(column, (Mb.row & ~1) + (isField ? line & 1 : i32(line >= height)));
}

/** The first block of that macroblock on that line. */
// @inline
export function blockCovering(record: usize, line: i32, height: i32 = 16): i32 {
  return (has(record, Flag.Field) ? line >> 1 : line) & (height - 4);
}

function adaptAbove(to: usize, column: i32): usize {
  const line = lineInPair(-1);
  const from = column == Mb.column && line >= 0 ? recordAt(column, Mb.row - 1) : recordCovering(column, line);
  if (has(from, Flag.Field) == bool(Mb.isField)) return from;
  copyVectors(to + Record.Flags, from + Record.Flags, MACROBLOCK_BYTES - Record.Flags);
  for (let x = 0; x < 4; x++) adaptMotion(to + (12 + x) * 4, from + (blockCovering(from, line) + x) * 4);
  return to;
}

/** Each block sees what lies to the left of its line `y`. */
function adaptLeft(to: usize, y: i32): usize {
  const first = recordCovering(Mb.column - 1, lineInPair(y));
  let pattern = patternOf(first) & ~15;
  let coded: u32 = 0;
  v128.store(to, v128.load(first, Record.Flags), Record.Flags);
  for (let block = 3; block < 16; block += 4) {
    const line = lineInPair(block - 3 + y);
    const from = recordCovering(Mb.column - 1, line);
    const source = blockCovering(from, line) + 3;
    adaptMotion(to + block * 4, from + source * 4);
    store<u8>(to + block, load<u8>(from + source, Record.IntraModes), Record.IntraModes);
    coded |= adaptCoded(to, block, from, source);
    if (!(block & 4)) pattern |= ((patternOf(from) >> ((source >> 2) | 1)) & 1) << ((block >> 2) | 1);
  }
  for (let top = 0; top < Pic.chromaHeight; top += 4) {
    const line = lineInPair(top, Pic.chromaHeight);
    const from = recordCovering(Mb.column - 1, line, Pic.chromaHeight);
    const source = 16 + blockCovering(from, line, Pic.chromaHeight);
    coded |= adaptCoded(to, 17 + top, from, source + 1) | adaptCoded(to, 19 + top, from, source + 3);
  }
  store<u8>(to, pattern, Record.Pattern);
  store<u32>(to, coded, Record.Coded);
  for (let cIdx = 1; Pic.hasFullChroma && cIdx < 3; cIdx++) adaptFullChroma(to, levelsOffset(cIdx));
  return to;
}

function adaptFullChroma(to: usize, toLevels: usize): void {
  const first = recordCovering(Mb.column - 1, lineInPair(0));
  let coded: u32 = 0;
  for (let top = 0; top < 16; top += 4) {
    const line = lineInPair(top);
    const from = recordCovering(Mb.column - 1, line);
    coded |= adaptCoded(to + toLevels, top + 3, from + toLevels, blockCovering(from, line) + 3);
  }
  store<u8>(to + toLevels, load<u8>(first + toLevels, Record.CodedDc), Record.CodedDc);
  store<u32>(to + toLevels, coded, Record.Coded);
}

// @inline
function adaptCoded(to: usize, block: i32, from: usize, source: i32): u32 {
  store<u8>(to + block, load<u8>(from + source, Record.TotalCoeffs), Record.TotalCoeffs);
  return ((codedOf(from) >> source) & 1) << block;
}

/** 8.4.1.3.2 and 9.3.3.1.1.7: a field has half the lines and twice the references. */
function adaptMotion(to: usize, from: usize): void {
  for (let list = 0; list < 2; list++, to += LIST_BYTES, from += LIST_BYTES) {
    const vector = load<u32>(from);
    const refIndex = i32(load<i8>(from, Record.RefIndex));
    const mvdSize = i32(load<u8>(from, Record.Sources + 1));
    store<u32>(to, vectorOf(mvX(vector), Mb.isField ? mvY(vector) / 2 : mvY(vector) * 2));
    store<u32>(to, load<u32>(from, Record.Sources), Record.Sources);
    store<u8>(to, Mb.isField ? mvdSize >> 1 : min(mvdSize * 2, MAX_MVD_SIZE), Record.Sources + 1);
    if (refIndex > 0) store<i8>(to, Mb.isField ? refIndex * 2 : refIndex >> 1, Record.RefIndex);
  }
}
