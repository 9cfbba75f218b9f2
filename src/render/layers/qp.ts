import { BlockField } from '../../blocks/layout.js';
import type { ScaleLegend } from '../legend.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, scaleShaders } from './shapes.js';

// Lightness rises steadily from violet through blue and green to yellow, so the order holds without colour vision.
const legend: ScaleLegend = {
  kind: 'scale',
  title: 'QP',
  description: 'The quantiser of each block: low keeps detail, high saves bits.',
  ends: ['keeps detail', 'saves bits'],
  stops: [
    { value: 10, color: '#2c0a4e' },
    { value: 20, color: '#4340a8' },
    { value: 27, color: '#1a86ad' },
    { value: 33, color: '#27b583' },
    { value: 40, color: '#addb36' },
    { value: 50, color: '#fff59e' },
  ],
  ticks: [10, 20, 30, 40, 50],
};

export const qp: Layer = {
  name: 'qp',
  key: 'q',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'blocks',
  ...scaleShaders(legend, `return float(field(${BlockField.Qp}));`),
  values: (row) => [{ text: `${row[BlockField.Qp]}`, corner: 'top-left' }],
};
