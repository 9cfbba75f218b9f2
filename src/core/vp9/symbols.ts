// The values of the specification's symbols (section 3, and the semantics in 7.4). The host compiles this file too.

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
}

export enum TxSize {
  T4x4,
  T8x8,
  T16x16,
  T32x32,
}

/** tx_mode. Below `Select` it is the largest `TxSize`. */
export enum TxMode {
  Only4x4,
  Allow8x8,
  Allow16x16,
  Allow32x32,
  Select,
}

/** The first half of a name is the transform of the columns. */
export enum TxType {
  DctDct,
  AdstDct,
  DctAdst,
  AdstAdst,
}

export enum Partition {
  None,
  Horizontal,
  Vertical,
  Split,
}

/** y_mode and uv_mode */
export enum Mode {
  Dc,
  Vertical,
  Horizontal,
  D45,
  D135,
  D117,
  D153,
  D207,
  D63,
  TrueMotion,
  Nearest,
  Near,
  Zero,
  New,
}

export enum RefFrame {
  None = -1,
  Intra,
  Last,
  Golden,
  Alt,
}

export enum ReferenceMode {
  Single,
  Compound,
  Select,
}

/** In the order in which a block codes them. */
export enum InterpolationFilter {
  Regular,
  Smooth,
  Sharp,
  Bilinear,
  Switchable,
}
