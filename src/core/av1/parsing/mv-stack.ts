// 7.10.2: the ranked candidates for a block's vectors. A candidate is both vectors in 64 bits, the second 0 with one
// reference, and then its weight and where it was first found.

import { clip3 } from '../../common/math';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { roundShiftSigned } from '../../superblock/samples';
import { traceCandidate, traceOwner } from '../../superblock/trace';
import { Origin } from '../../superblock/trace-layout';
import { Block } from '../records';
import { blockAt, job, Pic, referenceOf } from '../state';
import { Mode, RefFrame, WarpType } from '../symbols';
import { distanceFrom, motionFieldAt, stretched } from './motion-field';
import { above, Here, left, Parser, shownH4, shownW4 } from './neighbours';
import { MV_STACK, scratch, SPARE_VECTORS } from './scratch';

const MAX_CANDIDATES = 8;
const CANDIDATE_BYTES = 16;
const WEIGHT = 8;
/** An `Origin`, added to the address of a neighbour's record or to the `placeOf` a temporal candidate. */
const ORIGIN = 12;
/** REF_CAT_LEVEL: what a candidate gains for coming from a block that touches this one. */
export const CLOSE_WEIGHT = 640;
const MODES_WITH_NEW =
  (1 << Mode.New) |
  (1 << Mode.NewNew) |
  (1 << Mode.NearestNew) |
  (1 << Mode.NewNearest) |
  (1 << Mode.NearNew) |
  (1 << Mode.NewNear);

export class Stack {
  /** NumMvFound */
  static count: i32 = 0;
  static ref0: i32 = 0;
  static ref1: i32 = 0;
  /** GlobalMvs */
  static global: u64 = 0;
  /** The bits of `global` that stand in for the vectors of a neighbour in a global mode. */
  static warped: u64 = 0;
  /** A bit for the mode of each neighbour that matched. */
  static modesSeen: i32 = 0;
  static newMvContext: i32 = 0;
  static refMvContext: i32 = 0;
  static zeroMvContext: i32 = 0;
}

// @inline
function candidateAt(index: i32): usize {
  return scratch(MV_STACK) + CANDIDATE_BYTES * index;
}

// @inline
export function weightOf(index: i32): i32 {
  return load<i32>(candidateAt(index), WEIGHT);
}

// @inline
function pairOf(first: u32, second: u32): u64 {
  return u64(first) | (u64(second) << 32);
}

/** Only the vector that is taken needs its clamp. With one reference, the global vector fills an empty place. */
export function candidateVector(index: i32, list: i32): u32 {
  if (index >= Stack.count) return u32(Stack.global);
  const vector = load<u32>(candidateAt(index) + 4 * list);
  return vectorOf(
    clip3(-32 * (Here.column + Here.w4) - 128, 32 * (Pic.columns - Here.column) + 128, mvX(vector)),
    clip3(-32 * (Here.row + Here.h4) - 128, 32 * (Pic.rows - Here.row) + 128, mvY(vector)),
  );
}

/** Records the list, with only the bits of `mask` of each first vector. */
export function traceStack(mask: u32): void {
  traceOwner(4 * Here.column, 4 * Here.row);
  for (let index = 0; index < Stack.count; index++) {
    const origin = load<usize>(candidateAt(index), ORIGIN);
    let column = i32(origin >> 4) & 0x3fff;
    let row = i32(origin >> 18);
    if ((origin & 7) == Origin.Neighbour) {
      // Its corner that is nearest to the block's.
      const neighbour = changetype<Block>(origin & ~15);
      column = clip3(neighbour.column, i32(neighbour.column) + neighbour.w4 - 1, Here.column);
      row = clip3(neighbour.row, i32(neighbour.row) + neighbour.h4 - 1, Here.row);
    }
    const first = candidateVector(index, 0) & mask;
    traceCandidate(i32(origin & 15), 4 * column, 4 * row, weightOf(index), first, candidateVector(index, 1));
  }
}

