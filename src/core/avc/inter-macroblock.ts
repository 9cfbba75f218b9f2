// 7.3.5.1, 7.3.5.2 and 8.4.1: gives an inter macroblock its parts and their motion.

import { Purpose, Rule } from './trace-layout';
import { BitsField } from '../common/trace-row';
import { addVectors, mvX, mvY } from '../common/vectors';
import { addDirectQuarter, deriveDirect, deriveDirectMacroblock } from './direct';
import { parseMvd, parseRefIdx, parseSubMbType } from './elements';
import { describeSubType, describeType, DIRECT_TYPE, listsOf, MbType, Shape, shapeOf } from './macroblock-types';
import { addPart, fillMotion, fillWhole, firstPart, leaveUnused, MAX_MVD_SIZE, motionAt } from './motion';
import { Part, PART_BYTES, Parts, refIndexAt, sourceOf } from './motion';
import { addFlags, blockOfQuarter, Flag, LIST_BYTES, quarterOfBlock, Record, UNUSED } from './record';
import { listLength, viewOf } from './references';
import { job, Mb, Pic } from './state';
import { SliceType } from './structures';
import { countBits, traceDifference, traceOwner } from './trace';
import { NO_PREFERENCE, predictSkip, predictVector, predictWhole } from './vector-prediction';

// @inline
export function deriveSkippedMotion(): void {
  Parts.end = firstPart();
  if (Pic.sliceType == SliceType.B) deriveDirectMacroblock();
  else {
    if (Pic.isTraced) traceOwner(0, 4, 4, Purpose.Skip);
    fillWhole(0, predictSkip(), sourceOf(0));
    addPart(0, 4, 4, 1);
  }
}

/** Returns whether the macroblock may have 8x8 transforms. */
export function parseMotion(type: i32): bool {
  const isB = Pic.sliceType == SliceType.B;
  Parts.end = firstPart();
  if (isB && type == DIRECT_TYPE) {
    deriveDirectMacroblock();
    return job().direct_8x8_inference_flag != 0;
  }
  addFlags(Flag.NotDirect);
  const description = describeType(type, isB);
  const shape = shapeOf(description);
  if (shape == Shape.Whole) {
    parseWhole(listsOf(description, 0));
    return true;
  }
  let mayHave8x8 = true;
  if (shape == Shape.Quarters) mayHave8x8 = parseQuarters(isB);
  else {
    const width = shape == Shape.Rows ? 4 : 2;
    addPart(0, width, 6 - width, listsOf(description, 0));
    addPart(shape == Shape.Rows ? 8 : 2, width, 6 - width, listsOf(description, 1));
  }
  const refIndices0 = !isB && type == MbType.QuartersOnFirstReference ? 0 : parseRefIndices(0);
  const refIndices1 = isB ? parseRefIndices(1) : 0;
  parseVectors(0, refIndices0);
  if (isB) parseVectors(1, refIndices1);
  return mayHave8x8;
}

/** 9.3.3.1.1.6: 1 if a neighbouring block has sent a reference index above 0. */
// @inline
function sentRefIndex(record: usize, list: i32, block: i32): i32 {
  const motion = record + list * LIST_BYTES + block * 4;
  return i32(refIndexAt(motion) > 0) & (i32(load<u8>(motion, Record.IsDirect)) ^ 1);
}

// @inline
function sourceWithMvd(refIndex: i32, mvd: u32): u32 {
  return sourceOf(refIndex) | min(abs(mvX(mvd)), MAX_MVD_SIZE) | (min(abs(mvY(mvd)), MAX_MVD_SIZE) << 8);
}

function parseWholeRefIndex(list: i32): i32 {
  const largest = listLength(list) - 1;
  return largest ? parseRefIdx(largest, sentRefIndex(Mb.left, list, 3) + 2 * sentRefIndex(Mb.above, list, 12)) : 0;
}

function parseWholeVector(list: i32, refIndex: i32): void {
  const mvd = parseMvd(list, 0);
  fillWhole(list, addVectors(predictWhole(list, refIndex), mvd), sourceWithMvd(refIndex, mvd));
  if (Pic.isTraced) traceDifference(mvd);
}

// @inline
function parseWhole(lists: i32): void {
  const refIndex0 = lists & 1 ? parseWholeRefIndex(0) : UNUSED;
  const refIndex1 = lists & 2 ? parseWholeRefIndex(1) : UNUSED;
  if (Pic.isTraced) traceOwner(0, 4, 4, Purpose.Coded);
  if (lists & 1) parseWholeVector(0, refIndex0);
  else leaveUnused(0);
  if (lists & 2) parseWholeVector(1, refIndex1);
  else if (Pic.sliceType == SliceType.B) leaveUnused(1);
  addPart(0, 4, 4, lists);
}

