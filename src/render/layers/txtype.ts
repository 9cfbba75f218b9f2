import { TransformField } from '../../blocks/layout.js';
import type { KeyLegend } from '../legend.js';
import { halfShaders, keyOf } from './fills.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY } from './shapes.js';

const KERNELS = [
  { name: 'DCT', label: 'DCT', color: '#3d7bff' },
  { name: 'ADST', label: 'ADST', color: '#ffb02e' },
  { name: 'FLIPADST', label: 'Flipped ADST', color: '#e8492c' },
  { name: 'IDTX', label: 'None', color: '#9be564' },
  { name: 'WHT', label: 'Lossless', color: '#ff9ad5' },
];
const MAX_TYPES = 32;

/** The places in `KERNELS` of a type's transforms, down and across. `V_DCT` transforms only down, and `H_DCT` only across. */
function kernelsOf(type: string): number[] {
  const [first, second = first] = type.split('_');
  const names = first === 'V' ? [second, 'IDTX'] : first === 'H' ? ['IDTX', second] : [first, second];
  return names.map((wanted) => KERNELS.findIndex(({ name }) => name === wanted));
}

function legendOf(kernels: typeof KERNELS): KeyLegend {
  const description = 'The transform of each coded residual: the top left half shows it down, the other half across.';
  return keyOf('Transform type', description, kernels);
}

export const txtype: Layer = {
  name: 'txtype',
  kind: 'fill',
  opacity: FILL_OPACITY,
  suits: ({ transformTypes }) => transformTypes !== undefined,
  legend: legendOf(KERNELS),
  legendFor({ transformTypes = [] }) {
    const used = transformTypes.flatMap(kernelsOf);
    return legendOf(KERNELS.filter((_, kernel) => used.includes(kernel)));
  },
  table: 'transforms',
  column: 'transformTypes',
  ...halfShaders(/* glsl */ `
uniform ivec2 kernels[${MAX_TYPES}];

bool isShown() {
  return field(${TransformField.Coded}) != 0;
}

vec3 colorOf(int side) {
  vec3 colors[${KERNELS.length}] = vec3[](${KERNELS.map(({ color }) => glslColor(color)).join()});
  return colors[kernels[column()][side]];
}`),
  uniforms: ({ transformTypes = [] }) => ({ kernels: transformTypes.flatMap(kernelsOf) }),
  values: (row, { layout }, _, type) =>
    row[TransformField.Coded] ? [{ text: layout.transformTypes?.[type] ?? '', corner: 'top-left' }] : [],
};
