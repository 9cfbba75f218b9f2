import { MotionKind, PredictionField } from '../../blocks/layout.js';
import { glslPrediction, keyOf, kindShaders } from './fills.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY } from './shapes.js';

const KINDS = [
  { mode: MotionKind.Overlapped, label: 'Overlapped', color: '#19d3e6' },
  { mode: MotionKind.LocalWarp, label: 'Local warp', color: '#ffb02e' },
  { mode: MotionKind.GlobalWarp, label: 'Global warp', color: '#9b51e0' },
].map((kind) => ({ ...kind, test: `${glslPrediction(PredictionField.MotionMode)} == ${kind.mode}` }));

export const motion: Layer = {
  name: 'motion',
  kind: 'fill',
  opacity: FILL_OPACITY,
  suits: ({ codingTools }) => codingTools?.includes('motion-mode'),
  legend: keyOf('Motion mode', 'Blocks that blend in their neighbours’ motion, or turn and zoom their source.', KINDS),
  table: 'parts',
  column: 'predictions',
  ...kindShaders(KINDS),
};
