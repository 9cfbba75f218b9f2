// The rows of a trace of VP9 or AV1. The host compiles this file too, so it holds nothing but enums.
// Every row starts with the `TraceField`s. A block's rows end with its `Unit`.

export enum TraceKind {
  Unit,
  /** Up to three, each with `CandidateField`s. They are the list of the `Vector` rows that follow. */
  Candidates,
  Vector,
  Palette,
}

/** The 16-bit fields of a `Unit`. Its `BitsField`s follow. */
export enum UnitField {
  /** The partition type that made the block. */
  Cut = 3,
  /** `UnitFlag`s */
  Flags,
  BaseQIndex,
  /** Before and after the delta of the block's superblock. */
  PreviousQIndex,
  CurrentQIndex,
  /** -1 without segmentation. */
  Segment,
  SegmentDelta,
  /** Regular, smooth, sharp or bilinear. */
  HorizontalFilter,
  VerticalFilter,
  ChromaMode,
  ChromaAngleDelta,
  CbAlpha,
  CrAlpha,
  /** filter_intra_mode or interintra_mode. */
  Submode,
  WedgeIndex,
  MaskSign,
}

export enum UnitFlag {
  Skip = 1,
  SkipMode = 2,
  HasDeltaQ = 4,
  InFirstSuperblock = 8,
}

export enum CandidateField {
  /** weight << 4 | `Origin` */
  Origin,
  /** The luma position that was looked at. */
  X,
  Y,
  /** x and y of the first vector, then of the second. */
  Vectors,
  Count = 7,
}

export enum Origin {
  /** The row has no more candidates. */
  None,
  Neighbour,
  Temporal,
  Global,
  Zero,
  /** An earlier part of the same block. */
  Part,
  /** A pair that is put together from single vectors. */
  Combined,
  /** A block copy's, where there is no candidate. */
  Default,
  /** Added to `Neighbour` or `Temporal`: it was found in a second search, which takes vectors to any reference. */
  Extra = 8,
}

export enum VectorField {
  List = 3,
  /** Of the candidate that was taken. */
  Index,
  DifferenceX,
  DifferenceY,
}

export enum PaletteField {
  Plane = 3,
  Size,
  Colors,
}
