import type { ShaderSources } from '../gl/program.js';
import type { ScaleLegend } from '../legend.js';
import type { Layer } from './layer.js';

/**
 * A layer's shaders with what they share. Vertices find their row by `gl_VertexID` and read it from a texture:
 * instancing would do too, but software renderers pay for each instance as for a draw call.
 */
export function layerShaders(layer: Layer, fieldsPerRow: number, textureWidth: number): ShaderSources {
  const vertex = /* glsl */ `
uniform highp isampler2D table;
uniform int rowCount;
uniform mat3x2 lumaToPixel;
uniform vec2 canvasSize;
uniform float pixelRatio;

// Which of its row's quads this vertex belongs to. All first quads lie above all second ones, and so on.
int quad() {
  return ${layer.quadsPerRow - 1} - gl_VertexID / 6 / rowCount;
}

// Which corner of the quad it is, from (0, 0) to (1, 1).
vec2 corner() {
  return vec2(ivec2(0x32, 0x2c) >> (gl_VertexID % 6) & 1);
}

int field(int index) {
  int at = gl_VertexID / 6 % rowCount * ${fieldsPerRow} + index;
  return texelFetch(table, ivec2(at % ${textureWidth}, at / ${textureWidth}), 0).r;
}

vec2 fieldPair(int index) {
  return vec2(field(index), field(index + 1));
}

vec2 toPixel(vec2 luma) {
  return lumaToPixel * vec3(luma, 1.0);
}

// The top left and bottom right of an area on the canvas, in whole pixels so that edges are sharp.
vec4 pixelBox(vec2 luma, vec2 size) {
  vec2 a = floor(toPixel(luma) + 0.5), b = floor(toPixel(luma + size) + 0.5);
  return vec4(min(a, b), max(a, b));
}

void placeAt(vec2 pixel) {
  gl_Position = vec4((2.0 * pixel / canvasSize - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}
${layer.vertex}`;

  const fragment = /* glsl */ `
uniform float pixelRatio;
out vec4 premultiplied;

void paint(vec3 color, float alpha) {
  premultiplied = vec4(color * alpha, alpha);
}
${layer.fragment}`;
  return { vertex, fragment };
}

/** A `#rrggbb` colour as a GLSL expression. */
export function glslColor(hex: string): string {
  return `(vec3(0x${hex.slice(1, 3)}, 0x${hex.slice(3, 5)}, 0x${hex.slice(5, 7)}) / 255.0)`;
}

/** Defines `vec3 scaleColor(float value)` from a legend, so that the two cannot disagree. */
export function glslScale({ stops }: ScaleLegend): string {
  const blends = stops.slice(1).map(({ value, color }, index) => {
    const from = stops[index].value;
    return `color = mix(color, ${glslColor(color)}, clamp((value - float(${from})) / float(${value - from}), 0.0, 1.0));`;
  });
  return `vec3 scaleColor(float value) { vec3 color = ${glslColor(stops[0].color)}; ${blends.join(' ')} return color; }`;
}
