import type { ShaderSources } from '../gl/program.js';
import { TONE_MAPPING } from './tone-mapping.js';

/** Each set of switches compiles to a program of its own, which does no more than its pictures need. */
export interface PictureSwitches {
  /** The source is a `VideoFrame` that the browser has converted. */
  RGBA?: boolean;
  MONOCHROME?: boolean;
  TILED?: boolean;
  /** One pixel shows one luma sample, and chroma is filled in as ffmpeg does it. */
  UNSCALED?: boolean;
  /** With `UNSCALED`: chroma rows are interpolated and not repeated. */
  CUBIC_CHROMA_ROWS?: boolean;
  PQ?: boolean;
  HLG?: boolean;
}

const VERTEX = /* glsl */ `
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}
`;

/** Defines `vec3 name(vec2 centre, vec2 span)`: the mean of `fetch` over an area, in a grid of `taps` samples. */
function areaFilter(name: string, fetch: string, [across, down]: number[]): string {
  // Over an area of one sample this is bilinear interpolation.
  return /* glsl */ `
vec3 ${name}(vec2 centre, vec2 span) {
  vec2 start = centre - 0.5 * span, end = start + span;
  vec2 stride = ceil(span / vec2(${across - 1}, ${down - 1}));
  vec3 sum = vec3(0.0);
  for (int row = 0; row < ${down}; row++) {
    for (int column = 0; column < ${across}; column++) {
      vec2 at = floor(start) + vec2(column, row) * stride;
      vec2 covered = max(min(at + stride, end) - max(at, start), 0.0);
      sum += covered.x * covered.y * ${fetch}(ivec2(at + 0.5 * stride));
    }
  }
  return sum / (span.x * span.y);
}`;
}

const SOURCES = /* glsl */ `
uniform highp sampler2D rgba;
uniform highp usampler2DArray luma, cb, cr;
uniform ivec2 lumaSize, lumaTile, chromaSize, chromaTile;

ivec3 locate(ivec2 at, ivec2 size, ivec2 tile) {
  at = clamp(at, ivec2(0), size - 1);
#ifdef TILED
  ivec2 cell = at / tile;
  return ivec3(at - cell * tile, cell.y * ((size.x + tile.x - 1) / tile.x) + cell.x);
#else
  return ivec3(at, 0);
#endif
}

vec3 fetchLuma(ivec2 at) {
#ifdef RGBA
  return texelFetch(rgba, clamp(at, ivec2(0), lumaSize - 1), 0).rgb;
#else
  return vec3(texelFetch(luma, locate(at, lumaSize, lumaTile), 0).r, 0.0, 0.0);
#endif
}

vec3 fetchChroma(ivec2 at) {
  ivec3 texel = locate(at, chromaSize, chromaTile);
  return vec3(0.0, texelFetch(cb, texel, 0).r, texelFetch(cr, texel, 0).r);
}
`;

const MAIN = /* glsl */ `
uniform mat3x2 pixelToSample;
uniform vec2 lumaSpan, chromaSpan, chromaScale, chromaOffset;
uniform mat3 toRgb;
uniform vec3 zero;
uniform float saturation;
out vec4 color;

vec3 chromaAt(vec2 position) {
#if defined(MONOCHROME)
  return vec3(0.0, zero.yz);
#elif defined(CUBIC_CHROMA_ROWS)
  ivec2 at = ivec2(position * chromaScale);
  ivec2 nearer = ivec2(0, 2 * (int(position.y) & 1) - 1);
  // Keys' cubic with a = -0.6, a quarter of a row from a sample.
  return 0.871875 * fetchChroma(at) + 0.240625 * fetchChroma(at + nearer)
    - 0.084375 * fetchChroma(at - nearer) - 0.028125 * fetchChroma(at + 2 * nearer);
#elif defined(UNSCALED)
  return fetchChroma(ivec2(position * chromaScale));
#else
  return averageChroma(position * chromaScale + chromaOffset, chromaSpan);
#endif
}

void main() {
  vec2 position = pixelToSample * vec3(gl_FragCoord.xy, 1.0);
#ifdef UNSCALED
  vec3 rgb = fetchLuma(ivec2(position));
#else
  vec3 rgb = averageLuma(position, lumaSpan);
#endif
#ifndef RGBA
  rgb = clamp(toRgb * (rgb + chromaAt(position) - zero), 0.0, 1.0);
#endif
#if defined(PQ) || defined(HLG)
  rgb = toDisplay(rgb);
#endif
  color = vec4(mix(vec3(dot(rgb, vec3(0.2126, 0.7152, 0.0722))), rgb, saturation), 1.0);
}
`;

/** Taps are counts across and down. */
export function pictureShaders(switches: string[], lumaTaps: number[], chromaTaps: number[]): ShaderSources {
  const fragment = [
    ...switches.map((name) => `#define ${name}`),
    SOURCES,
    areaFilter('averageLuma', 'fetchLuma', lumaTaps),
    areaFilter('averageChroma', 'fetchChroma', chromaTaps),
    TONE_MAPPING,
    MAIN,
  ];
  return { vertex: VERTEX, fragment: fragment.join('\n') };
}
