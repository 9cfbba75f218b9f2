// "The spatial median" of left, above and above-right: mv-implicit=median, and the start of the other implicit tools.

import { Source, Status } from '../hevc/trace-layout';
import { hasAbove, hasAboveLeft, hasAboveRight, hasLeft } from '../hevc/availability';
import { listMotion, motionOf, recordAt } from '../hevc/motion';
import { Pb } from './part';
import { traceVector } from './trace';
import { medianOf, motionTowards, scaledTo } from './common-derivations';

class Wanted {
  static list: i32 = 0;
  static tag: i32 = 0;
  static ofIntra: u64 = 0;
  static isTraced: bool = false;
}

function neighbour(source: Source, isAvailable: bool, x: i32, y: i32): u64 {
  const original = isAvailable ? motionTowards(recordAt(x, y), Wanted.list, Wanted.tag) : 0;
  const motion = isAvailable && !original ? Wanted.ofIntra : scaledTo(original, Wanted.tag);
  if (Wanted.isTraced) {
    const status = original ? Status.Input : isAvailable ? Status.Intra : Status.Unavailable;
    traceVector(source, status, x, y, motion, original);
  }
  return motion;
}

// @inline
function listsAt(isAvailable: bool, x: i32, y: i32): i32 {
  const record = isAvailable ? recordAt(x, y) : 0;
  return i32(listMotion(record, 0) != 0) | (i32(listMotion(record, 1) != 0) << 1);
}

/** A bit for each list that one of the median's neighbours uses. */
export function listsOfNeighbours(): i32 {
  const x = Pb.x;
  const y = Pb.y;
  const hasRight = hasAboveRight(x + Pb.width, y);
  const corner = hasRight ? listsAt(true, x + Pb.width, y - 1) : listsAt(hasAboveLeft(x, y), x - 1, y - 1);
  return listsAt(hasLeft(x), x - 1, y) | listsAt(hasAbove(y), x, y - 1) | corner;
}

/** For the part `Pb` and the picture `tag` of `list`. An intra neighbour is missing unless `isIntraZero`. */
export function spatialMedian(list: i32, tag: i32, isIntraZero: bool, isTraced: bool): u32 {
  Wanted.list = list;
  Wanted.tag = tag;
  Wanted.ofIntra = isIntraZero ? motionOf(0, tag) : 0;
  Wanted.isTraced = isTraced;
  const x = Pb.x;
  const y = Pb.y;
  const left = neighbour(Source.Left, hasLeft(x), x - 1, y);
  const above = neighbour(Source.Above, hasAbove(y), x, y - 1);
  const hasRight = hasAboveRight(x + Pb.width, y);
  const right = neighbour(Source.AboveRight, hasRight, x + Pb.width, y - 1);
  return medianOf(left, above, hasRight ? right : neighbour(Source.AboveLeft, hasAboveLeft(x, y), x - 1, y - 1));
}
