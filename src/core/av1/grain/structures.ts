// What the host fills in for film grain. Both compile this file, as they do ../structures.ts.

/** Four rows of eight 16-bit weights, from three samples above and three to the left. In the sample's own place: luma's. */
export const WEIGHTS_BYTES: i32 = 64;
/** ScalingLut */
export const SCALING_BYTES: i32 = 256;

export class GrainPlane {
  /** Without grain, the plane is copied. */
  hasGrain: i32 = 0;
  weights: usize = 0;
  scaling: usize = 0;
  /** What picks the scaling of chroma: (luma * lumaWeight + chroma * chromaWeight >> 6) + offset. */
  lumaWeight: i32 = 0;
  chromaWeight: i32 = 0;
  offset: i32 = 0;
  /** Of a sample with grain. */
  lowest: i32 = 0;
  highest: i32 = 0;
}

/** One picture to show with grain. */
export class GrainJob {
  tasksLeft: i32 = 0;
  /** Two `Frame`s of one size and format. */
  source: usize = 0;
  output: usize = 0;
  /** A `GrainPlane` for each. */
  planes: usize = 0;

  NumPlanes: i32 = 0;
  BitDepth: i32 = 0;
  subsampling_x: i32 = 0;
  subsampling_y: i32 = 0;
  grain_seed: i32 = 0;
  ScalingShift: i32 = 0;
  ar_coeff_shift: i32 = 0;
  grain_scale_shift: i32 = 0;
  overlap_flag: i32 = 0;
}
