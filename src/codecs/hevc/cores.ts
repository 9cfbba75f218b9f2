import type { CoreBinary } from '../../engine/wasm/core-module.js';
import { hasExactRelaxedSimd } from '../../engine/wasm/relaxed-simd.js';

export const STANDARD_CORE: CoreBinary = {
  name: 'hevc',
  url: () =>
    hasExactRelaxedSimd()
      ? new URL('../../../build/hevc-relaxed.wasm', import.meta.url)
      : new URL('../../../build/hevc.wasm', import.meta.url),
};

/** Its kernels take 12 bits where the others take 10. */
export const DEEP_CORE: CoreBinary = {
  name: 'hevc-deep',
  url: () => new URL('../../../build/hevc-deep.wasm', import.meta.url),
};

/** It makes block data, and no samples. */
export const PARSE_CORE: CoreBinary = {
  name: 'hevc-parse',
  url: () => new URL('../../../build/hevc-parse.wasm', import.meta.url),
};

/** It also has the experimental tools. */
export const EXTENSION_CORE: CoreBinary = {
  name: 'hevc-extension',
  url: () => new URL('../../../build/hevc-extension.wasm', import.meta.url),
};
