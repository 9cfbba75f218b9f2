import { BlockField } from '../../blocks/layout.js';
import type { ScaleLegend } from '../legend.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, scaleShaders } from './shapes.js';

const legend: ScaleLegend = {
  kind: 'scale',
  title: 'Bits',
  description: 'What each block costs, in bits per luma sample.',
  stops: [
    { value: 0, color: '#08061e' },
    { value: 0.03, color: '#45127a' },
    { value: 0.1, color: '#a02a7c' },
    { value: 0.3, color: '#ea5540' },
    { value: 1, color: '#fdab1f' },
    { value: 3, color: '#fffcc0' },
  ],
};

export const bits: Layer = {
  name: 'bits',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'blocks',
  ...scaleShaders(legend, `return float(field(${BlockField.Bits})) / (codedSize().x * codedSize().y);`),
  values: (row) => [{ text: `${row[BlockField.Bits]}b`, corner: 'top-right' }],
};
