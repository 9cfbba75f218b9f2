// The encoder's options and experimental tools: one table, from which the command line, the API and the lab page read.

import { listed } from '../base/wording.js';
import type { Size } from '../blocks/explanation.js';

/** What the `--tool` options ask for. What is off is `false` or `null`. */
export interface CodingTools {
  adaptiveQp: boolean;
  /** The side of a quantization group in luma samples: 8, 16, 32 or 64. */
  qpGroup: number;
  wpp: boolean;
  /** Columns and rows; 1x1 without tiles. */
  tiles: Size;
  slices: number;
  dependentSlices: boolean;
  partitionRefine: boolean;
  bestFieldFirst: boolean;
  bandwidth: 'round' | 'forbid' | 'chroma-uni' | null;
  /** The largest bi-predicted part that `bandwidth` restricts. */
  bandwidthSize: Size;
  /** The largest uni-predicted part that `round` and `forbid` restrict. */
  bandwidthUniSize: Size | null;
  merge: 'median' | 'zero' | 'standard';
  belowLeft: 'off' | 'on';
  mvCandidates: 'reduced' | 'full' | 'five' | null;
  mvImplicit: 'median' | 'template' | 'both' | null;
  /** Counts only with `mvImplicit`. */
  mvMode: 'block' | 'depth' | 'slice' | 'skip';
  directP: 'copy' | 'enhanced' | 'acceleration' | 'pixel' | null;
  directB: 'copy' | 'pixel' | null;
  /** A number is the QP below which a residual is sent. */
  directResidual: 'always' | 'never' | number;
  directHypotheses: 'coded' | 'spatial' | null;
  directRuns: boolean;
  directDeblock: 'strong' | null;
  /** Whether a direct unit that is good enough ends the search for motion. */
  directFirst: 'off' | 'on';
}

/** A tool that is unknown, has a wrong value, or conflicts with another option. The message names them. */
export class OptionError extends TypeError {}

/** One row of the table. */
export interface ToolDefinition {
  name: string;
  summary: string;
  /** The words that it takes, or the form of its value. Absent for a switch. */
  words?: readonly string[];
  form?: string;
  /** The value that it has when a tool that it qualifies is on, or else a good one to try. */
  suggested?: string;
  /** It does nothing without one of these, each a name or `name=value`. */
  needs?: readonly string[];
  /** Gives `undefined` for a value that it does not take. */
  read(value: string): Partial<CodingTools> | undefined;
}

const NO_TOOLS: CodingTools = {
  adaptiveQp: false,
  qpGroup: 32,
  wpp: false,
  tiles: { width: 1, height: 1 },
  slices: 1,
  dependentSlices: false,
  partitionRefine: false,
  bestFieldFirst: false,
  bandwidth: null,
  bandwidthSize: { width: 8, height: 8 },
  bandwidthUniSize: null,
  merge: 'standard',
  belowLeft: 'on',
  mvCandidates: null,
  mvImplicit: null,
  mvMode: 'block',
  directP: null,
  directB: null,
  directResidual: 'always',
  directHypotheses: null,
  directRuns: false,
  directDeblock: null,
  directFirst: 'on',
};

type Reader = Pick<ToolDefinition, 'words' | 'form' | 'read'>;

function flag(key: keyof CodingTools): Reader {
  return { read: () => ({ [key]: true }) };
}

function oneOf<Key extends keyof CodingTools>(key: Key, ...values: CodingTools[Key][]): Reader {
  const words = values.map(String);
  return { words, read: (text) => (words.includes(text) ? { [key]: values[words.indexOf(text)] } : undefined) };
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
const DIRECT_TOOLS = ['direct-p', 'direct-b'];

export const TOOLS: readonly ToolDefinition[] = [
  { name: 'adaptive-qp', summary: 'A QP for each quantization group', ...flag('adaptiveQp') },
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
  { name: 'partition-refine', summary: 'Try unsplit what both halves of a split found', ...flag('partitionRefine') },
  { name: 'best-field-first', summary: 'Code fields, the cheaper of each frame first', ...flag('bestFieldFirst') },
  {
    name: 'bandwidth',
    summary: 'Fetch fewer reference samples for small parts',
    ...oneOf('bandwidth', 'round', 'forbid', 'chroma-uni'),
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
    needs: ['bandwidth=round', 'bandwidth=forbid'],
  },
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

/** Reads options of the form `NAME` or `NAME=VALUE`. Throws an `OptionError`. */
export function parseTools(options: readonly string[]): CodingTools {
  const tools = { ...NO_TOOLS };
  const given = new Map<ToolDefinition, string>();
  for (const option of options) {
    const [name, value] = option.split(/=(.*)/s);
    const tool = TOOLS.find((known) => known.name === name);
    if (!tool) {
      const names = TOOLS.map((known) => known.name);
      throw new OptionError(`"${name}" is not a tool; there are ${listed(names, 'and')}.`);
    }
    const earlier = given.get(tool) ?? option;
    if (earlier !== option) throw new OptionError(`${earlier} conflicts with ${option}; choose one.`);
    given.set(tool, option);
    Object.assign(tools, readValue(tool, value));
  }
  const present = new Set([...given].flatMap(([{ name }, option]) => [name, option]));
  for (const [{ needs }, option] of given) {
    if (needs && !needs.some((need) => present.has(need))) {
      throw new OptionError(`${option} needs ${listed(needs, 'or')}.`);
    }
  }
  if (tools.belowLeft === 'off' && tools.merge !== 'standard' && !tools.mvCandidates) {
    throw new OptionError(`below-left=off conflicts with merge=${tools.merge}, which has no below-left candidate.`);
  }
  // A.3: only the high throughput profiles and ours have both.
  if (tools.wpp && tools.tiles.width * tools.tiles.height > 1 && !isExperimental(tools)) {
    throw new OptionError("wpp conflicts with tiles: HEVC's main profiles allow only one of them.");
  }
  return tools;
}

function readValue({ name, words, form, read }: ToolDefinition, value: string | undefined): Partial<CodingTools> {
  const takes = words ? listed(words, 'or') : form;
  if (!takes && value !== undefined) throw new OptionError(`${name} takes no value, but has "${value}".`);
  if (takes && value === undefined) throw new OptionError(`${name} needs a value: ${takes}.`);
  const fields = read(value ?? '');
  if (!fields) throw new OptionError(`${name} is ${takes}, not "${value}".`);
  return fields;
}

/** Whether the stream needs the extension, which only mv-video decodes. */
export function isExperimental(tools: CodingTools): boolean {
  return [
    tools.merge !== 'standard',
    tools.belowLeft === 'off',
    tools.mvCandidates,
    tools.mvImplicit,
    tools.directP,
    tools.directB,
    tools.bandwidth === 'chroma-uni',
  ].some(Boolean);
}

/** Each `NAME=VALUE` that makes a stream experimental. */
export const EXPERIMENTAL_OPTIONS = TOOLS.flatMap(({ name, words = [], read }) =>
  words.filter((word) => isExperimental({ ...NO_TOOLS, ...read(word) })).map((word) => `${name}=${word}`),
);

/** Whether this value of a tool is experimental. */
export function isExperimentalOption({ name }: ToolDefinition, value: string): boolean {
  return EXPERIMENTAL_OPTIONS.includes(`${name}=${value}`);
}
