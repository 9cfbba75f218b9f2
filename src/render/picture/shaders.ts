import type { ShaderSources } from '../gl/program.js';
import { TONE_MAPPING } from './tone-mapping.js';

/** Each set of switches compiles to a program of its own, which does no more than its pictures need. */
export interface PictureSwitches {
  /** The source is a `VideoFrame` that the browser has converted. */
  RGBA?: boolean;
  MONOCHROME?: boolean;
  /** The planes are integer textures, which the GPU cannot interpolate. */
  INTEGERS?: boolean;
  /** With `INTEGERS`: the planes are cut into layers. */
  TILED?: boolean;
  /** Each pixel shows the samples that it lies in. At one pixel a sample, that is how ffmpeg fills in chroma. */
  NEAREST?: boolean;
  /** With `NEAREST`: chroma rows are interpolated and not repeated. */
  CUBIC_CHROMA_ROWS?: boolean;
  /** The lines of the second field are kept between the values of those above and below. */
  DEINTERLACE?: boolean;
  PQ?: boolean;
  HLG?: boolean;
  /** SDR whose signals are linear light. */
  LINEAR?: boolean;
  /** SDR with the usual curve, and primaries that are not the display's. */
  OTHER_PRIMARIES?: boolean;
}

const VERTEX = /* glsl */ `
void main() {
  gl_Position = vec4(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0, 0.0, 1.0);
}
`;

/**
 * Defines `vec3 name(vec2 centre, vec2 span)`: the mean of `fetch` over an area, which for an area of one sample is
 * bilinear interpolation. Small counts of taps are constants, so that the loops unroll.
 */
function areaFilter(name: string, fetch: string, taps: number | undefined): string {
  return /* glsl */ `
vec3 ${name}(vec2 centre, vec2 span) {
  if (${taps === 2} && REACH == 2) return ${fetch}(centre);
  vec2 start = centre - 0.5 * span, end = start + span;
  ivec2 taps = (${taps ? `ivec2(${taps})` : 'ivec2(ceil(span)) + 1'} + REACH - 1) / REACH;
  vec3 sum = vec3(0.0);
  for (int row = 0; row < taps.y; row++) {
    for (int column = 0; column < taps.x; column++) {
      vec2 at = floor(start) + vec2(REACH * ivec2(column, row));
      vec2 covered = max(min(at + float(REACH), end) - max(at, start), 0.0);
      vec2 second = clamp(end - at - 1.0, 0.0, float(REACH - 1)) / max(covered, 1e-6);
      sum += covered.x * covered.y * ${fetch}(at + 0.5 + second);
    }
  }
  return sum / (span.x * span.y);
}`;
}

/** Defines `readLuma` and `readChroma`. */
const SOURCES = /* glsl */ `
uniform vec2 lumaSize, chromaSize;

#ifdef INTEGERS
uniform highp usampler2DArray luma, cb, cr;
uniform ivec2 lumaTile, chromaTile;

ivec3 locate(vec2 position, vec2 size, ivec2 tile) {
  ivec2 at = ivec2(clamp(position, vec2(0.5), size - 0.5));
#ifdef TILED
  ivec2 cell = at / tile;
  return ivec3(at - cell * tile, cell.y * ((int(size.x) + tile.x - 1) / tile.x) + cell.x);
#else
  return ivec3(at, 0);
#endif
}

vec3 readLuma(vec2 position) {
  return vec3(texelFetch(luma, locate(position, lumaSize, lumaTile), 0).r, 0.0, 0.0);
}

vec3 readChroma(vec2 position) {
  ivec3 texel = locate(position, chromaSize, chromaTile);
  return vec3(0.0, texelFetch(cb, texel, 0).r, texelFetch(cr, texel, 0).r);
}

#else
uniform highp sampler2DArray luma, cb, cr;
uniform highp sampler2D rgba;

vec3 readLuma(vec2 position) {
#ifdef RGBA
  return textureLod(rgba, position / lumaSize, 0.0).rgb;
#else
  return vec3(255.0 * textureLod(luma, vec3(position / lumaSize, 0.0), 0.0).r, 0.0, 0.0);
#endif
}

vec3 readChroma(vec2 position) {
  vec3 at = vec3(position / chromaSize, 0.0);
  return 255.0 * vec3(0.0, textureLod(cb, at, 0.0).r, textureLod(cr, at, 0.0).r);
}
#endif
`;

