// "Without a merge list": merge=median|zero. A merged or skipped part has one possible motion, and sends no index.

import { Source, Status } from '../hevc/trace-layout';
import { isUniOnly, motionOf, referenceOf } from '../hevc/motion';
import { Cu, job, slice } from '../hevc/state';
import { traceListed, traceOwner } from '../hevc/trace';
import { mayBeDirect } from './direct-unit';
import { MergeMethod } from './methods';
import { implicitPredictor } from './mv-implicit';
import { Pb } from './part';
import { listsOfNeighbours } from './spatial-median';
import { isTraced, traceToolChoice, traceVector } from './trace';

const LIST_0 = 1;
const BOTH_LISTS = 3;

/** Whether a part that is not skipped can have inferred motion, or motion from the merge list. */
// @inline
export function mergesUnskipped(): bool {
  return job().merge_idc != MergeMethod.Zero;
}

/** Where nothing merges, merge_flag is left only to say that a unit is direct. */
export function hasMergeFlag(width: i32, height: i32): bool {
  return mergesUnskipped() || (min(width, height) == 1 << Cu.log2Size && mayBeDirect(false));
}

/** The motion record of the part `Pb`. */
export function inferredMotion(): v128 {
  const lists = inferredLists();
  const motion0 = lists & 1 ? inferredFor(0) : 0;
  return i64x2(motion0, lists & 2 ? inferredFor(1) : 0);
}

function inferredLists(): i32 {
  if (!slice().list1Length) return LIST_0;
  const used = job().merge_idc == MergeMethod.Median ? listsOfNeighbours() : 0;
  if (used && used != BOTH_LISTS) return used;
  return isUniOnly(Pb.width, Pb.height) ? LIST_0 : BOTH_LISTS;
}

function inferredFor(list: i32): u64 {
  const still = motionOf(0, referenceOf(list, 0).tag);
  const isMedian = job().merge_idc == MergeMethod.Median;
  if (isTraced()) traceOwner(Pb.x, Pb.y, list);
  const vector = isMedian ? implicitPredictor(false, list, 0) : 0;
  if (isTraced()) {
    if (!isMedian) traceListed(traceVector(Source.Zero, Status.Listed, 0, 0, still, 0), 0, 1);
    traceToolChoice(0, 0, true);
  }
  return still | u64(vector);
}
