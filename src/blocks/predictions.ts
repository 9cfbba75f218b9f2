// Reads an entry of `BlockTables.predictions`.

import type { PictureLayout } from './block-tables.js';
import { IntraTool, PredictionField } from './layout.js';

/** What VP9 and AV1 tell of a part besides its intra mode and its vectors. A field is absent where it has no part. */
export interface Prediction {
  /** How it gets its vectors, by the standard's name, such as `NEARESTMV`. */
  interMode?: string;
  /** Turns the direction of `intraMode` anticlockwise, in steps of the layout's `angleStep`. */
  angleDelta?: number;
  /** How its two predictions are blended. With `inter-intra`, the second is an intra prediction. */
  compound?: 'average' | 'distance' | 'wedge' | 'difference' | 'inter-intra' | 'inter-intra-wedge';
  /** What is done besides shifting the reference by the vector. */
  motionMode?: 'overlapped' | 'local-warp' | 'global-warp';
  /** How many colours its palettes have. */
  palette?: [luma: number, chroma: number];
  /** What takes the place of `intraMode`: a copy from elsewhere in the picture, or a recursive filter. */
  intraTool?: 'block-copy' | 'filter';
}

const COMPOUNDS = ['average', 'distance', 'wedge', 'difference', 'inter-intra', 'inter-intra-wedge'] as const;
const MOTION_MODES = ['overlapped', 'local-warp', 'global-warp'] as const;

export function readPrediction(entry: number, { interModes }: PictureLayout): Prediction {
  const field = (at: PredictionField): number => (entry >> at) & 15;
  const palette = [field(PredictionField.LumaPalette), field(PredictionField.ChromaPalette)];
  const intraTool: IntraTool = field(PredictionField.IntraTool);
  const fields = {
    interMode: interModes?.[field(PredictionField.InterMode) - 1]?.name,
    angleDelta: (field(PredictionField.AngleDelta) << 28) >> 28,
    compound: COMPOUNDS[field(PredictionField.Compound) - 1],
    motionMode: MOTION_MODES[field(PredictionField.MotionMode) - 1],
    palette: palette.some(Boolean) && palette,
    intraTool: intraTool && (intraTool === IntraTool.BlockCopy ? 'block-copy' : 'filter'),
  };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value));
}
