// What the host fills in for the encoder's core. Both compile this file, so every field is one 32-bit word.

/** What becomes of motion that a restricted part may not have. */
export enum Bandwidth {
  Off,
  Round,
  Forbid,
}

/** The kinds of syntax whose bits are counted. */
export enum BitKind {
  Partition,
  Mode,
  Motion,
  Residual,
  Filters,
  /** What ends a tree unit or a substream, which is not counted. */
  Other,
}

export const LAMBDA_UNIT: i32 = 1024;

/** One picture to encode. */
export class Encoding {
  /** The decoder's `Job`, whose frame receives the reconstruction. */
  job: usize = 0;
  /** The first of its `Substream`s. The core sets their `data` and `dataEnd`. */
  substreams: usize = 0;
  /** The `Frame` to encode. */
  source: usize = 0;
  /** Room for the chosen coding units. */
  units: usize = 0;
  /** Room for the slice data. */
  output: usize = 0;
  /** Room for 32 bits for each 8x8 block; 0 unless the QP follows the variance. */
  qpOffsets: usize = 0;
  /** Zeroed `Counts`. */
  counts: usize = 0;
  /** For each substream and plane a 64-bit float, zeroed. */
  squaredErrors: usize = 0;
  /** Room for a 64-bit float for each `BitKind`. */
  bitsByKind: usize = 0;
  /** The counters of each `Step`, to which the picture's work is added. */
  work: usize = 0;

  /** What a bit is worth in squared error at the slice's QP, times `LAMBDA_UNIT`. */
  lambda: i32 = 0;
  choosesQpByCost: i32 = 0;
  partitionRefine: i32 = 0;
  /** Direct units are tried before other motion, and may end the search. */
  directFirst: i32 = 0;
  allowsFractions: i32 = 0;
  /** In P and B slices. */
  allowsIntra: i32 = 0;
  bandwidth: i32 = 0;
  bandwidthRule: i32 = 0;
  /** The largest parts that are restricted. */
  biWidth: i32 = 0;
  biHeight: i32 = 0;
  uniWidth: i32 = 0;
  uniHeight: i32 = 0;
}

/** What was chosen in one picture. */
export class Counts {
  units: i32 = 0;
  skipped: i32 = 0;
  intra: i32 = 0;
  /** Inter units in two parts that differ in size. */
  asymmetric: i32 = 0;
  /** Inter parts, skipped units included. */
  parts: i32 = 0;
  merged: i32 = 0;
  biPredicted: i32 = 0;
  /** Units whose motion came from two parts that agreed. */
  refined: i32 = 0;
  /** Splits that the search dropped because one part would do as well. */
  droppedSplits: i32 = 0;
  /** Parts whose vectors were rounded. */
  rounded: i32 = 0;
  /** Quantization groups whose QP differs from its prediction. */
  qpDeltas: i32 = 0;
  /** Direct units, and how often one was so good that the search tried no other motion. */
  direct: i32 = 0;
  directExits: i32 = 0;
  /** Parts by the experimental tool that predicted their vectors. */
  candidates: i32 = 0;
  median: i32 = 0;
  template: i32 = 0;
  /** Bi-predicted parts with chroma from one list, those of direct units aside. */
  chromaUni: i32 = 0;
}

/** Bounds for each sample of all planes: on a picture's coding units with their levels, and on its slice data. */
export const UNIT_BYTES_PER_SAMPLE: i32 = 7;
export const OUTPUT_BYTES_PER_SAMPLE: i32 = 5;
