// The shaders that layers have in common: fills, edges and arrows.

import { BlockField, PartField } from '../../blocks/layout.js';
import type { ScaleLegend } from '../legend.js';
import { glslColor, glslScale } from './glsl.js';
import type { LayerShaders } from './layer.js';

export const FILL_OPACITY = 0.7;

/** From a field of list 0 to the same field of list 1. */
export const LIST_STRIDE = PartField.RefIndex1 - PartField.RefIndex0;

/** Fills each row's area. `source` defines `vec4 fill()`: a colour and its opacity. */
export function fillShaders(source: string): LayerShaders {
  return {
    quadsPerRow: 1,
    vertex: /* glsl */ `
flat out vec4 color;
${source}

void place() {
  vec4 box = pixelBox(area());
  color = fill();
  placeAt(mix(box.xy, box.zw, corner()));
}`,
    fragment: /* glsl */ `
flat in vec4 color;

void main() {
  paint(color.rgb, color.a);
}`,
  };
}

/** Fills each row's area with the legend's colour for a number. `body` returns that number, or `NOTHING`. */
export function scaleShaders(legend: ScaleLegend, body: string, definitions = ''): LayerShaders {
  return fillShaders(/* glsl */ `
const float NOTHING = -1e9;
${glslScale(legend)}
${definitions}

float measure() {
  ${body}
}

vec4 fill() {
  float value = measure();
  return vec4(scaleColor(value), value > NOTHING);
}`);
}

/**
 * Each row draws a light line along its top and left edges and a dark one along the others. Between neighbours they
 * form a pair that shows on any picture, and no pixel is drawn twice. `tint` is the opacity of the inside, in GLSL.
 */
export function edgeShaders(color: string, alpha: number, tint = '0.0'): LayerShaders {
  return {
    quadsPerRow: 1,
    vertex: /* glsl */ `
uniform bool skipsBlockEdges;
out vec2 inside;
flat out vec2 size;
flat out vec4 skipped;
flat out float strength, tint;

void place() {
  vec4 luma = area();
  vec4 box = pixelBox(luma);
  size = box.zw - box.xy;
  inside = size * corner();
  tint = ${tint};
  skipped = vec4(0.0);
  if (skipsBlockEdges) {
    int block = owner();
    vec4 around = spanOf(
      vec2(blockField(block, ${BlockField.X}), blockField(block, ${BlockField.Y})),
      vec2(blockField(block, ${BlockField.Width}), blockField(block, ${BlockField.Height})));
    around.zw = min(around.zw, pictureSize - around.xy);
    skipped = 1e6 * vec4(equal(box, pixelBox(around)));
  }
  // Areas that are small on screen fade, or their lines would hide the picture.
  float side = length(lumaToPixel * vec3(luma.zw, 0.0)) * sqrt(0.5) / pixelRatio;
  strength = mix(0.35, 1.0, smoothstep(2.0, 14.0, side));
  placeAt(box.xy + inside);
}`,
    fragment: /* glsl */ `
in vec2 inside;
flat in vec2 size;
flat in vec4 skipped;
flat in float strength, tint;

void main() {
  bvec4 isOnEdge = lessThan(vec4(inside, size - inside) + skipped, vec4(max(1.0, floor(pixelRatio))));
  if (any(isOnEdge.xy)) paint(${glslColor(color)}, strength * float(${alpha}));
  else if (any(isOnEdge.zw)) paint(vec3(0.0), strength * 0.25);
  else paint(${glslColor(color)}, tint);
}`,
  };
}

/** For vertex shaders: `penFor` and `placeArrow`. Their fragment shader gets `toArrow` and `paintInk`. */
export const ARROW_VERTEX = /* glsl */ `
out vec2 position; // In pixels, along and across the arrow from its tail.
flat out vec3 color;
flat out float reach, radius, head, rim;

// How heavily to draw in an area; 0 for not at all.
float penFor(vec4 luma) {
  // In a much reduced picture arrows would merge, so only parts that hold a point of a coarse grid get theirs.
  float zoom = sqrt(abs(determinant(mat2(lumaToPixel)))) / pixelRatio;
  float grid = zoom < 0.6 ? exp2(ceil(log2(6.0 / zoom))) : 1.0;
  if (any(greaterThanEqual(ceil(luma.xy / grid) * grid, luma.xy + luma.zw))) return 0.0;
  // Parts that are small on screen get finer arrows, so that crowds of them stay legible.
  float side = zoom * max(sqrt(luma.z * luma.w), grid);
  return pixelRatio * mix(0.4, 1.0, smoothstep(2.0, 28.0, side));
}

// Takes pixels. The quad has \`room\` to spare on all sides.
void placeArrow(vec2 tail, vec2 vector, float pen, float room) {
  reach = length(vector);
  vec2 along = reach > 0.0 ? vector / reach : vec2(1.0, 0.0);
  radius = 0.8 * pen;
  rim = pen;
  head = min(7.0 * pen, 0.7 * reach);
  float margin = max(1.6 * radius, 0.45 * head) + rim + 1.0 + room;
  position = mix(vec2(-margin), vec2(reach + margin, margin), corner());
  placeAt(pen > 0.0 ? tail + position.x * along + position.y * vec2(-along.y, along.x) : vec2(0.0));
}`;

export const ARROW_FRAGMENT = /* glsl */ `
in vec2 position;
flat in vec3 color;
flat in float reach, radius, head, rim;

// How far outside the arrow this pixel lies.
float toArrow() {
  vec2 p = vec2(position.x, abs(position.y));
  float toShaft = distance(p, vec2(clamp(p.x, 0.0, reach - 0.8 * head), 0.0)) - radius;
  float toDot = length(p) - 1.6 * radius * (1.0 - smoothstep(0.0, 6.0 * radius, reach));
  float toHead = max(max(dot(p - vec2(reach, 0.0), vec2(0.41, 0.912)), reach - head - p.x), p.x - reach);
  return min(min(toShaft, toDot), max(toHead, p.y - 0.45 * head));
}

void paintInk(float outside, float strength) {
  float ink = clamp(0.5 - outside, 0.0, 1.0);
  // A dark rim keeps the shape visible on its own colour.
  float alpha = mix(0.55 * clamp(0.5 + rim - outside, 0.0, 1.0) * min(rim, 1.0), 1.0, ink);
  paint(color * ink / max(alpha, 1e-3), alpha * strength);
}`;
