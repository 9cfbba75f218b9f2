import { hasExactRelaxedSimd } from './relaxed-simd.js';

/** What tools/build/core.ts builds. Bundlers only find URLs that are spelled out. */
const BINARIES = {
  hevc: (): URL =>
    hasExactRelaxedSimd()
      ? new URL('../../../build/hevc-relaxed.wasm', import.meta.url)
      : new URL('../../../build/hevc.wasm', import.meta.url),
  'hevc-extension': (): URL => new URL('../../../build/hevc-extension.wasm', import.meta.url),
  avc: (): URL => new URL('../../../build/avc.wasm', import.meta.url),
  encoder: (): URL => new URL('../../../build/encoder.wasm', import.meta.url),
  'encoder-extension': (): URL => new URL('../../../build/encoder-extension.wasm', import.meta.url),
};

export type CoreName = keyof typeof BINARIES;

/** The build of a core that suits this engine. */
export function binaryUrl(name: CoreName): URL {
  return BINARIES[name]();
}
