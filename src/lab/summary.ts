// A comparison in words, for the command line and the lab page alike.

import { counted } from '../base/wording.js';
import type { Comparison, Structure } from './comparison.js';
import { familyNamed } from './families.js';
import type { Purpose } from './families.js';
import { changeOf, FOLDS } from './measurement.js';
import { nameOf } from './plan.js';
import type { Side } from './plan.js';

/** By the start of a tool's name. The first that fits a tool counts. */
const PURPOSES: [RegExp, Purpose][] = [
  [/^(partition-refine|direct-first)/, 'work'],
  [/^direct-/, 'direct'],
  [/^(mv-|merge|below-left|temporal-mv)/, 'motion'],
  [/^(bandwidth|chroma-|small-bi)/, 'traffic'],
  [/^(wpp|tiles|slices|qp-restart)/, 'waits'],
];

export function purposeOf({ family, tools }: Comparison): Purpose {
  const ofTools = PURPOSES.find(([names]) => tools.some((tool) => names.test(nameOf(tool))));
  return familyNamed(family)?.purpose ?? ofTools?.[1] ?? 'bits';
}

export function sideNamesOf({ family }: Comparison): Record<Side, string> {
  return family ? { anchor: 'Before', test: 'Now' } : { anchor: 'Anchor', test: 'Tools' };
}

/** Such as "direct-p=copy against merge=zero". */
export function matchOf({ tools, sides }: Comparison): string {
  return `${tools.join(' ')} against ${sides.anchor.tools.join(' ') || 'the same encoder without'}`;
}

export function conditionsOf({ clip, sides }: Comparison): string {
  const [anchor, test] = [sides.anchor.structure, sides.test.structure].map(structureText);
  const structure = anchor === test ? test : `${test} (the anchor: ${anchor})`;
  return `${clipText(clip)}, ${structure}`;
}

export function clipText({ width, height, frames }: Comparison['clip']): string {
  return `${width}x${height}, ${counted(frames, 'frame')}`;
}

function structureText({ bFrames, references = 0, keyInterval, fields }: Structure): string {
  const predicted = [bFrames ? counted(bFrames, 'B frame') : 'low-delay P', counted(references, 'reference')];
  return [...(keyInterval === 1 ? ['only key frames'] : predicted), ...(fields ? [`fields, ${fields}`] : [])].join(
    ', ',
  );
}

export function verdictOf({ bdRate: { y } }: Comparison): string {
  if (y === null) return 'The curves cannot be compared: their qualities do not overlap, or do not vary.';
  if (Math.abs(y) < 0.005) return 'The same bits for the same luma quality.';
  return `${y < 0 ? 'A gain' : 'A loss'}: ${Math.abs(y).toFixed(2)}% ${y < 0 ? 'fewer' : 'more'} bits for the same luma quality.`;
}

/** For a family, what changed and what that bought. For other tools, the latter alone. */
export function summaryOf(comparison: Comparison): string[] {
  const family = familyNamed(comparison.family);
  return [...(family ? [family.change] : []), RESULTS[purposeOf(comparison)](comparison)];
}

const RESULTS: Record<Purpose, (comparison: Comparison) => string> = {
  bits: (comparison) => `That took ${rateText(comparison)}, and ${workText(comparison)}.`,
  motion: (comparison) => `That took ${rateText(comparison)}, with ${motionText(comparison)}.`,
  direct: (comparison) =>
    `That took ${rateText(comparison)}, with ${motionText(comparison)} and ${workText(comparison)}.`,
  work: (comparison) => `That took ${workText(comparison)}, and ${rateText(comparison)}.`,
  waits: (comparison) => {
    const chain = moveText(FOLDS.longestChain(comparison.anchor), FOLDS.longestChain(comparison.test), 0);
    return `The longest chain of waits in a picture ${chain} blocks${threadsText(comparison)}, with ${rateText(comparison)}.`;
  },
  traffic: (comparison) => {
    const { anchor, test } = comparison.sides;
    const bound = moveText(anchor.trafficBound, test.trafficBound, 1);
    const observed = amount(changeOf(FOLDS.meanTraffic, comparison), 'fewer');
    return (
      `The most that a decoder may have to read ${bound} samples for each pixel, ` +
      `and this clip read ${observed} samples in all, with ${rateText(comparison)}.`
    );
  },
};

/** Such as "3.1% fewer", to go before a noun. */
function amount(percent: number | null, less: 'less' | 'fewer', digits = 1): string {
  if (percent === null) return 'more';
  const size = Math.abs(percent).toFixed(digits);
  if (Number(size) === 0) return less === 'less' ? 'as much' : 'as many';
  return `${size}% ${percent < 0 ? less : 'more'}`;
}

function moveText(from: number, to: number, digits: number): string {
  const [before, after] = [from, to].map((value) => value.toFixed(digits));
  return before === after ? `stayed at ${after}` : `${to < from ? 'fell' : 'rose'} from ${before} to ${after}`;
}

function rateText({ bdRate: { y } }: Comparison): string {
  return y === null
    ? 'bits that cannot be compared on this clip'
    : `${amount(y, 'fewer', 2)} bits for the same quality`;
}

function motionText(comparison: Comparison): string {
  return `${amount(changeOf(FOLDS.motionKilobits, comparison), 'fewer')} bits spent on motion`;
}

function workText(comparison: Comparison): string {
  return `${amount(changeOf(FOLDS.megaWork, comparison), 'less')} encoding work`;
}

function threadsText({ timeOnThreads }: Comparison): string {
  if (!timeOnThreads) return '';
  const { threads, change } = timeOnThreads;
  const time = change === null ? 'showed no measurable difference' : `took ${amount(change, 'less', 0)} time`;
  return `, and decoding on ${threads} threads ${time}`;
}

/** What `compare --json` writes, and the page saves. Lists of numbers keep to one line. */
export function jsonOf(result: object): string {
  return JSON.stringify(result, null, 2).replaceAll(/\[\n[-\d.,\s]+\]/g, (list) => list.replaceAll(/\s/g, ''));
}

export function reportOf(comparison: Comparison): string {
  return jsonOf({ summary: summaryOf(comparison).join(' '), ...comparison });
}
