import type { CoreBinary } from '../../engine/wasm/core-module.js';

export const ENCODER_CORE: CoreBinary = {
  name: 'encoder',
  url: () => new URL('../../../build/encoder.wasm', import.meta.url),
};

/** It also has the experimental tools. */
export const EXTENSION_ENCODER_CORE: CoreBinary = {
  name: 'encoder-extension',
  url: () => new URL('../../../build/encoder-extension.wasm', import.meta.url),
};
