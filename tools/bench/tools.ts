// What each tool of the encoder gains or costs: the table of docs/lab.md.

import { parseArgs } from 'node:util';
import { codingOf } from '../../src/encoder/settings.js';
import { bdRatesOf, COMPARED_QPS } from '../../src/lab/comparison.js';
import { FOLDS, shareOf, signedPercent, usageOf } from '../../src/lab/summary.js';
import { Trial } from '../../src/lab/trial.js';
import type { Measurement } from '../../src/lab/trial.js';
import { FORMAT, interlaced, naturalClips, printMarkdown } from './support/encoder-clips.js';
import type { BenchFrame } from './support/encoder-clips.js';

const USAGE = 'npm run bench -- tools [FOLDER] [--frames N] [--clip NAME] [--filter REGEX]';
/** Every anchor measures the small parts of this size, so that one serves all rows. */
const BANDWIDTH_SIZE = 'bandwidth-size=16x16';
const ROWS = [
  'adaptive-qp',
  'wpp',
  'tiles=1x2',
  'slices=4',
  'dependent-slices',
  'partition-refine',
  'best-field-first',
  ...['round', 'forbid', 'chroma-uni'].map((method) => `bandwidth=${method} ${BANDWIDTH_SIZE}`),
  'mv-candidates=reduced',
  'mv-candidates=full',
  ...['median', 'template', 'both'].map((method) => `mv-implicit=${method}`),
  ...['depth', 'slice', 'skip'].map((mode) => `mv-implicit=both mv-mode=${mode}`),
  ...['copy', 'enhanced', 'acceleration', 'pixel'].map((method) => `direct-p=${method}`),
  ...['never', '24'].map((rule) => `direct-p=copy direct-residual=${rule}`),
];

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    frames: { type: 'string', default: '17' },
    clip: { type: 'string' },
    filter: { type: 'string', default: '' },
  },
});
if (positionals.length > 1) {
  console.error(USAGE);
  process.exit(2);
}

type Structure = Pick<ReturnType<typeof codingOf>, 'bFrames' | 'fields'>;

async function measure(frames: BenchFrame[], { bFrames, fields }: Structure, tools: string[]): Promise<Measurement[]> {
  const measurements: Measurement[] = [];
  for (const qp of COMPARED_QPS) {
    const config = { codec: 'hvc1', ...FORMAT, qp, bFrames, fields: fields ?? undefined, tools };
    const trial = new Trial(config, ['bandwidth=round', BANDWIDTH_SIZE], () => {});
    for (const frame of fields ? interlaced(frames) : frames) await trial.encode(frame);
    measurements.push(await trial.finish());
    trial.close();
  }
  return measurements;
}

const chosen = ROWS.filter((row) => new RegExp(values.filter).test(row));
if (chosen.length === 0) {
  console.error(`No row matches the filter. The rows are:\n${ROWS.join('\n')}`);
  process.exit(2);
}

const clips = await naturalClips(positionals[0], Number(values.frames), values.clip);
/** By structure, and then by clip. */
const anchors = new Map<string, Measurement[][]>();

async function onAllClips(structure: Structure, tools: string[]): Promise<Measurement[][]> {
  const byClip = [];
  for (const frames of clips.values()) byClip.push(await measure(frames, structure, tools));
  return byClip;
}

async function rowOf(options: string): Promise<string[]> {
  const tools = options.split(' ');
  const coding = codingOf({ tools });
  const key = `${coding.bFrames} ${coding.fields}`;
  if (!anchors.has(key)) anchors.set(key, await onAllClips(coding, []));
  const [anchor, test] = [anchors.get(key)!, await onAllClips(coding, tools)];
  const rates = test.map((curve, clip) => bdRatesOf(anchor[clip], curve).y ?? NaN);
  const mean = rates.reduce((sum, rate) => sum + rate) / rates.length;
  const change = (fold: (side: Measurement[]) => number): number => 100 * (fold(test.flat()) / fold(anchor.flat()) - 1);
  const smallParts = [FOLDS.smallPartTraffic, FOLDS.smallPartKilosamples].map(change);
  if (coding.tools.bandwidth && !smallParts.every((percent) => percent < 0)) {
    console.error(`${options} does not lower the traffic of the parts that it restricts.`);
    process.exitCode = 1;
  }
  return [
    `\`${options.replace(` ${BANDWIDTH_SIZE}`, '')}\``,
    ...rates.map((rate) => signedPercent(rate)),
    `${signedPercent(mean)} ${Math.abs(mean) < 0.05 ? 'even' : mean < 0 ? 'gains' : 'loses'}`,
    usageOf(test.flat())
      .map(shareOf)
      .join(' + ')
      .replace(/ of inter parts(?= \+)/, ''),
    ...[FOLDS.motionKilobits, FOLDS.meanTraffic, FOLDS.worstTraffic].map((fold) => signedPercent(change(fold), 0)),
    coding.tools.bandwidth ? signedPercent(smallParts[0], 0) : '',
  ];
}

const rows = [['Tool', ...clips.keys(), 'Mean', 'Chosen in', 'Motion bits', 'Traffic', 'Worst case', 'Small parts']];
for (const options of chosen) {
  rows.push(await rowOf(options));
  console.error(rows.at(-1)!.join('  '));
}
printMarkdown(rows);
