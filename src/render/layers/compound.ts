import { Compound, PredictionField } from '../../blocks/layout.js';
import { glslPrediction, keyOf, kindShaders } from './fills.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY } from './shapes.js';

const KINDS = [
  { compound: Compound.Average, label: 'Average', color: '#3d7bff' },
  { compound: Compound.Distance, label: 'By distance', color: '#8fe3ff' },
  { compound: Compound.Wedge, label: 'Wedge', color: '#ffd23f' },
  { compound: Compound.Difference, label: 'By difference', color: '#12a587' },
  { compound: Compound.InterIntra, label: 'With intra', color: '#f2541b' },
  { compound: Compound.InterIntraWedge, label: 'Intra wedge', color: '#ff9ad5' },
].map((kind) => ({ ...kind, test: `${glslPrediction(PredictionField.Compound)} == ${kind.compound}` }));

const TITLE = 'Compound';
const DESCRIPTION = 'How a block blends two predictions. Blocks with one stay grey.';

export const compound: Layer = {
  name: 'compound',
  kind: 'fill',
  opacity: FILL_OPACITY,
  suits: ({ codingTools }) => codingTools?.includes('compound'),
  legend: keyOf(TITLE, DESCRIPTION, KINDS),
  legendFor: ({ codingTools }) => keyOf(TITLE, DESCRIPTION, codingTools?.includes('masks') ? KINDS : KINDS.slice(0, 1)),
  table: 'parts',
  column: 'predictions',
  ...kindShaders(KINDS),
};
