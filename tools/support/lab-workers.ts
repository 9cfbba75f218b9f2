// The lab's workers, from their sources.

import { Worker } from 'node:worker_threads';
import { coreCount } from '../../src/base/platform.js';
import type { Workers } from '../../src/lab/trial-pool.js';

/** A worker does not inherit the loader of TypeScript. */
export function labWorkers(count: number = coreCount()): Workers {
  const script = JSON.stringify(new URL('../../src/lab/trial-worker.ts', import.meta.url));
  const source = `import('tsx/esm/api').then(({ register }) => (register(), import(${script})))`;
  return { create: () => new Worker(source, { eval: true, execArgv: [] }), count };
}