export function findCandidates(block: Block): void {
  Stack.count = Stack.modesSeen = Stack.zeroMvContext = 0;
  Stack.ref0 = block.ref0;
  Stack.ref1 = block.ref1;
  Stack.global = Stack.warped = 0;
  setGlobalVector(block.ref0, 0);
  setGlobalVector(block.ref1, 32);

  // One neighbour often lies along a whole side, and may be deep enough to fill the further rows too.
  const rowsAlike = Here.w4 > 1 && i32(above().w4) >= Here.w4 ? scansFilledBy(above().h4, Here.h4) : 0;
  const columnsAlike = Here.h4 > 1 && i32(left().h4) >= Here.h4 ? scansFilledBy(left().w4, Here.w4) : 0;
  let matchesAbove = rowsAlike ? addNeighbour(above(), 2 * Here.w4 * rowsAlike) : scanRow(1);
  let matchesLeft = columnsAlike ? addNeighbour(left(), 2 * Here.h4 * columnsAlike) : scanColumn(1);
  if (Here.hasAboveRight) matchesAbove |= addNeighbour(blockAt(Here.column + Here.w4, Here.row - 1), 4);
  const closeSides = matchesAbove + matchesLeft;
  const closeCount = Stack.count;
  const hasCloseNew = i32((Stack.modesSeen & MODES_WITH_NEW) != 0);
  for (let index = 0; index < closeCount; index++)
    store<i32>(candidateAt(index), weightOf(index) + CLOSE_WEIGHT, WEIGHT);

  if (job().use_ref_frame_mvs) scanMotionField();
  if (Here.hasAbove && Here.hasLeft) matchesAbove |= addNeighbour(blockAt(Here.column - 1, Here.row - 1), 4);
  if (rowsAlike < 2) matchesAbove |= scanRow(3 - (Here.row & 1));
  if (columnsAlike < 2) matchesLeft |= scanColumn(3 - (Here.column & 1));
  if (rowsAlike < 3 && Here.h4 > 1) matchesAbove |= scanRow(5);
  if (columnsAlike < 3 && Here.w4 > 1) matchesLeft |= scanColumn(5);

  sortCandidates(0, closeCount);
  sortCandidates(closeCount, Stack.count);
  if (Stack.count < 2) searchFurther();

  const sides = matchesAbove + matchesLeft;
  Stack.newMvContext = closeSides == 0 ? min(sides, 1) : 1 + 2 * closeSides - hasCloseNew;
  Stack.refMvContext = closeSides == 0 ? sides : closeSides == 1 ? 2 + sides : 5;
}

/** Of the scans at a distance of 1, 3 and 5. The thinnest blocks have no third. */
// @inline
function scansFilledBy(depth: i32, ownDepth: i32): i32 {
  return 1 + i32(depth >= 4) + (i32(depth >= 8) & i32(ownDepth > 1));
}

// @inline
function setGlobalVector(refFrame: i32, shift: u64): void {
  if (refFrame <= RefFrame.Intra || referenceOf(refFrame).gmType == WarpType.Identity) return;
  Stack.global |= u64(lowerPrecision(globalVector(refFrame))) << shift;
  if (referenceOf(refFrame).gmType > WarpType.Translation) Stack.warped |= u64(0xffffffff) << shift;
}

/** 7.10.2.1. For a translation the specification takes the parameters in the other order. */
function globalVector(refFrame: i32): u32 {
  const model = referenceOf(refFrame);
  if (model.gmType == WarpType.Translation) return vectorOf(model.gm_params1 >> 13, model.gm_params0 >> 13);
  const x = 4 * Here.column + 2 * Here.w4 - 1;
  const y = 4 * Here.row + 2 * Here.h4 - 1;
  const movedX = (model.gm_params2 - (1 << 16)) * x + model.gm_params3 * y + model.gm_params0;
  const movedY = model.gm_params4 * x + (model.gm_params5 - (1 << 16)) * y + model.gm_params1;
  const coarse = 1 - job().allow_high_precision_mv;
  return vectorOf(roundShiftSigned(movedX, 13 + coarse) << coarse, roundShiftSigned(movedY, 13 + coarse) << coarse);
}

/** 7.10.2.10. The vectors of this frame's own blocks already have its precision. */
// @inline
function lowerPrecision(vector: u32): u32 {
  return job().allow_high_precision_mv ? vector : vectorOf(coarser(mvX(vector)), coarser(mvY(vector)));
}

// @inline
function coarser(component: i32): i32 {
  const isNegative = component >>> 31;
  return job().force_integer_mv ? (component + 3 + isNegative) & ~7 : (component + isNegative) & ~1;
}

// @inline
function addCandidate(vectors: u64, weight: i32, origin: usize): void {
  const end = candidateAt(Stack.count);
  let at = candidateAt(0);
  while (at < end && load<u64>(at) != vectors) at += CANDIDATE_BYTES;
  if (at < end) store<i32>(at, load<i32>(at, WEIGHT) + weight, WEIGHT);
  else if (Stack.count < MAX_CANDIDATES) {
    store<u64>(at, vectors);
    store<i32>(at, weight, WEIGHT);
    store<usize>(at, origin, ORIGIN);
    Stack.count++;
  }
}

