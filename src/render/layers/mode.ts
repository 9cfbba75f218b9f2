import { BlockField, BlockMode, PartField, PartTool } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, fillShaders } from './shapes.js';

const COLORS = { Intra: '#f2541b', Inter: '#2f4bff', Merge: '#8fd0ff', Skip: '#129c72' };

export const mode: Layer = {
  name: 'mode',
  key: 'o',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend: {
    kind: 'key',
    title: 'Prediction mode',
    description:
      'Intra copies from this picture, inter codes a vector, merge or direct borrows one, and skip adds no residual.',
    entries: Object.entries(COLORS).map(([label, color]) => ({
      mark: 'fill',
      color,
      label: label === 'Merge' ? 'Merge, direct' : label,
    })),
  },
  table: 'parts',
  ...fillShaders(/* glsl */ `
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
  bool isCoded = field(${PartField.MergeIndex}) < 0 && !isDirect(block) && !isDirectByTool;
  return vec4(isCoded ? ${glslColor(COLORS.Inter)} : ${glslColor(COLORS.Merge)}, 1.0);
}`),
};
