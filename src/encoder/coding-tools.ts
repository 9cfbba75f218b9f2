// What the encoder's options and experimental tools ask for, and which of them go together.

import { listed } from '../base/wording.js';
import type { Size } from '../blocks/explanation.js';
import type { BandwidthPromise } from '../codecs/hevc/syntax/bandwidth-promise.js';
import { TOOLS } from './tool-table.js';
import type { ToolDefinition } from './tool-table.js';

export { TOOLS };
export type { ToolDefinition };

type Switch = 'off' | 'on';

/** What the `--tool` options ask for. What is off is `false` or `null`. */
export interface CodingTools {
  adaptiveQp: 'variance' | 'cost' | null;
  /** The side of a quantization group in luma samples: 8, 16, 32 or 64. */
  qpGroup: number;
  wpp: boolean;
  /** Columns and rows; 1x1 without tiles. */
  tiles: Size;
  slices: number;
  dependentSlices: boolean;
  /** `row` is the standard's way. */
  qpRestart: 'none' | 'segment' | 'row';
  /** `null` takes the largest that leaves room for the tiles and slices. */
  ctb: 16 | 32 | 64 | 'auto' | null;
  deblocking: Switch;
  sao: Switch;
  temporalMv: Switch;
  amp: Switch;
  fractionalMv: Switch;
  /** `null` leaves it to the number of B frames. */
  bFrames: Switch | null;
  intraInP: Switch;
  partitionRefine: boolean;
  bestFieldFirst: boolean;
  bandwidth: 'round' | 'forbid' | 'chroma-uni' | 'decoder-round' | null;
  /** The largest bi-predicted part that `bandwidth` restricts. */
  bandwidthSize: Size;
  /** The largest uni-predicted part that `bandwidth` restricts. */
  bandwidthUniSize: Size | null;
  bandwidthRule: 'both-fractional' | 'any-fractional' | 'all';
  chromaList: 0 | 1;
  chromaUni: 'merged' | 'all';
  smallBi: Switch;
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

const NO_TOOLS: CodingTools = {
  adaptiveQp: null,
  qpGroup: 32,
  wpp: false,
  tiles: { width: 1, height: 1 },
  slices: 1,
  dependentSlices: false,
  qpRestart: 'row',
  ctb: null,
  deblocking: 'on',
  sao: 'on',
  temporalMv: 'on',
  amp: 'on',
  fractionalMv: 'on',
  bFrames: null,
  intraInP: 'on',
  partitionRefine: false,
  bestFieldFirst: false,
  bandwidth: null,
  bandwidthSize: { width: 8, height: 8 },
  bandwidthUniSize: null,
  bandwidthRule: 'both-fractional',
  chromaList: 0,
  chromaUni: 'all',
  smallBi: 'off',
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

/** Pairs that do not go together, each a name or `name=value`, and why. */
const CONFLICTS = [
  ['deblocking=off', 'direct-deblock', 'there is no filter to strengthen'],
  ['fractional-mv=off', 'direct-p', 'direct blocks derive fractional vectors'],
  ['fractional-mv=off', 'direct-b', 'direct blocks derive fractional vectors'],
  ['ctb=16', 'qp-group=32', 'a group lies within one tree unit'],
  ['ctb=16', 'qp-group=64', 'a group lies within one tree unit'],
  ['ctb=32', 'qp-group=64', 'a group lies within one tree unit'],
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
    if (spelledOut(tool, earlier) !== spelledOut(tool, option)) {
      throw new OptionError(`${earlier} conflicts with ${option}; choose one.`);
    }
    given.set(tool, option);
    Object.assign(tools, readValue(tool, value ?? tool.bare));
  }
  checkTogether(given);
  if (tools.belowLeft === 'off' && tools.merge !== 'standard' && !tools.mvCandidates) {
    throw new OptionError(`below-left=off conflicts with merge=${tools.merge}, which has no below-left candidate.`);
  }
  // A.3: only the high throughput profiles and ours have both.
  if (tools.wpp && tools.tiles.width * tools.tiles.height > 1 && !isExperimental(tools)) {
    throw new OptionError("wpp conflicts with tiles: HEVC's main profiles allow only one of them.");
  }
  return tools;
}

function spelledOut({ name, bare }: ToolDefinition, option: string): string {
  return bare && option === name ? `${name}=${bare}` : option;
}

/** `given` has each tool's option as it was written. */
function checkTogether(given: Map<ToolDefinition, string>): void {
  const find = (wanted: string): string | undefined =>
    [...given].find(([{ name }, option]) => name === wanted || option === wanted)?.[1];
  for (const [{ name, needs, wordNeeds }, option] of given) {
    if (needs && !needs.some(find)) throw new OptionError(`${option} needs ${listed(needs, 'or')}.`);
    const missing = wordNeeds?.[option.slice(name.length + 1)]?.filter((need) => !find(need)) ?? [];
    if (missing.length > 0) throw new OptionError(`${option} needs ${listed(missing, 'and')}.`);
  }
  for (const [first, second, reason] of CONFLICTS) {
    if (find(first) && find(second)) throw new OptionError(`${find(first)} conflicts with ${find(second)}: ${reason}.`);
  }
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
    tools.bandwidth === 'decoder-round',
    tools.chromaList === 1,
    tools.chromaUni === 'merged',
    tools.smallBi === 'on',
    tools.qpRestart !== 'row',
  ].some(Boolean);
}

/** What the encoder promises in an SEI. The other `bandwidth` methods are in the SPS, and the decoder applies them. */
export function promiseOf(tools: CodingTools): BandwidthPromise | undefined {
  const { bandwidth: method, bandwidthRule: rule, bandwidthSize: biSize, bandwidthUniSize: uniSize } = tools;
  return method === 'round' || method === 'forbid' ? { method, rule, biSize, uniSize } : undefined;
}

/** Whether units may send a QP. With `qp-restart=none` they may even if none does, or no row would have to wait. */
export function hasQpDeltas({ adaptiveQp, qpRestart }: CodingTools): boolean {
  return adaptiveQp !== null || qpRestart === 'none';
}

/** Each `NAME=VALUE` that makes a stream experimental. */
export const EXPERIMENTAL_OPTIONS = TOOLS.flatMap(({ name, words = [], read }) =>
  words.filter((word) => isExperimental({ ...NO_TOOLS, ...read(word) })).map((word) => `${name}=${word}`),
);

/** Whether this value of a tool is experimental. */
export function isExperimentalOption({ name }: ToolDefinition, value: string): boolean {
  return EXPERIMENTAL_OPTIONS.includes(`${name}=${value}`);
}
