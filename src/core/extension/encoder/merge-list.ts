// merge=median|zero in the search, which treats the inferred motion as a merge list.

import { MERGE_LIST } from '../../hevc/memory-map';
import { wholeMergeList } from '../../hevc/merge-candidates';
import { job, slice, Thread } from '../../hevc/state';
import { MOTION_BYTES } from '../../hevc/structures';
import { fillVectors } from '../../common/copy';
import { inferredMotion } from '../inferred-motion';
import { MergeMethod } from '../methods';
import { setPart } from '../part';

/** What a part may merge with. The search passes over entries that repeat an earlier one. */
// @inline
export function mergeChoices(x: i32, y: i32, width: i32, height: i32): usize {
  if (!EXTENSION || job().merge_idc == MergeMethod.Standard) return wholeMergeList(x, y, width, height);
  setPart(x, y, width, height);
  fillVectors(Thread.scratch + MERGE_LIST, inferredMotion(), slice().MaxNumMergeCand * MOTION_BYTES);
  return Thread.scratch + MERGE_LIST;
}
