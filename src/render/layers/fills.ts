// More ways to fill a row's area, for the layers that load on demand.

import type { PredictionField } from '../../blocks/layout.js';
import type { KeyLegend } from '../legend.js';
import { glslColor } from './glsl.js';
import type { LayerShaders } from './layer.js';
import { fillShaders } from './shapes.js';

/** One kind of row. `test` is a condition in GLSL. */
export interface Kind {
  label: string;
  color: string;
  test: string;
}

export function keyOf(title: string, description: string, kinds: Omit<Kind, 'test'>[]): KeyLegend {
  return {
    kind: 'key',
    title,
    description,
    entries: kinds.map(({ label, color }) => ({ mark: 'fill', color, label })),
  };
}

/** Fills each row with the colour of the first kind that it is of, if any. */
export function kindShaders(kinds: Kind[]): LayerShaders {
  return fillShaders(/* glsl */ `
vec4 fill() {
  ${kinds.map(({ test, color }) => `if (${test}) return vec4(${glslColor(color)}, 1.0);`).join('\n  ')}
  return vec4(0.0);
}`);
}

/** A field of the part's prediction in GLSL, for a layer whose `column` is `predictions`. */
export function glslPrediction(field: PredictionField): string {
  return `(column() >> ${field} & 15)`;
}

/** Cuts each row's area along a diagonal. `source` defines `bool isShown()` and `vec3 colorOf(int side)`, 0 being top left. */
export function halfShaders(source: string): LayerShaders {
  return {
    quadsPerRow: 1,
    vertex: /* glsl */ `
out float diagonal;
flat out vec3 first, second;
${source}

void place() {
  vec4 box = pixelBox(area());
  first = colorOf(0);
  second = colorOf(1);
  // Off the pixels' centres, where rounding would make the split ragged.
  diagonal = corner().x + corner().y - 1.0001;
  placeAt(isShown() ? mix(box.xy, box.zw, corner()) : vec2(0.0));
}`,
    fragment: /* glsl */ `
in float diagonal;
flat in vec3 first, second;

void main() {
  paint(diagonal < 0.0 ? first : second, 1.0);
}`,
  };
}