/** Returns 1 if the neighbour has the block's references. */
function addNeighbour(neighbour: Block, weight: i32): i32 {
  if (!neighbour.isInter) return 0;
  let vectors: u64 = neighbour.mv0;
  if (Stack.ref1 > RefFrame.Intra) {
    if (neighbour.ref0 != Stack.ref0 || neighbour.ref1 != Stack.ref1) return 0;
    vectors = pairOf(neighbour.mv0, neighbour.mv1);
  } else if (neighbour.ref0 != Stack.ref0) {
    if (neighbour.ref1 != Stack.ref0) return 0;
    vectors = neighbour.mv1;
  }
  const mode = 1 << i32(neighbour.yMode);
  if (mode & ((1 << Mode.Global) | (1 << Mode.GlobalGlobal)) && neighbour.w4 > 1 && neighbour.h4 > 1) {
    vectors = (vectors & ~Stack.warped) | (Stack.global & Stack.warped);
  }
  Stack.modesSeen |= mode;
  addCandidate(vectors, weight, changetype<usize>(neighbour) + Origin.Neighbour);
  return 1;
}

/** Further rows are only looked at in their odd columns. */
function scanRow(distance: i32): i32 {
  const row = Here.row - distance;
  if (row < Parser.firstRow) return 0;
  const isFar = i32(distance > 1);
  const leastStep = Here.w4 >= 16 ? 4 : 1 + isFar;
  let matches = 0;
  for (let column = Here.column, end = column + min(shownW4(), 16); column < end;) {
    const neighbour = blockAt(column | isFar, row);
    const step = max(min(Here.w4, i32(neighbour.w4)), leastStep);
    matches |= addNeighbour(neighbour, 2 * step);
    column += step;
  }
  return matches;
}

function scanColumn(distance: i32): i32 {
  const column = Here.column - distance;
  if (column < Parser.firstColumn) return 0;
  const isFar = i32(distance > 1);
  const leastStep = Here.h4 >= 16 ? 4 : 1 + isFar;
  let matches = 0;
  for (let row = Here.row, end = row + min(shownH4(), 16); row < end;) {
    const neighbour = blockAt(column, row | isFar);
    const step = max(min(Here.h4, i32(neighbour.h4)), leastStep);
    matches |= addNeighbour(neighbour, 2 * step);
    row += step;
  }
  return matches;
}

/** 7.10.2.5. Equal entries in a row are added together. */
function scanMotionField(): void {
  const column = Here.column;
  const row = Here.row;
  const first = load<u64>(motionFieldAt(column, row));
  Stack.zeroMvContext = i32(first >> 32) ? i32(isFarFromGlobal(projectedVectors(first))) : 1;

  const stepX = Here.w4 >= 16 ? 4 : 2;
  const stepY = Here.h4 >= 16 ? 4 : 2;
  let entry = first;
  let weight = 0;
  let place = placeOf(column, row);
  for (let y = 0, height = min(shownH4(), 16), width = min(shownW4(), 16); y < height; y += stepY) {
    const line = motionFieldAt(column, row + y);
    for (let x = 0; x < width; x += stepX) {
      const next = load<u64>(line + 4 * x);
      if (next != entry) {
        addProjected(entry, weight, place);
        place = placeOf(column + x, row + y);
        entry = next;
        weight = 0;
      }
      weight += 2;
    }
  }
  addProjected(entry, weight, place);
  if (min(Here.w4, Here.h4) < 2 || max(Here.w4, Here.h4) >= 16) return;
  addProjectedBeside(column - 2, row + Here.h4);
  addProjectedBeside(column + Here.w4, row + Here.h4);
  addProjectedBeside(column + Here.w4, row + Here.h4 - 2);
}

/** Only within the block's own 64x64 samples. */
// @inline
function addProjectedBeside(column: i32, row: i32): void {
  if (((column ^ Here.column) | (row ^ Here.row)) >> 4 || column >= Parser.endColumn || row >= Parser.endRow) return;
  addProjected(load<u64>(motionFieldAt(column, row)), 2, placeOf(column, row));
}

// @inline
function placeOf(column: i32, row: i32): usize {
  return (row << 18) | (column << 4);
}

function addProjected(entry: u64, weight: i32, place: usize): void {
  if (i32(entry >> 32)) addCandidate(projectedVectors(entry), weight, place + Origin.Temporal);
}

function projectedVectors(entry: u64): u64 {
  const first = lowerPrecision(stretched(u32(entry), distanceFrom(Stack.ref0), i32(entry >> 32)));
  if (Stack.ref1 <= RefFrame.Intra) return first;
  return pairOf(first, lowerPrecision(stretched(u32(entry), distanceFrom(Stack.ref1), i32(entry >> 32))));
}

