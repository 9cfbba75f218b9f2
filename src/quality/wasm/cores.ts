import type { CoreBinary } from '../../engine/wasm/core-module.js';

export const QUALITY_CORE: CoreBinary = {
  name: 'quality',
  url: () => new URL('../../../build/quality.wasm', import.meta.url),
};
