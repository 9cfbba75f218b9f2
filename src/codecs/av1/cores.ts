import { hasExactRelaxedSimd } from '../../engine/wasm/relaxed-simd.js';
import type { Cores } from '../superblock/frame-codec.js';

export const AV1_CORES: Cores = {
  narrow: {
    name: 'av1',
    url: () =>
      hasExactRelaxedSimd()
        ? new URL('../../../build/av1-relaxed.wasm', import.meta.url)
        : new URL('../../../build/av1.wasm', import.meta.url),
  },
  wide: { name: 'av1-wide', url: () => new URL('../../../build/av1-wide.wasm', import.meta.url) },
  parsing: { name: 'av1-parse', url: () => new URL('../../../build/av1-parse.wasm', import.meta.url) },
};
