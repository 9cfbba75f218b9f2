// How motion is kept. The motion of one list is 64 bits: the vector below the `Reference.tag`, or 0 if the list is
// unused. A record holds both lists; blocks that merge share one.

import { clip3 } from '../common/math';
import { storeLow64 } from '../common/simd';
import { mvX, mvY, vectorOf } from '../common/vectors';
import { job, slice } from './state';
import { Job, MOTION_BYTES, Reference, Tag } from './structures';

export class MotionRecords {
  static next: usize = 0;
}

// @inline
export function motionOf(vector: u32, tag: i32): u64 {
  return u64(vector) | (u64(tag) << 32);
}

// @inline
export function tagOf(motion: u64): i32 {
  return i32(motion >> 32);
}

// @inline
export function refIdxOf(motion: u64): i32 {
  return (tagOf(motion) >> Tag.IndexShift) & 15;
}

// @inline
export function pocDistance(tag: i32): i32 {
  return i32(i16(tag));
}

/** The same vector into the same picture, whichever list and index name it. */
// @inline
export function isSamePrediction(a: u64, b: u64): bool {
  return (a ^ b) << 16 == 0;
}

/** 8x4 and 4x8 blocks predict from one picture. */
// @inline
export function isUniOnly(width: i32, height: i32): bool {
  return width + height == 12 && !(EXTENSION && job().small_bi_flag);
}

// @inline
export function listMotion(record: usize, list: i32): u64 {
  return load<u64>(record + (list << 3));
}

// @inline
export function referenceOf(list: i32, refIdx: i32): Reference {
  return changetype<Reference>((list ? slice().list1 : slice().list0) + refIdx * offsetof<Reference>());
}

// @inline
export function newRecord(list0: u64, list1: u64): usize {
  const record = MotionRecords.next;
  MotionRecords.next = record + MOTION_BYTES;
  store<u64>(record, list0);
  store<u64>(record, list1, 8);
  return record;
}

// @inline
export function motionMapAddress(picture: Job, x: i32, y: i32): usize {
  return picture.motionMap + (y >> 2) * picture.motionMapStride + (x & ~3);
}

/** 0 in an intra block. */
// @inline
export function recordAt(x: i32, y: i32): usize {
  return load<usize>(motionMapAddress(job(), x, y));
}

export function fillMotionMap(x: i32, y: i32, width: i32, height: i32, record: usize): void {
  const stride = job().motionMapStride;
  const records = i32x4.splat(record);
  let at = motionMapAddress(job(), x, y);
  const end = at + (height >> 2) * stride;
  // Widths of 12, 24 and 48 are covered by stores that overlap.
  if (width > 32) {
    do {
      v128.store(at, records);
      v128.store(at, records, 16);
      v128.store(at, records, 32);
      v128.store(at + width - 16, records);
    } while ((at += stride) < end);
  } else if (width >= 16) {
    do {
      v128.store(at, records);
      v128.store(at + width - 16, records);
    } while ((at += stride) < end);
  } else {
    do {
      if (width > 4) storeLow64(at, records);
      store<usize>(at + width - 4, record);
    } while ((at += stride) < end);
  }
}

/** 8.5.3.2.7: stretches a vector from one distance in picture order count to another. */
export function scaleVector(vector: u32, from: i32, to: i32): u32 {
  if (from == to || from == 0) return vector;
  const td = clip3(-128, 127, from);
  const tx = (16384 + (abs(td) >> 1)) / td;
  const factor = clip3(-4096, 4095, (clip3(-128, 127, to) * tx + 32) >> 6);
  return vectorOf(scaleComponent(factor * mvX(vector)), scaleComponent(factor * mvY(vector)));
}

// @inline
function scaleComponent(product: i32): i32 {
  return clip3(-32768, 32767, (product + 127 + i32(product < 0)) >> 8);
}
