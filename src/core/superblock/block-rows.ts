// Writes the rows of block data. The columns that only VP9 and AV1 have go into fields that they leave idle, and
// codecs/superblock/block-columns.ts takes them out again.

import { BlockField, BlockMode, PartField, TransformField } from '../../blocks/layout';

/** A tile has its own stretch of each table, and counts rows from its start. */
export class Rows {
  static blocks: usize = 0;
  static parts: usize = 0;
  static transforms: usize = 0;
  static blockCount: i32 = 0;
  static partCount: i32 = 0;
  static transformCount: i32 = 0;
  /** The counts at the end of the block before. */
  static earlierParts: i32 = 0;
  static earlierTransforms: i32 = 0;
}

/** Goes on with tables that have so many rows. */
export function resumeRows(
  blocks: usize,
  parts: usize,
  transforms: usize,
  blockCount: i32,
  partCount: i32,
  transformCount: i32,
): void {
  Rows.blocks = blocks;
  Rows.parts = parts;
  Rows.transforms = transforms;
  Rows.blockCount = blockCount;
  Rows.partCount = Rows.earlierParts = partCount;
  Rows.transformCount = Rows.earlierTransforms = transformCount;
}

// @inline
function set(row: usize, field: i32, value: i32): void {
  store<i32>(row + 4 * field, value);
}

// @inline
function setFour(row: usize, a: i32, b: i32, c: i32, d: i32): void {
  set(row, 0, a);
  set(row, 1, b);
  set(row, 2, c);
  set(row, 3, d);
}

/** `type` is a place among the codec's `transformTypes`. */
// @inline
export function addTransform(x: i32, y: i32, width: i32, height: i32, isCoded: bool, type: i32): void {
  const row = Rows.transforms + 4 * TransformField.Count * Rows.transformCount++;
  setFour(row, x, y, width, (height << 8) | (type << 1) | i32(isCoded));
}

/** A part without motion. `intraMode` may be -1, and `prediction` has `PredictionField`s. Returns its row. */
// @inline
export function addPart(x: i32, y: i32, width: i32, height: i32, intraMode: i32, prediction: i32): usize {
  const row = Rows.parts + 4 * PartField.Count * Rows.partCount++;
  setFour(row, x, y, width, height);
  set(row, PartField.IntraMode, intraMode);
  set(row, PartField.MergeIndex, prediction);
  setMotion(row, 0, -1, 0, 0, 0);
  setMotion(row, 1, -1, 0, 0, 0);
  return row;
}

/** `refIndex` is 0 for LAST, and the vector is in eighth samples. */
// @inline
export function setMotion(part: usize, list: i32, refIndex: i32, refPoc: i32, x: i32, y: i32): void {
  setFour(part + 4 * (list ? PartField.RefIndex1 : PartField.RefIndex0), refIndex, refPoc, x, y);
}

/** Comes after the block's parts and transforms. `cdef` is an entry of `cdefStrengths`. */
// @inline
export function addBlock(
  x: i32,
  y: i32,
  width: i32,
  height: i32,
  mode: BlockMode,
  qIndex: i32,
  bits: i32,
  tileIndex: i32,
  cdef: i32,
): void {
  const row = Rows.blocks + 4 * BlockField.Count * Rows.blockCount++;
  setFour(row, x, y, width, height);
  set(row, BlockField.Mode, mode);
  set(row, BlockField.Qp, qIndex);
  set(row, BlockField.FirstPart, Rows.earlierParts);
  set(row, BlockField.PartCount, Rows.partCount - Rows.earlierParts);
  set(row, BlockField.FirstTransform, Rows.earlierTransforms);
  set(row, BlockField.TransformCount, Rows.transformCount - Rows.earlierTransforms);
  set(row, BlockField.Bits, bits);
  set(row, BlockField.Slice, tileIndex);
  set(row, BlockField.Parity, 0);
  set(row, BlockField.Direct, cdef);
  Rows.earlierParts = Rows.partCount;
  Rows.earlierTransforms = Rows.transformCount;
}
