// Compiles src/core into build/. Name binaries to build only those: `npm run build -- core hevc hevc-relaxed`.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { BINARIES, isCurrent, storeCore } from './binaries.js';

const AS_CHILD = '--child';
/** The compiler is loaded before tsx, which would spend longer on its megabytes than compiling takes. */
const execArgv = ['--import', 'assemblyscript/asc', ...process.execArgv];

async function build(name: string): Promise<void> {
  const { compileCore } = await import('./wasm/compile.js');
  storeCore(name, await compileCore(...BINARIES[name]));
}

async function buildInProcesses(names: string[]): Promise<void> {
  const work = async (): Promise<void> => {
    for (let name; (name = names.shift());) {
      const [status] = await once(fork(import.meta.filename, [AS_CHILD, name], { execArgv }), 'exit');
      if (status !== 0) process.exitCode = 1;
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
}

async function buildStale(wanted: string[]): Promise<void> {
  const unknown = wanted.find((name) => !Object.hasOwn(BINARIES, name));
  if (!unknown) return buildInProcesses(wanted.filter((name) => !isCurrent(name)));
  console.error(`There is no binary "${unknown}". Choose from: ${Object.keys(BINARIES).join(', ')}.`);
  process.exitCode = 2;
}

const args = process.argv.slice(2);
await (args[0] === AS_CHILD ? build(args[1]) : buildStale(args.length > 0 ? args : Object.keys(BINARIES)));
