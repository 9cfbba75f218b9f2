// What every codec's trace holds of a block: its bits by kind of syntax, and its quantized levels.

import { BitsField, LevelsField, SharedKind, TraceField } from './trace-row';

/** Of the block that is being decoded. */
class Spent {
  static position: i32 = 0;
  static mode: i32 = 0;
  static motion: i32 = 0;
  static filters: i32 = 0;
  static residual: i32 = 0;
}

/** The row that took the last level: its first four fields, and its free entries. */
class LevelRow {
  static head: u64 = 0;
  static next: usize = 0;
  static end: usize = 0;
}

/** What was read from the last call up to `position` is of this kind. */
export function spendBits(kind: BitsField, position: i32): void {
  const bits = position - Spent.position;
  Spent.position = position;
  if (kind == BitsField.Mode) Spent.mode += bits;
  if (kind == BitsField.Motion) Spent.motion += bits;
  if (kind == BitsField.Filters) Spent.filters += bits;
  if (kind == BitsField.Residual) Spent.residual += bits;
}

export function forgetBlock(): void {
  Spent.mode = Spent.motion = Spent.filters = Spent.residual = 0;
  LevelRow.head = 0;
}

/** Completes the row that ends a block. */
export function endBlock(row: usize): void {
  store<i16>(row, Spent.mode, 2 * BitsField.Mode);
  store<i16>(row, Spent.motion, 2 * BitsField.Motion);
  store<i16>(row, Spent.filters, 2 * BitsField.Filters);
  store<i32>(row, Spent.residual, 2 * BitsField.Residual);
  forgetBlock();
}

/** The first four fields of the rows of one transform block. */
// @inline
export function levelsHead(plane: i32, left: i32, top: i32, size: i32): u64 {
  return (u64(top | (((size << 4) | plane) << 16)) << 32) | u64(SharedKind.Levels | (left << 16));
}

/**
 * Adds a level to the last row, or else starts one at `spare` and returns true. Sixteen levels of a 4x4 group take at
 * most two rows. `position` is column << 5 | row.
 */
export function addLevel(spare: usize, block: u64, position: i32, level: i32): bool {
  const head = block | (u64(position >> 8) << 50);
  const startsRow = head != LevelRow.head || LevelRow.next == LevelRow.end;
  if (startsRow) {
    memory.fill(spare, 0, 2 * TraceField.Count);
    store<u64>(spare, (LevelRow.head = head));
    LevelRow.next = spare + 2 * LevelsField.Entries;
    LevelRow.end = spare + 2 * TraceField.Count;
  }
  store<i32>(LevelRow.next, (level << 8) | (position & 255));
  LevelRow.next += 4;
  return startsRow;
}
