import { PartField } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { ARROW_FRAGMENT, ARROW_VERTEX } from './shapes.js';

const COLOR = '#fff06a';

/** An arrow through each intra part towards the samples that it copies; a square for planar and a ring for DC. */
export const intra: Layer = {
  name: 'intra',
  key: 'n',
  kind: 'arrows',
  opacity: 1,
  legend: {
    kind: 'key',
    title: 'Intra direction',
    description: 'Arrows point from each intra part to the neighbouring samples that it copies.',
    entries: [
      { mark: 'arrow', color: COLOR, label: 'Angular' },
      { mark: 'square', color: COLOR, label: 'Planar' },
      { mark: 'ring', color: COLOR, label: 'DC' },
    ],
  },
  table: 'parts',
  quadsPerRow: 1,
  vertex: /* glsl */ `
flat out int mode;
flat out float extent;
${ARROW_VERTEX}

// In 32nds of a sample a row, by how far a mode is from horizontal (10) or vertical (26).
const float SLOPES[9] = float[](0.0, 2.0, 5.0, 9.0, 13.0, 17.0, 21.0, 26.0, 32.0);

float slope(int steps) {
  return float(sign(steps)) * SLOPES[min(abs(steps), 8)];
}

void main() {
  vec4 luma = area();
  mode = field(${PartField.IntraMode});
  color = ${glslColor(COLOR)};
  vec2 direction = mode < 18 ? vec2(-32.0, slope(10 - mode)) : vec2(slope(mode - 26), -32.0);
  vec2 vector = mode < 2 ? vec2(0.0) : lumaToPixel * vec3(0.75 * luma.zw * normalize(direction), 0.0);
  vec4 box = pixelBox(luma);
  extent = mode < 2 ? min(0.2 * min(box.z - box.x, box.w - box.y), 10.0 * pixelRatio) : 0.0;
  placeArrow(toPixel(luma.xy + 0.5 * luma.zw) - 0.5 * vector, vector, mode < 0 ? 0.0 : penFor(luma), extent);
  head = min(head, 0.45 * reach);
}`,
  fragment: /* glsl */ `
flat in int mode;
flat in float extent;
${ARROW_FRAGMENT}

void main() {
  float fromCentre = mode == 0 ? max(abs(position.x), abs(position.y)) : length(position);
  paintInk(mode < 2 ? abs(fromCentre - extent) - 0.8 * radius : toArrow(), 1.0);
}`,
  values: (row) =>
    row[PartField.IntraMode] < 0 ? [] : [{ text: `${row[PartField.IntraMode]}`, corner: 'bottom-left', color: COLOR }],
};
