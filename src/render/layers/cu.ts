import { edgeShaders } from './shapes.js';
import type { Layer } from './layer.js';

const LINE_COLOR = '#ffffff';

export const cu: Layer = {
  name: 'cu',
  kind: 'edges',
  opacity: 1,
  legend: {
    kind: 'key',
    title: 'Coding units',
    description: 'The blocks that the encoder split the picture into.',
    entries: [{ mark: 'outline', color: LINE_COLOR, label: 'Block edge' }],
  },
  table: 'blocks',
  ...edgeShaders(LINE_COLOR, 0.55),
};
