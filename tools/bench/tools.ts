// What each family of methods is worth against its predecessor: the table of docs/lab.md.

import { parseArgs } from 'node:util';
import { compareTools } from '../../src/lab/comparison.js';
import type { Comparison } from '../../src/lab/comparison.js';
import { openExcerpt } from '../../src/lab/experiment.js';
import { FAMILIES } from '../../src/lab/families.js';
import { briefOf, figuresOf, MEASURES, signedPercent } from '../../src/lab/figures.js';
import { planOf } from '../../src/lab/plan.js';
import { clipText } from '../../src/lab/summary.js';
import { labWorkers } from '../support/lab-workers.js';
import { printMarkdown, streamOfClip } from './support/encoder-clips.js';

const USAGE = 'npm run bench -- tools [FOLDER] [--frames N] [--clip NAME] [--filter REGEX]';

const CLIPS = [
  { name: 'horses', longestSide: 416, count: 17 },
  { name: 'basketball', longestSide: 832, count: 9 },
  { name: 'terrace', longestSide: 1280, count: 9 },
] as const;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { frames: { type: 'string' }, clip: { type: 'string' }, filter: { type: 'string', default: '' } },
});
const families = FAMILIES.filter(({ name }) => new RegExp(values.filter).test(name));
const clips = CLIPS.filter(({ name }) => name === (values.clip ?? name));
if (positionals.length > 1 || families.length === 0 || clips.length === 0) {
  const [familyNames, clipNames] = [FAMILIES, CLIPS].map((list) => list.map(({ name }) => name).join(', '));
  console.error(`${USAGE}\nThe filter chooses among ${familyNames}. The clips are ${clipNames}.`);
  process.exit(2);
}

const streams = await Promise.all(clips.map(({ name }) => streamOfClip(positionals[0], name)));

async function onAllClips(family: string): Promise<Comparison[]> {
  const comparisons = [];
  for (const [index, { name, longestSide, count }] of clips.entries()) {
    console.error(`${family} on ${name}`);
    const frames = { start: 0, end: Number(values.frames ?? count) };
    const clip = await openExcerpt(streams[index], { frames, longestSide });
    comparisons.push(await compareTools(clip, planOf({ family }), labWorkers()).finally(() => clip.close()));
  }
  return comparisons;
}

const rows: string[][] = [];
let heads: string[] = [];
for (const { name, title, purpose } of families) {
  const comparisons = await onAllClips(name);
  heads = comparisons.map(({ clip }, index) => `${clips[index].name}, ${clipText(clip)}`);
  rows.push([title, 'BD-rate', ...comparisons.map(({ bdRate }) => signedPercent(bdRate.y))]);
  for (const key of MEASURES[purpose]) {
    const figures = comparisons.flatMap(figuresOf).filter((figure) => figure.key === key);
    if (figures.length > 0) rows.push(['', figures[0].name, ...figures.map(briefOf)]);
  }
}
printMarkdown([['Family', 'Measure', ...heads], ...rows]);
