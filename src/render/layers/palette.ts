import { IntraTool, PredictionField } from '../../blocks/layout.js';
import { readPrediction } from '../../blocks/predictions.js';
import { glslPrediction, keyOf, kindShaders } from './fills.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY } from './shapes.js';

const LUMA = glslPrediction(PredictionField.LumaPalette);

const KINDS = [
  { label: '2 colours', color: '#fff59e', test: `${LUMA} == 2` },
  { label: '3 or 4', color: '#ffb02e', test: `${LUMA} == 3 || ${LUMA} == 4` },
  { label: '5 to 8', color: '#e8492c', test: `${LUMA} > 4` },
  { label: 'Chroma only', color: '#ff9ad5', test: `${glslPrediction(PredictionField.ChromaPalette)} > 0` },
  {
    label: 'Block copy',
    color: '#3d7bff',
    test: `${glslPrediction(PredictionField.IntraTool)} == ${IntraTool.BlockCopy}`,
  },
];

export const palette: Layer = {
  name: 'palette',
  kind: 'fill',
  opacity: FILL_OPACITY,
  suits: ({ codingTools }) => codingTools?.includes('palette'),
  legend: keyOf(
    'Palette',
    'Blocks that are painted with a few colours, or copied from elsewhere in the picture.',
    KINDS,
  ),
  table: 'parts',
  column: 'predictions',
  ...kindShaders(KINDS),
  values(_row, { layout }, _view, prediction) {
    const sizes = readPrediction(prediction, layout).palette;
    return sizes ? [{ text: sizes.join('+'), corner: 'bottom-right' }] : [];
  },
};
