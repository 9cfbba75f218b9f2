// Runs the rows of a corpus manifest through the built command line or a browser, and prints the tally.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { parseArgs } from 'node:util';
import { ownCodecs } from '../../src/codecs/registry.js';
import { differenceBetween } from '../support/reporting-decoder.js';
import { Decoders, TIMEOUT_MILLISECONDS } from './corpus/decoders.js';
import { differencesFrom } from './corpus/stated-facts.js';
import type { StatedFacts } from './corpus/stated-facts.js';

const USAGE = `npm run corpus -- [MANIFEST] [--threads N] [--codec NAME] [--set NAME]... [--filter REGEX] [--no-blocks] [--cli FILE] [--browser]

Without MANIFEST, the optional corpus that CONTRIBUTING.md describes is run. Each row is decoded on one thread, decoded
with block data on several, and parsed alone on one. --threads sets all three. With --cli, that program decodes every
row first. A few rows also go as JSON through ../tools/block-digest.mjs, seen from the manifest, if that is there.`;

/** A smaller file gets no process of its own, unless it is there for its container or its messages. */
const SMALL_BYTES = 300_000;
const CONTAINER_SETS = ['real', 'field'];
/** Of each set. */
const JSON_ROWS = 3;
const RELAXED_SIMD = process.versions.node.startsWith('20.') ? ['--experimental-wasm-relaxed-simd'] : [];

interface Row extends StatedFacts {
  file: string;
  set: string;
  codec?: string;
  md5?: string | null;
  /** A word that the message of failing must have. */
  refusal?: string;
  /** The file is damaged, and must say so. */
  warns?: boolean;
  blocks?: Record<string, string>;
}

function refuse(message: string): never {
  console.error(`${message}\n\n${USAGE}`);
  process.exit(2);
}

const OPTIONS = {
  threads: { type: 'string' },
  codec: { type: 'string' },
  set: { type: 'string', multiple: true },
  filter: { type: 'string', default: '' },
  browser: { type: 'boolean' },
  'no-blocks': { type: 'boolean' },
  cli: { type: 'string', default: resolve(import.meta.dirname, '../../dist/lib/src/cli/main.js') },
} as const;

function parseOptions(): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return refuse((error as Error).message);
  }
}

const { values: options, positionals } = parseOptions();
const manifests = positionals[0]
  ? [resolve(process.env.INIT_CWD ?? '.', positionals[0])]
  : ['manifest.json', 'manifest-field.json', 'manifest-av1-vp9.json'].map((name) =>
      resolve(import.meta.dirname, '../../../shared/corpus', name),
    );
const folder = dirname(manifests[0]);
const digestTool = resolve(folder, '../tools/block-digest.mjs');
const pathOf = (row: Row): string => resolve(folder, row.file);
const isOtherCli = options.cli !== OPTIONS.cli.default;
const [firstThreads, severalThreads] = [1, 3].map((count) => Number(options.threads ?? count));

