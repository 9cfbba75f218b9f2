import { BlockField, BlockMode, PartField, PartTool, PredictionField } from '../../blocks/layout.js';
import type { KeyLegend } from '../legend.js';
import { glslPrediction, keyOf } from './fills.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, fillShaders } from './shapes.js';

const COLORS = { Intra: '#f2541b', Inter: '#2f4bff', Merge: '#8fd0ff', Skip: '#129c72' };

function legendOf(mergeLabel: string): KeyLegend {
  return keyOf(
    'Prediction mode',
    'Intra copies from this picture, inter codes a vector, light blue borrows one, and skip adds no residual.',
    Object.entries(COLORS).map(([label, color]) => ({ color, label: label === 'Merge' ? mergeLabel : label })),
  );
}

export const mode: Layer = {
  name: 'mode',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend: legendOf('Merge, direct'),
  legendFor: ({ interModes, mergeName }) => (interModes && mergeName ? legendOf(mergeName) : mode.legend),
  table: 'parts',
  column: 'predictions',
  ...fillShaders(/* glsl */ `
uniform int borrowingModes;

// As directOf finds it.
bool isDirect(int block) {
  vec2 start = vec2(blockField(block, ${BlockField.X}), blockField(block, ${BlockField.Y}));
  ivec2 quarter = min(ivec2((fieldPair(${PartField.X}) - start) / sampleStep()) >> 3, 1);
  return (blockField(block, ${BlockField.Direct}) >> (2 * quarter.y + quarter.x) & 1) != 0;
}

vec4 fill() {
  int block = owner(), mode = blockField(block, ${BlockField.Mode});
  if (mode == ${BlockMode.Intra}) return vec4(${glslColor(COLORS.Intra)}, 1.0);
  if (mode == ${BlockMode.Skip}) return vec4(${glslColor(COLORS.Skip)}, 1.0);
  bool isDirectByTool = (~field(${PartField.IntraMode}) & ${PartTool.Direct}) != 0;
  bool isBorrowed = (borrowingModes >> ${glslPrediction(PredictionField.InterMode)} & 1) != 0;
  bool isCoded = field(${PartField.MergeIndex}) < 0 && !isBorrowed && !isDirect(block) && !isDirectByTool;
  return vec4(isCoded ? ${glslColor(COLORS.Inter)} : ${glslColor(COLORS.Merge)}, 1.0);
}`),
  uniforms: ({ interModes = [] }) => ({
    borrowingModes: interModes.reduce((bits, { sendsVector }, at) => (sendsVector ? bits : bits | (2 << at)), 0),
  }),
};
