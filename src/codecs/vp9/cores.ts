import { hasExactRelaxedSimd } from '../../engine/wasm/relaxed-simd.js';
import type { Cores } from '../superblock/frame-codec.js';

export const VP9_CORES: Cores = {
  narrow: {
    name: 'vp9',
    url: () =>
      hasExactRelaxedSimd()
        ? new URL('../../../build/vp9-relaxed.wasm', import.meta.url)
        : new URL('../../../build/vp9.wasm', import.meta.url),
  },
  wide: { name: 'vp9-wide', url: () => new URL('../../../build/vp9-wide.wasm', import.meta.url) },
  parsing: { name: 'vp9-parse', url: () => new URL('../../../build/vp9-parse.wasm', import.meta.url) },
};
