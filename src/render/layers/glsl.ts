import { BlockField, BlockParity, PartField, RestorationField, TransformField } from '../../blocks/layout.js';
import type { ShaderSources } from '../gl/program.js';
import { glslTables } from '../gl/table-texture.js';
import type { ScaleLegend } from '../legend.js';
import { FIELDS_PER_ROW } from './layer.js';
import type { Layer } from './layer.js';

/** By table: a row's position and size, and the field by which a block points to its first row. */
const TABLES = {
  blocks: { at: BlockField.X, size: `fieldPair(${BlockField.Width})`, first: undefined },
  parts: { at: PartField.X, size: `fieldPair(${PartField.Width})`, first: BlockField.FirstPart },
  transforms: {
    at: TransformField.X,
    size: `vec2(field(${TransformField.Size}), hasHeights ? fetch(heights, row()) : field(${TransformField.Size}))`,
    first: BlockField.FirstTransform,
  },
  restorationUnits: { at: RestorationField.X, size: `fieldPair(${RestorationField.Width})`, first: undefined },
};

/** A layer's shaders with what they share. */
export function layerShaders(layer: Layer, textureWidth: number): ShaderSources {
  const { at, size, first } = TABLES[layer.table];
  const vertex = /* glsl */ `
uniform highp isampler2D table, blocks, heights, columnTable;
uniform int rowCount, blockCount, hiddenParity;
uniform bool hasFields, hasHeights, hasColumn;
uniform vec2 pictureSize;
uniform int pocs[3];
flat out int parity; // A BlockParity.
uniform mat3x2 lumaToPixel;
uniform float pixelRatio;
${glslTables(textureWidth)}

// Which of its row's quads this vertex belongs to. All first quads lie above all second ones, and so on.
int quad() {
  return ${layer.quadsPerRow - 1} - gl_VertexID / 6 / rowCount;
}

int row() {
  return gl_VertexID / 6 % rowCount;
}

int field(int index) {
  return fetch(table, row() * ${FIELDS_PER_ROW[layer.table]} + index);
}

vec2 fieldPair(int index) {
  return vec2(field(index), field(index + 1));
}

int column() {
  return hasColumn ? fetch(columnTable, row()) : 0;
}

// The row's size in its own samples, as far as it lies in the picture.
vec2 codedSize() {
  return ${layer.table === 'restorationUnits' ? size : `max(min(${size}, pictureSize - fieldPair(${at})), 0.0)`};
}

// A field macroblock and its parts take every second line.
vec2 sampleStep() {
  return vec2(1.0, parity == ${BlockParity.Both} ? 1.0 : 2.0);
}

// The top left and the size of what something of the row's block spans in the frame.
vec4 spanOf(vec2 start, vec2 size) {
  return vec4(start - vec2(0.0, parity == ${BlockParity.Bottom}), size * sampleStep());
}

vec4 area() {
  return spanOf(fieldPair(${at}), codedSize());
}

// The middle of the row's own samples.
vec2 centre() {
  return fieldPair(${at}) + 0.5 * ((codedSize() - 1.0) * sampleStep() + 1.0);
}

// From the row's picture or field to a reference.
int distanceTo(int refPoc) {
  return refPoc - pocs[parity];
}

int blockField(int block, int index) {
  return fetch(blocks, block * ${BlockField.Count} + index);
}

// The block that the row belongs to.
int owner() {
  ${first === undefined ? 'return row();' : bisection(first)}
}

vec2 toPixel(vec2 luma) {
  return lumaToPixel * vec3(luma, 1.0);
}

// The top left and bottom right of an area on the canvas, in whole pixels so that edges are sharp.
vec4 pixelBox(vec4 luma) {
  vec2 a = floor(toPixel(luma.xy) + 0.5), b = floor(toPixel(luma.xy + luma.zw) + 0.5);
  return vec4(min(a, b), max(a, b));
}
${layer.vertex}

void main() {
  parity = hasFields ? blockField(owner(), ${BlockField.Parity}) : ${BlockParity.Both};
  place();
  if (parity == hiddenParity) placeAt(vec2(0.0));
}`;

  const fragment = /* glsl */ `
uniform float pixelRatio, opacity;
uniform vec3 pixelToLine;
uniform bool sharesLines;
flat in int parity;
out vec4 premultiplied;

// Where two fields fill the same area, each has its own lines.
bool isOtherField() {
  if (!sharesLines || parity == ${BlockParity.Both}) return false;
  return (int(dot(pixelToLine, vec3(gl_FragCoord.xy, 1.0))) & 1) != parity - ${BlockParity.Top};
}

void paint(vec3 color, float alpha) {
  premultiplied = isOtherField() ? vec4(0.0) : vec4(color * alpha, alpha) * opacity;
}
${layer.fragment}`;
  return { vertex, fragment };
}

/** Finds the last block whose first row is not after this one. */
function bisection(firstRow: BlockField): string {
  return /* glsl */ `
  int low = 0, high = blockCount;
  while (high - low > 1) {
    int middle = (low + high) / 2;
    if (blockField(middle, ${firstRow}) <= row()) low = middle;
    else high = middle;
  }
  return low;`;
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
