// The trace rows of HEVC. They have the length and the first three fields of `TraceField`. The host compiles this file
// too, so it holds nothing but enums.

export enum TraceKind {
  /** One for each coding unit, with `UnitField`s. */
  Unit,
  /** A candidate for a part's motion, with `CandidateField`s. */
  Candidate,
  /**
   * Ends a list of candidates. `Index` is the one taken, and the vector of list 0 is the coded difference. With the
   * experimental tools, `Source` is merge_idc, and `X` says whether the vector is inferred.
   */
  Choice,
  /**
   * Ends the rows of a direct part. `Source` is direct_p_idc, or direct_b_idc if `List` is 1, and `Index` the submode.
   * `X` is the unit's place in a run of `Y` units.
   */
  Direct,
  /** Ends those of its second hypothesis. `Source` is direct_hypotheses_idc; the motions are difference and result. */
  Hypothesis,
}

export enum UnitField {
  PartMode = 3,
  PictureQpOffset,
  SliceQp,
  /** 0 if the picture has no quantization groups. */
  GroupSize,
  GroupX,
  GroupY,
  /** A `QpRestart`. */
  Restart,
  PreviousQp,
  /** Whether that neighbour of the group was asked, which needs it to be in the same coding tree unit. */
  HasLeft,
  HasAbove,
  LeftQp,
  AboveQp,
  PredictedQp,
  QpDelta,
  /** The QP wraps around within this many values. */
  QpRange,
}

export enum QpRestart {
  None,
  Slice,
  Tile,
  Wavefront,
  // Those of the experimental tools.
  Segment,
  /** A wavefront row that does not restart. */
  RowAbove,
}

export enum CandidateField {
  /** The reference list whose vector is predicted, or -1 for merging. */
  List = 3,
  /** A `Source`. */
  Source,
  /** A `Status`. */
  Status,
  /** The luma position that was looked at. For a combined candidate, the places of its two halves in the list. */
  X,
  Y,
  /** Its place in the list, or -1. */
  Index,
  /** The `MotionField`s of list 0, then those of list 1. */
  Motion,
}

export enum MotionField {
  /** -1 where the list is unused. */
  RefIndex,
  /** In picture order count, back to the reference. */
  Distance,
  MvX,
  MvY,
  /** Before scaling; 0 if it was not scaled. */
  FromDistance,
  FromMvX,
  FromMvY,
  Count,
}

export enum Source {
  BelowLeft,
  Left,
  AboveRight,
  Above,
  AboveLeft,
  CollocatedCorner,
  CollocatedCentre,
  Combined,
  Zero,
  // Those of the experimental tools.
  AlongTop,
  AlongLeft,
  Median,
  /** `X` and `Y` are the low 15 bits and the high bits of its SAD. */
  Template,
  Previous,
  BeforePrevious,
  Collocated,
}

export enum Status {
  Listed,
  Unavailable,
  Intra,
  SameUnit,
  SameMergeRegion,
  Duplicate,
  Unsuitable,
  NotNeeded,
  Off,
  Input,
  /** In a `Choice` row: a bi-predicted candidate lost its list 1. */
  MadeUni,
}
