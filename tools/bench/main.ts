// Times decoding and export against native ffmpeg, and prints the tables of docs/performance.md. Needs ffmpeg.
// npm run bench -- [FOLDER] [--rows ROW,...] [--ffmpeg PATH] [--codec NAME,...] [--rounds N] [--repeat N] [--no-build]
import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { parse } from 'node:path';
import { parseArgs } from 'node:util';
import { benchClips, codecOf, CODECS, hasEightBits, repeated, scratchPath } from './support/clips.js';
import type { Contender } from './support/contenders.js';
import { commandLine, ffmpegVersion, nativeFfmpeg, parsingAlone } from './support/processes.js';
import { geometricMean, median, printTable, speedRatio, takeTurns } from './support/report.js';
import type { Entrant, Times } from './support/report.js';
import { compileForNode, inNode, openChromium } from './support/runtimes.js';
import { SCALING } from './support/scaling.js';

/** How many times as fast one entrant is as the fastest of some others. */
interface Ratio {
  /** What `--rows` calls it. */
  row: string;
  title: string;
  entrant: string;
  over: string[];
}

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    rows: { type: 'string', default: 'decode,threads,parse,npz,chromium,range,memory,batch' },
    ffmpeg: { type: 'string' },
    codec: { type: 'string', default: CODECS.map(({ name }) => name).join() },
    rounds: { type: 'string', default: '2' },
    repeat: { type: 'string', default: '4' },
    'no-build': { type: 'boolean' },
  },
});
const rows = options.rows.split(',').flatMap((row) => (row === 'peers' ? ['peers-node', 'peers-chromium'] : row));
const rounds = Number(options.rounds);

function fail(message: string): never {
  console.error(message);
  process.exit(2);
}

const natives = ['ffmpeg', ...(options.ffmpeg ? [options.ffmpeg] : [])].map((path) => ({
  path,
  title: `ffmpeg ${ffmpegVersion(path) ?? fail(`The benchmark compares with native ffmpeg, but "${path}" does not run.`)}`,
}));
/** With the codecs that each decodes. ogv.js has only 8 bits. */
const PEERS = { '@ffmpeg/core': ['hevc', 'avc', 'vp9'], '@hevcjs/core': ['hevc'], ogv: ['vp9', 'av1'] };
const PEER_NAMES = Object.keys(PEERS) as (keyof typeof PEERS)[];
const IN_WASM: Record<string, Contender> = {
  'one thread': { decoder: 'mv-video', threads: 1 },
  'two threads': { decoder: 'mv-video', threads: 2 },
  'block data': { decoder: 'mv-video', threads: 1, blocks: true },
  ...Object.fromEntries(PEER_NAMES.map((decoder) => [decoder, { decoder }])),
};

const overNatives = (row: string, title: string): Ratio[] =>
  natives.map((native) => ({ row, title: `${title}, over ${native.title}`, entrant: row, over: [native.path] }));
const RATIOS: Ratio[] = [
  ...overNatives('decode', 'Decoding'),
  ...overNatives('npz', 'To npz at grid 16'),
  { row: 'threads', title: 'Two threads over one', entrant: 'two threads', over: ['decode'] },
  { row: 'parse', title: 'Parsing alone over decoding', entrant: 'parse', over: ['decode'] },
  {
    row: 'chromium',
    title: 'Two threads over one, in Chromium',
    entrant: 'Chromium: two threads',
    over: ['Chromium: one thread'],
  },
  {
    row: 'chromium',
    title: 'Time with block data, in Chromium',
    entrant: 'Chromium: one thread',
    over: ['Chromium: block data'],
  },
  ...['Node', 'Chromium'].map((runtime) => ({
    row: `peers-${runtime.toLowerCase()}`,
    title: `Over the fastest wasm peer, in ${runtime}`,
    entrant: `${runtime}: one thread`,
    over: PEER_NAMES.map((peer) => `${runtime}: ${peer}`),
  })),
];

