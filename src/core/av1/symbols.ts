// The values of the specification's symbols (section 3, and the semantics in 6.10). The host compiles this file too.

export enum BlockSize {
  B4x4,
  B4x8,
  B8x4,
  B8x8,
  B8x16,
  B16x8,
  B16x16,
  B16x32,
  B32x16,
  B32x32,
  B32x64,
  B64x32,
  B64x64,
  B64x128,
  B128x64,
  B128x128,
  B4x16,
  B16x4,
  B8x32,
  B32x8,
  B16x64,
  B64x16,
  Invalid,
}

export enum TxSize {
  T4x4,
  T8x8,
  T16x16,
  T32x32,
  T64x64,
  T4x8,
  T8x4,
  T8x16,
  T16x8,
  T16x32,
  T32x16,
  T32x64,
  T64x32,
  T4x16,
  T16x4,
  T8x32,
  T32x8,
  T16x64,
  T64x16,
}

/** The first half of a name is the transform of the columns. */
export enum TxType {
  DctDct,
  AdstDct,
  DctAdst,
  AdstAdst,
  FlipadstDct,
  DctFlipadst,
  FlipadstFlipadst,
  AdstFlipadst,
  FlipadstAdst,
  Identity,
  VerticalDct,
  HorizontalDct,
  VerticalAdst,
  HorizontalAdst,
  VerticalFlipadst,
  HorizontalFlipadst,
}

export enum Partition {
  None,
  Horizontal,
  Vertical,
  Split,
  HorizontalA,
  HorizontalB,
  VerticalA,
  VerticalB,
  Horizontal4,
  Vertical4,
}

/** YMode and UVMode */
export enum Mode {
  Dc,
  Vertical,
  Horizontal,
  D45,
  D135,
  D113,
  D157,
  D203,
  D67,
  Smooth,
  SmoothVertical,
  SmoothHorizontal,
  Paeth,
  ChromaFromLuma,
  Nearest,
  Near,
  Global,
  New,
  NearestNearest,
  NearNear,
  NearestNew,
  NewNearest,
  NearNew,
  NewNear,
  GlobalGlobal,
  NewNew,
}

export enum RefFrame {
  None = -1,
  Intra,
  Last,
  Last2,
  Last3,
  Golden,
  Backward,
  Alt2,
  Alt,
}

export enum MotionMode {
  Simple,
  Overlapped,
  LocalWarp,
}

export enum CompoundType {
  Wedge,
  Difference,
  Average,
  Intra,
  Distance,
}

export enum InterIntraMode {
  Dc,
  Vertical,
  Horizontal,
  Smooth,
}

export enum InterpolationFilter {
  Regular,
  Smooth,
  Sharp,
  Bilinear,
  Switchable,
}

/** GmType */
export enum WarpType {
  Identity,
  Translation,
  RotationZoom,
  Affine,
}
