import { PartField } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';

// Orange and sky blue stay apart with every kind of colour blindness.
const LIST_COLORS = ['#ff9f1c', '#4cd7ff'];

/** One arrow per part and list, at true length, from the part's centre to its source. No motion leaves a dot. */
export const mv: Layer = {
  name: 'mv',
  legend: {
    kind: 'key',
    title: 'Motion vectors',
    description: 'Arrows point from each block to its source in a reference picture.',
    entries: LIST_COLORS.map((color, list) => ({ mark: 'arrow', color, label: `List ${list}` })),
  },
  table: 'parts',
  quadsPerRow: 2,
  vertex: /* glsl */ `
out vec2 position; // In pixels, along and across the arrow from its tail.
flat out vec3 color;
flat out float reach, radius, head, rim;

void main() {
  int list = quad() * ${PartField.RefIndex1 - PartField.RefIndex0};
  vec2 size = fieldPair(${PartField.Width});
  vec2 topLeft = fieldPair(${PartField.X});
  vec2 tail = toPixel(topLeft + 0.5 * size);
  vec2 vector = lumaToPixel * vec3(0.25 * fieldPair(${PartField.MvX0} + list), 0.0);
  reach = length(vector);
  vec2 along = reach > 0.0 ? vector / reach : vec2(1.0, 0.0);
  color = quad() == 0 ? ${glslColor(LIST_COLORS[0])} : ${glslColor(LIST_COLORS[1])};

  // In a much reduced picture arrows would merge, so only parts that hold a point of a coarse grid get theirs.
  float zoom = sqrt(abs(determinant(mat2(lumaToPixel)))) / pixelRatio;
  float grid = zoom < 0.6 ? exp2(ceil(log2(6.0 / zoom))) : 1.0;
  bool isOnGrid = all(lessThan(ceil(topLeft / grid) * grid, topLeft + size));

  // Parts that are small on screen get finer arrows, so that crowds of them stay legible.
  float side = zoom * max(sqrt(size.x * size.y), grid);
  float weight = pixelRatio * mix(0.4, 1.0, smoothstep(2.0, 28.0, side));
  radius = 0.8 * weight;
  rim = weight;
  head = min(7.0 * weight, 0.7 * reach);

  float margin = max(1.6 * radius, 0.45 * head) + rim + 1.0;
  position = mix(vec2(-margin), vec2(reach + margin, margin), corner());
  bool isUsed = field(${PartField.RefIndex0} + list) >= 0;
  placeAt(isUsed && isOnGrid ? tail + position.x * along + position.y * vec2(-along.y, along.x) : vec2(0.0));
}`,
  fragment: /* glsl */ `
in vec2 position;
flat in vec3 color;
flat in float reach, radius, head, rim;

void main() {
  vec2 p = vec2(position.x, abs(position.y));
  float toShaft = distance(p, vec2(clamp(p.x, 0.0, reach - 0.8 * head), 0.0)) - radius;
  float toDot = length(p) - 1.6 * radius * (1.0 - smoothstep(0.0, 6.0 * radius, reach));
  float toHead = max(max(dot(p - vec2(reach, 0.0), vec2(0.41, 0.912)), reach - head - p.x), p.x - reach);
  toHead = max(toHead, p.y - 0.45 * head);
  float outside = min(min(toShaft, toDot), toHead);
  float ink = clamp(0.5 - outside, 0.0, 1.0);
  // A dark rim keeps the arrow visible on its own colour.
  float alpha = mix(0.55 * clamp(0.5 + rim - outside, 0.0, 1.0) * min(rim, 1.0), 1.0, ink);
  // Still parts step back, so that motion stands out.
  paint(color * ink / max(alpha, 1e-3), alpha * mix(0.6, 1.0, smoothstep(0.0, 3.0 * pixelRatio, reach)));
}`,
};
