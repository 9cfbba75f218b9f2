// `adaptive-qp=cost`: which QPs the coding tree's search tries for a group, all with the lambda of the slice.

import { Qp, startQuantizationGroup } from '../../hevc/qp-prediction';
import { job, slice } from '../../hevc/state';
import { Counted, Counting } from '../syntax/bins';
import { putQpDelta } from '../syntax/transform-tree';
import { Unit, UnitLog } from '../units';

/** The group being searched. */
export class GroupQp {
  /** The one being tried. */
  static qp: i32 = 0;
  static predicted: i32 = 0;
  /** That of the latest unit in the log. */
  static previous: i32 = 0;
}

/** From the slice's QP. */
const LARGEST_OFFSET = 3;

export function startGroup(x: i32, y: i32, log2Size: i32): void {
  Qp.luma = GroupQp.previous;
  startQuantizationGroup(x, y, 1 << log2Size);
  GroupQp.predicted = Qp.luma;
  GroupQp.qp = slice().SliceQpY;
}

export function qpDeltaBits(qp: i32): f32 {
  Counted.bits = 0;
  putQpDelta<Counting>(qp - GroupQp.predicted);
  return Counted.bits;
}

/** After the slice's QP come the one above and the one below, and then more in a direction for as long as it pays. */
export function nextOffset(tried: i32, best: i32): i32 {
  const direction = tried < 0 ? -1 : 1;
  if (tried == best && abs(tried) < LARGEST_OFFSET && isValidOffset(tried + direction)) return tried + direction;
  return best == 0 && tried >= 0 && isValidOffset(-1) ? -1 : 0;
}

// @inline
function isValidOffset(offset: i32): bool {
  const qp = slice().SliceQpY + offset;
  return qp <= 51 && qp >= -6 * (job().lumaDepth - 8);
}

/** Units before the first with a residual have the predicted QP. Returns whether there is one. */
export function settleQps(start: usize): bool {
  for (let at = start; at < UnitLog.end; at += changetype<Unit>(at).bytes) {
    if (changetype<Unit>(at).hasTree) return true;
    changetype<Unit>(at).qp = GroupQp.predicted;
  }
  return false;
}
