import { expect, onTestFinished, test } from 'vitest';
import { PARSING_CORE } from '../../src/codecs/avc/cores.js';
import { compiling, loadCoreModule } from '../../src/engine/wasm/core-module.js';

test('a core is fully compiled before a feature that was switched on for it goes off', async () => {
  let lastResult;
  compiling.within = (step) => (lastResult = step());
  onTestFinished(() => void delete compiling.within);
  const module = await loadCoreModule(PARSING_CORE, false);
  expect(lastResult).toBe(module);
});
