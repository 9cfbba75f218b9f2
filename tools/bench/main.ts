// Times the decoders in Node and Chromium against native ffmpeg and other wasm decoders. Needs ffmpeg.
// npm run bench -- [FOLDER] [--codec hevc|avc] [--rounds N] [--repeat N] [--threads N] [--no-peers] [--no-chromium]
import { execSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { parseArgs } from 'node:util';
import { benchClips, codecOf, repeated } from './support/clips.js';
import type { Contender } from './support/contenders.js';
import { printTable, rate, speedRatio } from './support/report.js';
import type { ClipResults } from './support/report.js';
import { compileForNode, inNode, nativeFfmpeg, openChromium } from './support/runtimes.js';
import type { Entrant } from './support/runtimes.js';

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    codec: { type: 'string' },
    rounds: { type: 'string', default: '5' },
    repeat: { type: 'string', default: '1' },
    threads: { type: 'string', default: '2' },
    'no-peers': { type: 'boolean' },
    'no-chromium': { type: 'boolean' },
  },
});

const NATIVE = 'native ffmpeg';
/** Shows what more threads can gain on this machine. */
const THREADED_NATIVE = `${NATIVE}, ${options.threads} threads`;
const THREADED = `mv-video, ${options.threads} threads`;
const PEERS = ['@ffmpeg/core', '@hevcjs/core'] as const;
const CONTENDERS: [string, Contender][] = [
  ['mv-video, block data', { decoder: 'mv-video', threads: 1, blocks: true }],
  ['mv-video', { decoder: 'mv-video', threads: 1 }],
  [THREADED, { decoder: 'mv-video', threads: Number(options.threads) }],
  ...(options['no-peers'] ? [] : PEERS.map((decoder): [string, Contender] => [decoder, { decoder }])),
];

if (spawnSync('ffmpeg', ['-version']).error) {
  console.error('The benchmark compares with native ffmpeg, which is not on PATH. Install it.');
  process.exit(1);
}
execSync('npm run --silent build -- core', { stdio: 'inherit' });
compileForNode();
if (!options['no-peers'] && !existsSync('tools/bench/peers/node_modules')) {
  execSync('npm install --prefix tools/bench/peers --no-package-lock --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
const files = benchClips(positionals[0]).filter((file) => codecOf(file) === (options.codec ?? codecOf(file)));
if (files.length === 0) {
  console.error('There is no video of that codec to decode.');
  process.exit(1);
}

const browser = options['no-chromium'] ? undefined : await openChromium();

/** The entrants take turns, so that a slow spell of the machine hits them all. The first turn only warms them up. */
async function race(file: string): Promise<ClipResults> {
  const entrants = new Map<string, Entrant>([
    [THREADED_NATIVE, nativeFfmpeg(file, options.threads)],
    [NATIVE, nativeFfmpeg(file, '1')],
  ]);
  const contenders = CONTENDERS.filter(([, { decoder }]) => decoder !== '@hevcjs/core' || codecOf(file) === 'hevc');
  for (const [name, contender] of contenders) entrants.set(`Node: ${name}`, await inNode(contender, file));
  if (browser) {
    for (const [name, contender] of contenders) entrants.set(`Chromium: ${name}`, await browser.enter(contender, file));
  }
  const results: ClipResults = new Map(Array.from(entrants.keys(), (name) => [name, []]));
  for (let round = 0; round <= Number(options.rounds); round++) {
    console.error(`${parse(file).name}: ${round === 0 ? 'warming up' : `round ${round}`}`);
    for (const [name, entrant] of entrants) {
      const measurement = await entrant.measure();
      if (round > 0) results.get(name)!.push(measurement);
    }
  }
  for (const entrant of entrants.values()) await entrant.close();
  return results;
}

function report(clips: Map<string, ClipResults>): void {
  const names = [...[...clips.values()][0].keys()].toSorted();
  printTable(
    'Pictures a second',
    clips,
    names.map((name) => [name, (results) => rate(results, name)]),
  );
  type Row = Parameters<typeof printTable>[2][number];
  const ratio = (title: string, name: string, other: string): Row => [
    title,
    (results) => speedRatio(results, name, other),
  ];
  const ratios = ['Node', 'Chromium'].flatMap((runtime): Row[] => {
    const ours = `${runtime}: mv-video`;
    const overPeers = (results: ClipResults): number[] =>
      PEERS.map((peer) => speedRatio(results, ours, `${runtime}: ${peer}`)).filter(Number.isFinite);
    return [
      ratio(`${runtime}: speed over native ffmpeg`, ours, NATIVE),
      [`${runtime}: speed over the faster peer`, (results) => Math.min(...overPeers(results))],
      ratio(`${runtime}: ${options.threads} threads over one`, `${runtime}: ${THREADED}`, ours),
      ratio(`${runtime}: time with block data`, ours, `${ours}, block data`),
    ];
  });
  ratios.push(ratio(`${NATIVE}: ${options.threads} threads over one`, THREADED_NATIVE, NATIVE));
  printTable('Ratio', clips, ratios, { digits: 2, withMean: true });
  printTable(
    'Peak memory in MB',
    clips,
    names.map((name) => [name, (results) => (results.get(name)![0].peakBytes ?? NaN) / 1e6]),
  );
}

// Each codec has tables and means of its own.
for (const codec of new Set(files.map(codecOf).toSorted().toReversed())) {
  const clips = new Map<string, ClipResults>();
  for (const file of files.filter((each) => codecOf(each) === codec))
    clips.set(parse(file).name, await race(repeated(file, Number(options.repeat))));
  report(clips);
}
await browser?.close();
