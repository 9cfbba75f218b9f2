import type { PictureLayout } from '../../blocks/block-tables.js';
import { BlockField } from '../../blocks/layout.js';
import { unitsOf } from '../../blocks/units.js';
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

/**
 * The colours are laid out for QPs up to 51, and stretch with a codec's highest. An index of another name takes them
 * over its whole range, since streams use its lowest values too.
 */
function scaleOf(layout: PictureLayout): [offset: number, stretch: number] {
  const [, highest] = unitsOf(layout).qpRange;
  return layout.qpName ? [10, highest / 40] : [0, highest / 51];
}

function legendFor(layout: PictureLayout): ScaleLegend {
  const [offset, stretch] = scaleOf(layout);
  const stretched = (value: number): number => Math.round((value - offset) * stretch);
  return {
    ...legend,
    title: unitsOf(layout).qpName,
    stops: legend.stops.map(({ value, color }) => ({ value: stretched(value), color })),
    ticks: legend.ticks?.map(stretched),
  };
}

export const qp: Layer = {
  name: 'qp',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  legendFor,
  table: 'blocks',
  ...scaleShaders(legend, `return float(field(${BlockField.Qp})) / scale.y + scale.x;`, 'uniform vec2 scale;'),
  uniforms: (layout) => ({ scale: scaleOf(layout) }),
  values: (row) => [{ text: `${row[BlockField.Qp]}`, corner: 'top-left' }],
};
