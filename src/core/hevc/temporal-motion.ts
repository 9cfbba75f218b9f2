// 8.5.3.2.8 and 8.5.3.2.9: motion from the collocated picture.

import { awaitProgress } from '../progress';
import { listMotion, motionMapAddress, motionOf, pocDistance, scaleVector, tagOf } from './motion';
import { Ctu, job, slice } from './state';
import { Frame, Job, MOTION_BYTES, Tag } from './structures';

// @inline
function keptRecord(picture: Job, frame: usize, x: i32, y: i32): usize {
  return changetype<Frame>(frame).motion + ((y >> 4) * ((picture.width + 15) >> 4) + (x >> 4)) * MOTION_BYTES;
}

/** Keeps the motion of every 16x16 block between two lines, for later pictures. */
export function keepMotion(picture: Job, top: i32, bottom: i32): void {
  for (let y = top; y < bottom; y += 16) {
    let kept = keptRecord(picture, picture.frame, 0, y);
    const line = motionMapAddress(picture, 0, y);
    const end = line + picture.width;
    for (let at = line; at < end; at += 16, kept += MOTION_BYTES) v128.store(kept, v128.load(load<usize>(at)));
  }
}

/** The temporal candidate of a block for the reference with `tag` in `list`; 0 if there is none. */
export function temporalMotion(x: i32, y: i32, width: i32, height: i32, list: i32, tag: i32): u64 {
  const picture = job();
  const frame = slice().collocated;
  if (!frame) return 0;
  awaitProgress(frame, y + 1);
  const right = x + width;
  const bottom = y + height;
  if ((bottom & Ctu.mask) != 0 && bottom < picture.height && right < picture.width) {
    const motion = collocatedMotion(keptRecord(picture, frame, right, bottom), list, tag);
    if (motion) return motion;
  }
  return collocatedMotion(keptRecord(picture, frame, x + (width >> 1), y + (height >> 1)), list, tag);
}

// @inline
function collocatedMotion(record: usize, list: i32, tag: i32): u64 {
  const preferred = slice().isLowDelay ? list : slice().collocated_from_l0_flag;
  let motion = listMotion(record, preferred);
  if (!motion) motion = listMotion(record, preferred ^ 1);
  if (!motion || (tagOf(motion) ^ tag) & Tag.LongTerm) return 0;
  if (tag & Tag.LongTerm) return motionOf(u32(motion), tag);
  return motionOf(scaleVector(u32(motion), pocDistance(tagOf(motion)), pocDistance(tag)), tag);
}
