import type { ScaleLegend } from '../legend.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, scaleShaders } from './shapes.js';

const legend: ScaleLegend = {
  kind: 'scale',
  title: 'CDEF',
  description: 'How hard luma is smoothed along its edges, to remove ringing. Blocks that are left alone stay grey.',
  ends: ['gentle', 'strong'],
  stops: [
    { value: 1, color: '#23609e' },
    { value: 2, color: '#8a6fd0' },
    { value: 4, color: '#f06fa6' },
    { value: 8, color: '#ffb36b' },
    { value: 16, color: '#fffbd0' },
  ],
};

export const cdef: Layer = {
  name: 'cdef',
  kind: 'fill',
  opacity: FILL_OPACITY,
  suits: ({ codingTools }) => codingTools?.includes('cdef'),
  legend,
  table: 'blocks',
  column: 'cdefStrengths',
  ...scaleShaders(legend, 'return column() == 0 ? NOTHING : float((column() >> 4) + (column() & 15));'),
  values: (_row, _tables, _view, strengths) =>
    strengths ? [{ text: `${strengths >> 4}+${strengths & 15}`, corner: 'top-right' }] : [],
};