/** Runs a command on the row's file. Gives what `consume` makes of its output, and what it said. */
async function run(
  args: string[],
  row: Row,
  consume: (output: Readable) => Promise<string>,
): Promise<{ result: string; messages: string; hasFailed: boolean }> {
  const threads = args[0] === 'info' ? [] : ['--threads', String(firstThreads)];
  const call = [options.cli, ...args, pathOf(row), ...threads];
  const child = spawn(process.execPath, call, { stdio: ['ignore', 'pipe', 'pipe'], timeout: TIMEOUT_MILLISECONDS });
  const [result, said, [status, signal]] = await Promise.all([
    consume(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { result, messages: signal ? `ended by ${signal}` : said.trim(), hasFailed: status !== 0 };
}

async function md5Of(output: Readable): Promise<string> {
  const hash = createHash('md5');
  for await (const piece of output) hash.update(piece);
  return hash.digest('hex');
}

function digestsOf(output: Readable): Promise<string> {
  const tool = spawn(process.execPath, [digestTool], { stdio: ['pipe', 'pipe', 'ignore'] });
  output.pipe(tool.stdin).on('error', () => output.resume());
  return text(tool.stdout);
}

const passed: Record<string, number> = {
  md5: 0,
  'md5 with threads and block data': 0,
  'picture hashes': 0,
  'block digests': 0,
  'digests of JSON': 0,
  'parsing alone': 0,
};

async function checkPictures(row: Row): Promise<string[]> {
  const { result, messages, hasFailed } = await run(['decode', '-o', '-', '--verify'], row, md5Of);
  if (row.refusal)
    return hasFailed && messages.includes(row.refusal) ? [] : [`is not refused as "${row.refusal}": ${messages}`];
  if (row.warns)
    return hasFailed && /damaged|truncated/.test(messages) ? [] : [`does not tell of its damage: ${messages}`];
  const faults = hasFailed ? [messages.split('\n').at(-1)!] : [];
  const isVerified = /verified \d+ of/.test(messages);
  if (isVerified) passed['picture hashes']++;
  return [...faults, ...checkMd5(row, result)];
}

function checkMd5(row: Row, md5: string): string[] {
  if (md5 === row.md5) passed.md5++;
  else if (row.md5 !== null || !/^\w{32}$/.test(md5)) return [`md5 is ${md5}, not ${row.md5}`];
  return [];
}

async function checkFacts(row: Row): Promise<string[]> {
  // Only this set states its facts as `info` defines them.
  if (row.set !== 'field' || !row.md5) return [];
  const { result, messages, hasFailed } = await run(['info', '--json'], row, text);
  return hasFailed ? [`info: ${messages.split('\n').at(-1)}`] : differencesFrom(row, JSON.parse(result));
}

function checkDigests({ blocks = {} }: Row, digests: Record<string, string> = {}): string[] {
  const wrong = Object.keys(blocks).filter((layer) => digests[layer] !== blocks[layer]);
  return wrong.length > 0 ? [`block digests differ: ${wrong.join(', ')}`] : [];
}

/** What `mv-video blocks` writes must give the same digests as the tables. */
async function checkJson(row: Row): Promise<string[]> {
  const { result, messages, hasFailed } = await run(['blocks'], row, digestsOf);
  const faults = hasFailed ? [messages.split('\n').at(-1) ?? ''] : checkDigests(row, JSON.parse(result || '{}'));
  if (faults.length === 0) passed['digests of JSON']++;
  return faults.map((fault) => `as JSON: ${fault}`);
}

/** In place of `checkPictures`, where a process of its own would take longer than the decoding. */
async function checkSmallRow(row: Row, decoders: Decoders): Promise<string[]> {
  const { md5, hashes, warnings, error } = await decoders.run({
    file: pathOf(row),
    threads: firstThreads,
    takes: 'samples',
  });
  if (error) return [error.message];
  const damage = warnings.find((message) => /damaged|truncated/.test(message));
  if (damage) return [damage];
  if (hashes.includes('mismatch')) return ['a picture hash does not match'];
  if (hashes.includes('match')) passed['picture hashes']++;
  return checkMd5(row, md5);
}

async function checkBlocks(row: Row, decoders: Decoders): Promise<string[]> {
  if (row.refusal || options['no-blocks']) return [];
  const file = pathOf(row);
  const full = await decoders.run({ file, threads: severalThreads, takes: 'both', hasDigests: !!row.blocks });
  if (full.pictures.length === 0) return [`with block data there is no picture (${full.error?.message})`];
  const isSound = row.md5 && !row.warns;
  const difference = differenceBetween(full, await decoders.run({ file, threads: firstThreads, takes: 'blocks' }));
  const faults = {
    'md5 with threads and block data': isSound && (full.md5 === row.md5 ? [] : [`with block data, md5 is ${full.md5}`]),
    'block digests': row.blocks && checkDigests(row, full.digests),
    'parsing alone': difference ? [`parsing alone: ${difference}`] : [],
  };
  for (const [what, found] of Object.entries(faults)) if (found && found.length === 0) passed[what]++;
  return Object.values(faults).flatMap((found) => found || []);
}

for (const manifest of manifests) if (!existsSync(manifest)) refuse(`There is no manifest at ${manifest}.`);
if (!existsSync(options.cli)) refuse(`${options.cli} is missing; run npm run build.`);
// Other codecs play through the browser's decoders, which the command line does not have.
const codecs: (string | undefined)[] = options.codec
  ? [options.codec]
  : [...ownCodecs().map(({ name }) => name), undefined];
const sets = options.set?.flatMap((names) => names.split(','));
const rows = manifests
  .flatMap((manifest) => JSON.parse(readFileSync(manifest, 'utf8')) as Row[])
  .filter(
    (row) =>
      codecs.includes(row.codec) &&
      !(options.browser && row.set === 'field') &&
      (sets?.includes(row.set) ?? true) &&
      new RegExp(options.filter, 'i').test(row.file),
  );
if (rows.length === 0) refuse('No row is selected.');

const browser = options.browser ? await (await import('./corpus/in-browser.js')).linkBrowser() : undefined;
if (browser) console.log(`Open ${browser.url}${options.threads ? `?threads=${options.threads}` : ''} in a browser.`);

const isSmall = (row: Row): boolean =>
  !!row.md5 &&
  !row.warns &&
  !CONTAINER_SETS.includes(row.set) &&
  !isOtherCli &&
  statSync(pathOf(row)).size < SMALL_BYTES;
const rowsAsJson =
  options['no-blocks'] || !existsSync(digestTool)
    ? []
    : [...new Set(rows.map(({ set }) => set))].flatMap((set) =>
        rows
          .filter((row) => row.set === set && row.blocks && (isOtherCli || isSmall(row)))
          .slice(0, isOtherCli ? Infinity : JSON_ROWS),
      );

const failed = new Set<Row>();
/** As with the command line, relaxed SIMD comes first. The second decoding tries the cores without it. */
async function check(row: Row, relaxed: Decoders, plain: Decoders): Promise<void> {
  const start = performance.now();
  const faults = browser
    ? checkMd5(row, await browser.md5Of(pathOf(row)))
    : [
        ...(await (isSmall(row) ? checkSmallRow(row, relaxed) : checkPictures(row))),
        ...(await checkFacts(row)),
        ...(await checkBlocks(row, plain)),
        ...(rowsAsJson.includes(row) ? await checkJson(row) : []),
      ];
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  console.log([`${faults.length > 0 ? 'FAIL' : 'ok  '} ${row.file} (${seconds} s)`, ...faults].join('\n       '));
  if (faults.length > 0) failed.add(row);
}

const waiting = rows.values();
await Promise.all(
  Array.from({ length: browser ? 1 : availableParallelism() }, async () => {
    const [relaxed, plain] = [new Decoders(RELAXED_SIMD), new Decoders()];
    for (const row of waiting) await check(row, relaxed, plain);
    for (const decoders of [relaxed, plain]) decoders.close();
  }),
);
await browser?.close();

console.log();
for (const set of new Set(rows.map((row) => row.set))) {
  const members = rows.filter((row) => row.set === set);
  console.log(`${set}: ${members.filter((row) => !failed.has(row)).length} of ${members.length} pass`);
}
for (const [what, count] of Object.entries(passed)) if (count > 0) console.log(`${what} right in ${count}`);
console.log(`${rows.length - failed.size} passed, ${failed.size} failed`);
const hasCompared =
  rows.some((row) => row.refusal || row.warns) || passed.md5 + passed['picture hashes'] + passed['block digests'] > 0;
if (failed.size === 0 && !hasCompared) console.error('Nothing was compared: no selected row has a checksum.');
if (failed.size > 0 || !hasCompared) process.exitCode = 1;
