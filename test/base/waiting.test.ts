import binaryen from 'assemblyscript/binaryen';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

test('a thread that waits for progress sleeps, also in the optimised core', () => {
  const module = binaryen.readBinary(readFileSync('build/hevc.wasm'));
  expect(module.emitText().includes('memory.atomic.wait32')).toBe(true);
});

test.each(['hevc', 'avc'])('a thread of the %s core catches up with a memory that has grown', (name) => {
  const module = binaryen.readBinary(readFileSync(`build/${name}.wasm`));
  expect(/memory\.grow\s+\(i32\.const 0\)/.test(module.emitText())).toBe(true);
});
