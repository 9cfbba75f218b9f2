// The encoder's options and experimental tools: one table, from which the command line, the API and the lab page read.

import type { Size } from '../blocks/explanation.js';
import type { CodingTools } from './coding-tools.js';

/** One row of the table. */
export interface ToolDefinition {
  name: string;
  summary: string;
  /** The words that it takes, or the form of its value. Absent for a switch. */
  words?: readonly string[];
  form?: string;
  /** The word that the name alone stands for. */
  bare?: string;
  /** The value that it has when a tool that it qualifies is on, or else a good one to try. */
  suggested?: string;
  /** It does nothing without one of these, each a name or `name=value`. */
  needs?: readonly string[];
  /** Some words do nothing without all of these tools. */
  wordNeeds?: Readonly<Record<string, readonly string[]>>;
  /** Gives `undefined` for a value that it does not take. */
  read(value: string): Partial<CodingTools> | undefined;
}

type Reader = Pick<ToolDefinition, 'words' | 'form' | 'read'>;

function flag(key: keyof CodingTools): Reader {
  return { read: () => ({ [key]: true }) };
}

function oneOf<Key extends keyof CodingTools>(key: Key, ...values: CodingTools[Key][]): Reader {
  const words = values.map(String);
  return { words, read: (text) => (words.includes(text) ? { [key]: values[words.indexOf(text)] } : undefined) };
}

/** Takes `on` as well, so that a tool can undo an anchor's switch. */
function offOrOn(key: keyof CodingTools): Reader {
  return oneOf(key, 'off', 'on');
}

function wholeNumber(text: string, min: number, max: number): number | undefined {
  return /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max ? Number(text) : undefined;
}

function pair(key: keyof CodingTools, form: string, min: number, max: Size): Reader {
  const read = (text: string): Partial<CodingTools> | undefined => {
    const [, first = '', second = ''] = /^(\d+)x(\d+)$/.exec(text) ?? [];
    const [width, height] = [wholeNumber(first, min, max.width), wholeNumber(second, min, max.height)];
    return width && height ? { [key]: { width, height } } : undefined;
  };
  return { form: `${form}, from ${min}x${min} to ${max.width}x${max.height}`, read };
}

const LARGEST_PART: Size = { width: 64, height: 64 };
/** The limits of the highest level (Table A.8). */
const MOST_TILES: Size = { width: 20, height: 22 };
const MOST_SLICES = 600;
const RESTRICTING_METHODS = ['bandwidth=round', 'bandwidth=forbid', 'bandwidth=decoder-round'];
const DIRECT_TOOLS = ['direct-p', 'direct-b'];

