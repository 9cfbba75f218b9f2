// Compiles src/core into build/. Name binaries to build only those: `npm run build -- core hevc hevc-relaxed`.
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import type { CoreFlags } from './wasm/compile.js';

/** Each codec names its own in a cores.ts, as does the encoder. */
const BINARIES: Record<string, [entry: string, flags: CoreFlags]> = {
  hevc: ['src/core/hevc/index.ts', {}],
  'hevc-relaxed': ['src/core/hevc/index.ts', { RELAXED: true }],
  avc: ['src/core/avc/index.ts', {}],
  'hevc-extension': ['src/core/hevc/index.ts', { EXTENSION: true }],
  encoder: ['src/core/encoder/index.ts', {}],
  'encoder-extension': ['src/core/encoder/index.ts', { EXTENSION: true }],
};
const TOOLCHAIN = [
  ...readdirSync('tools/build/wasm').map((file) => `tools/build/wasm/${file}`),
  'node_modules/assemblyscript/package.json',
];

/** What a binary was built from. */
interface Stamp {
  sources: string[];
  hash: string;
}

function hashOf(name: string, sources: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([BINARIES[name], process.env.MV_VIDEO_CORE_NAMES]));
  for (const file of [...TOOLCHAIN, ...sources]) hash.update(existsSync(file) ? readFileSync(file) : 'missing');
  return hash.digest('hex');
}

function isCurrent(name: string): boolean {
  if (!existsSync(`build/${name}.wasm`) || !existsSync(`build/${name}.json`)) return false;
  const { sources, hash } = JSON.parse(readFileSync(`build/${name}.json`, 'utf8')) as Stamp;
  return hash === hashOf(name, sources);
}

async function build(name: string): Promise<void> {
  const { compileCore } = await import('./wasm/compile.js');
  const { binary, sources } = await compileCore(...BINARIES[name]);
  mkdirSync('build', { recursive: true });
  writeFileSync(`build/${name}.wasm`, binary);
  writeFileSync(`build/${name}.json`, JSON.stringify({ sources, hash: hashOf(name, sources) } satisfies Stamp));
}

async function buildInProcesses(names: string[]): Promise<void> {
  const work = async (): Promise<void> => {
    for (let name; (name = names.shift());) {
      const [status] = await once(fork(import.meta.filename, [name]), 'exit');
      if (status !== 0) process.exitCode = 1;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BINARIES);
const unknown = wanted.find((name) => !Object.hasOwn(BINARIES, name));
if (unknown) {
  console.error(`There is no binary "${unknown}". Choose from: ${Object.keys(BINARIES).join(', ')}.`);
  process.exit(2);
}
const stale = wanted.filter((name) => !isCurrent(name));
await (stale.length === 1 ? build(stale[0]) : buildInProcesses(stale));
