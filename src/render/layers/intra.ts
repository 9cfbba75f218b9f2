import type { IntraMode } from '../../blocks/block-tables.js';
import { PartField, PredictionField } from '../../blocks/layout.js';
import { readPrediction } from '../../blocks/predictions.js';
import { hasOwnNumber, unitsOf } from '../../blocks/units.js';
import type { KeyLegend } from '../legend.js';
import { glslPrediction } from './fills.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { ARROW_FRAGMENT, ARROW_VERTEX } from './shapes.js';

const COLOR = '#fff06a';

enum Shape {
  Arrow,
  Square,
  Ring,
}

const MAX_MODES = 128;

/** A mode's direction, its `Shape`, and the mode that it stands for in a whole unit. */
function lookOf({ source, inWholeUnit }: IntraMode, index: number): number[] {
  const look = Array.isArray(source)
    ? [...source, Shape.Arrow]
    : [0, 0, source === 'plane' ? Shape.Square : Shape.Ring];
  return [...look, inWholeUnit ?? index];
}

function legendOf(modes: IntraMode[]): KeyLegend {
  const namesOf = (wanted: IntraMode['source']): string =>
    modes
      .filter(({ source }, index) => source === wanted && hasOwnNumber(index, modes))
      // `smooth` stands for `smooth vertical` too.
      .filter(({ name }) => !modes.some((other) => name.startsWith(`${other.name} `)))
      .map(({ name }) => name.charAt(0).toUpperCase() + name.slice(1))
      .join(', ');
  return {
    kind: 'key',
    title: 'Intra direction',
    description: 'Arrows point from each intra part to the neighbouring samples that it copies.',
    entries: [
      { mark: 'arrow', color: COLOR, label: 'Angular' },
      { mark: 'square', color: COLOR, label: namesOf('plane') || 'Planar' },
      { mark: 'ring', color: COLOR, label: namesOf('mean') || 'DC' },
    ],
  };
}

/** An arrow through each intra part towards the samples that it copies; a square for planar and a ring for DC. */
export const intra: Layer = {
  name: 'intra',
  kind: 'arrows',
  opacity: 1,
  legend: legendOf([]),
  legendFor: (layout) => legendOf(unitsOf(layout).intraModes),
  table: 'parts',
  column: 'predictions',
  quadsPerRow: 1,
  vertex: /* glsl */ `
uniform vec4 modes[${MAX_MODES}];
uniform int modeCount, unitSize;
uniform float angleStep;
flat out int shape;
flat out float extent;
${ARROW_VERTEX}

// As intraModeIndex does.
vec4 lookUp(int mode) {
  return modes[int(codedSize().x) == unitSize ? int(modes[mode].w) : mode];
}

void place() {
  vec4 luma = area();
  int mode = field(${PartField.IntraMode});
  bool isKnown = mode >= 0 && mode < modeCount;
  vec4 look = lookUp(isKnown ? mode : 0);
  shape = int(look.z);
  color = ${glslColor(COLOR)};
  bool isArrow = shape == ${Shape.Arrow};
  float turn = radians(angleStep) * float((${glslPrediction(PredictionField.AngleDelta)} ^ 8) - 8);
  vec2 direction = mat2(cos(turn), -sin(turn), sin(turn), cos(turn)) * normalize(look.xy);
  // The shorter side, or an oblong part would bend the angle.
  vec2 span = 0.75 * min(codedSize().x, codedSize().y) * sampleStep();
  vec2 vector = isArrow ? lumaToPixel * vec3(span * direction, 0.0) : vec2(0.0);
  vec4 box = pixelBox(luma);
  extent = isArrow ? 0.0 : min(0.2 * min(box.z - box.x, box.w - box.y), 10.0 * pixelRatio);
  placeArrow(toPixel(centre()) - 0.5 * vector, vector, isKnown ? penFor(luma) : 0.0, extent);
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
  uniforms: (layout) => {
    const modes = unitsOf(layout).intraModes.slice(0, MAX_MODES);
    // WebGL takes no empty list.
    const looks = modes.length > 0 ? modes.flatMap(lookOf) : [0, 0, Shape.Ring, 0];
    return { modes: looks, modeCount: modes.length, unitSize: layout.unitSize, angleStep: layout.angleStep ?? 0 };
  },
  values(row, { layout }, _, prediction) {
    if (row[PartField.IntraMode] < 0) return [];
    const { angleDelta } = readPrediction(prediction, layout);
    const text = `${row[PartField.IntraMode]}${angleDelta ? ` ${angleDelta > 0 ? '+' : ''}${angleDelta}` : ''}`;
    return [{ text, corner: 'bottom-left', color: COLOR }];
  },
};