export const TOOLS: readonly ToolDefinition[] = [
  {
    name: 'adaptive-qp',
    summary: 'A QP for each quantization group',
    ...oneOf('adaptiveQp', 'variance', 'cost'),
    bare: 'variance',
  },
  {
    name: 'qp-group',
    summary: 'The side of a quantization group',
    ...oneOf('qpGroup', 8, 16, 32, 64),
    suggested: '32',
    needs: ['adaptive-qp'],
  },
  { name: 'wpp', summary: 'Rows that decode as a wavefront', ...flag('wpp') },
  {
    name: 'tiles',
    summary: 'Columns and rows of tiles',
    ...pair('tiles', 'CxR', 1, MOST_TILES),
    suggested: '1x2',
  },
  {
    name: 'slices',
    summary: 'Slices in each picture',
    form: `N, from 1 to ${MOST_SLICES}`,
    suggested: '2',
    read: (text) => (wholeNumber(text, 1, MOST_SLICES) ? { slices: Number(text) } : undefined),
  },
  { name: 'dependent-slices', summary: 'A slice segment for each row or tile', ...flag('dependentSlices') },
  {
    name: 'qp-restart',
    summary: 'Where QP prediction starts from the slice QP',
    ...oneOf('qpRestart', 'none', 'segment', 'row'),
    wordNeeds: { none: ['wpp'], segment: ['dependent-slices', 'adaptive-qp'] },
  },
  { name: 'ctb', summary: 'The side of a coding tree unit', ...oneOf('ctb', 16, 32, 64, 'auto') },
  { name: 'deblocking', summary: 'The deblocking filter', ...offOrOn('deblocking') },
  { name: 'sao', summary: 'The sample adaptive offset filter', ...offOrOn('sao') },
  { name: 'temporal-mv', summary: 'Vector candidates from another picture', ...offOrOn('temporalMv') },
  { name: 'amp', summary: 'Asymmetric parts', ...offOrOn('amp') },
  { name: 'fractional-mv', summary: 'Vectors in quarter samples', ...offOrOn('fractionalMv') },
  { name: 'b-frames', summary: 'Frames that are predicted from both sides', ...offOrOn('bFrames') },
  { name: 'intra-in-p', summary: 'Intra blocks in P and B pictures', ...offOrOn('intraInP') },
  { name: 'partition-refine', summary: 'Try unsplit what both halves of a split found', ...flag('partitionRefine') },
  { name: 'best-field-first', summary: 'Code fields, the cheaper of each frame first', ...flag('bestFieldFirst') },
  {
    name: 'bandwidth',
    summary: 'Fetch fewer reference samples for small parts',
    ...oneOf('bandwidth', 'round', 'forbid', 'chroma-uni', 'decoder-round'),
  },
  {
    name: 'bandwidth-size',
    summary: 'The largest bi-predicted part to restrict',
    ...pair('bandwidthSize', 'WxH', 4, LARGEST_PART),
    suggested: '8x8',
    needs: ['bandwidth'],
  },
  {
    name: 'bandwidth-uni-size',
    summary: 'The largest uni-predicted part to restrict',
    ...pair('bandwidthUniSize', 'WxH', 4, LARGEST_PART),
    suggested: '8x8',
    needs: RESTRICTING_METHODS,
  },
  {
    name: 'bandwidth-rule',
    summary: 'Which small bi-predicted parts are restricted',
    ...oneOf('bandwidthRule', 'both-fractional', 'any-fractional', 'all'),
    suggested: 'any-fractional',
    needs: RESTRICTING_METHODS,
  },
  {
    name: 'chroma-list',
    summary: 'The list that chroma keeps',
    ...oneOf('chromaList', 0, 1),
    suggested: '1',
    needs: ['bandwidth=chroma-uni'],
  },
  {
    name: 'chroma-uni',
    summary: 'Which small parts take chroma from one list',
    ...oneOf('chromaUni', 'merged', 'all'),
    needs: ['bandwidth=chroma-uni'],
  },
  { name: 'small-bi', summary: 'Bi-prediction for 8x4 and 4x8 parts', ...oneOf('smallBi', 'on', 'off') },
  {
    name: 'merge',
    summary: 'Skip by a median or by zero motion, with no index',
    ...oneOf('merge', 'median', 'zero', 'standard'),
  },
  { name: 'below-left', summary: 'The below-left block as a candidate', ...oneOf('belowLeft', 'off', 'on') },
  {
    name: 'mv-candidates',
    summary: 'Predict vectors from a larger set, by index',
    ...oneOf('mvCandidates', 'reduced', 'full', 'five'),
  },
  {
    name: 'mv-implicit',
    summary: 'Predict vectors with no index',
    ...oneOf('mvImplicit', 'median', 'template', 'both'),
  },
  {
    name: 'mv-mode',
    summary: 'How explicit or implicit is chosen',
    ...oneOf('mvMode', 'block', 'depth', 'slice', 'skip'),
    needs: ['mv-implicit'],
  },
  {
    name: 'direct-p',
    summary: 'P blocks that send no motion',
    ...oneOf('directP', 'copy', 'enhanced', 'acceleration', 'pixel'),
  },
  { name: 'direct-b', summary: 'B blocks that send no motion', ...oneOf('directB', 'copy', 'pixel') },
  {
    name: 'direct-residual',
    summary: 'When direct blocks may have a residual',
    form: 'always, never, or the QP below which they may',
    suggested: '24',
    needs: DIRECT_TOOLS,
    read: (text) => {
      const directResidual = text === 'always' || text === 'never' ? text : wholeNumber(text, 0, 51);
      return directResidual === undefined ? undefined : { directResidual };
    },
  },
  {
    name: 'direct-hypotheses',
    summary: 'Average direct blocks with a second prediction',
    ...oneOf('directHypotheses', 'coded', 'spatial'),
    needs: DIRECT_TOOLS,
  },
  { name: 'direct-runs', summary: 'Send direct blocks as run lengths', ...flag('directRuns'), needs: DIRECT_TOOLS },
  {
    name: 'direct-deblock',
    summary: 'Filter the edges of skipped direct blocks',
    ...oneOf('directDeblock', 'strong'),
    needs: DIRECT_TOOLS,
  },
  {
    name: 'direct-first',
    summary: 'End the search where direct is good enough',
    ...oneOf('directFirst', 'off', 'on'),
    needs: DIRECT_TOOLS,
  },
];
