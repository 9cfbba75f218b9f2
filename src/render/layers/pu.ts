import type { Layer } from './layer.js';
import { edgeShaders } from './shapes.js';

const LINE_COLOR = '#14f5e6';

export const pu: Layer = {
  name: 'pu',
  kind: 'edges',
  opacity: 1,
  legend: {
    kind: 'key',
    title: 'Prediction units',
    description: 'The parts of a block, each with its own motion or intra direction.',
    entries: [{ mark: 'outline', color: LINE_COLOR, label: 'Part edge' }],
  },
  table: 'parts',
  ...edgeShaders(LINE_COLOR, 0.9),
};
