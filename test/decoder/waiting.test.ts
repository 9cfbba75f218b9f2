import binaryen from 'assemblyscript/binaryen';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('a thread that waits for progress sleeps, also in the optimised core', () => {
  const module = binaryen.readBinary(readFileSync('build/hevc.wasm'));
  expect(module.emitText().includes('memory.atomic.wait32')).toBe(true);
});
