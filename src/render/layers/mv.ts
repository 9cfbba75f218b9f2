import { PartField } from '../../blocks/layout.js';
import { quartersPerUnit, unitsOf } from '../../blocks/units.js';
import type { KeyLegend } from '../legend.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { ARROW_FRAGMENT, ARROW_VERTEX, LIST_STRIDE } from './shapes.js';

// Orange and sky blue stay apart with every kind of colour blindness.
const LIST_COLORS = ['#ff9f1c', '#4cd7ff'];

function legendOf(...labels: string[]): KeyLegend {
  return {
    kind: 'key',
    title: 'Motion vectors',
    description: 'Arrows point from each block to its source in a reference picture.',
    entries: LIST_COLORS.map((color, list) => ({ mark: 'arrow', color, label: labels[list] })),
  };
}

/** One arrow per part and list, at true length, from the part's centre to its source. No motion leaves a dot. */
export const mv: Layer = {
  name: 'mv',
  kind: 'arrows',
  opacity: 1,
  legend: legendOf('List 0', 'List 1'),
  // Where references have names, there are no lists to speak of.
  legendFor: ({ referenceNames }) => (referenceNames ? legendOf('First', 'Second') : mv.legend),
  table: 'parts',
  quadsPerRow: 2,
  vertex: /* glsl */ `
uniform ivec2 shownLists;
uniform bool isPerPicture;
uniform float vectorUnit;
${ARROW_VERTEX}

void place() {
  int list = quad() * ${LIST_STRIDE};
  vec4 luma = area();
  vec2 vector = lumaToPixel * vec3(fieldPair(${PartField.MvX0} + list) / vectorUnit * sampleStep(), 0.0);
  if (isPerPicture) vector /= float(max(1, abs(distanceTo(field(${PartField.RefPoc0} + list)))));
  color = quad() == 0 ? ${glslColor(LIST_COLORS[0])} : ${glslColor(LIST_COLORS[1])};
  bool isShown = field(${PartField.RefIndex0} + list) >= 0 && (quad() == 0 ? shownLists.x : shownLists.y) != 0;
  placeArrow(toPixel(centre()), vector, isShown ? penFor(luma) : 0.0, 0.0);
}`,
  fragment: /* glsl */ `
${ARROW_FRAGMENT}

void main() {
  // Still parts step back, so that motion stands out.
  paintInk(toArrow(), mix(0.6, 1.0, smoothstep(0.0, 3.0 * pixelRatio, reach)));
}`,
  uniforms: (layout, { vectorLists, vectorsPerPicture }) => ({
    shownLists: [Number(vectorLists !== 'l1'), Number(vectorLists !== 'l0')],
    isPerPicture: Number(vectorsPerPicture),
    vectorUnit: unitsOf(layout).vectorUnit,
  }),
  values: (row, { layout }, { vectorLists }) =>
    [1, 0].flatMap((list) => {
      const at = list * LIST_STRIDE;
      if (row[PartField.RefIndex0 + at] < 0 || vectorLists === `l${1 - list}`) return [];
      const scale = quartersPerUnit(layout);
      const text = `${scale * row[PartField.MvX0 + at]},${scale * row[PartField.MvY0 + at]}`;
      return { text, corner: 'bottom-left', color: LIST_COLORS[list] };
    }),
};
