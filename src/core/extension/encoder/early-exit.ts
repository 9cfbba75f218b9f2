// When the search for a unit's motion may end before it has looked for vectors.

import { Lambda } from '../../encoder/search/cost';
import { bestUnit, isSkipBest } from '../../encoder/search/trials';
import { Cu, job } from '../../hevc/state';
import { MergeMethod } from '../methods';

/** A skipped unit needs no better motion if its squared error is worth no more than this many bits a sample. */
const NEAR_PERFECT: f32 = 1.0 / 64;

export function isNearPerfect(): bool {
  return isSkipBest() && bestUnit().distortion <= NEAR_PERFECT * Lambda.full * f32(1 << (2 * Cu.log2Size));
}

/**
 * Whether a skipped unit that is cheap spares the search for vectors. The best of a merge list is seldom beaten then,
 * but one inferred motion often is.
 */
export function mayEndSearch(): bool {
  return job().merge_idc == MergeMethod.Standard || isNearPerfect();
}
