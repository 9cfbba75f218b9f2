import type { BlockTables } from '../../blocks/block-tables.js';
import { RestorationField } from '../../blocks/layout.js';
import { keyOf, kindShaders } from './fills.js';
import type { Layer, Rule } from './layer.js';

const KINDS = [
  { label: 'Wiener', color: '#3d7bff', test: `field(${RestorationField.Filter}) == 1` },
  { label: 'Self-guided', color: '#ffb02e', test: `field(${RestorationField.Filter}) == 2` },
];
const EDGE = { color: '#ffffff', thickness: 1 };

/** The top and the left edge of each unit, unless they are the picture's. */
function rules({ restorationUnits: units = new Int32Array() }: BlockTables): Rule[] {
  const edges: Rule[] = [];
  for (let at = 0; at < units.length; at += RestorationField.Count) {
    const [x, y, width, height] = units.subarray(at);
    if (y > 0) edges.push({ ...EDGE, x, y, width, height: 0 });
    if (x > 0) edges.push({ ...EDGE, x, y, width: 0, height });
  }
  return edges;
}

export const restoration: Layer = {
  name: 'restoration',
  kind: 'fill',
  opacity: 0.45,
  suits: ({ codingTools }) => codingTools?.includes('restoration'),
  legend: keyOf('Restoration', 'The last loop filter of luma, which the encoder fits to each large unit.', KINDS),
  table: 'restorationUnits',
  ...kindShaders(KINDS),
  rules,
};
