// The steps by which the encoder's work is counted. Both the host and the core compile this file.

/** Each has two 64-bit floats: how often it was taken, and the sum of its sizes. */
export enum Step {
  /** Its size is that of the picture: setting up, deblocking and measuring. */
  Picture,
  /** One way of coding a unit. */
  Trial,
  /** Pricing a vector. Its size is the number of predictors. */
  VectorPrice,
  AbsoluteError,
  HadamardError,
  SquaredError,
  /** Inter prediction of one plane from one reference. Its size counts each sample once more for each filter. */
  InterPrediction,
  IntraPrediction,
  ForwardTransform,
  InverseTransform,
  /** Choosing the levels of a 4x4 sub-block. */
  Levels,
  SaoSearch,
  /** Samples that are handled one at a time, without SIMD. */
  PlainSamples,
  Count,
}