/**
 * Defines `fetchLuma` and `fetchChroma`, and `REACH`: how many samples along a side one fetch can blend. Deinterlacing
 * takes the median of three lines, which leaves still pictures nearly whole and needs no other picture.
 */
const FETCHES = /* glsl */ `
#if defined(INTEGERS) || defined(DEINTERLACE)
const int REACH = 1;
#else
const int REACH = 2;
#endif
uniform int firstLine;
${fetchOf('Luma', 'lumaSize')}
${fetchOf('Chroma', 'chromaSize')}
`;

function fetchOf(plane: string, size: string): string {
  return /* glsl */ `
vec3 fetch${plane}(vec2 position) {
#ifdef DEINTERLACE
  float line = clamp(floor(position.y), 0.0, ${size}.y - 1.0);
  vec3 own = read${plane}(vec2(position.x, line + 0.5));
  if ((int(line) & 1) == firstLine) return own;
  vec3 above = read${plane}(vec2(position.x, line + (line > 0.0 ? -0.5 : 1.5)));
  vec3 below = read${plane}(vec2(position.x, line + (line + 1.0 < ${size}.y ? 1.5 : -0.5)));
  return clamp(own, min(above, below), max(above, below));
#else
  return read${plane}(position);
#endif
}`;
}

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
  vec2 at = position * chromaScale;
  vec2 nearer = vec2(0, 2 * (int(position.y) & 1) - 1);
  // Keys' cubic with a = -0.6, a quarter of a row from a sample.
  return 0.871875 * fetchChroma(at) + 0.240625 * fetchChroma(at + nearer)
    - 0.084375 * fetchChroma(at - nearer) - 0.028125 * fetchChroma(at + 2.0 * nearer);
#elif defined(NEAREST)
  return fetchChroma(floor(position * chromaScale) + 0.5);
#else
  return averageChroma(position * chromaScale + chromaOffset, chromaSpan);
#endif
}

void main() {
  vec2 position = pixelToSample * vec3(gl_FragCoord.xy, 1.0);
#ifdef NEAREST
  vec3 rgb = fetchLuma(floor(position) + 0.5);
#else
  vec3 rgb = averageLuma(position, lumaSpan);
#endif
#ifndef RGBA
  rgb = clamp(toRgb * (rgb + chromaAt(position) - zero), 0.0, 1.0);
#endif
#if defined(PQ) || defined(HLG)
  rgb = toDisplay(rgb);
#elif defined(LINEAR)
  rgb = sdrToDisplay(rgb);
#elif defined(OTHER_PRIMARIES)
  rgb = sdrToDisplay(sdrToLight(rgb));
#endif
  color = vec4(mix(vec3(dot(rgb, vec3(0.2126, 0.7152, 0.0722))), rgb, saturation), 1.0);
}
`;

/** Taps count the samples along a side of a pixel; without them the shader counts for itself. */
export function pictureShaders(switches: string[], lumaTaps?: number, chromaTaps?: number): ShaderSources {
  const fragment = [
    ...switches.map((name) => `#define ${name}`),
    SOURCES,
    FETCHES,
    areaFilter('averageLuma', 'fetchLuma', lumaTaps),
    areaFilter('averageChroma', 'fetchChroma', chromaTaps),
    TONE_MAPPING,
    MAIN,
  ];
  return { vertex: VERTEX, fragment: fragment.join('\n') };
}
