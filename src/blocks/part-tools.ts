import { PartField, PartTool } from './layout.js';

/**
 * An experimental tool at work in a part (docs/extension.md).
 * - `candidates`, `median`, `template`: how its vectors were predicted.
 * - `zero`: it is skipped, which `merge=zero` makes a copy without motion.
 * - `direct`: it sends no motion. With `carried`, the samples of the collocated picture are also moved one by one.
 * - `hypothesis`, `run`, `strong-deblock`: its direct unit is averaged with a second prediction, is covered by the run
 *   length of an earlier unit, or has its border filtered like an intra unit's.
 * - `chroma-uni`: it is bi-predicted, but takes chroma from list 0 alone, or with `chroma-list-1` from list 1.
 * - `rounded`: it is predicted with its vectors rounded to whole samples of each plane.
 * - `small-bi`: it is bi-predicted although it is 8x4 or 4x8.
 */
export type PartToolName =
  | 'candidates'
  | 'median'
  | 'template'
  | 'direct'
  | 'carried'
  | 'chroma-uni'
  | 'zero'
  | 'hypothesis'
  | 'run'
  | 'strong-deblock'
  | 'chroma-list-1'
  | 'rounded'
  | 'small-bi';

const BITS: Record<PartToolName, PartTool> = {
  candidates: PartTool.Candidates,
  median: PartTool.Median,
  template: PartTool.Template,
  direct: PartTool.Direct,
  carried: PartTool.Carried,
  'chroma-uni': PartTool.ChromaUni,
  zero: PartTool.Zero,
  hypothesis: PartTool.Hypothesis,
  run: PartTool.Run,
  'strong-deblock': PartTool.StrongDeblock,
  'chroma-list-1': PartTool.ChromaList1,
  rounded: PartTool.Rounded,
  'small-bi': PartTool.SmallBi,
};

/** Of the row that starts at `at`; `undefined` if there are none. */
export function readPartTools(parts: Int32Array, at: number): PartToolName[] | undefined {
  const tools = ~parts[at + PartField.IntraMode];
  return tools > 0 ? (Object.keys(BITS) as PartToolName[]).filter((name) => tools & BITS[name]) : undefined;
}
