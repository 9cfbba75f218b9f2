import { BlockField } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';

const LINE_COLOR = '#ffffff';

/**
 * Each block draws a light line along its top and left edges and a dark one along the others. Between neighbours they
 * form a pair that shows on any picture, and no pixel is drawn twice.
 */
export const cu: Layer = {
  name: 'cu',
  legend: {
    kind: 'key',
    title: 'Coding units',
    description: 'The blocks that the encoder split the picture into.',
    entries: [{ mark: 'outline', color: LINE_COLOR, label: 'Block edge' }],
  },
  table: 'blocks',
  quadsPerRow: 1,
  vertex: /* glsl */ `
out vec2 inside;
flat out vec2 size;
flat out float strength;

void main() {
  vec4 box = pixelBox(fieldPair(${BlockField.X}), fieldPair(${BlockField.Width}));
  size = box.zw - box.xy;
  inside = size * corner();
  // Blocks that are small on screen fade, or their lines would hide the picture.
  float side = length(lumaToPixel * vec3(fieldPair(${BlockField.Width}), 0.0)) * sqrt(0.5) / pixelRatio;
  strength = mix(0.35, 1.0, smoothstep(2.0, 14.0, side));
  placeAt(box.xy + inside);
}`,
  fragment: /* glsl */ `
in vec2 inside;
flat in vec2 size;
flat in float strength;

void main() {
  float width = max(1.0, floor(pixelRatio));
  bool isLight = min(inside.x, inside.y) < width;
  bool isDark = min(size.x - inside.x, size.y - inside.y) < width;
  paint(isLight ? ${glslColor(LINE_COLOR)} : vec3(0.0), strength * (isLight ? 0.55 : isDark ? 0.25 : 0.0));
}`,
};
