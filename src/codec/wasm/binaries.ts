import { hasExactRelaxedSimd } from './relaxed-simd.js';

/** What scripts/build-core.ts builds. Bundlers only find URLs that are spelled out. */
const BINARIES = {
  hevc: (): URL =>
    hasExactRelaxedSimd()
      ? new URL('../../../build/hevc-relaxed.wasm', import.meta.url)
      : new URL('../../../build/hevc.wasm', import.meta.url),
};

export type CoreName = keyof typeof BINARIES;

/** The build of a core that suits this engine. */
export function binaryUrl(name: CoreName): URL {
  return BINARIES[name]();
}

/** Cores are built for unshared memory. One for shared memory differs in one flag, in the limits of its import. */
export function markMemoryAsShared(binary: Uint8Array): void {
  const memoryImport = new TextEncoder().encode('\x03env\x06memory\x02');
  const at = binary.findIndex((_, start) => memoryImport.every((byte, index) => binary[start + index] === byte));
  if (at < 0) throw new Error('the core imports no memory');
  binary[at + memoryImport.length] |= 2;
}
