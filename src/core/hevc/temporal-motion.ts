// 8.5.3.2.8 and 8.5.3.2.9: motion from the collocated picture.

import { Source, Status } from './trace-layout';
import { keepMotionField } from '../extension/motion-field';
import { awaitProgress } from '../common/progress';
import { listMotion, motionMapAddress, motionOf, pocDistance, scaleVector, tagOf } from './motion';
import { Ctu, job, slice } from './state';
import { Frame, Job, MOTION_BYTES, Tag } from './structures';
import { traceCandidate, traces } from './trace';

// @inline
export function keptRecord(picture: Job, frame: usize, x: i32, y: i32): usize {
  return changetype<Frame>(frame).motion + ((y >> 4) * ((picture.width + 15) >> 4) + (x >> 4)) * MOTION_BYTES;
}

/** Keeps the motion of every 16x16 block between two lines, for later pictures. */
export function keepMotion(picture: Job, top: i32, bottom: i32): void {
  if (EXTENSION) keepMotionField(picture, top, bottom);
  for (let y = top; y < bottom; y += 16) {
    let kept = keptRecord(picture, picture.frame, 0, y);
    const line = motionMapAddress(picture, 0, y);
    const end = line + picture.width;
    for (let at = line; at < end; at += 16, kept += MOTION_BYTES) v128.store(kept, v128.load(load<usize>(at)));
  }
}

/** What the last traced `temporalMotion` found at each of its two positions. */
export class Collocated {
  static corner: Status = Status.Off;
  static centre: Status = Status.Off;
  /** The motion that it scaled, or 0. */
  static original: u64 = 0;
}

/** The temporal candidate of a block for the reference with `tag` in `list`; 0 if there is none. */
export function temporalMotion<T>(x: i32, y: i32, width: i32, height: i32, list: i32, tag: i32): u64 {
  const picture = job();
  const frame = slice().collocated;
  if (traces<T>()) Collocated.corner = frame ? Status.Unavailable : Status.Off;
  if (!frame) return 0;
  awaitProgress(frame, y + 1);
  const right = x + width;
  const bottom = y + height;
  if ((bottom & Ctu.mask) != 0 && bottom < picture.height && right < picture.width) {
    const corner = keptRecord(picture, frame, right, bottom);
    const motion = collocatedMotion<T>(corner, list, tag);
    if (traces<T>()) Collocated.corner = statusOf(corner, motion);
    if (motion) return motion;
  }
  const centre = keptRecord(picture, frame, x + (width >> 1), y + (height >> 1));
  const motion = collocatedMotion<T>(centre, list, tag);
  if (traces<T>()) Collocated.centre = statusOf(centre, motion);
  return motion;
}

// @inline
function collocatedMotion<T>(record: usize, list: i32, tag: i32): u64 {
  const preferred = slice().isLowDelay ? list : slice().collocated_from_l0_flag;
  let motion = listMotion(record, preferred);
  if (!motion) motion = listMotion(record, preferred ^ 1);
  if (!motion || (tagOf(motion) ^ tag) & Tag.LongTerm) return 0;
  if (traces<T>()) Collocated.original = tag & Tag.LongTerm ? 0 : motion;
  if (tag & Tag.LongTerm) return motionOf(u32(motion), tag);
  return motionOf(scaleVector(u32(motion), pocDistance(tagOf(motion)), pocDistance(tag)), tag);
}

function statusOf(record: usize, motion: u64): Status {
  return motion ? Status.Listed : v128.any_true(v128.load(record)) ? Status.Unsuitable : Status.Intra;
}

/** Writes a row for each position that was tried, and returns the last. */
export function traceCollocated(x: i32, y: i32, width: i32, height: i32): usize {
  const corner = traceCandidate(Source.CollocatedCorner, Collocated.corner, x + width, y + height, 0);
  if (Collocated.corner == Status.Listed || Collocated.corner == Status.Off) return corner;
  return traceCandidate(Source.CollocatedCentre, Collocated.centre, x + (width >> 1), y + (height >> 1), 0);
}
