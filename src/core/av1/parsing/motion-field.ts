// 7.9 and 7.19: the motion that a frame saves, and its projection onto a later frame. An entry of either is a vector,
// and in a second word the distance in order that it spans; 0 where there is none.

import { clip3 } from '../../common/math';
import { awaitProgress } from '../../common/progress';
import { mvX, mvY, vectorOf } from '../../common/vectors';
import { roundShiftSigned } from '../../superblock/samples';
import { Block } from '../records';
import { job, MAX_DISTANCE, Pic, referenceOf, relativeDistance } from '../state';
import { Frame, SAVED_HINTS_BYTES, SAVED_MOTION_BYTES } from '../structures';
import { RefFrame } from '../symbols';
import { Here, Parser } from './neighbours';
import {
  DISTANCES,
  MOTION_FIELD,
  MOTION_FIELD_STRIDE,
  MOTION_SOURCES,
  RECIPROCALS,
  SAVED_DISTANCES,
  scratch,
} from './scratch';

const LONGEST_SAVED = 4095;
const LONGEST_PROJECTED = 16383;
/** In `SAVED_DISTANCES`: the reference does not lie in the past. */
const NOT_SAVED = -1;

class Field {
  static sourceCount: i32 = 0;
  /** The first entry of the frame's saved motion, or 0. */
  static saved: usize = 0;
}

/** From a reference to this frame, in order. */
// @inline
export function distanceFrom(refFrame: i32): i32 {
  return load<i32>(scratch(DISTANCES) + 4 * refFrame);
}

// @inline
function liesAhead(refFrame: i32): bool {
  return relativeDistance(referenceOf(refFrame).orderHint, job().OrderHint) > 0;
}

/** Div_Mult */
export function initReciprocals(): void {
  for (let distance = 1; distance <= MAX_DISTANCE; distance++) store<u16>(RECIPROCALS + 2 * distance, 16384 / distance);
}

/** At the start of each tile. */
export function prepareMotionField(): void {
  const motion = changetype<Frame>(job().frame).motion;
  Field.saved = motion ? motion + SAVED_HINTS_BYTES : 0;
  Field.sourceCount = 0;
  store<i32>(scratch(SAVED_DISTANCES), NOT_SAVED);
  if (job().FrameIsIntra) return;
  for (let refFrame = RefFrame.Last; refFrame <= RefFrame.Alt; refFrame++) {
    const hint = referenceOf(refFrame).orderHint;
    const distance = relativeDistance(job().OrderHint, hint);
    const isPast = relativeDistance(hint, job().OrderHint) < 0;
    store<i32>(scratch(DISTANCES) + 4 * refFrame, distance);
    store<i32>(
      scratch(SAVED_DISTANCES) + 4 * refFrame,
      !isPast ? NOT_SAVED : u32(distance) > u32(MAX_DISTANCE) ? 0 : distance,
    );
    if (motion) store<u8>(motion + refFrame, hint);
  }
  if (job().use_ref_frame_mvs) chooseSources();
}

function chooseSources(): void {
  const last = savedMotionOf(RefFrame.Last);
  if (last && i32(load<u8>(last + RefFrame.Alt)) != referenceOf(RefFrame.Golden).orderHint) addSource(RefFrame.Last);
  let room = 2;
  for (let refFrame = RefFrame.Backward; refFrame <= RefFrame.Alt && room > 0; refFrame++) {
    if (liesAhead(refFrame) && addSource(refFrame)) room--;
  }
  if (room > 0) addSource(RefFrame.Last2);
}

/** 0 if it has none that fits this frame. */
function savedMotionOf(refFrame: i32): usize {
  const frame = changetype<Frame>(referenceOf(refFrame).frame);
  if (!frame.motion || frame.MiCols != Pic.columns || frame.MiRows != Pic.rows) return 0;
  awaitProgress(changetype<usize>(frame) + offsetof<Frame>('isParsed'), 1);
  return frame.motion;
}

function addSource(refFrame: i32): bool {
  const motion = savedMotionOf(refFrame);
  if (!motion) return false;
  const toThisFrame = relativeDistance(referenceOf(refFrame).orderHint, job().OrderHint);
  if (abs(toThisFrame) > MAX_DISTANCE) return true;
  const source = scratch(MOTION_SOURCES) + 8 * Field.sourceCount++;
  store<usize>(source, motion + SAVED_HINTS_BYTES);
  store<i32>(source, toThisFrame, 4);
  return true;
}

