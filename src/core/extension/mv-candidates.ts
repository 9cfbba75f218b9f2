// "Explicit prediction from a larger set": mv-candidates=reduced|full|five.

import { Source, Status } from '../hevc/trace-layout';
import { hasAbove, hasAboveLeft, hasAboveRight, hasLeft, offersBelowLeft } from '../hevc/availability';
import { motionOf, recordAt, referenceOf } from '../hevc/motion';
import { job, slice } from '../hevc/state';
import { keptRecord } from '../hevc/temporal-motion';
import { traceListed } from '../hevc/trace';
import { awaitProgress } from '../common/progress';
import { CANDIDATES, extensionScratch } from './memory-map';
import { CandidateSet } from './methods';
import { Pb } from './part';
import { isTraced, traceVector } from './trace';
import { medianOf, motionTowards, preferring, scaledTo } from './common-derivations';

/** The set being built. */
class Candidates {
  static count: i32 = 0;
  static list: i32 = 0;
  static tag: i32 = 0;
}

/** What a walk past some neighbours does. */
enum Walk {
  FindFirst,
  ListFirst,
  ListAll,
}

// @inline
export function candidateAt(index: i32): u32 {
  return load<u32>(extensionScratch(CANDIDATES) + 4 * index);
}

/** Builds the set of the part `Pb` for the picture `tag` of `list`. Returns its size, which is at least 1. */
export function listCandidates(list: i32, tag: i32): i32 {
  Candidates.count = 0;
  Candidates.list = list;
  Candidates.tag = tag;
  if (job().mv_candidates_idc == CandidateSet.Five) return listFive();
  const median = medianOf(walkTop(Walk.FindFirst), walkLeft(Walk.FindFirst), walkCorners(Walk.FindFirst));
  offer(Source.Median, true, 0, 0, motionOf(median, tag));
  const walk = job().mv_candidates_idc == CandidateSet.Full ? Walk.ListAll : Walk.ListFirst;
  walkTop(walk);
  walkLeft(walk);
  walkCorners(walk);
  if (!offerTemporal(list) && slice().list1Length) offerTemporal(list ^ 1);
  return Candidates.count;
}

function listFive(): i32 {
  const right = Pb.x + Pb.width;
  const above = visit(Walk.FindFirst, Source.Above, hasAbove(Pb.y), Pb.x, Pb.y - 1);
  const left = visit(Walk.FindFirst, Source.Left, hasLeft(Pb.x), Pb.x - 1, Pb.y);
  const aboveRight = visit(Walk.FindFirst, Source.AboveRight, hasAboveRight(right, Pb.y), right, Pb.y - 1);
  offer(Source.Median, true, 0, 0, motionOf(medianOf(above, left, aboveRight), Candidates.tag));
  visit(Walk.ListAll, Source.Above, hasAbove(Pb.y), Pb.x, Pb.y - 1);
  visit(Walk.ListAll, Source.Left, hasLeft(Pb.x), Pb.x - 1, Pb.y);
  walkCorners(Walk.ListAll);
  return Candidates.count;
}

/** Adds motion, scaled, to the set, unless there is none or the set has its vector. */
function offer(source: Source, isAvailable: bool, x: i32, y: i32, original: u64): void {
  const motion = scaledTo(original, Candidates.tag);
  let index = 0;
  while (index < Candidates.count && candidateAt(index) != u32(motion)) index++;
  const isNew = motion != 0 && index == Candidates.count;
  if (isNew) store<u32>(extensionScratch(CANDIDATES) + 4 * Candidates.count++, u32(motion));
  if (!isTraced()) return;
  const status = motion ? Status.Duplicate : isAvailable ? Status.Intra : Status.Unavailable;
  const row = traceVector(source, status, x, y, motion, original);
  if (isNew) traceListed(row, index, Candidates.count);
}

/** Returns the neighbour's motion, scaled, if that ends the walk. */
function visit(walk: Walk, source: Source, isAvailable: bool, x: i32, y: i32): u64 {
  const original = isAvailable ? motionTowards(recordAt(x, y), Candidates.list, Candidates.tag) : 0;
  if (walk != Walk.FindFirst) offer(source, isAvailable, x, y, original);
  return walk == Walk.ListAll ? 0 : scaledTo(original, Candidates.tag);
}

function walkSide(walk: Walk, source: Source, isAvailable: bool, x: i32, y: i32, length: i32): u64 {
  const stepX = source == Source.AlongTop ? 4 : 0;
  const stepY = 4 - stepX;
  let found = visit(walk, source, isAvailable, x, y);
  if (!isAvailable) return 0;
  for (; !found && length > 4; length -= 4) {
    const before = recordAt(x, y);
    x += stepX;
    y += stepY;
    // The same block again would only be pruned.
    if (recordAt(x, y) != before) found = visit(walk, source, true, x, y);
  }
  return found;
}

function walkTop(walk: Walk): u64 {
  return walkSide(walk, Source.AlongTop, hasAbove(Pb.y), Pb.x, Pb.y - 1, Pb.width);
}

function walkLeft(walk: Walk): u64 {
  return walkSide(walk, Source.AlongLeft, hasLeft(Pb.x), Pb.x - 1, Pb.y, Pb.height);
}

function walkCorners(walk: Walk): u64 {
  const right = Pb.x + Pb.width;
  const bottom = Pb.y + Pb.height;
  let found = visit(walk, Source.AboveRight, hasAboveRight(right, Pb.y), right, Pb.y - 1);
  if (!found) found = visit(walk, Source.AboveLeft, hasAboveLeft(Pb.x, Pb.y), Pb.x - 1, Pb.y - 1);
  return found ? found : visit(walk, Source.BelowLeft, offersBelowLeft(Pb.x, bottom), Pb.x - 1, bottom);
}

/** Offers the motion at the part's centre in the first picture of `fromList`. Returns whether there is any. */
function offerTemporal(fromList: i32): bool {
  const frame = referenceOf(fromList, 0).frame;
  const x = Pb.x + (Pb.width >> 1);
  const y = Pb.y + (Pb.height >> 1);
  awaitProgress(frame, y + 1);
  // Its other list is the one that points across the current picture.
  const original = preferring(keptRecord(job(), frame, x, y), fromList ^ 1);
  offer(Source.CollocatedCentre, true, x, y, original);
  return original != 0;
}
