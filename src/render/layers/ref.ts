import { PartField } from '../../blocks/layout.js';
import type { ScaleLegend } from '../legend.js';
import { halfShaders } from './fills.js';
import { glslScale } from './glsl.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, LIST_STRIDE } from './shapes.js';

const legend: ScaleLegend = {
  kind: 'scale',
  title: 'Reference distance',
  description: 'How far back (warm) or ahead (blue) the reference lies. With two, list 0 is the top left half.',
  ends: ['past', 'future'],
  stops: [
    { value: -16, color: '#7a1500' },
    { value: -4, color: '#f07818' },
    { value: -1, color: '#ffe9a0' },
    { value: 1, color: '#b4f0ff' },
    { value: 4, color: '#2f8cf0' },
    { value: 16, color: '#221a8c' },
  ],
};

export const ref: Layer = {
  name: 'ref',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'parts',
  ...halfShaders(/* glsl */ `
${glslScale(legend)}

bool isShown() {
  return max(field(${PartField.RefIndex0}), field(${PartField.RefIndex1})) >= 0;
}

vec3 colorOf(int list) {
  if (field(${PartField.RefIndex0} + list * ${LIST_STRIDE}) < 0) list = 1 - list;
  return scaleColor(float(distanceTo(field(${PartField.RefPoc0} + list * ${LIST_STRIDE}))));
}`),
  values: (row, { poc }) =>
    [LIST_STRIDE, 0].flatMap((at) => {
      if (row[PartField.RefIndex0 + at] < 0) return [];
      const distance = row[PartField.RefPoc0 + at] - poc;
      return { text: `${distance > 0 ? '+' : ''}${distance}`, corner: 'bottom-right' };
    }),
};
