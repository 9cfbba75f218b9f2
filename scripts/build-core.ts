// Compiles src/core into build/: with and without relaxed SIMD, for shared and for unshared memory.
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';

const BUILDS = ['hevc', 'hevc-relaxed'];
const INPUTS = ['src/core', 'src/blocks', 'scripts/core'];
const STAMP = 'build/core.sha256';

function hashOfInputs(): string {
  const hash = createHash('sha256').update(process.env.MV_VIDEO_CORE_NAMES ?? '');
  const sources = INPUTS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((name) => `${folder}/${name}`),
  );
  for (const file of sources.filter((name) => name.endsWith('.ts')).toSorted()) hash.update(readFileSync(file));
  return hash.update(readFileSync('node_modules/assemblyscript/package.json')).digest('hex');
}

async function buildOne(name: string): Promise<void> {
  const { compileCore, withSharedMemory } = await import('./core/compile.js');
  const binary = await compileCore('src/core/hevc/index.ts', name.endsWith('-relaxed'));
  writeFileSync(`build/${name}.wasm`, binary);
  writeFileSync(`build/${name}-shared.wasm`, withSharedMemory(binary));
}

/** Each in a process of its own, and only if something has changed. */
async function buildAll(): Promise<void> {
  const hash = hashOfInputs();
  const isBuilt = [STAMP, ...BUILDS.map((name) => `build/${name}.wasm`)].every((file) => existsSync(file));
  if (isBuilt && readFileSync(STAMP, 'utf8') === hash) return;
  mkdirSync('build', { recursive: true });
  const results = await Promise.all(BUILDS.map((name) => once(fork(import.meta.filename, [name]), 'exit')));
  if (results.every(([status]) => status === 0)) writeFileSync(STAMP, hash);
  else process.exitCode = 1;
}

await (process.argv[2] ? buildOne(process.argv[2]) : buildAll());
