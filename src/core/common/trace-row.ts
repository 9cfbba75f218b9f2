// A core writes rows while it decodes with tracing on. The host compiles this file too, so it holds nothing but enums.

/** The 16-bit fields that every row starts with. */
export enum TraceField {
  Kind,
  /** The top-left corner of the unit or part. */
  OwnerX,
  OwnerY,
  Count = 24,
}

/** Where the row that ends a block has its bits by kind of syntax. */
export enum BitsField {
  /** Has no field: it is what the others leave of the block's bits. */
  Partition,
  Mode = 19,
  Motion,
  Filters,
  /** Two fields wide. */
  Residual,
}

/** The kinds of row that all codecs share. */
export enum SharedKind {
  /** Some of the levels of one transform block, with `LevelsField`s. */
  Levels = 16,
}

export enum LevelsField {
  /** From the block's top-left corner, in samples of the plane. */
  Left = 1,
  Top,
  /**
   * log2Height << 11 | size << 4 | (column >> 3) << 2 | plane. The size is the width, or 0 for the DC levels of a whole
   * plane of the block. A square may leave out its height.
   */
  Shape,
  /** Words of 32 bits up to the first 0: level << 8 | (column & 7) << 5 | row. */
  Entries,
}
