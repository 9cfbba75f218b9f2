import { PartField } from '../../blocks/layout.js';
import type { ScaleLegend } from '../legend.js';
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
  key: 'r',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend,
  table: 'parts',
  quadsPerRow: 1,
  vertex: /* glsl */ `
out float diagonal;
flat out vec3 first, second;
${glslScale(legend)}

vec3 colorOf(int list) {
  if (field(${PartField.RefIndex0} + list * ${LIST_STRIDE}) < 0) list = 1 - list;
  return scaleColor(float(distanceTo(field(${PartField.RefPoc0} + list * ${LIST_STRIDE}))));
}

void place() {
  vec4 box = pixelBox(area());
  first = colorOf(0);
  second = colorOf(1);
  // Off the pixels' centres, where rounding would make the split ragged.
  diagonal = corner().x + corner().y - 1.0001;
  bool isInter = max(field(${PartField.RefIndex0}), field(${PartField.RefIndex1})) >= 0;
  placeAt(isInter ? mix(box.xy, box.zw, corner()) : vec2(0.0));
}`,
  fragment: /* glsl */ `
in float diagonal;
flat in vec3 first, second;

void main() {
  paint(diagonal < 0.0 ? first : second, 1.0);
}`,
  values: (row, { poc }) =>
    [LIST_STRIDE, 0].flatMap((at) => {
      if (row[PartField.RefIndex0 + at] < 0) return [];
      const distance = row[PartField.RefPoc0 + at] - poc;
      return { text: `${distance > 0 ? '+' : ''}${distance}`, corner: 'bottom-right' };
    }),
};