const known = [...new Set([...RATIOS, ...SCALING].map(({ row }) => row))];
const unknown = rows.find((row) => !known.includes(row));
if (unknown !== undefined) fail(`There is no row "${unknown}". Choose from: ${known.join(', ')}.`);
if (!(rounds >= 1 && Number(options.repeat) >= 1)) fail('--rounds and --repeat are whole numbers from 1 up.');
const ratios = RATIOS.filter(({ row }) => rows.includes(row));
const names = [...new Set(ratios.flatMap(({ entrant, over }) => [...over, entrant]))];

if (!options['no-build'])
  execSync('npm run --silent build -- core && npm run --silent build -- lib', { stdio: [0, 2, 2] });
if (rows.includes('peers-node')) compileForNode();
const lacksPeer = [...PEER_NAMES, 'ogv-1.8'].some((peer) => !existsSync(`tools/bench/peers/node_modules/${peer}`));
if (rows.some((row) => row.startsWith('peers')) && lacksPeer) {
  execSync('npm install --prefix tools/bench/peers --no-package-lock --ignore-scripts', { stdio: ['ignore', 2, 2] });
}
const files = benchClips(positionals[0], options.codec.split(','));
if (files.length === 0) fail('There is no video of that codec to decode.');
const browser = names.some((name) => name.startsWith('Chromium')) ? await openChromium() : undefined;

async function enter(name: string, clip: string): Promise<Entrant> {
  const [runtime, contender] = name.split(': ');
  if (runtime === 'Chromium' && browser) return browser.enter(IN_WASM[contender], clip);
  if (runtime === 'Node') return inNode(IN_WASM[contender], clip);
  if (name === 'decode') return commandLine('decode', clip, '--threads', '1');
  if (name === 'two threads') return commandLine('decode', clip, '--threads', '2');
  if (name === 'parse') return parsingAlone(clip);
  if (name === 'npz')
    return commandLine('blocks', clip, '--threads', '1', '--grid', '16', '-o', scratchPath('out.npz'));
  return nativeFfmpeg(name, clip);
}

async function race(file: string): Promise<Times> {
  const clip = repeated(file, Number(options.repeat));
  const entrants = new Map<string, Entrant>();
  for (const name of names) {
    const peer = PEER_NAMES.find((each) => name.endsWith(each));
    const isAble = !peer || (PEERS[peer].includes(codecOf(file) ?? '') && (peer !== 'ogv' || hasEightBits(file)));
    if (isAble) entrants.set(name, await enter(name, clip));
  }
  const times = await takeTurns(parse(file).name, entrants, rounds);
  for (const [name, each] of times) console.error(`  ${name}: ${median(each).toFixed(0)} ms`);
  return times;
}

const raced = new Map<string, Times>();
try {
  for (const file of ratios.length > 0 ? files : []) raced.set(file, await race(file));
} finally {
  await browser?.close();
}

function figuresOf({ entrant, over }: Ratio, codec?: string): number[] {
  return [...raced]
    .filter(([file]) => codecOf(file) === (codec ?? codecOf(file)))
    .map(([, times]) =>
      Math.min(...over.filter((other) => times.has(other)).map((other) => speedRatio(times, entrant, other))),
    );
}

printTable(
  ['By clip', ...files.map((file) => parse(file).name)],
  ratios.map((ratio) => [ratio.title, ...figuresOf(ratio)]),
);
const codecs = CODECS.filter(({ name }) => files.some((file) => codecOf(file) === name));
printTable(
  ['Ratio', ...codecs.map(({ title }) => title)],
  ratios.map((ratio) => [
    ratio.title,
    ...codecs.map(({ name }) => geometricMean(figuresOf(ratio, name).filter(Number.isFinite))),
  ]),
);
const scaling: (string | number)[][] = [];
for (const { row, measure } of SCALING) if (rows.includes(row)) scaling.push(...(await measure(files, rounds)));
printTable(['As the work grows', 'Ratio', 'Of'], scaling);
