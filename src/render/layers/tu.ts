import { TransformField } from '../../blocks/layout.js';
import type { Layer } from './layer.js';
import { edgeShaders } from './shapes.js';

const COLOR = '#b4f52e';

export const tu: Layer = {
  name: 'tu',
  kind: 'edges',
  opacity: 1,
  legend: {
    kind: 'key',
    title: 'Transform units',
    description: 'The areas in which the residual is transformed. Tinted ones have luma coefficients.',
    entries: [
      { mark: 'outline', color: COLOR, label: 'Transform edge' },
      { mark: 'fill', color: '#566e22', label: 'Coefficients' },
    ],
  },
  table: 'transforms',
  ...edgeShaders(COLOR, 0.7, `field(${TransformField.Coded}) != 0 ? 0.3 : 0.0`),
};
