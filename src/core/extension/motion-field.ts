// "The motion field": for direct units, each picture keeps the motion of one list for every 4x4 block. It follows
// the motion that the standard keeps.

import { motionMapAddress, referenceOf } from '../hevc/motion';
import { job } from '../hevc/state';
import { Frame, Job, MOTION_BYTES } from '../hevc/structures';
import { awaitProgress } from '../common/progress';
import { FIELD_ENTRY_BYTES } from './methods';
import { preferring, scaledTo } from './common-derivations';

// @inline
function entryOf(picture: Job, frame: usize, x: i32, y: i32): usize {
  const coarseBytes = ((picture.width + 15) >> 4) * ((picture.height + 15) >> 4) * MOTION_BYTES;
  const index = (y >> 2) * (picture.width >> 2) + (x >> 2);
  return changetype<Frame>(frame).motion + coarseBytes + index * FIELD_ENTRY_BYTES;
}

export function keepMotionField(picture: Job, top: i32, bottom: i32): void {
  if (!(picture.direct_p_idc | picture.direct_b_idc)) return;
  for (let y = top; y < bottom; y += 4) {
    for (let x = 0; x < picture.width; x += 4) {
      store<u64>(entryOf(picture, picture.frame, x, y), preferring(load<usize>(motionMapAddress(picture, x, y)), 0));
    }
  }
}

/** The motion that entry `refIdx` of `list` has at a position inside the picture; 0 where it is intra. */
export function fieldMotion(list: i32, refIdx: i32, x: i32, y: i32): u64 {
  const frame = referenceOf(list, refIdx).frame;
  awaitProgress(frame, y + 1);
  return load<u64>(entryOf(job(), frame, x, y));
}

/** That of list 0 as a vector from the current picture to the previous one. Intra counts as zero. */
// @inline
export function projectedVector(refIdx: i32, x: i32, y: i32): u32 {
  return u32(scaledTo(fieldMotion(0, refIdx, x, y), referenceOf(0, 0).tag));
}
