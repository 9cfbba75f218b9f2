// 8.5.3.2.2 to 8.5.3.2.5: the merge list, built only as far as the entry that is taken.

import { hasAbove, hasAboveLeft, hasAboveRight, hasBelowLeft, hasLeft } from './availability';
import { MERGE_LIST } from './memory-map';
import { isSamePrediction, listMotion, motionOf, MotionRecords, newRecord, recordAt, referenceOf } from './motion';
import { Cu, job, slice, Thread } from './state';
import { MOTION_BYTES } from './structures';
import { temporalMotion } from './temporal-motion';

// Table 8-7: l0CandIdx and l1CandIdx.
const COMBINATIONS = memory.data<u8>([0, 1, 1, 0, 0, 2, 2, 0, 1, 2, 2, 1, 0, 3, 3, 0, 1, 3, 3, 1, 2, 3, 3, 2]);

/** The motion record of a merged prediction block. */
// @inline
export function mergedRecord(x: i32, y: i32, width: i32, height: i32, mergeIdx: i32): usize {
  const sharesList = job().Log2ParMrgLevel > 2 && Cu.log2Size == 3;
  const unused = MotionRecords.next;
  const record = sharesList ? candidate(Cu.x, Cu.y, 8, 8, mergeIdx) : candidate(x, y, width, height, mergeIdx);
  if (width + height != 12 || !listMotion(record, 0) || !listMotion(record, 1)) return record;
  // 8x4 and 4x8 blocks predict from one picture. There is room for one new record a block.
  MotionRecords.next = unused;
  return newRecord(listMotion(record, 0), 0);
}

// @inline
function differ(a: usize, b: usize): bool {
  return v128.any_true(v128.xor(v128.load(a), v128.load(b)));
}

// @inline
function entry(index: i32): usize {
  return Thread.scratch + MERGE_LIST + index * MOTION_BYTES;
}

/** The record at a neighbouring position, unless that lies in the block's own merge estimation region. */
// @inline
function neighbour(x: i32, y: i32, neighbourX: i32, neighbourY: i32): usize {
  return ((x ^ neighbourX) | (y ^ neighbourY)) >> job().Log2ParMrgLevel ? recordAt(neighbourX, neighbourY) : 0;
}

function candidate(x: i32, y: i32, width: i32, height: i32, mergeIdx: i32): usize {
  const right = x + width;
  const bottom = y + height;
  const cuSize = 1 << Cu.log2Size;
  let count = 0;

  // The second of two parts does not merge with the first: the unit would not have been split.
  const a1 = hasLeft(x) && !(x != Cu.x && height == cuSize) ? neighbour(x, y, x - 1, bottom - 1) : 0;
  if (a1) {
    if (mergeIdx == 0) return a1;
    v128.store(entry(count++), v128.load(a1));
  }
  const b1 = hasAbove(y) && !(y != Cu.y && width == cuSize) ? neighbour(x, y, right - 1, y - 1) : 0;
  if (b1 && differ(b1, a1)) {
    if (mergeIdx == count) return b1;
    v128.store(entry(count++), v128.load(b1));
  }
  const b0 = hasAboveRight(right, y) ? neighbour(x, y, right, y - 1) : 0;
  if (b0 && differ(b0, b1)) {
    if (mergeIdx == count) return b0;
    v128.store(entry(count++), v128.load(b0));
  }
  const a0 = hasBelowLeft(x, bottom) ? neighbour(x, y, x - 1, bottom) : 0;
  if (a0 && differ(a0, a1)) {
    if (mergeIdx == count) return a0;
    v128.store(entry(count++), v128.load(a0));
  }
  const b2 = count < 4 && hasAboveLeft(x, y) ? neighbour(x, y, x - 1, y - 1) : 0;
  if (b2 && differ(b2, a1) && differ(b2, b1)) {
    if (mergeIdx == count) return b2;
    v128.store(entry(count++), v128.load(b2));
  }

  const isB = slice().list1Length != 0;
  const temporal0 = temporalMotion(x, y, width, height, 0, referenceOf(0, 0).tag);
  const temporal1 = isB ? temporalMotion(x, y, width, height, 1, referenceOf(1, 0).tag) : 0;
  if (temporal0 | temporal1) {
    if (mergeIdx == count) return newRecord(temporal0, temporal1);
    v128.store(entry(count++), i64x2(temporal0, temporal1));
  }

  const combinations = isB ? count * (count - 1) : 0;
  for (let combIdx = 0; combIdx < combinations; combIdx++) {
    const motion0 = listMotion(entry(load<u8>(COMBINATIONS + 2 * combIdx)), 0);
    const motion1 = listMotion(entry(load<u8>(COMBINATIONS + 2 * combIdx, 1)), 1);
    if (!motion0 || !motion1 || isSamePrediction(motion0, motion1)) continue;
    if (mergeIdx == count++) return newRecord(motion0, motion1);
  }

  const zeroIdx = mergeIdx - count;
  const refIdx = zeroIdx < slice().list0Length && (!isB || zeroIdx < slice().list1Length) ? zeroIdx : 0;
  return newRecord(motionOf(0, referenceOf(0, refIdx).tag), isB ? motionOf(0, referenceOf(1, refIdx).tag) : 0);
}
