import type { Block, BlockData } from '../blocks/block-data.js';
import type { CodingTools } from '../encoder/coding-tools.js';
import type { EncodingStatistics } from '../encoder/encoder-types.js';

/** How often a tool was chosen: in `count` of `total` of the things that `of` names. */
export interface Usage {
  tool: string;
  count: number;
  total: number;
  of: 'inter parts' | 'blocks' | 'frames';
}

/** Direct P's fourth mode, whether it is sent as a merge or as a vector. */
function isZeroMotionCopy({ parts: [{ l0, tools }, other], transforms }: Block): boolean {
  const isStill = l0?.refIndex === 0 && l0.mv.every((component) => component === 0);
  return isStill && !other && !tools?.includes('direct') && !transforms.some(({ coded }) => coded);
}

/** Counts the choices of one encode: from the decoded stream where it shows them, and else from the encoder. */
export class UsageTally {
  readonly #tools: CodingTools;
  readonly #counts = new Map<string, number>();
  #firstFieldPoc: number | undefined;

  constructor(tools: CodingTools) {
    this.#tools = tools;
  }

  /** In coding order. */
  addEncoded({ poc, counts }: EncodingStatistics): void {
    for (const name of ['refined', 'qpDeltas']) this.#add(name, counts[name]);
    this.#add('sent rounded', counts.rounded);
    if (!this.#tools.bestFieldFirst) return;
    if (this.#firstFieldPoc !== undefined) {
      this.#add('frames');
      if (poc < this.#firstFieldPoc) this.#add('swapped');
    }
    this.#firstFieldPoc = this.#firstFieldPoc === undefined ? poc : undefined;
  }

  addDecoded(picture: BlockData): void {
    for (const block of picture) {
      const { mode, parts } = block;
      if (picture.type === 'P' && isZeroMotionCopy(block)) this.#add('copies');
      if (parts[0].tools?.includes('direct')) this.#add(`direct in ${picture.type}`, parts.length);
      this.#add('blocks');
      if (mode !== 'intra') this.#add('inter parts', parts.length);
      for (const name of parts.flatMap((part) => part.tools ?? [])) this.#add(name);
    }
  }

  /** What is no choice, such as wavefronts or a filter that is off, has no entry. */
  get usage(): Usage[] {
    const { adaptiveQp, partitionRefine, bestFieldFirst, bandwidth, mvCandidates, mvImplicit, directP } = this.#tools;
    const { smallBi, merge, directB, directHypotheses, directRuns, directDeblock } = this.#tools;
    const rows: [isOn: unknown, tool: string, counted: string, of: Usage['of']][] = [
      [adaptiveQp, 'adaptive-qp', 'qpDeltas', 'blocks'],
      [partitionRefine, 'partition-refine', 'refined', 'blocks'],
      [bestFieldFirst, 'best-field-first', 'swapped', 'frames'],
      [bandwidth === 'round', 'bandwidth=round', 'sent rounded', 'inter parts'],
      [bandwidth === 'decoder-round', 'bandwidth=decoder-round', 'rounded', 'inter parts'],
      [smallBi === 'on', 'small-bi=on', 'small-bi', 'inter parts'],
      [bandwidth === 'chroma-uni', 'bandwidth=chroma-uni', 'chroma-uni', 'inter parts'],
      [merge === 'median', 'merge=median', 'median', 'inter parts'],
      [merge === 'zero', 'merge=zero', 'zero', 'inter parts'],
      [mvCandidates, `mv-candidates=${mvCandidates}`, 'candidates', 'inter parts'],
      [mvImplicit && mvImplicit !== 'template', 'mv-implicit=median', 'median', 'inter parts'],
      [mvImplicit && mvImplicit !== 'median', 'mv-implicit=template', 'template', 'inter parts'],
      [directP, `direct-p=${directP}`, 'direct in P', 'inter parts'],
      [directP && merge !== 'zero', 'zero-motion copy', 'copies', 'inter parts'],
      [directB, `direct-b=${directB}`, 'direct in B', 'inter parts'],
      [directHypotheses, `direct-hypotheses=${directHypotheses}`, 'hypothesis', 'inter parts'],
      [directRuns, 'direct-runs', 'run', 'inter parts'],
      [directDeblock, 'direct-deblock=strong', 'strong-deblock', 'inter parts'],
    ];
    const countOf = (name: string): number => this.#counts.get(name) ?? 0;
    return rows
      .filter(([isOn]) => isOn)
      .map(([, tool, counted, of]) => ({ tool, count: countOf(counted), total: countOf(of), of }));
  }

  #add(name: string, count = 1): void {
    this.#counts.set(name, (this.#counts.get(name) ?? 0) + count);
  }
}
