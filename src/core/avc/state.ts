// What a thread is decoding. Static fields compile to wasm globals, of which each thread has its own.

import { Job, Slice } from './structures';

export class Thread {
  static scratch: usize = 0;
  static job: usize = 0;
  static slice: usize = 0;
}

// @inline
export function job(): Job {
  return changetype<Job>(Thread.job);
}

// @inline
export function slice(): Slice {
  return changetype<Slice>(Thread.slice);
}

/** What is asked most often of the picture and the slice. */
export class Pic {
  /** Two bytes a sample. */
  static isWide: bool = false;
  static width: i32 = 0;
  /** The lines of subsampled chroma in a macroblock: 8 or 16, and 0 in 4:0:0 and in 4:4:4. */
  static chromaHeight: i32 = 0;
  /** 4:4:4 */
  static hasFullChroma: bool = false;
  /** 4:2:0, and no macroblock can be lossless. */
  static isUsual: bool = false;
  static cbToCr: usize = 0;
  static largestChroma: i32 = 0;
  static isTraced: bool = false;
  static isCabac: bool = false;
  static sliceType: i32 = 0;
}

/** What the luma stages work on, and `Mb.luma` points into. Only `nextPlane` makes it other than luma. */
export class Plane {
  /** cIdx */
  static index: i32 = 0;
  /** In bytes from luma. */
  static offset: usize = 0;
  static depth: i32 = 0;
  static largest: i32 = 0;
  /** The address of its context variables. */
  static contexts: usize = 0;
  /** Its `levelsOffset`. */
  static toLevels: usize = 0;
}

/** The macroblock. */
export class Mb {
  static column: i32 = 0;
  /** In the frame. Field macroblocks take turns: even rows are the top field's, also in field pictures. */
  static row: i32 = 0;
  /** 1 in field macroblocks and field pictures. */
  static isField: i32 = 0;
  /** The first luma line, and the number of lines, of its field or frame. */
  static y: i32 = 0;
  static planeHeight: i32 = 0;
  static luma: usize = 0;
  static cb: usize = 0;
  static lumaStride: usize = 0;
  static chromaStride: usize = 0;

  /** Its record and those of its neighbours. */
  static record: usize = 0;
  static left: usize = 0;
  static above: usize = 0;
  static aboveRight: usize = 0;
  static aboveLeft: usize = 0;
  /** `left` as seen from the last line of each block instead of the first. They differ only in MBAFF frames. */
  static leftCorner: usize = 0;

  /** mb_type, or -1 if it is skipped; and sub_mb_type, a byte each. */
  static type: i32 = 0;
  static subTypes: u32 = 0;
  /** Its data broke a rule. Decoding goes on harmlessly to its end. */
  static isFaulty: bool = false;
}

/** Which line of the frame is line `y` of a macroblock in that row. */
// @inline
export function frameLine(row: i32, isField: i32, y: i32): i32 {
  return ((row & ~isField) << 4) + (y << isField) + (row & isField);
}