// @inline
function isFarFromGlobal(vectors: u64): bool {
  const differences = i16x8.sub_sat_s(i64x2.splat(vectors), i64x2.splat(Stack.global));
  return v128.any_true(i16x8.shr_u(i16x8.abs(differences), 4));
}

/** By falling weight, and stable. */
// @inline
function sortCandidates(start: i32, end: i32): void {
  for (let index = start + 1; index < end; index++) {
    const candidate = v128.load(candidateAt(index));
    const weight = weightOf(index);
    let place = index;
    for (; place > start && weightOf(place - 1) < weight; place--) {
      v128.store(candidateAt(place), v128.load(candidateAt(place - 1)));
    }
    v128.store(candidateAt(place), candidate);
  }
}

// 7.10.2.12: where fewer than two were found, neighbours with other references serve too. For each list of a compound
// block, `SPARE_VECTORS` holds two that have its reference and two that have another, each pair after its count.

const SPARE_SET_BYTES = 16;

function searchFurther(): void {
  const isCompound = Stack.ref1 > RefFrame.Intra;
  for (let set = 0; set < 4; set++) store<i32>(scratch(SPARE_VECTORS) + SPARE_SET_BYTES * set, 0);
  const length = min(min(shownW4(), shownH4()), 16);
  for (let x = 0; Here.hasAbove && x < length && Stack.count < 2;) {
    const neighbour = blockAt(Here.column + x, Here.row - 1);
    addAnyVectors(neighbour, isCompound);
    x += neighbour.w4;
  }
  for (let y = 0; Here.hasLeft && y < length && Stack.count < 2;) {
    const neighbour = blockAt(Here.column - 1, Here.row + y);
    addAnyVectors(neighbour, isCompound);
    y += neighbour.h4;
  }
  if (!isCompound) return;
  const repeatsFirst = i32(Stack.count == 1 && sparePair(0) == load<u64>(candidateAt(0)));
  for (let index = repeatsFirst; Stack.count < 2; index++) {
    store<u64>(candidateAt(Stack.count), sparePair(index));
    store<usize>(candidateAt(Stack.count), Origin.Combined, ORIGIN);
    store<i32>(candidateAt(Stack.count++), 2, WEIGHT);
  }
}

function addAnyVectors(neighbour: Block, isCompound: bool): void {
  for (let list = 0; list < 2; list++) {
    const refFrame = i32(list ? neighbour.ref1 : neighbour.ref0);
    if (refFrame <= RefFrame.Intra) return;
    const vector = list ? neighbour.mv1 : neighbour.mv0;
    if (isCompound) {
      keepSpare(0, Stack.ref0, refFrame, vector);
      keepSpare(1, Stack.ref1, refFrame, vector);
    } else {
      const count = Stack.count;
      addCandidate(
        turnedTowards(Stack.ref0, refFrame, vector),
        0,
        changetype<usize>(neighbour) + Origin.Neighbour + Origin.Extra,
      );
      if (Stack.count > count) store<i32>(candidateAt(count), 2, WEIGHT);
    }
  }
}

function turnedTowards(wanted: i32, refFrame: i32, vector: u32): u32 {
  return referenceOf(wanted).signBias == referenceOf(refFrame).signBias ? vector : vectorOf(-mvX(vector), -mvY(vector));
}

function keepSpare(list: i32, wanted: i32, refFrame: i32, vector: u32): void {
  let set = scratch(SPARE_VECTORS) + 2 * SPARE_SET_BYTES * list;
  if (refFrame != wanted || load<i32>(set) == 2) set += SPARE_SET_BYTES;
  const count = load<i32>(set);
  if (count == 2) return;
  store<u32>(set + 4 * count, turnedTowards(wanted, refFrame, vector), 4);
  store<i32>(set, count + 1);
}

function sparePair(index: i32): u64 {
  return pairOf(spareVector(0, index), spareVector(1, index));
}

function spareVector(list: i32, index: i32): u32 {
  const alike = scratch(SPARE_VECTORS) + 2 * SPARE_SET_BYTES * list;
  if (index < load<i32>(alike)) return load<u32>(alike + 4 * index, 4);
  const rest = index - load<i32>(alike);
  if (rest < load<i32>(alike, SPARE_SET_BYTES)) return load<u32>(alike + 4 * rest, SPARE_SET_BYTES + 4);
  return u32(Stack.global >> u64(32 * list));
}