/** 7.9.3: a vector that spans `distance`, stretched to span `wanted`. */
// @inline
export function stretched(vector: u32, wanted: i32, distance: i32): u32 {
  const factor = clip3(-MAX_DISTANCE, MAX_DISTANCE, wanted) * i32(load<u16>(RECIPROCALS + 2 * distance));
  return vectorOf(
    clip3(-LONGEST_PROJECTED, LONGEST_PROJECTED, roundShiftSigned(mvX(vector) * factor, 14)),
    clip3(-LONGEST_PROJECTED, LONGEST_PROJECTED, roundShiftSigned(mvY(vector) * factor, 14)),
  );
}

/** The entry for a place in the tile's current row of superblocks. */
// @inline
export function motionFieldAt(column: i32, row: i32): usize {
  return scratch(MOTION_FIELD) + ((row >> 1) & 15) * MOTION_FIELD_STRIDE + ((column - Parser.firstColumn) >> 1) * 8;
}

/** A vector never leaves its 64 lines, so each row of superblocks is projected alone. */
export function projectMotion(firstRow: i32): void {
  const endRow = min(firstRow + Pic.superblockSide, Parser.endRow);
  for (let row = firstRow; row < endRow; row += 2) {
    memory.fill(motionFieldAt(Parser.firstColumn, row), 0, 4 * (Parser.endColumn - Parser.firstColumn));
  }
  for (let index = 0; index < Field.sourceCount; index++) {
    const source = scratch(MOTION_SOURCES) + 8 * index;
    for (let y = firstRow >> 1; y < endRow >> 1; y++) projectLine(load<usize>(source), load<i32>(source, 4), y);
  }
}

/** Positions count 8x8 blocks. Neighbours mostly have the same entry, and then move alike. */
function projectLine(motion: usize, toThisFrame: i32, y: i32): void {
  const tileStart = Parser.firstColumn >> 1;
  const tileEnd = Parser.endColumn >> 1;
  const line = motion + y * (Pic.columns >> 1) * SAVED_MOTION_BYTES;
  const end = min(tileEnd + 8, Pic.columns >> 1);
  for (let x = max(tileStart - 8, 0), runEnd = 0; x < end; x = runEnd) {
    const entry = load<u64>(line + 8 * x);
    for (runEnd = x + 1; runEnd < end && load<u64>(line + 8 * runEnd) == entry;) runEnd++;
    const distance = i32(entry >> 32);
    if (distance == 0) continue;
    const path = stretched(u32(entry), toThisFrame, distance);
    const shift = mvX(path) / 64;
    const landingY = y + mvY(path) / 64;
    if (landingY >> 3 != y >> 3 || landingY >= Pic.rows >> 1) continue;
    const landings = motionFieldAt(Parser.firstColumn, 2 * landingY);
    for (let to = max(x + shift, tileStart), last = min(runEnd + shift, tileEnd); to < last; to++) {
      if (u32((to >> 3) - ((to - shift) >> 3) + 1) <= 2) store<u64>(landings + 8 * (to - tileStart), entry);
    }
  }
}

// @inline
function entryOf(refFrame: i32, vector: u32, otherwise: u64): u64 {
  const distance = load<i32>(scratch(SAVED_DISTANCES) + 4 * max(refFrame, 0));
  const isShort = max(abs(mvX(vector)), abs(mvY(vector))) <= LONGEST_SAVED;
  return distance != NOT_SAVED && isShort ? (u64(distance) << 32) | u64(vector) : otherwise;
}

/** Each 8x8 block takes the motion at its lower right corner. */
export function saveMotion(block: Block): void {
  if (!Field.saved) return;
  const entry = entryOf(block.ref1, block.mv1, entryOf(block.ref0, block.mv0, 0));
  const stride: usize = (Pic.columns >> 1) * SAVED_MOTION_BYTES;
  const bytes: usize = 8 * ((min(Here.column + Here.w4, Pic.columns) >> 1) - (Here.column >> 1));
  const lines = (min(Here.row + Here.h4, Pic.rows) >> 1) - (Here.row >> 1);
  const entries = i64x2.splat(entry);
  let at = Field.saved + (Here.row >> 1) * stride + 8 * (Here.column >> 1);
  for (const end = at + lines * stride; at < end; at += stride) {
    for (let x: usize = 16; x <= bytes; x += 16) v128.store(at + x - 16, entries);
    if (bytes & 8) store<u64>(at + bytes - 8, entry);
  }
}