/** Returns noSubMbPartSizeLessThan8x8Flag. */
function parseQuarters(isB: bool): bool {
  let types: u32 = 0;
  let direct = 0;
  for (let quarter = 0; quarter < 4; quarter++) {
    const type = parseSubMbType();
    types |= type << (8 * quarter);
    direct |= (i32(isB) & i32(type == DIRECT_TYPE)) << quarter;
  }
  Mb.subTypes = types;
  countBits(BitsField.Partition);
  if (direct) deriveDirect(direct);
  let shapes = 0;
  for (let quarter = 0; quarter < 4; quarter++, types >>= 8) {
    if ((direct >> quarter) & 1) {
      addDirectQuarter(quarter);
      continue;
    }
    const description = describeSubType(types & 255, isB);
    const shape = shapeOf(description);
    const width = shape & Shape.Columns ? 1 : 2;
    const height = shape & Shape.Rows ? 1 : 2;
    for (let y = 0; y < 2; y += height) {
      for (let x = 0; x < 2; x += width)
        addPart(blockOfQuarter(quarter) + 4 * y + x, width, height, listsOf(description, 0));
    }
    shapes |= shape;
  }
  if (shapes) addFlags(Flag.FineMotion);
  return !shapes && (!direct || job().direct_8x8_inference_flag != 0);
}

/** A byte for each quarter in which a part starts. */
function parseRefIndices(list: i32): u32 {
  const largest = listLength(list) - 1;
  let refIndices: u32 = 0;
  if (largest == 0) return 0;
  for (let at = firstPart(); at < Parts.end; at += PART_BYTES) {
    const block = i32(changetype<Part>(at).block);
    if (block & 5 || !((i32(changetype<Part>(at).lists) >> list) & 1)) continue;
    const shift = 8 * quarterOfBlock(block);
    const left = select<i32>(
      i32(((refIndices >> (shift - 8)) & 255) != 0),
      sentRefIndex(Mb.left, list, block | 3),
      block & 2,
    );
    const above = select<i32>(
      i32(((refIndices >> (shift - 16)) & 255) != 0),
      sentRefIndex(Mb.above, list, block | 12),
      block & 8,
    );
    refIndices |= parseRefIdx(largest, left + 2 * above) << shift;
  }
  return refIndices;
}

/** 8.4.1.3: the halves of a macroblock look first to the neighbour that only they touch. */
// @inline
function preferenceOf(block: i32, width: i32, height: i32): i32 {
  if (width + height != 6) return NO_PREFERENCE;
  if (width == 4) return block ? Rule.PreferredA : Rule.PreferredB;
  return block ? Rule.PreferredC : Rule.PreferredA;
}

function parseVectors(list: i32, refIndices: u32): void {
  for (let at = firstPart(); at < Parts.end; at += PART_BYTES) {
    const part = changetype<Part>(at);
    if (!part.lists) continue;
    const block = i32(part.block);
    const width = i32(part.width);
    const height = i32(part.height);
    let vector: u32 = 0;
    let source = sourceOf(UNUSED);
    if ((i32(part.lists) >> list) & 1) {
      const refIndex = i32(refIndices >> (8 * quarterOfBlock(block))) & 255;
      const mvd = parseMvd(list, block);
      if (Pic.isTraced) traceOwner(block, width, height, Purpose.Coded);
      vector = addVectors(predictVector(list, block, width, refIndex, preferenceOf(block, width, height)), mvd);
      source = sourceWithMvd(refIndex, mvd);
      if (Pic.isTraced) traceDifference(mvd);
    }
    fillMotion(motionAt(list, block), width, height, vector, source);
  }
}

// @inline
function pictureAt(list: i32, block: i32): i32 {
  return viewOf(list, refIndexAt(motionAt(list, block))).id;
}

// @inline
function summarizeList(list: i32, isWhole: bool): void {
  const summary = Mb.record + list * 16;
  if (isWhole) {
    v128.store(summary, i32x4.splat(pictureAt(list, 0)), Record.Pictures);
    v128.store(summary, v128.load(motionAt(list, 0)), Record.Corners);
  } else {
    v128.store(
      summary,
      i32x4(pictureAt(list, 0), pictureAt(list, 3), pictureAt(list, 12), pictureAt(list, 15)),
      Record.Pictures,
    );
    const motion = motionAt(list, 0);
    v128.store(
      summary,
      i32x4(load<i32>(motion), load<i32>(motion, 12), load<i32>(motion, 48), load<i32>(motion, 60)),
      Record.Corners,
    );
  }
}

/** Fills in what deblocking and later pictures ask of each quarter. */
// @inline
export function summarizeMotion(): void {
  const isWhole = Parts.end == firstPart() + PART_BYTES;
  store<bool>(Mb.record, isWhole, Record.IsWhole);
  summarizeList(0, isWhole);
  if (Pic.sliceType == SliceType.B) summarizeList(1, isWhole);
  else {
    v128.store(Mb.record, i32x4.splat(0), Record.Pictures + 16);
    v128.store(Mb.record, i32x4.splat(0), Record.Corners + 16);
  }
}
