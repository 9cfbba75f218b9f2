// Where each CDF lies in a set, in bytes. Written by `npm run make -- tables`.

export enum Cdf {
  /** [intra block copy][x], `MvCdf.Bytes` each */
  MvComponent = 0,
  /** [intra block copy], 8 bytes each */
  MvJoint = 448,
  /** [above][left], 32 bytes each */
  KeyYMode = 464,
  /** [size group], 32 bytes each */
  YMode = 1264,
  /** [CfL is allowed][YMode], 32 bytes each */
  UvMode = 1392,
  /** [size][context], 32 bytes each */
  Partition = 2224,
  /** [context], 32 bytes each */
  CflAlpha = 2864,
  /** [MiSize], 32 bytes each */
  WedgeIndex = 3056,
  /** [size], 32 bytes each */
  InterTxType1 = 3760,
  /** [size], 32 bytes each */
  InterTxType2 = 3888,
  /** [size][direction], 16 bytes each */
  IntraTxType1 = 4016,
  /** [size][direction], 16 bytes each */
  IntraTxType2 = 4848,
  /** [mode], 16 bytes each */
  AngleDelta = 5680,
  CflSigns = 5808,
  /** [context], 16 bytes each */
  CompoundMode = 5824,
  /** [area], 16 bytes each */
  PaletteSizeY = 5952,
  /** [area], 16 bytes each */
  PaletteSizeUv = 6064,
  /** [colours][context], 16 bytes each */
  PaletteColorY = 6176,
  /** [colours][context], 16 bytes each */
  PaletteColorUv = 6736,
  FilterIntraMode = 7296,
  /** [context], 16 bytes each */
  SegmentId = 7312,
  /** [context], 8 bytes each */
  InterpFilter = 7360,
  /** [size group], 8 bytes each */
  InterIntraMode = 7488,
  /** [MiSize], 8 bytes each */
  MotionMode = 7520,
  RestorationType = 7696,
  DeltaQ = 7704,
  DeltaLf = 7712,
  /** [which], 8 bytes each */
  DeltaLfMulti = 7720,
  /** [largest depth][context], 8 bytes each */
  TxDepth = 7752,
  /** [size], 4 bytes each */
  InterTxType3 = 7848,
  /** [context], 4 bytes each */
  NewMv = 7864,
  /** [context], 4 bytes each */
  ZeroMv = 7888,
  /** [context], 4 bytes each */
  RefMv = 7896,
  /** [context], 4 bytes each */
  DrlMode = 7920,
  /** [size group], 4 bytes each */
  InterIntra = 7932,
  /** [MiSize], 4 bytes each */
  WedgeInterIntra = 7948,
  /** [MiSize], 4 bytes each */
  CompoundType = 8036,
  /** [MiSize], 4 bytes each */
  UseObmc = 8124,
  /** [context], 4 bytes each */
  IsInter = 8212,
  /** [context], 4 bytes each */
  CompMode = 8228,
  /** [context], 4 bytes each */
  CompRefType = 8248,
  /** [context][3], 4 bytes each */
  UniCompRef = 8268,
  /** [context][6], 4 bytes each */
  SingleRef = 8304,
  /** [context][3], 4 bytes each */
  CompRef = 8376,
  /** [context][2], 4 bytes each */
  CompBwdRef = 8412,
  /** [area][3], 4 bytes each */
  HasPaletteY = 8436,
  /** [context], 4 bytes each */
  HasPaletteUv = 8520,
  /** [context], 4 bytes each */
  TxSplit = 8528,
  /** [context], 4 bytes each */
  Skip = 8612,
  /** [context], 4 bytes each */
  SkipMode = 8624,
  /** [context], 4 bytes each */
  CompoundIdx = 8636,
  /** [context], 4 bytes each */
  CompGroupIdx = 8660,
  UseIntrabc = 8684,
  /** [MiSize], 4 bytes each */
  UseFilterIntra = 8688,
  UseWiener = 8776,
  UseSgrproj = 8780,
  /** [context], 4 bytes each */
  SegIdPredicted = 8784,
  /** [chroma][1-D], 32 bytes each */
  Eob16 = 8800,
  /** [chroma][1-D], 32 bytes each */
  Eob32 = 8928,
  /** [chroma][1-D], 32 bytes each */
  Eob64 = 9056,
  /** [chroma][1-D], 32 bytes each */
  Eob128 = 9184,
  /** [chroma][1-D], 32 bytes each */
  Eob256 = 9312,
  /** [chroma][1-D], 32 bytes each */
  Eob512 = 9440,
  /** [chroma][1-D], 32 bytes each */
  Eob1024 = 9568,
  /** [size][chroma][42], 8 bytes each */
  CoeffBase = 9696,
  /** [size][chroma][21], 8 bytes each */
  CoeffBr = 13056,
  /** [size][chroma][4], 8 bytes each */
  CoeffBaseEob = 14736,
  /** [size][13], 4 bytes each */
  AllZero = 15056,
  /** [size][chroma][9], 4 bytes each */
  EobExtra = 15316,
  /** [chroma][3], 4 bytes each */
  DcSign = 15676,
}

export const MODE_CDF_BYTES: usize = 8800;
export const LEVEL_CDF_BYTES: usize = 6912;

export enum MvCdf {
  Class = 0,
  Class0Fr = 32,
  Fr = 48,
  Sign = 56,
  Class0Hp = 60,
  Hp = 64,
  Class0Bit = 68,
  Bit = 72,
  Bytes = 112,
}
