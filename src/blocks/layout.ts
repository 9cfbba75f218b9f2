// The rows of block data. The core compiles this file too, so it holds nothing but enums.

/** The 32-bit fields of one row of `BlockTables.blocks`: a coding unit or a macroblock. */
export enum BlockField {
  X,
  Y,
  Width,
  Height,
  /** A `BlockMode`. */
  Mode,
  Qp,
  FirstPart,
  PartCount,
  FirstTransform,
  TransformCount,
  /** Slice data consumed since the block before, so that split flags and filter parameters count too. */
  Bits,
  /** Which slice of the picture holds the block, from 0. */
  Slice,
  /** A `BlockParity`. */
  Parity,
  /** Bits 0 to 3: the quarters of a macroblock whose motion is direct. Bit 4: temporal rather than spatial. */
  Direct,
  Count,
}

/**
 * Which lines of a frame a macroblock codes. One of a field takes every second line from its `Y` on, as do its parts
 * and transforms; their heights and vectors count those lines.
 */
export enum BlockParity {
  Both,
  Top,
  Bottom,
}

/** The 32-bit fields of one row of `BlockTables.parts`: a prediction unit. */
export enum PartField {
  X,
  Y,
  Width,
  Height,
  /** The luma intra mode, or -1 in inter and PCM parts. Below -1, it is the complement of `PartTool`s. */
  IntraMode,
  /** The merge candidate taken, or -1. */
  MergeIndex,
  /** The index into list 0, or -1 where the list is unused; the next three fields are then 0. */
  RefIndex0,
  RefPoc0,
  /** In the layout's `vectorUnit`. */
  MvX0,
  MvY0,
  RefIndex1,
  RefPoc1,
  MvX1,
  MvY1,
  Count,
}

/** The 32-bit fields of one row of `BlockTables.transforms`: a leaf of the luma transform tree. */
export enum TransformField {
  X,
  Y,
  /** The width, and the height too unless the tables have `transformHeights`. */
  Size,
  /** 1 where the leaf has luma coefficients. */
  Coded,
  Count,
}

/** The experimental tools that an inter part uses, as bits. */
export enum PartTool {
  Candidates = 1,
  Median = 2,
  Template = 4,
  Direct = 8,
  Carried = 16,
  ChromaUni = 32,
  Zero = 64,
  Hypothesis = 128,
  Run = 256,
  StrongDeblock = 512,
  ChromaList1 = 1024,
  Rounded = 2048,
  SmallBi = 4096,
}

export enum BlockMode {
  Intra,
  Inter,
  Skip,
}

/** Where each field of four bits starts in an entry of `BlockTables.predictions`. A field is 0 where it has no part. */
export enum PredictionField {
  /** 1 + its place among the layout's `interModes`. */
  InterMode = 0,
  /** Signed: how many of the layout's `angleStep` turn the intra direction anticlockwise. */
  AngleDelta = 4,
  /** 1 average, 2 distance, 3 wedge, 4 difference, 5 inter-intra, 6 inter-intra with a wedge. */
  Compound = 8,
  /** 1 overlapped, 2 local warp, 3 global warp. */
  MotionMode = 12,
  /** The count of colours. */
  LumaPalette = 16,
  ChromaPalette = 20,
  /** 1 block copy, 2 filter. */
  IntraTool = 24,
}

export enum Compound {
  None,
  Average,
  Distance,
  Wedge,
  Difference,
  InterIntra,
  InterIntraWedge,
}

export enum MotionKind {
  Plain,
  Overlapped,
  LocalWarp,
  GlobalWarp,
}

export enum IntraTool {
  None,
  BlockCopy,
  Filter,
}

/** The 32-bit fields of one row of `BlockTables.restorationUnits`. They lie on the picture after any upscaling. */
export enum RestorationField {
  X,
  Y,
  Width,
  Height,
  /** 0 none, 1 Wiener, 2 self-guided. */
  Filter,
  Count,
}
