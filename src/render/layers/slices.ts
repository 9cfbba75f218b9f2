import type { BlockTables } from '../../blocks/block-tables.js';
import { BlockField } from '../../blocks/layout.js';
import { keyOf } from './fills.js';
import { glslColor } from './glsl.js';
import type { Layer, Rule } from './layer.js';
import { fillShaders } from './shapes.js';

/** Seven, so that slices above each other rarely match. Light and dark take turns. */
const SLICE_COLORS = ['#3d7bff', '#ffb02e', '#12a587', '#ff9ad5', '#7a4bd8', '#b7e34a', '#e8492c'];
const TILE_COLOR = '#ffffff';
const WAVEFRONT_COLOR = '#5ff2ff';

const TILE_LEGEND = keyOf('Tiles', 'Each tile has another colour than the one before, and its own entropy coding.', [
  { color: SLICE_COLORS[0], label: 'Tile' },
  { color: SLICE_COLORS[1], label: 'Next' },
]);

function rules({ layout, codedWidth, codedHeight }: BlockTables): Rule[] {
  const tile = { color: TILE_COLOR, thickness: 3 };
  const across = (y: number): Rule => ({ ...tile, x: 0, y, width: codedWidth, height: 0 });
  const down = (x: number): Rule => ({ ...tile, x, y: 0, width: 0, height: codedHeight });
  const rowCount = layout.wavefronts ? Math.ceil(codedHeight / layout.unitSize) : 1;
  const wavefronts = Array.from({ length: rowCount - 1 }, (_, row) => across((row + 1) * layout.unitSize));
  return [
    ...wavefronts.map((rule) => ({ ...rule, color: WAVEFRONT_COLOR, thickness: 1 })),
    ...layout.tileRows.map(across),
    ...layout.tileColumns.map(down),
  ];
}

export const slices: Layer = {
  name: 'slices',
  kind: 'fill',
  opacity: 0.45,
  legend: {
    kind: 'key',
    title: 'Slices and tiles',
    description: 'What can be decoded in parallel. Each slice has another colour than the one before.',
    entries: [
      { mark: 'fill', color: SLICE_COLORS[0], label: 'Slice' },
      { mark: 'fill', color: SLICE_COLORS[1], label: 'Next' },
      { mark: 'line', color: TILE_COLOR, label: 'Tile' },
      { mark: 'line', color: WAVEFRONT_COLOR, label: 'Wavefront' },
    ],
  },
  legendFor: ({ sliceName }) => (sliceName === 'tile' ? TILE_LEGEND : slices.legend),
  table: 'blocks',
  ...fillShaders(/* glsl */ `
vec4 fill() {
  vec3 colors[${SLICE_COLORS.length}] = vec3[](${SLICE_COLORS.map(glslColor).join()});
  return vec4(colors[field(${BlockField.Slice}) % colors.length()], 1.0);
}`),
  rules,
};
