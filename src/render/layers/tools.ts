import { PartField, PartTool } from '../../blocks/layout.js';
import { keyOf, kindShaders } from './fills.js';
import type { Layer } from './layer.js';
import { FILL_OPACITY } from './shapes.js';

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
].map((kind) => ({ ...kind, test: `(max(~field(${PartField.IntraMode}), 0) & ${kind.tool}) != 0` }));

export const tools: Layer = {
  name: 'tools',
  kind: 'fill',
  opacity: FILL_OPACITY,
  // The lab's tools are not among those that a codec lists.
  suits: ({ codingTools }) => !codingTools,
  legend: keyOf('Experimental tools', 'The parts that use a tool of the lab. A standard stream has none.', TOOLS),
  table: 'parts',
  ...kindShaders(TOOLS),
};
