// What is remembered of a macroblock, for its neighbours and for deblocking. Its 4x4 blocks are numbered in raster
// order, and so are its quarters. Chroma blocks are numbered from 16 in the same way, with Cb to the left of Cr.

import { ABSENT } from './memory-map';
import { job, Mb, Thread } from './state';
import { MACROBLOCK_BYTES, Structure } from './structures';

/** Byte offsets into a record. */
export enum Record {
  /** For each block a vector, x below y. List 1 follows `LIST_BYTES` later. */
  Vectors = 0,
  /** For each block four bytes: the size of mvd in x and in y, whether it is direct, and the reference index. */
  Sources = 64,
  IsDirect = 66,
  RefIndex = 67,
  /** For each list and quarter the `View.id` referred to, or 0. */
  Pictures = 256,
  /** For each list and quarter the vector of the outer corner. */
  Corners = 288,
  Flags = 320,
  /** A bit for each plane whose DC block has levels. */
  CodedDc = 321,
  Pattern = 322,
  /** 1 if all of an inter macroblock has one motion. */
  IsWhole = 323,
  /** A bit for each block that has levels. */
  Coded = 324,
  /** A byte for each plane: its QP plus `QP_BIAS`. Above them is the bit `LOSSLESS`. */
  Qps = 328,
  /** 0 if the macroblock is concealed. */
  Slice = 332,
  /** A byte for each block. */
  TotalCoeffs = 336,
  /** A byte for each luma block. -1 where intra prediction may not use the samples. */
  IntraModes = 368,
  /** In 4:4:4, Cb and Cr each have 32 bytes that are laid out like those from `Flags` on. See `levelsOffset`. */
  FullChroma = 384,
}

export const LIST_BYTES: usize = 128;
export const QP_BIAS = 12;
export const LOSSLESS: u32 = 1 << 24;
/** Reference indices. */
export const UNUSED = -1;
export const UNAVAILABLE = -2;
/** `Coded` of a PCM macroblock. */
export const ALL_CODED: u32 = 0xffffffff;
/** In `TotalCoeffs` of a macroblock that is not available. */
export const NO_TOTAL = 64;

/** The first five count towards CABAC contexts. */
export enum Flag {
  NotSkipped = 1,
  NotIntraNxN = 2,
  NotDirect = 4,
  Transform8x8 = 8,
  HasChromaMode = 16,
  Field = 32,
  Intra = 64,
  /** Motion may change within a quarter. */
  FineMotion = 128,
}

/** Added to a record, it makes `CodedDc`, `Coded` and `TotalCoeffs` of luma stand for those of a plane of 4:4:4. */
// @inline
export function levelsOffset(cIdx: i32): usize {
  return cIdx ? Record.FullChroma - Record.Flags + 32 * (cIdx - 1) : 0;
}

/** Only the current row and the one above are kept. */
// @inline
export function recordAt(column: i32, row: i32): usize {
  const picture = job();
  const rowMask = picture.MbaffFrameFlag | i32(picture.structure != Structure.Frame) ? 3 : 1;
  return picture.macroblocks + ((row & rowMask) * picture.widthInMbs + column) * MACROBLOCK_BYTES;
}

// @inline
export function absent(): usize {
  return Thread.scratch + ABSENT;
}

// @inline
export function flagsOf(record: usize): i32 {
  return load<u8>(record, Record.Flags);
}

// @inline
export function has(record: usize, flag: Flag): bool {
  return (flagsOf(record) & flag) != 0;
}

// @inline
export function addFlags(flags: i32): void {
  store<u8>(Mb.record, flagsOf(Mb.record) | flags, Record.Flags);
}

// @inline
export function patternOf(record: usize): i32 {
  return load<u8>(record, Record.Pattern);
}

// @inline
export function codedOf(record: usize): u32 {
  return load<u32>(record, Record.Coded);
}

/** The first block of a quarter. */
// @inline
export function blockOfQuarter(quarter: i32): i32 {
  return ((quarter & 1) << 1) | ((quarter & 2) << 2);
}

// @inline
export function quarterOfBlock(block: i32): i32 {
  return ((block >> 1) & 1) | ((block >> 2) & 2);
}

/** The luma block at a place in decoding order, and the other way round. */
// @inline
export function zigzagBlock(index: i32): i32 {
  return (index & 9) | ((index & 2) << 1) | ((index & 4) >> 1);
}

/** Adding a field's offset gives its entry for the luma block to the left. `bytes` is the size of an entry. */
// @inline
export function leftOf(block: i32, bytes: i32): usize {
  return select<usize>(Mb.record - bytes, Mb.left + 3 * bytes, block & 3) + block * bytes;
}

// @inline
export function aboveOf(block: i32, bytes: i32): usize {
  return select<usize>(Mb.record - 4 * bytes, Mb.above + 12 * bytes, block & 12) + block * bytes;
}
