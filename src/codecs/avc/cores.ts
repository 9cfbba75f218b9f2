import type { CoreBinary } from '../../engine/wasm/core-module.js';
import { hasExactRelaxedSimd } from '../../engine/wasm/relaxed-simd.js';

export const AVC_CORE: CoreBinary = {
  name: 'avc',
  url: () =>
    hasExactRelaxedSimd()
      ? new URL('../../../build/avc-relaxed.wasm', import.meta.url)
      : new URL('../../../build/avc.wasm', import.meta.url),
};

/** It gives block data, and no samples. */
export const PARSING_CORE: CoreBinary = {
  name: 'avc-parse',
  url: () => new URL('../../../build/avc-parse.wasm', import.meta.url),
};
