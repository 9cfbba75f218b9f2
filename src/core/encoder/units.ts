// How decisions are kept. A `Unit` is followed by two `Part`s and then by the `Node`s of its transform tree, in the
// order of the syntax. A leaf is followed by a `Block` for each coded block flag that is set.

import { FIRST_PARTS } from '../hevc/coding-unit';
import { Scan } from '../hevc/scan-order';
import { Cu, job, PartMode } from '../hevc/state';

/** The chosen units of the picture, in decoding order. */
export class UnitLog {
  static end: usize = 0;
  /** The next one to write. */
  static next: usize = 0;
}

export class Unit {
  /** With all that follows it. */
  bytes: i32 = 0;
  x: i32 = 0;
  y: i32 = 0;
  log2Size: i32 = 0;
  /** The QpY that its levels were made for. */
  qp: i32 = 0;
  partMode: PartMode = PartMode.Part2Nx2N;
  isIntra: bool = false;
  isSkipped: bool = false;
  hasTree: bool = false;
  isRefined: bool = false;
  /** A byte for each quarter. */
  lumaModes: u32 = 0;
  chromaModes: u32 = 0;
  /** Likewise: mpm_idx, or rem_intra_luma_pred_mode + `PROBABLE_MODES`. */
  lumaCodes: u32 = 0;
  intra_chroma_pred_mode: i32 = 0;
  distortion: f32 = 0;
  bits: f32 = 0;
}

export const PROBABLE_MODES = 3;
export const NOT_MERGED = -1;

/** An inter prediction block. It starts with its motion record, and a `VectorCode` for each list follows it. */
export class Part {
  motion0: u64 = 0;
  motion1: u64 = 0;
  x: i32 = 0;
  y: i32 = 0;
  width: i32 = 0;
  height: i32 = 0;
  mergeIdx: i32 = 0;
  isRounded: bool = false;
  /** For the experimental tools. */
  extensionChoice: i32 = 0;
}

/** How a vector is sent. */
export class VectorCode {
  difference: u32 = 0;
  predictor: i32 = 0;
  /** With those of the reference index. */
  bits: f32 = 0;
}

export const PART_BYTES: usize = (offsetof<Part>() + 2 * offsetof<VectorCode>() + 15) & ~15;
const FIRST_PART: usize = (offsetof<Unit>() + 15) & ~15;
export const UNIT_BYTES: usize = FIRST_PART + 2 * PART_BYTES;

export class Node {
  /** With its blocks, but not its children. */
  bytes: i32 = 0;
  x: i32 = 0;
  y: i32 = 0;
  log2Size: i32 = 0;
  isSplit: bool = false;
  cbfLuma: bool = false;
  /** Made of `CBF_CB` and `CBF_CR`. */
  cbfChroma: i32 = 0;
  /** With its children. */
  distortion: f32 = 0;
}

/** Its 16-bit levels follow in scan order, up to the end of the last sub-block that has any. */
export class Block {
  /** The step of the last level. */
  last: i32 = 0;
  scan: Scan = Scan.Diagonal;
  log2Size: i32 = 0;
  bits: f32 = 0;
}

/** Makes it the decoder's current coding unit. */
export function enterUnit(unit: Unit): void {
  Cu.x = unit.x;
  Cu.y = unit.y;
  Cu.log2Size = unit.log2Size;
  Cu.isIntra = unit.isIntra;
  Cu.partMode = unit.partMode;
  Cu.lumaModes = unit.lumaModes;
  Cu.chromaModes = unit.chromaModes;
}

// @inline
export function partOf(unit: Unit, index: i32): Part {
  return changetype<Part>(changetype<usize>(unit) + FIRST_PART + index * PART_BYTES);
}

/** Of an inter unit. */
// @inline
export function partCount(unit: Unit): i32 {
  return unit.partMode == PartMode.Part2Nx2N ? 1 : 2;
}

/** Sets the partition of an inter unit, and the places of its parts. */
export function divideUnit(unit: Unit, partMode: PartMode): void {
  const size = 1 << unit.log2Size;
  const first = partOf(unit, 0);
  const second = partOf(unit, 1);
  unit.partMode = Cu.partMode = partMode;
  first.x = unit.x;
  first.y = unit.y;
  first.width = (size >> 2) * load<u8>(FIRST_PARTS + partMode * 2);
  first.height = (size >> 2) * load<u8>(FIRST_PARTS + partMode * 2, 1);
  second.x = unit.x + (first.width & (size - 1));
  second.y = unit.y + (first.height & (size - 1));
  second.width = unit.x + size - second.x;
  second.height = unit.y + size - second.y;
}

// @inline
export function recordOf(part: Part): usize {
  return changetype<usize>(part);
}

// @inline
export function setMotion(part: Part, list: i32, motion: u64): void {
  store<u64>(recordOf(part) + (list << 3), motion);
}

// @inline
export function codeOf(part: Part, list: i32): VectorCode {
  return changetype<VectorCode>(changetype<usize>(part) + offsetof<Part>() + list * offsetof<VectorCode>());
}

// @inline
export function treeOf(unit: Unit): usize {
  return changetype<usize>(unit) + UNIT_BYTES;
}

// @inline
export function endOf(unit: Unit): usize {
  return changetype<usize>(unit) + unit.bytes;
}

// @inline
export function firstBlockOf(leaf: Node): Block {
  return changetype<Block>(changetype<usize>(leaf) + offsetof<Node>());
}

// @inline
export function levelsOf(block: Block): usize {
  return changetype<usize>(block) + offsetof<Block>();
}

// @inline
export function blockAfter(block: Block): Block {
  return changetype<Block>(levelsOf(block) + ((block.last | 15) + 1) * 2);
}

/** Four luma blocks of 4x4 share their chroma blocks, which belong to the last, unless chroma is as fine as luma. */
// @inline
export function sharesChroma(log2Size: i32): bool {
  return log2Size == 2 && job().chromaFormat != 3;
}

// @inline
export function hasChroma(leaf: Node): bool {
  return !sharesChroma(leaf.log2Size) || (leaf.x & leaf.y & 4) != 0;
}

// @inline
export function chromaLog2Size(log2Size: i32): i32 {
  return max(2, log2Size - job().chromaShiftX);
}

/** The byte of `modes` for the quarter of the current unit that a position lies in. */
// @inline
export function modeAt(modes: u32, x: i32, y: i32): i32 {
  const half = Cu.log2Size - 1;
  return (modes >> ((((x >> half) & 1) << 3) | (((y >> half) & 1) << 4))) & 255;
}
