// Compiles src/core into build/. Name binaries to build only those: `npm run build -- core hevc hevc-relaxed`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { BINARIES, isCurrent, storeCore } from './binaries.js';

async function build(name: string): Promise<void> {
  const { compileCore } = await import('./wasm/compile.js');
  storeCore(name, await compileCore(...BINARIES[name]));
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
