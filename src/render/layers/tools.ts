import { PartField, PartTool } from '../../blocks/layout.js';
import { glslColor } from './glsl.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY, fillShaders } from './shapes.js';

/** A part with two tools shows the earlier. */
const TOOLS = [
  { tool: PartTool.ChromaUni, label: 'Chroma-uni', color: '#f06fa6' },
  { tool: PartTool.Rounded, label: 'Rounded', color: '#9b51e0' },
  { tool: PartTool.SmallBi, label: 'Small bi', color: '#a3001e' },
  { tool: PartTool.Hypothesis, label: 'Hypothesis', color: '#19d3e6' },
  { tool: PartTool.Run, label: 'Run', color: '#9be564' },
  { tool: PartTool.StrongDeblock, label: 'Strong', color: '#0a5238' },
  { tool: PartTool.Direct, label: 'Direct', color: '#129c72' },
  { tool: PartTool.Candidates, label: 'Candidates', color: '#2f4bff' },
  { tool: PartTool.Median, label: 'Median', color: '#ffd23f' },
  { tool: PartTool.Template, label: 'Template', color: '#f2541b' },
  { tool: PartTool.Zero, label: 'Zero', color: '#7a4a21' },
];

const CHOICES = TOOLS.map(({ tool, color }) => `if ((tools & ${tool}) != 0) return vec4(${glslColor(color)}, 1.0);`);

export const tools: Layer = {
  name: 'tools',
  key: 'x',
  kind: 'fill',
  opacity: FILL_OPACITY,
  legend: {
    kind: 'key',
    title: 'Experimental tools',
    description: 'The parts that use a tool of the lab. A standard stream has none.',
    entries: TOOLS.map(({ label, color }) => ({ mark: 'fill', color, label })),
  },
  table: 'parts',
  ...fillShaders(/* glsl */ `
vec4 fill() {
  int tools = max(~field(${PartField.IntraMode}), 0);
  ${CHOICES.join('\n  ')}
  return vec4(0.0);
}`),
};
