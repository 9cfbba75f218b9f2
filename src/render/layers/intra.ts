import { CODED_PLANE_MODE, MACROBLOCK_INTRA_MODES, TREE_INTRA_MODES } from '../../blocks/intra-modes.js';
import { PartField } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { ARROW_FRAGMENT, ARROW_VERTEX } from './shapes.js';

const COLOR = '#fff06a';

enum Shape {
  Arrow,
  Square,
  Ring,
}

/** Each mode's direction and `Shape`. */
const MODES = [...TREE_INTRA_MODES, ...MACROBLOCK_INTRA_MODES].map(({ source }) =>
  Array.isArray(source)
    ? `vec3(${source.join()}, ${Shape.Arrow})`
    : `vec3(0, 0, ${source === 'plane' ? Shape.Square : Shape.Ring})`,
);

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
uniform bool hasMacroblocks;
flat out int shape;
flat out float extent;
${ARROW_VERTEX}

const vec3 MODES[${MODES.length}] = vec3[](${MODES.join()});

// As intraModeIndex does.
vec3 lookUp(int mode) {
  if (!hasMacroblocks) return MODES[mode];
  return MODES[mode == ${CODED_PLANE_MODE} && codedSize().x == 16.0 ? ${MODES.length - 1} : ${TREE_INTRA_MODES.length} + mode];
}

void place() {
  vec4 luma = area();
  int mode = field(${PartField.IntraMode});
  vec3 look = lookUp(max(mode, 0));
  shape = int(look.z);
  color = ${glslColor(COLOR)};
  bool isArrow = shape == ${Shape.Arrow};
  vec2 vector = isArrow ? lumaToPixel * vec3(0.75 * luma.zw * normalize(look.xy), 0.0) : vec2(0.0);
  vec4 box = pixelBox(luma);
  extent = isArrow ? 0.0 : min(0.2 * min(box.z - box.x, box.w - box.y), 10.0 * pixelRatio);
  placeArrow(toPixel(centre()) - 0.5 * vector, vector, mode < 0 ? 0.0 : penFor(luma), extent);
  head = min(head, 0.45 * reach);
}`,
  fragment: /* glsl */ `
flat in int shape;
flat in float extent;
${ARROW_FRAGMENT}

void main() {
  float fromCentre = shape == ${Shape.Square} ? max(abs(position.x), abs(position.y)) : length(position);
  paintInk(shape != ${Shape.Arrow} ? abs(fromCentre - extent) - 0.8 * radius : toArrow(), 1.0);
}`,
  values: (row) =>
    row[PartField.IntraMode] < 0 ? [] : [{ text: `${row[PartField.IntraMode]}`, corner: 'bottom-left', color: COLOR }],
};
