import { compiling } from '../engine/wasm/core-module.js';
import type { Call } from './arguments.js';
import { forEachPicture } from './pictures.js';

export async function decode(call: Call): Promise<void> {
  if (process.versions.node.startsWith('20.')) compiling.within = withRelaxedSimd;
  if (call.output === undefined) return forEachPicture(call, () => {});
  const { PictureFile } = await import('./picture-file.js');
  const file = new PictureFile(call.output);
  try {
    await forEachPicture(call, (picture, media) => file.write(picture, media));
  } finally {
    await file.finish();
  }
}

/**
 * Node 20 has relaxed SIMD behind a flag. The flag goes off again at once, because threads that start while it is on
 * cannot use Node's code cache.
 */
function withRelaxedSimd<Result>(step: () => Result): Result {
  const { setFlagsFromString } = process.getBuiltinModule('node:v8');
  setFlagsFromString('--experimental-wasm-relaxed-simd');
  try {
    return step();
  } finally {
    setFlagsFromString('--no-experimental-wasm-relaxed-simd');
  }
}
