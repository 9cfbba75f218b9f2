import type { CoreBinary } from '../../engine/wasm/core-module.js';

export const AVC_CORE: CoreBinary = { name: 'avc', url: () => new URL('../../../build/avc.wasm', import.meta.url) };
