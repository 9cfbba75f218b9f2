// Checks the built decoder against the official conformance suites, and prints the tally.

import { existsSync, rmSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { printable } from '../../src/cli/report.js';
import { messageOf } from '../../src/base/errors.js';
import { BadArchive, bundlesOf, fileOnDisk, filesIn } from './bundles.js';
import type { SuiteFile } from './bundles.js';
import { checkStream, COMMAND_LINE, OUTCOMES } from './check.js';
import type { Verdict } from './check.js';
import { download, listSuite } from './download.js';
import { readReferences } from './references.js';
import { CACHE, kindOf, suiteNamed, SUITES } from './suites.js';
import type { Suite } from './suites.js';

const USAGE = `npm run conformance -- [FOLDER] [--suite NAME]... [--filter REGEX] [--threads N] [--server URL] [--cache FOLDER]

Downloads the suites and compares what we decode with their md5s. With FOLDER, which holds the publishers' zip files or
their contents at any depth, nothing is downloaded.

  --suite NAME    ${SUITES.map(({ name }) => name).join(', ')}. In FOLDER, the subfolder of that name
  --filter REGEX  Only the files whose name matches
  --threads N     Decoder threads
  --server URL    A mirror with the publisher's paths
  --cache FOLDER  Where downloads are kept (default: build/conformance)`;

interface Call {
  folder?: string;
  suites?: Suite[];
  filter: RegExp;
  threads?: string;
  server?: string;
  cache: string;
}

function parseCall(): Call {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      suite: { type: 'string', multiple: true },
      filter: { type: 'string', default: '' },
      threads: { type: 'string' },
      server: { type: 'string' },
      cache: { type: 'string', default: CACHE },
      help: { type: 'boolean', short: 'h' },
    },
  });
  if (values.help) {
    console.log(USAGE);
    process.exit(0);
  }
  const { threads, server } = values;
  // npm runs its scripts in the project's root.
  const [cache, folder] = [values.cache, ...positionals].map((path) => resolve(process.env.INIT_CWD ?? '.', path));
  if (positionals.length > 1) refuse('Give one folder at most.');
  if (folder && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) refuse(`${folder} is not a folder.`);
  if (threads !== undefined && !/^[1-9]\d*$/.test(threads)) refuse(`--threads takes a count, not "${threads}".`);
  if (server !== undefined && !(/^https?:/.test(server) && URL.canParse(server))) refuse(`"${server}" is no HTTP URL.`);
  if (!existsSync(COMMAND_LINE)) refuse(`${COMMAND_LINE} is missing; run npm run build.`);
  const names = values.suite?.flatMap((list) => list.split(','));
  const suites = names?.map((name) => suiteNamed(name) ?? refuse(`There is no suite "${name}".`));
  return { folder, suites, filter: new RegExp(values.filter, 'i'), threads, server, cache };
}

function refuse(message: string): never {
  throw new Error(message);
}

const results: { suite?: Suite; outcome: Verdict['outcome'] }[] = [];

/** The suite whose folder holds the file. */
function suiteOf(call: Call, path: string): Suite | undefined {
  return [basename(call.folder ?? ''), ...path.split('/')].map(suiteNamed).findLast((suite) => suite !== undefined);
}

function isSelected(call: Call, path: string): boolean {
  const isInSuites = call.suites?.some((suite) => suite === suiteOf(call, path)) ?? true;
  return isInSuites && [path, ...path.split('/')].some((name) => call.filter.test(name));
}

function record(call: Call, path: string, { outcome, detail }: Verdict): void {
  results.push({ suite: suiteOf(call, path), outcome });
  console.log(printable(`${outcome === 'failed' ? 'FAILED' : outcome}: ${path}${detail ? `: ${detail}` : ''}`));
}

function failure(error: unknown): Verdict {
  return { outcome: 'failed', detail: messageOf(error) };
}

/** Gives false if an archive is damaged. */
async function checkFiles(call: Call, files: SuiteFile[]): Promise<boolean> {
  let isIntact = true;
  function fail(path: string, error: unknown): void {
    if (error instanceof BadArchive) isIntact = false;
    record(call, path, failure(error));
  }
  for await (const bundle of bundlesOf(files)) {
    if ('error' in bundle) {
      if (isSelected(call, bundle.path)) fail(bundle.path, bundle.error);
      continue;
    }
    const hasNoStream = !bundle.files.some(({ path }) => kindOf(path) === 'stream' || kindOf(path) === 'archive');
    if (bundle.path && hasNoStream && isSelected(call, bundle.path)) {
      record(call, bundle.path, { outcome: 'without checksum', detail: 'No file in it is named like a stream.' });
    }
    const selected = bundle.files.filter(({ path }) => kindOf(path) === 'stream' && isSelected(call, path));
    if (selected.length === 0) continue;
    const lookUp = readReferences(bundle.files);
    for (const stream of selected) {
      try {
        record(call, stream.path, await checkStream(stream, (await lookUp)(stream), call.threads));
      } catch (error) {
        fail(stream.path, error);
      }
    }
  }
  return isIntact;
}

async function checkSuite(call: Call, suite: Suite): Promise<void> {
  const loose: SuiteFile[] = [];
  for (const { name, url } of await listSuite(suite, call.server)) {
    const [location, path] = [join(call.cache, suite.name, name), `${suite.name}/${name}`];
    if (kindOf(name) !== 'checksums' && !isSelected(call, path)) continue;
    try {
      if (!existsSync(location)) await download(url, location);
    } catch (error) {
      record(call, path, failure(error));
      continue;
    }
    const file = fileOnDisk(location, path);
    if (kindOf(name) !== 'archive') loose.push(file);
    // A damaged archive leaves the cache, so that the next run fetches it again.
    else if (!(await checkFiles(call, [file]))) rmSync(location);
  }
  await checkFiles(call, loose);
}

async function checkPublished(call: Call): Promise<void> {
  for (const suite of new Set(call.suites ?? SUITES)) {
    try {
      await checkSuite(call, suite);
    } catch (error) {
      const remedy = `To check what is already downloaded, give the folder ${call.cache}.`;
      record(call, suite.name, failure(`${messageOf(error)} ${remedy}`));
    }
  }
}

function tallyOf(group: typeof results): string {
  return OUTCOMES.map((name) => `${group.filter(({ outcome }) => outcome === name).length} ${name}`).join(', ');
}

async function main(call: Call): Promise<number> {
  await (call.folder ? checkFiles(call, filesIn(call.folder)) : checkPublished(call));
  console.log();
  for (const suite of SUITES) {
    const group = results.filter((result) => result.suite === suite);
    if (group.length > 0) console.log(`${suite.name}: ${tallyOf(group)}`);
  }
  console.log(`In all: ${tallyOf(results)}`);
  if (results.some(({ outcome }) => outcome === 'failed')) return 1;
  if (results.some(({ outcome }) => outcome === 'passed')) return 0;
  console.error('Nothing was compared: no selected stream both decodes and has a checksum.');
  return 1;
}

try {
  process.exitCode = await main(parseCall());
} catch (error) {
  console.error(`${messageOf(error)}\n\n${USAGE}`);
  process.exitCode = 2;
}
