// What differs between Node and browsers. Node's modules are fetched in a way that bundlers do not follow.

/** Node's `process.getBuiltinModule`; `undefined` in a browser. */
export const nodeModule = globalThis.process?.getBuiltinModule as NodeJS.Process['getBuiltinModule'] | undefined;

export function canShareMemory(): boolean {
  if (nodeModule) return true;
  // WebKitGTK isolates pages, and still has no shared memory.
  return globalThis.crossOriginIsolated && typeof SharedArrayBuffer === 'function' && typeof Worker === 'function';
}

export function coreCount(): number {
  return nodeModule?.('node:os').availableParallelism() ?? navigator.hardwareConcurrency ?? 1;
}
