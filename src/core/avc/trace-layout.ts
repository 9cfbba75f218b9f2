// The trace rows of H.264. They have the length and the first three fields of `TraceField`, and place their owners as
// block data does. The host compiles this file too, so it holds nothing but enums.

export enum AvcTraceKind {
  /** The last row of each macroblock, with `MacroblockField`s. */
  Macroblock = 8,
  /** How a part's vector of one list was predicted, with `PredictionField`s. Spatial direct owns the macroblock. */
  Prediction,
  /** What a direct part found in the collocated picture, with `CollocatedField`s. */
  Collocated,
}

export enum MacroblockField {
  /** slice_type: 0 P, 1 B, 2 I. */
  SliceType = 3,
  /** mb_type as the slice's type numbers it; -1 if the macroblock is skipped. */
  MbType,
  /** Four fields of sub_mb_type, which mean something in macroblocks of four parts. */
  SubMbType,
  PictureQpOffset = 9,
  SliceQp,
  /** 1 in the first macroblock of a slice, whose predicted QP is the slice's. */
  StartsSlice,
  PredictedQp,
  /** 0 where no mb_qp_delta is sent. */
  HasQpDelta,
  QpDelta,
  /** The QP wraps around within this many values. */
  QpRange,
  /** coded_block_pattern */
  Pattern,
}

export enum PredictionField {
  Width = 3,
  Height,
  List,
  /** A `Purpose`. */
  Purpose,
  /** A `Rule`. */
  Rule,
  /** -1 where spatial direct leaves the list unused. */
  RefIndex,
  PredictorX,
  PredictorY,
  DifferenceX,
  DifferenceY,
  /** 1 where C is above-left, because above-right is not available. */
  UsesAboveLeft,
  /** The `NeighbourField`s of A (left), B (above) and C, in the units of this macroblock. */
  Neighbours,
}

export enum NeighbourField {
  /** -1 if it is intra or does not use the list, -2 if it is not available. */
  RefIndex,
  MvX,
  MvY,
  Count,
}

export enum Purpose {
  Coded,
  Skip,
  SpatialDirect,
}

export enum Rule {
  Median,
  /** That neighbour alone has the part's reference index. In the order of the neighbours. */
  OnlyA,
  OnlyB,
  OnlyC,
  /** A half of a macroblock prefers that neighbour, and it has the reference index. */
  PreferredA,
  PreferredB,
  PreferredC,
  /** Neither B nor C is available. */
  LoneA,
  /** P skip: A or B is not available. */
  ZeroAtBorder,
  /** P skip: A or B stands still on reference 0. */
  ZeroLikeNeighbour,
  /** Spatial direct: no neighbour uses this list. */
  Unused,
  /** Spatial direct: no neighbour uses either list, so both take reference 0 and no motion. */
  ZeroWithoutReference,
}

export enum CollocatedField {
  Width = 3,
  Height,
  IsTemporal,
  /** The 4x4 block that was looked at, placed as in the block data of its picture. */
  X,
  Y,
  /** In picture order count, from the current picture or field back to the first reference of list 1. */
  Distance,
  IsIntra,
  /** Whether its reference index is 0. */
  HasFirstReference,
  /** mvCol, before `VerticalScale`. */
  MvX,
  MvY,
  /** A `VerticalScale`. */
  VerticalScale,
  /** Spatial: colZeroFlag, which stops each list whose reference index is 0. */
  IsStill,
  /** Temporal: refIdxL0, tb, td and DistScaleFactor, which is 256 for a long-term reference and where td is 0. */
  RefIndex,
  Tb,
  Td,
  Scale,
}

/** vertMvScale */
export enum VerticalScale {
  OneToOne,
  FrameToField,
  FieldToFrame,
}
