// Compiles src/core into build/: with and without relaxed SIMD, for shared and for unshared memory.
import { mkdirSync, writeFileSync } from 'node:fs';
import { compileCore } from './core/compile.js';

mkdirSync('build', { recursive: true });
for (const relaxed of [false, true]) {
  const { unshared, shared } = await compileCore('src/core/hevc/index.ts', relaxed);
  const name = relaxed ? 'build/hevc-relaxed' : 'build/hevc';
  writeFileSync(`${name}.wasm`, unshared);
  writeFileSync(`${name}-shared.wasm`, shared);
}
